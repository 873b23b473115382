"""An estimate of the joint density of two variables, when the target has more.

The target is evaluated on several planes, each through one of its typical points. Each plane's
values are scaled to a mass of 1, and their average estimates the marginal (Gelfand and Smith 1990,
JASA 85, 398-409). As it is made of the density's own values, it follows skew, curves and walls.

Where it helps, the planes are tilted so that the other variables follow their regression on the
pair. That is a change of variables with a Jacobian of 1, and for a normal target it makes every
plane exact. The planes are then weighted to fit the typical points that none of them went through.

Where the other variables pin the pair down in some other way, the planes give separate bumps. If
that predicts those points badly, the estimate is blurred, or mixed with their smoothed histogram.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from sampling_core.interface.basics import Array
from sampling_core.interface.targets import typical_points
from sampling_ui.scenes.frame import is_slow
from sampling_ui.scenes.views.plane_frame import Window

_PLANES, _CELLS = 96, 56  # cells along each axis
_SLOW_PLANES, _SLOW_CELLS = 12, 36
_MOST_POINTS = 2048
_WALL_POINTS, _SLOW_WALL_POINTS, _BISECTIONS = 512, 64, 10
_BEYOND = 0.25  # of the window on each side, so that the outer contours can close
_SIGNIFICANT = 3.0  # standard errors, for a slope to tilt the planes
_SWAPS = 128  # pairs of points, with which a tilt is tried out
_REWEIGHTINGS = 8
_BLURS = (0.06, 0.04, 0.027, 0.018)  # standard deviations, as shares of the grid
_LEAST_HISTOGRAM_BLUR = 0.04  # a pilot run's points come in clumps, which less would leave in sight
_AS_GOOD = 0.04  # a difference in mean log density that is too small to choose by
_FINER = 3  # the result has this many times as many cells along each axis


class EstimatedMarginal(NamedTuple):
    x: Array
    y: Array
    density: Array
    """It has a row for each x."""
    masses: Array
    """The share of the mass around each point of the grid."""


def estimated_marginal(window: Window) -> EstimatedMarginal:
    target = window.target
    planes, cells = (_SLOW_PLANES, _SLOW_CELLS) if is_slow(target) else (_PLANES, _CELLS)
    points = typical_points(target)[:_MOST_POINTS]
    fine = [_edges(window, side, points, _FINER * cells) for side in (0, 1)]
    edges = [each[::_FINER] for each in fine]
    masses = _masses_on_planes(window, points[:planes], _tilt(window, points), edges)
    counts = np.histogramdd(points[planes:, window.pair], edges)[0]
    average = _weighted_average(masses, counts)
    return _refined(_smoothed(average, counts, is_jagged=_has_cliffs(masses)), fine)


def _edges(window: Window, side: int, points: Array, cells: int) -> Array:
    """Return the edges of cells that stay within the support, and are smallest near the median."""
    shown = window.axes[side]
    beyond = _BEYOND * (shown.high - shown.low)
    ends = np.clip([shown.low - beyond, shown.high + beyond], *window.bounds[side])
    ends = np.array([_short_of_wall(window, side, points, end) for end in ends])
    first, median, third = np.quantile(points[:, window.pair[side]], [0.25, 0.5, 0.75])
    scale = max(third - first, 1e-3 * np.ptp(ends))
    low, high = np.arcsinh((ends - median) / scale)
    edges: Array = median + scale * np.sinh(np.linspace(low, high, cells + 1))
    return edges


def _short_of_wall(window: Window, side: int, points: Array, end: float) -> float:
    """Return `end`, or a wall before it that the support does not declare, as from z > 0."""
    target, axis = window.target, window.pair[side]
    moved = points[: _SLOW_WALL_POINTS if is_slow(target) else _WALL_POINTS].copy()
    inside = float(moved[np.argmin(np.abs(moved[:, axis] - end)), axis])

    def has_density(value: float) -> bool:
        moved[:, axis] = value
        return bool(np.isfinite(target.log_density_of_rows(moved)).any())

    # The density may be zero at a declared wall itself, so the test is made just before the end.
    if has_density(end + 1e-6 * (inside - end)):
        return end
    for _ in range(_BISECTIONS):
        middle = (inside + end) / 2
        inside, end = (middle, end) if has_density(middle) else (inside, middle)
    return inside


def _masses_on_planes(window: Window, points: Array, slopes: Array, edges: list[Array]) -> Array:
    """Return each cell's share of the mass, on the plane through each point."""
    across, up = window.pair
    x, y = np.ix_(*map(_middles, edges))
    areas = np.outer(*map(np.diff, edges))
    planes = []
    for point in points:
        axes = [
            at + a * (x - point[across]) + b * (y - point[up]) if a or b else np.array(at)
            for at, (a, b) in zip(point, slopes, strict=True)
        ]
        axes[across], axes[up] = x, y
        log_p = np.fmax(window.target.log_p.over(*axes), -np.inf)
        if np.isfinite(top := log_p.max()):
            masses = np.exp(log_p - top) * areas
            planes.append(masses / masses.sum())
    return np.array(planes or [areas / areas.sum()])


def _tilt(window: Window, points: Array) -> Array:
    """Return the slopes of the regression, or zeros if level planes are more like one another.

    If all planes were alike, two points could swap planes and keep the product of their densities.
    """
    slopes, count = _slopes(points, window.pair), min(_SWAPS, len(points) // 2)
    level = np.zeros_like(slopes)
    level[list(window.pair)] = np.eye(2)
    log_p = window.target.log_density_of_rows
    couples = points[: 2 * count].reshape(2, count, -1) if count else np.array([points, points])
    before = log_p(couples).sum(axis=0)

    def likeness(tilt: Array) -> float:
        after = log_p(couples + (couples[::-1] - couples)[..., window.pair] @ tilt.T).sum(axis=0)
        return float(np.exp(-np.abs(after - before)).mean())

    return max(level, slopes, key=likeness)


def _slopes(points: Array, pair: tuple[int, ...]) -> Array:
    """Regress every variable on the pair, and return its two slopes. Doubtful ones are 0."""
    centred = points - points.mean(axis=0)
    sds = np.maximum(centred.std(axis=0), 1e-300)
    standard = centred / sds
    solver = np.linalg.pinv(standard[:, pair])
    slopes = solver @ standard
    # White's standard errors, which allow for a spread that changes with the pair.
    errors = np.sqrt(solver**2 @ (standard - standard[:, pair] @ slopes) ** 2)
    kept = np.where((np.abs(slopes) > _SIGNIFICANT * errors).any(axis=0), slopes, 0)
    result: Array = (kept * sds / sds[list(pair), None]).T
    return result


def _weighted_average(planes: Array, counts: Array) -> Array:
    """Fit the planes' weights to the points in `counts`, by a few rounds of EM."""
    occupied = counts > 0
    at_points, weights = planes[:, occupied], np.full(len(planes), 1 / len(planes))
    for _ in range(_REWEIGHTINGS):
        shares = weights * (at_points @ (counts[occupied] / (weights @ at_points + 1e-300)))
        weights = (shares + 1) / (shares + 1).sum()  # each plane has its own point too
    return np.tensordot(weights, planes, 1)


def _has_cliffs(planes: Array) -> bool:
    """Say whether the density drops to zero from one cell to the next, as at a slanting wall."""
    is_high = planes > 0.05 * planes.max(axis=(1, 2), keepdims=True)
    return bool((ndimage.maximum_filter(is_high, (1, 3, 3)) & (planes == 0)).any())


def _smoothed(masses: Array, counts: Array, *, is_jagged: bool) -> Array:
    """Return `masses` if no smoothing predicts `counts` better, or else the smoothest good one."""
    total, cells = counts.sum(), len(counts)
    if total < 2:
        return masses
    options = [] if is_jagged else [(_log_score(masses, counts), masses)]
    for blur in _BLURS:
        planes = ndimage.gaussian_filter(masses, blur * cells)
        options.append((_log_score(planes, counts), planes))
        if blur >= _LEAST_HISTOGRAM_BLUR:
            histogram = ndimage.gaussian_filter(counts, blur * cells)
            # A point must not help to predict itself.
            own = np.diag(ndimage.gaussian_filter1d(np.eye(cells), blur * cells))
            others = np.maximum(histogram - np.outer(own, own), 0) / (total - 1)
            score = _log_score((planes + others) / 2, counts)
            options.append((score, (planes + histogram / total) / 2))
    best = max(score for score, _ in options)
    return next(each for score, each in options if score >= best - _AS_GOOD)


def _log_score(masses: Array, counts: Array) -> float:
    """Return the points' mean log mass. Each cell gets a little more, to limit one point's say."""
    return float(np.average(np.log(masses + 0.01 / masses.size), weights=counts))


def _refined(masses: Array, edges: list[Array]) -> EstimatedMarginal:
    """Interpolate onto finer cells, so that contours have no corners, and reach to any wall."""
    areas = np.outer(*map(np.diff, edges))
    coarse = np.outer(*(np.diff(each[::_FINER]) for each in edges))
    # Cubic splines fit a root of the density well, and unlike its log it is finite. The values
    # are continued by two cells on each side, so that they keep their slope up to a wall.
    roots = np.pad((masses / coarse) ** 0.25, 2, "reflect", reflect_type="odd")
    inner = slice(2 * _FINER, -2 * _FINER)
    finer = ndimage.zoom(roots, _FINER, mode="nearest", grid_mode=True)[inner, inner]
    density = np.maximum(finer, 0) ** 4
    x, y = (np.concatenate([each[:1], _middles(each)[1:-1], each[-1:]]) for each in edges)
    return EstimatedMarginal(x, y, density, density * areas)


def _middles(edges: Array) -> Array:
    return (edges[:-1] + edges[1:]) / 2
