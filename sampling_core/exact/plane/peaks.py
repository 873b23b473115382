"""Find the peaks of a density on the plane, before any integration. The search is in log space."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from sampling_core.exact.line.survey import NOWHERE_POSITIVE
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError

PlaneFunction = Callable[[Array, Array], Array]

_MOST_CENTRES = 8
_MOST_CLIMBERS = 24
_MOST_PEAKS = 8
_MOST_MOVES = 150
_NEGLIGIBLE = 60  # in log density, below the highest peak
_OFFSETS = np.geomspace(1e-6, 1e12, 37)
_AROUND = np.array([0, -1, 1, -0.3, 0.3, -3, 3])
_DISTANCES = 2.0 ** np.arange(-44, 45)


class Peak(NamedTuple):
    point: tuple[float, float]
    widths: tuple[float, float]
    """How far along each axis the density stays within a factor of e of its value there."""


def find_peaks(
    log_p: PlaneFunction, bounds: Sequence[tuple[float, float]], hints: Sequence[Sequence[float]]
) -> list[Peak]:
    """Return the peaks that matter, highest first. Each axis is searched hardest at its `hints`."""

    def height_at(x: Array, y: Array) -> Array:
        values = log_p(x, y)
        return np.where(np.isnan(values), -np.inf, values)

    x, y = map(_places, bounds, hints)
    height = height_at(x[:, None], y)
    tops = np.isfinite(height) & (height == ndimage.maximum_filter(height, 3, mode="nearest"))
    if not tops.any():
        raise SamplingError(NOWHERE_POSITIVE)
    i, j = np.nonzero(tops)
    # Among equals, as on a plateau, the one nearest the origin comes first.
    best = np.lexsort((np.hypot(x[i], y[j]), -height[i, j]))[:_MOST_CLIMBERS]
    i, j = i[best], j[best]
    points = _climb(
        height_at,
        np.column_stack([x[i], y[j]]),
        np.column_stack([np.gradient(x)[i], np.gradient(y)[j]]),
    )

    heights = height_at(*points.T)
    peaks: list[Peak] = []
    for index in np.argsort(-heights, kind="stable"):
        point = points[index]
        if heights[index] >= heights.max() - _NEGLIGIBLE and not any(
            (np.abs(point - each.point) <= each.widths).all() for each in peaks
        ):
            peaks.append(Peak(tuple(point.tolist()), _widths(height_at, point)))
    return peaks[:_MOST_PEAKS]


def _places(bounds: tuple[float, float], hints: Sequence[float]) -> Array:
    lower, upper = bounds
    ends = [bound for bound in bounds if math.isfinite(bound)]
    inside = [
        hint for hint in dict.fromkeys((0.0, *hints)) if lower < hint < upper and abs(hint) <= 1e15
    ]
    centres = np.array(ends + inside[:_MOST_CENTRES])
    # The first centre is searched at every scale; the others more thinly.
    around = [centres[0] + side * _OFFSETS for side in (-1, 1)]
    around += [(centres[:, None] + side * _OFFSETS[::3]).ravel() for side in (-1, 1)]
    even = np.linspace(lower, upper, 101) if len(ends) == 2 else np.linspace(-12, 12, 97)
    places = np.unique(np.concatenate([even, centres, *around]))
    return places[(lower < places) & (places < upper)]


def _climb(height_at: PlaneFunction, points: Array, reach: Array) -> Array:
    """Move each point to the best place on a small grid around it, which shrinks near a peak."""
    rows = np.arange(len(points))
    for _ in range(_MOST_MOVES):
        grid = points[:, :, None] + reach[:, :, None] * _AROUND
        heights = height_at(grid[:, 0, :, None], grid[:, 1, None, :]).reshape(len(points), -1)
        chosen = np.column_stack(np.divmod(heights.argmax(axis=1), len(_AROUND)))
        points = grid[rows[:, None], [0, 1], chosen]
        reach = np.minimum(reach * np.maximum(np.abs(_AROUND[chosen]), 0.25), 1e12)
        if (reach <= 1e-10 * np.abs(points) + 1e-13).all():
            break
    return points


def _widths(height_at: PlaneFunction, point: Array) -> tuple[float, float]:
    floor = height_at(*point) - 1
    offsets = np.array([-_DISTANCES, _DISTANCES])
    x, y = point
    across, up = (
        # The farther of the two sides, since a peak may stand against a wall.
        float(_DISTANCES[max(np.cumprod(heights >= floor, axis=1).sum(axis=1).max() - 1, 0)])
        for heights in (height_at(x + offsets, y), height_at(x, y + offsets))
    )
    return across, up
