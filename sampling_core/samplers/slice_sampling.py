"""Slice sampling: pick a height under the density, then a point at which the density is above it.

In several dimensions each step works along a line in a random direction.

Neal (2003), Ann. Statist. 31, 705-767, figures 3 and 5.
"""

import math
from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, along, dot, drawn
from sampling_core.proposals.units import UNITS
from sampling_core.samplers.parts.fitting import sized, widths
from sampling_core.samplers.parts.parameters import step_size
from sampling_core.samplers.parts.steps import LogDensityAt, State
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, kernel

MOST_WIDTHS = 64


class Interval(NamedTuple):
    """Ends, and the point just tried (NaN while stepping out), in widths from x along the line."""

    left: float
    right: float
    tried: float = math.nan


class Slice(NamedTuple):
    current: Vector
    proposed: Vector
    log_p_current: float
    log_p_proposed: float
    log_height: float
    width: Vector
    """One width, along the line."""
    trail: list[Interval]
    accepted: bool = True


def step(
    state: State[Vector], log_p: LogDensityAt[Vector], widths: Vector, random: Randomness
) -> tuple[State[Vector], Slice]:
    x, log_p_x = state
    width = _random_direction(widths, random)

    # The height is uniform between 0 and p(x). The slice is wherever p is at least that high.
    log_height = log_p_x + math.log1p(-random.uniform())

    # Step out from a randomly placed interval, until both ends are outside the slice. Splitting
    # the allowance between the ends at random is what keeps a limit on it exact.
    left = -random.uniform()
    right = left + 1
    steps_left = int(MOST_WIDTHS * random.uniform())
    steps_right = MOST_WIDTHS - 1 - steps_left
    trail = [Interval(left, right)]
    while steps_left and log_p(along(x, left, width)) >= log_height:
        left, steps_left = left - 1, steps_left - 1
        trail.append(Interval(left, right))
    while steps_right and log_p(along(x, right, width)) >= log_height:
        right, steps_right = right + 1, steps_right - 1
        trail.append(Interval(left, right))

    # Shrink: a point outside the slice becomes the interval's new end. x is inside, so this stops.
    while True:
        tried = left + random.spare() * (right - left)
        trail.append(Interval(left, right, tried))
        y = along(x, tried, width)
        log_p_y = log_p(y)
        if log_p_y >= log_height:
            return (y, log_p_y), Slice(x, y, log_p_x, log_p_y, log_height, width, trail)
        if tried < 0:
            left = tried
        else:
            right = tried


def _random_direction(widths: Vector, random: Randomness) -> Vector:
    z = drawn(random.noise, widths)
    length = math.copysign(math.sqrt(dot(z, z)), z[0])  # either way gives the same line
    return tuple([width * each / length for width, each in zip(widths, z, strict=True)])


def set_up(plan: Plan) -> Kernel:
    log_p = plan.target.log_p.at_point
    return kernel(step, log_p, plan.step_sizes, lambda x, _: (x, log_p(x)))


SAMPLER = Sampler(
    "slice",
    "Slice sampling",
    set_up,
    parameters=(step_size("The width w by which the interval steps out."), *UNITS),
    fit=lambda target: sized(target, max(widths(target))),
    usual_steps=2000,
    acceptance=None,
    cost=lambda _: 1,  # the trail's first row takes two evaluations, one at each end
)
