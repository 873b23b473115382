"""Find a density's peaks and the points where it drops to zero, before any integration.

The search is in log space, where even a narrow peak far from the origin has a slope that leads to
it. It looks hardest around the landmarks, which are points that the formula itself singles out,
such as 3 in abs(x - 3).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.errors import SamplingError

NOWHERE_POSITIVE = (
    "The density is zero, negative or undefined everywhere it was tried. Check its sign, "
    "set the support to where it is positive, or mark it as a log density."
)
_MOST_LANDMARKS = 24
_MOST_PEAKS = 12
_MOST_CLIFFS = 8
_OFFSETS = np.geomspace(1e-9, 1e12, 21 * 16)
_ZOOM = np.linspace(0, 1, 33)
_ZOOMS = 13  # each narrows a bracket at least 16-fold, and a float has 52 bits


class Survey(NamedTuple):
    anchors: Array
    """In order: the finite ends of the support, landmarks, peaks, and drops to zero."""
    summit: float
    """A point of high, finite density."""


def survey(log_p: ArrayFunction, support: tuple[float, float], hints: Sequence[float]) -> Survey:
    """Survey a density, looking hardest around `hints`."""
    lower, upper = support
    ends = [bound for bound in support if math.isfinite(bound)]
    inside = [hint for hint in (0.0, *hints) if lower < hint < upper and abs(hint) <= 1e15]
    centres = np.array(ends + inside[:_MOST_LANDMARKS])

    even = np.linspace(lower, upper, 2001) if len(ends) == 2 else np.linspace(-50, 50, 2001)
    around = centres[:, None] + np.concatenate([-_OFFSETS, [0], _OFFSETS])
    x = np.unique(np.concatenate([even, around.ravel()]))
    x = x[(lower < x) & (x < upper)]
    height = _heights(log_p, x)
    if not np.isfinite(height).any():
        raise SamplingError(NOWHERE_POSITIVE)

    peaks = _peaks(log_p, x, height)
    candidates = np.concatenate([peaks, x])
    summit = candidates[np.argmax(np.concatenate([_heights(log_p, peaks), height]))]
    anchors = _distinct(ends, [*centres[len(ends) :], *_cliffs(log_p, x, height), *peaks])
    return Survey(anchors, float(summit))


def with_features_among(
    log_p: ArrayFunction, support: tuple[float, float], anchors: Array, places: Array
) -> Array:
    """Return `anchors` with the peaks, dips and cliffs that show at `places`."""
    x = np.unique(places)
    height = _heights(log_p, x)
    dips = _peaks(lambda x: -log_p(x), x, -height)
    ends = [bound for bound in support if math.isfinite(bound)]
    return _distinct(ends, [*anchors, *_cliffs(log_p, x, height), *_peaks(log_p, x, height), *dips])


def _heights(log_p: ArrayFunction, x: Array) -> Array:
    values = log_p(x)
    return np.where(np.isnan(values), -np.inf, values)


def _peaks(log_p: ArrayFunction, x: Array, height: Array) -> Array:
    """Return the highest local maxima."""
    # Rounding merges a flat top into one level, rather than many peaks of rounding noise.
    level = np.round(np.clip(height, -1e300, 1e300), 6)
    starts = np.flatnonzero(np.append(True, level[1:] != level[:-1]))
    level = level[starts]
    tops = 1 + np.flatnonzero((level[1:-1] > level[:-2]) & (level[1:-1] > level[2:]))
    tops = tops[np.argsort(-level[tops])[: 3 * _MOST_PEAKS]]
    left, right = x[starts[tops] - 1], x[starts[tops + 1]]
    best = left
    for _ in range(_ZOOMS):
        grid = left[:, None] + (right - left)[:, None] * _ZOOM
        best = grid[np.arange(len(grid)), np.argmax(_heights(log_p, grid), axis=1)]
        spacing = (right - left) * _ZOOM[1]
        left, right = np.maximum(best - spacing, left), np.minimum(best + spacing, right)
    return best[np.argsort(-_heights(log_p, best))[:_MOST_PEAKS]]


def _cliffs(log_p: ArrayFunction, x: Array, height: Array) -> Array:
    """Return where the density turns from positive to zero or undefined."""
    positive = np.isfinite(height)
    at = np.flatnonzero(positive[1:] != positive[:-1])
    at = at[np.argsort(-np.maximum(height[at], height[at + 1]))[:_MOST_CLIFFS]]
    inside, outside = x[at + ~positive[at]], x[at + positive[at]]
    rows = np.arange(len(at))
    for _ in range(_ZOOMS):
        grid = inside[:, None] + (outside - inside)[:, None] * _ZOOM
        first_out = np.maximum(1, np.argmin(np.isfinite(log_p(grid)), axis=1))
        inside, outside = grid[rows, first_out - 1], grid[rows, first_out]
    return outside


def _distinct(ends: Sequence[float], others: Sequence[float]) -> Array:
    """Keep the ends, and each other point unless it nearly equals an earlier one."""
    kept = list(ends)
    for point in others:
        if all(not math.isclose(point, each, rel_tol=1e-10, abs_tol=1e-12) for each in kept):
            kept.append(point)
    return np.sort(kept)
