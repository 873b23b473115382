"""Roughly where a target lives along each axis, even one that has no exact answers."""

from itertools import product

import numpy as np

from sampling_core.exact.joint import even_points
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.targets.target import Target

_NEAR = 5.0
_DISTANCES = 2.0 ** np.arange(-30, 8)


def window(target: Target, axis: int = 0) -> tuple[float, float]:
    """Return an interval worth plotting."""
    if marginals := target.marginals:
        return marginals[axis].window
    if pilot := target.pilot:
        low, high = np.quantile(pilot.points[:, axis], [0.01, 0.99])
        lower, upper = target.bounds[axis]
        return max(low - 0.15 * (high - low), lower), min(high + 0.15 * (high - low), upper)
    # An improper density may rise for ever, so prefer the origin's neighbourhood to the summit.
    lower, upper = np.transpose(target.bounds)
    if target.dimensions > 1 and (reach := _reach_of_summit(target)).max() < _NEAR:
        ends = np.clip(target.summit + reach * [[-1], [1]], lower, upper)
        return float(ends[0, axis]), float(ends[1, axis])
    for centre in (np.clip(0.0, lower, upper), np.array(target.summit)):
        low, high = np.maximum(lower, centre - _NEAR), np.minimum(upper, centre + _NEAR)
        if np.isfinite(target.log_p.over(*np.ix_(*np.linspace(low, high, 101).T))).any():
            break
    return float(low[axis]), float(high[axis])


@cached
def _reach_of_summit(target: Target) -> Array:
    """Return how far along each axis the density takes to fall away. At a pole, it is inf."""
    summit = np.array(target.summit)
    steps = np.multiply.outer([-_DISTANCES, _DISTANCES], np.eye(len(summit)))
    heights = target.log_density_of_rows(summit + steps).max(axis=0)
    high = heights > target.log_density_of_rows(summit) - 12
    last = len(_DISTANCES) - 1 - high[::-1].argmax(axis=0)
    return np.where(high[_DISTANCES > 1e-6 * _NEAR].any(axis=0), 2 * _DISTANCES[last], np.inf)


def quartiles(target: Target, axis: int = 0) -> tuple[float, float, float]:
    """Return the quartiles, or those of the window where the target has none."""
    if marginals := target.marginals:
        return marginals[axis].quartiles
    if pilot := target.pilot:
        first, median, third = np.quantile(pilot.points[:, axis], [0.25, 0.5, 0.75]).tolist()
        return first, median, third
    low, high = window(target, axis)
    return (3 * low + high) / 4, (low + high) / 2, (low + 3 * high) / 4


def spreads(target: Target) -> list[float]:
    """Return each coordinate's interquartile range."""
    return [
        max(third - first, 1e-12)
        for first, _, third in (quartiles(target, axis) for axis in range(target.dimensions))
    ]


@cached
def typical_points(target: Target) -> Array:
    """Return rows where the target has its mass. Without exact answers, the window's highest."""
    if (points := target.points) is None:
        low, high = np.transpose([window(target, axis) for axis in range(target.dimensions)])
        points = low + (high - low) * even_points(len(low))[:4096, : len(low)]
        points = points[np.sort(np.argsort(-target.log_density_of_rows(points))[:512])]
    points = points[np.isfinite(target.log_density_of_rows(points))]
    return points if len(points) else np.array([target.summit])


@cached
def hottest_proper(target: Target) -> float:
    """Return the temperature from which p^(1/T) cannot integrate, judging by the far tails.

    A tail that falls as r^(−a), over k axes at once, integrates while a / T > k.
    """
    if target.normal:
        return np.inf
    rays, points = far_points(target, (1e4, 1e8))
    near, far = target.log_density_of_rows(points)
    reaching = np.isfinite(far) & np.isfinite(near)
    powers = (near[reaching] - far[reaching]) / np.log(1e4)
    return float(np.min(powers / np.abs(rays[reaching]).sum(axis=1), initial=np.inf))


def far_points(target: Target, distances: tuple[float, float]) -> tuple[Array, Array]:
    """Return the directions of the axes and diagonals, and the points so many spreads out."""
    axes = np.eye(target.dimensions)
    corners = np.array(list(product((-1.0, 0, 1), repeat=min(target.dimensions, 2))))
    rays = corners[corners.any(axis=1)] if len(axes) <= 2 else np.vstack([axes, -axes])
    centre = [quartiles(target, axis)[1] for axis in range(target.dimensions)]
    return rays, centre + np.multiply.outer(distances, rays * spreads(target))
