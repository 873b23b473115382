"""Differential evolution: jump by the difference between two points from the chain's past.

Those differences have the target's own size and direction, and either sign is as likely.

ter Braak and Vrugt (2008), Statistics and Computing 18, 435-446: DE-MC(Z), here with an archive
for each chain.
"""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import Values
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, along, drawn, moved, scaled
from sampling_core.proposals.units import has_released_defaults
from sampling_core.samplers.parts.parameters import step_size
from sampling_core.samplers.parts.steps import LogDensityAt, acceptance_probability
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, kernel
from sampling_core.targets.extent import conditional_spreads, quartiles, spreads, typical_points
from sampling_core.targets.target import Target

ARCHIVE_EVERY = 10
_SHARE_OF_FULL_JUMPS = 0.1


class Jumping(NamedTuple):
    gamma: float
    jitter: Vector
    """The standard deviations of the small noise that lets the chain reach every point."""


class Archived(NamedTuple):
    position: Vector
    log_p: float
    archive: list[Vector]
    """It only grows, and is added to in place."""
    steps: int = 0


class Jump(NamedTuple):
    current: Vector
    proposed: Vector
    tail: Vector
    head: Vector
    gamma: float
    log_p_current: float
    log_p_proposed: float
    alpha: float
    u: float
    accepted: bool


def step(
    state: Archived, log_p: LogDensityAt[Vector], jumping: Jumping, random: Randomness
) -> tuple[Archived, Jump]:
    x, log_p_x, archive, steps = state

    # Pick two different points from the archive.
    first = int(random.spare() * len(archive))
    second = int(random.spare() * (len(archive) - 1))
    tail, head = archive[first], archive[second + (second >= first)]

    # Propose x + γ (head − tail) + noise. Now and then γ is 1, which can carry x between modes.
    gamma = 1.0 if random.spare() < _SHARE_OF_FULL_JUMPS else jumping.gamma
    difference = along(head, -1, tail)
    y = moved(along(x, gamma, difference), jumping.jitter, drawn(random.noise, x))

    # Weigh and decide, as Metropolis does.
    log_p_y = log_p(y)
    alpha = acceptance_probability(log_p_y - log_p_x)
    u = random.uniform()
    accepted = u < alpha
    record = Jump(x, y, tail, head, gamma, log_p_x, log_p_y, alpha, u, accepted)
    if accepted:
        x, log_p_x = y, log_p_y

    if (steps + 1) % ARCHIVE_EVERY == 0:
        archive.append(x)
    return Archived(x, log_p_x, archive, steps + 1), record


def set_up(plan: Plan) -> Kernel:
    target, log_p = plan.target, plan.target.log_p.at_point

    def begin(x: Vector, generator: np.random.Generator) -> Archived:
        return Archived(x, log_p(x), list(map(tuple, _first_archive(target, generator).tolist())))

    sizes = spreads(target) if has_released_defaults(target) else conditional_spreads(target)
    return kernel(step, log_p, Jumping(plan.values["step_size"], scaled(1e-3, sizes)), begin)


def _first_archive(target: Target, generator: np.random.Generator) -> Array:
    """As in the paper, the archive begins with 10 points for each dimension."""
    count = 10 * target.dimensions
    if not has_released_defaults(target) and len(points := typical_points(target)) >= count:
        # Typical points lie along any ridge, so their differences point along it.
        return generator.choice(points, count, replace=False)
    medians = [quartiles(target, axis)[1] for axis in range(target.dimensions)]
    return generator.normal(medians, spreads(target), (count, target.dimensions))


def fit(target: Target) -> Values:
    gamma = 2.38 / math.sqrt(2 * target.dimensions)
    return {"step_size": round(gamma, 1 if has_released_defaults(target) else 2)}


SAMPLER = Sampler(
    "differential-evolution",
    "Differential evolution",
    set_up,
    parameters=(step_size("γ, the multiple of the difference. One jump in ten uses 1 instead."),),
    fit=fit,
)
