"""Signs that a density's integral is infinite, from how it falls far out and rises at a wall.

Along nearly every line, a proper density falls faster than 1/r. Along nearly every ray within k of
the axes, it falls faster than 1/rᵏ. Only some lines and rays can be tried, so some cases are
missed, such as an endless ridge that curves.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.vectors import with_coordinate
from sampling_core.targets.pilot.walker import Walker

_FAR = np.array([1e15, 1e20, 1e25])  # in slice widths
_FAR_ON_DIAGONAL = np.array([1e8, 1e10, 1e12])  # farther out, rounding moves a point off it
_SLACK = 1e-4  # in a power
_MOST_PAIRED = 8
_DEEPEST = 1e4  # in log density


def warning_that(divergence: str) -> str:
    return (
        f"The density seems to be improper: {divergence}. There is then no distribution for a "
        "chain to settle on. Change the density or bound the support."
    )


def divergence_from(walker: Walker, widths: Sequence[float]) -> str:
    """Return a phrase that says where the integral seems to be infinite, or else nothing."""
    return next(_in_tails(walker, widths), "") or next(_at_walls(walker, widths), "")


def _in_tails(walker: Walker, widths: Sequence[float]) -> Iterator[str]:
    dimensions, steps = len(widths), np.diag(widths)
    both = _powers(walker, np.array([steps, -steps]), _FAR)
    powers = both.min(axis=0)
    for axis in np.flatnonzero(powers <= 1 + _SLACK):
        yield f"it falls too slowly {walker.in_words(int(axis))}"

    # Tails that integrate one at a time may fail together, as those of 1 / (1 + x² + y²) do.
    steps *= np.where(both[0] <= both[1], 1, -1)
    heavy = [axis for axis in np.argsort(powers.round(3), kind="stable") if powers[axis] < math.inf]
    heavy = [axis for axis in heavy if powers[axis] <= len(heavy) + _SLACK]
    groups = [heavy[:count] for count in range(2, len(heavy) + 1)]
    for group in (*groups, *map(list, combinations(heavy[:_MOST_PAIRED], 2))):
        ray = steps[group].sum(axis=0)
        if _powers(walker, ray, _FAR) <= len(group) + _SLACK:
            yield f"it falls too slowly {walker.in_words(ray)}"

    axes = np.eye(dimensions)
    pairs = combinations(axes[:_MOST_PAIRED], 2)
    diagonals = np.array([axes.sum(axis=0), *(a + s * b for a, b in pairs for s in (1, -1))])
    rays = diagonals * np.abs(diagonals * widths).max(axis=1, keepdims=True)
    powers = _powers(walker, np.array([rays, -rays]), _FAR_ON_DIAGONAL).min(axis=0)
    for ray in rays[powers <= 1 + _SLACK] if dimensions > 1 else ():
        yield f"it falls too slowly {walker.in_words(ray)}"


def _powers(walker: Walker, rays: Array, distances: Array) -> Array:
    """Return the a for which the density falls as r^(−a) along each ray; inf if it has ended."""
    heights = walker.probe.over(walker.x + np.multiply.outer(distances, rays))
    with np.errstate(invalid="ignore", over="ignore"):
        powers = -np.diff(heights, axis=0) / math.log(distances[1] / distances[0])
    # Far out, a difference of large terms can be lost to rounding. That gives no steady power.
    is_steady = np.isfinite(powers).all(axis=0) & (
        np.isclose(powers[0], powers[1], atol=0.1) | (powers < 0).all(axis=0)
    )
    # A function that clips its argument levels off, but so low that no chain would get there.
    return np.where(is_steady & (heights[0] > walker.log_p - _DEEPEST), powers.max(axis=0), np.inf)


def _at_walls(walker: Walker, widths: Sequence[float]) -> Iterator[str]:
    """Look for a pole as strong as 1/r at each bound and at 0, or as 1/rᵈ at the origin."""
    space = walker.probe.density.space
    near, nearer = walker.probe.over(np.multiply.outer([2.0**-100, 2.0**-110], walker.x)).tolist()
    if near > -math.inf and nearer - near >= (space.dimensions - 10 * _SLACK) * math.log(1024):
        yield "it rises too steeply toward the origin"
    for axis, (low, high) in enumerate(space.bounds):
        for wall in filter(math.isfinite, sorted({low, min(max(0.0, low), high), high})):
            side = -1 if wall == high or walker.x[axis] < wall else 1
            gap = side * (2.0**-30 * abs(wall) or 2.0**-190)
            if abs(gap) > widths[axis] / 100:  # over so long a gap, any slope would pass for a pole
                continue
            near, nearer = (
                walker.probe.at(with_coordinate(walker.x, axis, wall + each))
                for each in (gap, gap / 1024)
            )
            if near > -math.inf and nearer - near >= (1 - 10 * _SLACK) * math.log(1024):
                yield f"it rises too steeply toward {space.names[axis]} = {wall:g}"
