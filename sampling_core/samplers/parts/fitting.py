"""Default settings that work on a given target. They are round numbers, and involve no seed."""

import bisect
import math
from collections.abc import Callable

import numpy as np

from sampling_core.foundations.caching import cached
from sampling_core.foundations.parameters import Values, round_numbers
from sampling_core.foundations.randomness import randomness_for
from sampling_core.proposals.block import fitted_aspect, units_of
from sampling_core.proposals.families import NORMAL
from sampling_core.samplers import hmc, mala
from sampling_core.samplers.parts.leapfrog import Dynamics, Ending
from sampling_core.samplers.parts.records import Step
from sampling_core.targets.extent import hottest_proper, spreads, typical_points
from sampling_core.targets.target import Target

_TRIALS = 96
_FEWEST_LEAPS, _MOST_LEAPS = 10, 25
_HOT_ENOUGH = 20.0


def _units(target: Target) -> tuple[float, ...]:
    return units_of(target, {"aspect": fitted_aspect(target)})


def _width(target: Target) -> float:
    """Return the widest interquartile range, in units of the step along its axis."""
    return max(spread / unit for spread, unit in zip(spreads(target), _units(target), strict=True))


def _sized(target: Target, size: float, **more: float) -> Values:
    return {
        "step_size": round_numbers(size / 10, size)[-1],
        "aspect": fitted_aspect(target),
        **more,
    }


def _try_out(step: Step, target: Target, size: float, length: int) -> list[hmc.Flight]:
    """Make one step from each of some typical points, always with the same random numbers."""
    density, random = target.log_p.with_gradient, randomness_for(0, 0, NORMAL.draw)
    dynamics = Dynamics(size, _units(target), length)
    states = ((x, *density(x)) for x in map(tuple, typical_points(target)[:_TRIALS].tolist()))
    return [step(state, density, dynamics, random)[1] for state in states]


def _largest(good_enough: Callable[[float], bool], at_most: float) -> float:
    sizes = round_numbers(at_most / 1000, at_most)
    return sizes[max(0, bisect.bisect(sizes, False, key=lambda size: not good_enough(size)) - 1)]


@cached
def for_mala(target: Target) -> Values:
    def accepts(size: float) -> bool:
        return bool(np.mean([each.alpha for each in _try_out(mala.step, target, size, 1)]) >= 0.6)

    return _sized(target, _largest(accepts, _width(target)), target_acceptance=0.6)


@cached
def for_hmc(target: Target) -> Values:
    """Aim for paths of about two standard deviations, or less if they then leave the support."""

    duration: float

    def leaps(size: float) -> int:
        return min(max(round(duration / size), 1), _MOST_LEAPS)

    def flights(size: float) -> list[hmc.Flight]:
        return _try_out(hmc.step, target, size, leaps(size))

    def keeps_energy(size: float) -> bool:
        alphas = [each.alpha for each in flights(size) if each.ending != Ending.LEFT_SUPPORT]
        return bool(alphas and np.mean(alphas) >= 0.93)

    for duration in (1.5 * _width(target) * 0.6**attempt for attempt in range(6)):
        size = _largest(keeps_energy, duration / _FEWEST_LEAPS)
        if np.mean([each.alpha for each in flights(size)]) >= 0.5:
            break
    return _sized(target, size, leapfrog_steps=leaps(size))


def for_nuts(target: Target) -> Values:
    return _sized(target, for_hmc(target)["step_size"])


def for_slice(target: Target) -> Values:
    return _sized(target, _width(target))


def for_adaptive(target: Target) -> Values:
    return _sized(target, _width(target) / 2)


def for_differences(target: Target) -> Values:
    return {"step_size": round(2.38 / math.sqrt(2 * target.dimensions), 1)}


def for_heating(target: Target) -> Values:
    """Stay well below the temperature at which p^(1/T) no longer integrates."""
    hottest = min(_HOT_ENOUGH, max(1.0, math.sqrt(hottest_proper(target))))
    narrowest = min(s / unit for s, unit in zip(spreads(target), _units(target), strict=True))
    return _sized(
        target, min(narrowest, _width(target) / 2) * 1.2, hottest=round_numbers(1, hottest)[-1]
    )
