"""Roughly where a target lives along each axis, even one that has no exact answers."""

import math
from itertools import product

import numpy as np

from sampling_core.exact.joint import even_points
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.pilot.probe import Probe
from sampling_core.targets.target import Target

NORMAL_SPREAD = 1.349
"""A normal's interquartile range, in standard deviations."""
_NEAR = 5.0
_DISTANCES = 2.0 ** np.arange(-30, 8)


def window(target: Target, axis: int = 0) -> tuple[float, float]:
    """Return an interval worth plotting."""
    if marginals := target.marginals:
        return marginals[axis].window
    if target.pilot:
        row = _estimated(target)[axis]
        return row[0], row[-1]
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
    if target.pilot:
        _, first, median, third, _ = _estimated(target)[axis]
        return first, median, third
    low, high = window(target, axis)
    return (3 * low + high) / 4, (low + high) / 2, (low + 3 * high) / 4


def all_quartiles(target: Target) -> Array:
    """Return three rows: every coordinate's first quartile, median and third quartile."""
    return np.transpose([quartiles(target, axis) for axis in range(target.dimensions)])


@cached
def _estimated(target: Target) -> list[Vector]:
    """For each axis, return the pilot run's quartiles between the two ends of a window.

    They are rounded, so that the defaults that follow from them are the same on every CPU.
    """
    assert target.pilot
    levels = [0.002, 0.05, 0.25, 0.5, 0.75, 0.95, 0.998]
    rows = []
    for (least, low, first, median, third, high, most), support in zip(
        np.quantile(target.pilot.points, levels, axis=0).T.tolist(), target.bounds, strict=True
    ):
        spread = max(third - first, 8 * math.ulp(median), 1e-150)
        # A heavy tail is cut, or it would squash the rest.
        low = max(least, min(first - 3 * spread, low - spread))
        high = min(most, max(third + 3 * spread, high + spread))
        margin = max(0.08 * (high - low), 0.1 * spread)
        digits = 2 - math.floor(math.log10(spread))
        row = [round(each, digits) for each in (low - margin, first, median, third, high + margin)]
        rows.append(tuple(np.clip(row, *support).tolist()))
    return rows


@cached
def spreads(target: Target) -> Vector:
    """Return each coordinate's interquartile range."""
    every = (quartiles(target, axis) for axis in range(target.dimensions))
    return tuple(max(third - first, 1e-12) for first, _, third in every)


def conditional_spreads(target: Target) -> Vector:
    """Return roughly each coordinate's interquartile range while the others are held fixed.

    Only a normal and a pilot run tell. For any other target, these are the `spreads`.
    """
    found = spreads(target)
    if normal := target.normal:
        found = tuple((NORMAL_SPREAD / np.sqrt(np.diag(normal.precision))).tolist())
    elif pilot := target.pilot:
        found = pilot.conditional_spreads
    return tuple(float(f"{each:.2g}") for each in map(min, found, spreads(target)))


@cached
def typical_points(target: Target) -> Array:
    """Return rows where the target has its mass. If that is not known, the window's highest."""
    if pilot := target.pilot:
        return pilot.points
    if (points := target.points) is None:
        low, high = np.transpose([window(target, axis) for axis in range(target.dimensions)])
        points = low + (high - low) * even_points(len(low))[:4096, : len(low)]
        points = points[np.sort(np.argsort(-target.log_density_of_rows(points))[:512])]
    points = points[np.isfinite(target.log_density_of_rows(points))]
    return points if len(points) else np.array([target.summit])


def is_known_proper(target: Target) -> bool:
    """Say whether it has exact answers, or a pilot run that saw no sign of an infinite integral."""
    return not pilot.is_improper if (pilot := target.pilot) else bool(target.marginals)


@cached
def hottest_proper(target: Target) -> float:
    """Return the temperature from which p^(1/T) cannot integrate, judging by the far tails.

    A tail that falls as r^(−a), over k axes at once, integrates while a / T > k.
    """
    if target.normal:
        return np.inf
    rays, _, (near, far) = far_points(target, (1e4, 1e8))
    reaching = np.isfinite(far) & np.isfinite(near)
    powers = (near[reaching] - far[reaching]) / np.log(1e4)
    return float(np.min(powers / np.abs(rays[reaching]).sum(axis=1), initial=np.inf))


def far_points(target: Target, distances: tuple[float, float]) -> tuple[Array, Array, Array]:
    """Return rays along the axes and diagonals, points so many spreads out, and log p there."""
    if target.dimensions <= 2:
        corners = np.array(list(product((-1.0, 0, 1), repeat=target.dimensions)))
        rays = corners[corners.any(axis=1)]
    else:  # of the many diagonals, only the main one
        rays = np.vstack([np.eye(target.dimensions), np.ones(target.dimensions)])
        rays = np.vstack([rays, -rays])
    centre = [quartiles(target, axis)[1] for axis in range(target.dimensions)]
    points = centre + np.multiply.outer(distances, rays * spreads(target))
    return rays, points, Probe(target.density).over(points)
