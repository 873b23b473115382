"""Simulated annealing: Metropolis on p^(1/T) while T falls, to find the highest point of p.

It is an optimiser. Its states are not draws from the target.

Kirkpatrick, Gelatt and Vecchi (1983), Science 220, 671-680.
"""

import math
from dataclasses import replace
from typing import NamedTuple

from sampling_core.foundations.parameters import Parameter
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, drawn, moved, scaled
from sampling_core.proposals.units import UNITS
from sampling_core.samplers.parts.fitting import for_heating
from sampling_core.samplers.parts.parameters import HOTTEST, SIZE_WHEN_COLD
from sampling_core.samplers.parts.steps import LogDensityAt, acceptance_probability
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, Yields, kernel


class Schedule(NamedTuple):
    step_sizes: Vector
    """At T = 1."""
    cooling: float
    """The factor by which T falls at each step."""


class Search(NamedTuple):
    position: Vector
    log_p: float
    temperature: float
    best: Vector
    log_p_best: float


class Trial(NamedTuple):
    current: Vector
    proposed: Vector
    temperature: float
    log_p_current: float
    log_p_proposed: float
    alpha: float
    u: float
    accepted: bool
    best: Vector
    log_p_best: float


def step(
    state: Search, log_p: LogDensityAt[Vector], schedule: Schedule, random: Randomness
) -> tuple[Search, Trial]:
    x, log_p_x, temperature, best, log_p_best = state

    # Propose. Steps shrink as √T, like the width of p^(1/T).
    y = moved(x, scaled(math.sqrt(temperature), schedule.step_sizes), drawn(random.noise, x))

    # Weigh and decide: α = min(1, (p(y) / p(x))^(1/T)). The colder, the rarer a step downhill.
    log_p_y = log_p(y)
    alpha = acceptance_probability((log_p_y - log_p_x) / temperature)
    u = random.uniform()
    accepted = u < alpha

    # Keep the best point so far, and cool.
    if log_p_y > log_p_best:
        best, log_p_best = y, log_p_y
    record = Trial(x, y, temperature, log_p_x, log_p_y, alpha, u, accepted, best, log_p_best)
    if accepted:
        x, log_p_x = y, log_p_y
    return Search(x, log_p_x, temperature * schedule.cooling, best, log_p_best), record


def set_up(plan: Plan) -> Kernel:
    log_p, hottest = plan.target.log_p.at_point, plan.values["hottest"]
    cooling = (plan.values["coldest"] / hottest) ** (1 / max(plan.steps - 1, 1))
    return kernel(
        step,
        log_p,
        Schedule(plan.step_sizes, cooling),
        lambda x, _: Search(x, log_p(x), hottest, x, log_p(x)),
    )


SAMPLER = Sampler(
    "annealing",
    "Simulated annealing",
    set_up,
    parameters=(
        SIZE_WHEN_COLD,
        replace(HOTTEST, label="First temperature"),
        Parameter("coldest", "Last temperature", 1e-9, 1, "T falls geometrically.", 0.01),
        *UNITS,
    ),
    fit=for_heating,
    usual_steps=2000,
    yields=Yields.OPTIMUM,
)
