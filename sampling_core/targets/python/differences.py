"""Slopes by finite differences: to stand in for a gradient, and to check one that is given."""

import math
import sys
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.targets.python.faults import at_point
from sampling_core.targets.space import Space

Changes = list[tuple[int, float]]
"""Each is an axis, and a new value for that coordinate."""

_EPSILON = sys.float_info.epsilon
_LEAST_STEP = 1e-4  # in spreads; large enough for a function that computes in single precision
_CHECKED_POINTS = 12
_CHECKED_STEPS = [10.0**-power for power in range(2, 10)]  # in spreads
_LONG_STEPS = (0.3, 0.1, 0.03)  # in spreads
_TOLERANCE = 1e-3  # as a share of the slope, or of one unit of log p per spread


def spreads_of(points: Array) -> Vector:
    """Return each coordinate's interquartile range, or a small positive number if that is 0."""
    first, third = np.quantile(points, [0.25, 0.75], axis=0)
    return tuple(np.where(third > first, third - first, 1e-6).tolist())


def central_differences(
    beside: Callable[[Vector, Changes], list[float]], x: Vector, value: float, spreads: Vector
) -> Vector:
    """Estimate the gradient where log p has the finite `value`. Beside a wall, it is one-sided.

    `beside` gives log p at `x` with each of the changes made by itself.
    """
    # The cube root balances the error of the formula against that of rounding a large log p.
    share = min(max(_LEAST_STEP, (_EPSILON * abs(value)) ** (1 / 3)), 0.1)
    ends = [_either_side(at, share * spread) for at, spread in zip(x, spreads, strict=True)]
    values = beside(x, [(axis, at) for axis, pair in enumerate(ends) for at in pair])
    slopes = []
    for at, (left, right), low, high in zip(x, ends, values[::2], values[1::2], strict=True):
        if not math.isfinite(low):
            left, low = at, value
        if not math.isfinite(high):
            right, high = at, value
        slope = (high - low) / (right - left) if right > left else 0.0
        slopes.append(slope if math.isfinite(slope) else 0.0)
    return tuple(slopes)


def _either_side(at: float, step: float) -> tuple[float, float]:
    step = max(step, 4 * math.ulp(at))
    return at - step, at + step


def check_gradient(
    log_p: Callable[[Vector], float],
    gradient: Callable[[Vector], Vector],
    points: Array,
    space: Space,
) -> None:
    """Refuse a gradient that clearly disagrees with `log_p` at one of the first `points`."""
    spreads = spreads_of(points)
    for x in map(tuple, points[:_CHECKED_POINTS].tolist()):
        value, given = log_p(x), gradient(x)
        found = [
            _slope_unless_near(log_p, x, value, axis, given[axis], spread)
            for axis, spread in enumerate(spreads)
        ]
        if wrong := {axis: slope for axis, slope in enumerate(found) if slope is not None}:
            axis, slope = next(iter(wrong.items()))
            raise SamplingError(
                f"The gradient disagrees with log_p. Along {space.names[axis]}, "
                f"{at_point(x, space)}, it gives {given[axis]:z.6g}, but differences of log_p give "
                f"{slope:z.6g}. {_likely_cause(value, given, wrong)} Mend it, or leave gradient= "
                "out to use differences."
            )


class _Estimate(NamedTuple):
    slope: float
    bend: float
    """How far apart the two one-sided differences are."""
    step: float


def _slope_unless_near(
    log_p: Callable[[Vector], float],
    x: Vector,
    value: float,
    axis: int,
    given: float,
    spread: float,
) -> float | None:
    """Return the slope along `axis` if differences show that it is not `given`, or else None.

    No one step suits every density, so many are tried. At any of them, a slope between the two
    one-sided differences passes, which allows for a kink. A slope fails only if two steps in a row
    agree on another, far more closely than with it.
    """
    estimates: list[_Estimate] = []
    rounding, least_change = 4 * _EPSILON * abs(value), 0.0  # both in log p
    for share in _CHECKED_STEPS:
        left, right = _either_side(x[axis], share * spread)
        low, high = (log_p(with_coordinate(x, axis, at)) for at in (left, right))
        if not math.isfinite(low + high):
            continue
        if low == high == value and least_change:  # the function rounds more than a float does
            rounding = max(rounding, least_change)
            break
        least_change = min(filter(None, (abs(value - low), abs(high - value))), default=0.0)
        before, after = (value - low) / (x[axis] - left), (high - value) / (right - x[axis])
        found = _Estimate((before + after) / 2, abs(after - before), (right - left) / 2)
        slack = _TOLERANCE * max(abs(found.slope), 1 / spread)
        if abs(given - found.slope) <= found.bend / 2 + slack and rounding / found.step < slack:
            return None
        estimates.append(found)
    if len(estimates) < 2:
        return None
    doubt, slope = min(
        (abs(coarse.slope - fine.slope) + fine.bend + rounding / fine.step, fine.slope)
        for coarse, fine in pairwise(estimates)
    )
    if abs(given - slope) <= 10 * doubt + _TOLERANCE * max(abs(slope), 1 / spread):
        return None
    # Small steps can agree on a wrong slope, if they are too small to change one of log p's terms.
    # So the slope that they found must also account for long steps better than the given one.
    for share in _LONG_STEPS:
        left, right = _either_side(x[axis], share * spread)
        low, high = (log_p(with_coordinate(x, axis, at)) for at in (left, right))
        long = (high - low) / (right - left)
        was_only_rounded_flat = slope == 0 and not low == high == value
        if was_only_rounded_flat or abs(given - long) < abs(slope - long):
            return None
    return slope


def _likely_cause(value: float, given: Vector, wrong: dict[int, float]) -> str:
    factors = [given[axis] / slope if slope else math.nan for axis, slope in wrong.items()]

    def all_are(factor: float) -> bool:
        return bool(factor) and all(math.isclose(each, factor, rel_tol=0.01) for each in factors)

    cause = "Look for a missing or mistaken term."
    if all_are(-1):
        cause = "The sign is wrong: it must be the gradient of log p, not of −log p."
    elif all_are(math.exp(min(value, 700))):
        cause = "It must be the gradient of log p, not of p."
    elif all_are(factors[0]):
        cause = f"That is a factor of {factors[0]:.3g}."
    return cause + f" Wrong there: {len(wrong)} of {len(given)} slopes." * (len(given) > 1)
