"""Set a sampler up: turn checked settings into what its `step` takes, and into a first state."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import Values
from sampling_core.foundations.vectors import Vector, scaled
from sampling_core.proposals.block import Block, units_of
from sampling_core.proposals.families import NORMAL
from sampling_core.samplers import adaptive, annealing, differential_evolution, tempering
from sampling_core.samplers.parts.conditionals import conditionals_of
from sampling_core.samplers.parts.dual_averaging import Tuning, tuned
from sampling_core.samplers.parts.leapfrog import Dynamics
from sampling_core.samplers.parts.records import Step
from sampling_core.targets.extent import quartiles, spreads
from sampling_core.targets.target import Target

FEWEST_TUNING_STEPS = 20


class Plan(NamedTuple):
    target: Target
    values: Values
    proposal: Block | None
    steps: int
    burn_in: int

    @property
    def step_sizes(self) -> Vector:
        return scaled(self.values["step_size"], units_of(self.target, self.values))


class Kernel(NamedTuple):
    step: Step
    density: Callable[[Any], Any]
    settings: Any
    begin: Callable[[Vector, np.random.Generator], Any]
    """Return the state at a starting point."""
    noise: Callable[[np.random.Generator, int], Array] = NORMAL.draw


def _on_points(step: Step, plan: Plan, settings: object) -> Kernel:
    log_p = plan.target.log_p.at_point
    return Kernel(step, log_p, settings, lambda x, _: (x, log_p(x)))


def with_proposal(step: Step, plan: Plan) -> Kernel:
    assert plan.proposal
    return _on_points(step, plan, plan.proposal)._replace(noise=plan.proposal.axes[0].noise)


def block_wise(step: Step, plan: Plan) -> Kernel:
    """In one dimension a point is a bare float, which makes a step twice as quick."""
    kernel = with_proposal(step, plan)
    if plan.target.dimensions > 1:
        return kernel
    log_p = plan.target.log_p.at
    return Kernel(
        step, log_p, kernel.settings.axes[0], lambda x, _: (x[0], log_p(x[0])), kernel.noise
    )


def with_conditionals(step: Step, plan: Plan) -> Kernel:
    return _on_points(step, plan, conditionals_of(plan.target))._replace(begin=lambda x, _: (x,))


def with_widths(step: Step, plan: Plan) -> Kernel:
    return _on_points(step, plan, plan.step_sizes)


def with_gradient(step: Step, plan: Plan) -> Kernel:
    values, density = plan.values, plan.target.log_p.with_gradient
    length = int(values.get("leapfrog_steps") or values.get("max_depth", 1))
    dynamics = Dynamics(values["step_size"], units_of(plan.target, values), length)
    if not values["adapt"]:
        return Kernel(step, density, dynamics, lambda x, _: (x, *density(x)))
    if plan.burn_in < FEWEST_TUNING_STEPS:
        raise SamplingError(
            f"The step size is tuned during burn-in, and {plan.burn_in} steps are too few for "
            f"that. Give a burn-in of at least {FEWEST_TUNING_STEPS}; a few hundred is better."
        )
    return Kernel(
        tuned(step, plan.burn_in, values["target_acceptance"]),
        density,
        dynamics,
        lambda x, _: Tuning(x, (x, *density(x)), math.log(dynamics.step_size)),
    )


def with_history(step: Step, plan: Plan) -> Kernel:
    log_p, sizes = plan.target.log_p.at_point, np.diag(plan.step_sizes)
    floor = np.diag(1e-3 * np.minimum(plan.step_sizes, spreads(plan.target))) ** 2
    factor = tuple(map(tuple, sizes.tolist()))
    return Kernel(
        step,
        log_p,
        adaptive.Learning(int(plan.values["learn_after"]), floor),
        lambda x, _: adaptive.History(x, log_p(x), factor, 1, np.array(x), 0 * sizes),
    )


def with_archive(step: Step, plan: Plan) -> Kernel:
    """The archive begins with 10 points a dimension, as in the paper, strewn about the median."""
    target, log_p = plan.target, plan.target.log_p.at_point
    medians = [quartiles(target, axis)[1] for axis in range(target.dimensions)]

    def begin(x: Vector, generator: np.random.Generator) -> differential_evolution.Archived:
        strewn = generator.normal(medians, spreads(target), (10 * len(x), len(x)))
        return differential_evolution.Archived(x, log_p(x), list(map(tuple, strewn.tolist())))

    jitter = scaled(1e-3, tuple(spreads(target)))
    return Kernel(
        step, log_p, differential_evolution.Jumping(plan.values["step_size"], jitter), begin
    )


def temperatures_of(values: Values) -> Vector:
    return tuple(np.geomspace(1, values["hottest"], int(values["temperatures"])).tolist())


def with_ladder(step: Step, plan: Plan) -> Kernel:
    log_p, temperatures = plan.target.log_p.at_point, temperatures_of(plan.values)
    sizes = tuple(scaled(math.sqrt(each), plan.step_sizes) for each in temperatures)
    return Kernel(
        step,
        log_p,
        tempering.Ladder(temperatures, sizes),
        lambda x, _: tempering.Replicas(x, ((x, log_p(x)),) * len(temperatures)),
    )


def with_schedule(step: Step, plan: Plan) -> Kernel:
    log_p, hottest = plan.target.log_p.at_point, plan.values["hottest"]
    cooling = (plan.values["coldest"] / hottest) ** (1 / max(plan.steps - 1, 1))
    return Kernel(
        step,
        log_p,
        annealing.Schedule(plan.step_sizes, cooling),
        lambda x, _: annealing.Search(x, log_p(x), hottest, x, log_p(x)),
    )
