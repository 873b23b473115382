"""Collecting points from the mass, once the walker has reached it."""

import math

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.vectors import Vector
from sampling_core.notation.terms import in_order
from sampling_core.targets.pilot.probe import Probe
from sampling_core.targets.pilot.walker import Frame, Walker

_MOVES, _FEWEST_SWEEPS, _MOST_SWEEPS = 4096, 96, 1024
_MOST_SWEEPS_IF_MULTIPLIED = 256
_WIDEST = 1e4  # in slice widths
_MOST_POINTS, _MOST_OPERATIONS = 4096, 2e8
_STEPS = 32


def collect(walker: Walker, frames: list[Frame], centre: Array) -> tuple[Array, Array]:
    """Return a point from each sweep, shuffled, and the log density at each."""
    dimensions, bounds = len(walker.x), walker.probe.density.space.bounds
    most = _MOST_SWEEPS_IF_MULTIPLIED if walker.probe.is_vectorised else _MOST_SWEEPS
    sweeps = min(max(_MOVES // dimensions, _FEWEST_SWEEPS), most)
    pivots = list(map(_pivots, bounds, centre.tolist(), frames[0].widths))
    is_beside_wall = np.abs(bounds - centre[:, None]).min(axis=1) < np.divide(frames[0].widths, 2)
    points: list[Vector] = []
    heights: list[float] = []
    for sweep in range(sweeps + sweeps // 8):
        if sweep == sweeps // 8:  # a coordinate that was still in a heavy tail may have come back
            pivots = list(map(_pivots, bounds, np.median(points, axis=0), frames[0].widths))
        for axis, own in enumerate(pivots):
            if sweep % 4 == 1 or (sweep % 2 and is_beside_wall[axis]):
                walker.dilate_axis(axis, own[sweep // 4 % len(own)])
        _sweep(walker, frames[-1 if sweep % 4 else 0])
        if dimensions > 3:
            walker.dilate(centre * bool(sweep % 4))  # now and then about the origin
            walker.move(np.ones(dimensions), 4 * min(frames[0].widths) / (1 - walker.uniform()))
        points.append(walker.x)
        heights.append(walker.log_p)
    kept = sweeps // 8 + np.random.default_rng(0).permutation(sweeps)
    return np.array(points)[kept], np.array(heights)[kept]


def _pivots(support: tuple[float, float], centre: float, width: float) -> list[float]:
    """Return the places where a coordinate's density may have a pole, or else its centre."""
    if walls := [end for end in support if math.isfinite(end)]:
        return walls
    return [0.0 if abs(centre) < width else float(centre)]


def _sweep(walker: Walker, frame: Frame) -> None:
    # Some intervals are far wider than a slice, so as to reach into a tail or to another mode.
    power = 2 if len(walker.x) <= 4 else 1
    for index, width in enumerate(frame.widths):
        widening = 1 / max(walker.uniform() ** power, 1 / _WIDEST)
        walker.move(frame.direction(index), width * widening)


def multiplied(probe: Probe, points: Array, heights: Array) -> tuple[Array, Array]:
    """Make many points from a few, for a formula, which can be evaluated at all of them at once.

    Copies of the points take Metropolis steps. Each step is a multiple of the difference between
    two of the original points, so it has the density's own size and direction.
    """
    assert probe.density.term is not None
    count, dimensions = points.shape
    operations = len(in_order([probe.density.term])) + 10 * dimensions
    copies = int(min(_MOST_POINTS, _MOST_OPERATIONS / operations / _STEPS)) // count
    if copies < 2 or dimensions > 10:  # in more dimensions, so few steps would not part the copies
        return points, heights
    random = np.random.default_rng(1)
    x, heights = np.tile(points, (copies, 1)), np.tile(heights, copies)
    for step in range(_STEPS):
        tails, heads = random.integers(count, size=(2, len(x)))
        share = (1.7, 0.8, 0.25, math.sqrt(dimensions))[step % 4] / math.sqrt(dimensions)
        y = x + share * (points.take(heads, axis=0) - points.take(tails, axis=0))
        proposed = probe.over(y)
        accepted = proposed - heights > -random.standard_exponential(len(x))
        x, heights = np.where(accepted[:, None], y, x), np.where(accepted, proposed, heights)
    return x, heights
