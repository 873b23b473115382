"""Finding default settings that work on a target. They are round numbers, and involve no seed."""

import bisect
import math
from collections.abc import Callable
from operator import truediv
from typing import TypeVar

from sampling_core.foundations.parameters import Values, round_numbers
from sampling_core.foundations.randomness import Randomness, randomness_for
from sampling_core.proposals.catalogue import MOVING, STEP_SIZE
from sampling_core.proposals.families import NORMAL
from sampling_core.proposals.units import fitted_units, has_released_defaults, units_of
from sampling_core.samplers.parts.leapfrog import Dynamics
from sampling_core.samplers.parts.steps import SlopeState, WithGradient
from sampling_core.targets.extent import (
    conditional_spreads,
    hottest_proper,
    spreads,
    typical_points,
)
from sampling_core.targets.target import Target

Outcome = TypeVar("Outcome")

_TRIALS, _FEWEST_TRIALS = 96, 16
_HOT_ENOUGH = 20.0


def widths(target: Target) -> list[float]:
    """Return each interquartile range, in the fitted unit of its axis."""
    units = units_of(target, fitted_units(target))
    return [spread / unit for spread, unit in zip(spreads(target), units, strict=True)]


def sized(target: Target, size: float, **more: float) -> Values:
    """Return a round step size of at most `size`, the units to go with it, and `more`."""
    size = min(max(size, STEP_SIZE.low), STEP_SIZE.high)
    return {"step_size": round_numbers(size / 10, size)[-1], **fitted_units(target), **more}


def walk_size(target: Target) -> float | None:
    """Return a random walk's step, for a target whose defaults must allow for its dimension."""
    if target.dimensions == 1 or has_released_defaults(target):
        return None
    return MOVING["normal"].fit(target, 0)["step_size"]


def largest_size(target: Target, good_enough: Callable[[float], bool], at_most: float) -> float:
    """Return the largest round step size that is good enough, given that smaller ones are too."""
    least = at_most / 1000
    if not has_released_defaults(target):  # a ridge may be far narrower than it is long
        least *= min(map(truediv, conditional_spreads(target), spreads(target)))
    sizes = round_numbers(min(max(least, STEP_SIZE.low), at_most / 2), at_most)
    return sizes[max(0, bisect.bisect(sizes, False, key=lambda size: not good_enough(size)) - 1)]


def try_out(
    step: Callable[[SlopeState, WithGradient, Dynamics, Randomness], tuple[SlopeState, Outcome]],
    target: Target,
    size: float,
    length: int = 1,
) -> list[Outcome]:
    """Make one step from each of some typical points, always with the same random numbers."""
    density, random = target.log_p.with_gradient, randomness_for(0, 0, NORMAL.draw)
    dynamics = Dynamics(size, units_of(target, fitted_units(target)), length)
    # In many dimensions a trial costs more, and its outcome varies less.
    trials = _TRIALS if has_released_defaults(target) else 5 * _TRIALS // target.dimensions
    points = typical_points(target)[: min(max(trials, _FEWEST_TRIALS), _TRIALS)]
    states = ((x, *density(x)) for x in map(tuple, points.tolist()))
    return [step(state, density, dynamics, random)[1] for state in states]


def for_heating(target: Target) -> Values:
    """Stay well below the temperature at which p^(1/T) no longer integrates."""
    hottest = min(_HOT_ENOUGH, math.sqrt(max(1.0, hottest_proper(target))))
    if size := walk_size(target):
        # Rungs swap about a third of the time if their temperatures differ by a factor of
        # exp(2/√D), and four rungs have three gaps.
        hottest = min(hottest, math.exp(6 / math.sqrt(target.dimensions)))
    else:
        size = min(*widths(target), max(widths(target)) / 2) * 1.2
    return sized(target, size, hottest=round_numbers(1, hottest)[-1])
