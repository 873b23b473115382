"""Ways of setting a step up that several samplers share."""

import math
from typing import Any

from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.units import units_of
from sampling_core.samplers.parts.dual_averaging import Tuning, tuned
from sampling_core.samplers.parts.leapfrog import Dynamics, GradientStep
from sampling_core.samplers.parts.steps import Step
from sampling_core.samplers.sampler import Kernel, Plan, kernel

FEWEST_TUNING_STEPS = 20


def with_proposal(step: Step[Any, Any, Any], plan: Plan) -> Kernel:
    """Set up a step that proposes a whole point, whether that is a float or a vector."""
    assert plan.proposal
    first, log_p = plan.proposal.axes[0], plan.target.log_p
    if plan.target.dimensions == 1:  # where a bare float makes a step twice as quick
        return kernel(step, log_p.at, first, lambda x, _: (x[0], log_p.at(x[0])), first.noise)
    at_point = log_p.at_point
    return kernel(step, at_point, plan.proposal, lambda x, _: (x, at_point(x)), first.noise)


def with_gradient(step: GradientStep, plan: Plan, length: float = 1) -> Kernel:
    """Set up a step that follows the gradient. If asked to, it tunes its size during burn-in."""
    values, density = plan.values, plan.target.log_p.with_gradient
    dynamics = Dynamics(values["step_size"], units_of(plan.target, values), int(length))
    if not values["adapt"]:
        return kernel(step, density, dynamics, lambda x, _: (x, *density(x)))
    if plan.burn_in < FEWEST_TUNING_STEPS:
        raise SamplingError(
            f"The step size is tuned during burn-in, and {plan.burn_in} steps are too few for "
            f"that. Give a burn-in of at least {FEWEST_TUNING_STEPS}; a few hundred is better."
        )

    def begin(x: Vector, _: object) -> Tuning:
        return Tuning(x, (x, *density(x)), math.log(dynamics.step_size))

    return kernel(tuned(step, plan.burn_in, values["target_acceptance"]), density, dynamics, begin)
