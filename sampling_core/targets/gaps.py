"""Where a formula has no value that can be used, in words."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError, show_point
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.targets.extent import spreads, typical_points, window
from sampling_core.targets.float_limits import Mask, beyond_floats
from sampling_core.targets.target import LineTarget, Target

_MOST_NAMED, _MOST_SHOWN = 3, 6
_AROUND = "in a region that includes"
_FAR = np.geomspace(1, 1e6, 40)  # in window widths
_TRACED = 500  # points, besides one in each region
NEGLIGIBLE_MASS = 1e-4


class Gaps(NamedTuple):
    """Each place is a phrase such as "for x < 0", or nothing. Single points do not count."""

    undefined: str = ""
    """Where the formula is negative or undefined."""
    overflowing: str = ""
    """Where underflow or overflow cuts off a part of the target that has mass."""
    meets_float_limits: bool = False
    """Whether underflow or overflow was met at all, however far from the mass."""


@cached
def find_gaps(target: Target) -> Gaps:
    if target.normal:
        return Gaps()
    if target.pilot:  # a grid would cost too much
        return _along_axes(target)
    count = 3001 if target.dimensions == 1 else 301
    axes = [_places(target, axis, count) for axis in range(target.dimensions)]
    log_p = target.log_p.over(*np.ix_(*axes))
    regions, found = ndimage.label(missing := np.isnan(log_p) & ~_ruled_out(target, *np.ix_(*axes)))
    if not found:
        return Gaps()

    # A region is undefined if any point tried in it is so by the formula's own fault.
    cells = np.flatnonzero(regions)
    firsts = np.unique(regions.flat[cells], return_index=True)[1]
    tried = np.append(cells[firsts], cells[:: 1 + len(cells) // _TRACED])
    lost = beyond_floats(target, _points(axes, tried))
    undefined = np.isin(regions, regions.flat[tried[~lost]])
    overflowing = missing & ~undefined
    if overflowing.any():
        beside_mass = ndimage.binary_dilation(_has_mass(target, axes, log_p))
        overflowing &= np.isin(regions, regions[beside_mass])

    def in_words(mask: Mask) -> str:
        if isinstance(target, LineTarget):
            return _on_a_line(target, target.summit, 0, axes[0], mask)
        return _in_a_box(target, axes, mask)

    return Gaps(in_words(undefined), in_words(overflowing), bool(lost.any()))


def _along_axes(target: Target) -> Gaps:
    """Search along each axis, through two typical points. A gap off these lines is missed."""
    undefined: list[str] = []
    overflowing: list[str] = []
    meets_float_limits = False
    is_formula, bases = target.density.term is not None, typical_points(target)[:2]
    for axis in range(target.dimensions):
        places = _places(target, axis, 61 if is_formula else 13, far=is_formula)
        lines = np.repeat(bases[:, None], len(places), axis=1)
        lines[..., axis] = places
        try:
            log_p = target.log_p.over(*np.moveaxis(lines, -1, 0))
        except SamplingError:  # a Python function that fails is reported when a chain gets there
            continue
        if not (missing := np.isnan(log_p)).any():
            continue
        lost = np.zeros_like(missing)
        lost[missing] = beyond_floats(target, lines[missing])
        meets_float_limits |= bool(lost.any())
        has_mass = log_p > np.median(target.log_density_of_rows(bases)) + math.log(NEGLIGIBLE_MASS)
        beside_mass = ndimage.binary_dilation(has_mass, np.ones((1, 3), bool))
        if len(undefined) <= _MOST_NAMED:
            undefined += _on_lines(target, axis, lines, missing & ~lost)
        if len(overflowing) <= _MOST_NAMED and (lost & beside_mass).any():
            overflowing += _on_lines(target, axis, lines, lost)
    return Gaps(_joined(undefined), _joined(overflowing), meets_float_limits)


def _on_lines(target: Target, axis: int, lines: Array, gaps: Mask) -> list[str]:
    """Name a range of one variable if the lines agree on it, and otherwise a point in the gap."""
    phrases = {
        _on_a_line(target, tuple(line[0].tolist()), axis, line[:, axis], mask)
        for line, mask in zip(lines, gaps, strict=True)
    }
    if len(phrases) == 1:
        return [each for each in phrases if each]
    points = lines[gaps]
    nearest = np.abs(points[:, axis] - target.summit[axis]).argmin()
    return [f"{_AROUND} {point_in_words(points[nearest])}"]


def _joined(phrases: list[str]) -> str:
    """Name the ranges, and only the first of the points, since they may all be in one region."""
    ranges = [each for each in phrases if not each.startswith(_AROUND)]
    kept = ranges + [each for each in phrases if each not in ranges][:1]
    return " and ".join(kept[:_MOST_NAMED] + ["elsewhere"] * (len(kept) > _MOST_NAMED))


def point_in_words(x: Array) -> str:
    """Write a point, or the first few coordinates of a long one."""
    shown = show_point(x[:_MOST_SHOWN], 3)
    return shown if len(x) <= _MOST_SHOWN else f"{shown[:-1]}, …)"


def truly_undefined(target: Target, points: Array) -> Array:
    """Of rows at which log p came out as NaN, keep those that underflow does not explain."""
    gaps = find_gaps(target)
    points = points[~_ruled_out(target, *points.T)]
    if not len(points) or (gaps.undefined and not gaps.meets_float_limits):
        return points
    # A sampler that moves one coordinate at a time records a point other than the one it tried.
    excused = gaps.meets_float_limits & ~np.isnan(target.log_p.over(*points.T))
    return points[~(excused | beyond_floats(target, points))]


def _ruled_out(target: Target, *axes: Array) -> Mask:
    """Say where a posterior's prior is zero. There its likelihood need have no value."""
    if not target.prior:
        return np.zeros(np.broadcast_shapes(*map(np.shape, axes)), dtype=bool)
    return np.isneginf(target.prior.log_p.over(*axes))


def _points(axes: list[Array], cells: NDArray[np.intp]) -> Array:
    indices = np.unravel_index(cells, [len(each) for each in axes])
    return np.transpose([places[index] for places, index in zip(axes, indices, strict=True)])


def _has_mass(target: Target, axes: list[Array], log_p: Array) -> Mask:
    """Judge the mass around each point by its density times its distance from the centre."""
    typical = typical_points(target)
    log_mass = log_p - np.median(target.log_density_of_rows(typical))
    centre = np.median(typical, axis=0)
    for places, middle, spread in zip(np.ix_(*axes), centre, spreads(target), strict=True):
        log_mass = log_mass + np.log1p(np.abs(places - middle) / spread)
    return log_mass > math.log(NEGLIGIBLE_MASS)


def _places(target: Target, axis: int, count: int, *, far: bool = True) -> Array:
    (low, high), (lower, upper) = window(target, axis), target.bounds[axis]
    width = high - low
    places = np.linspace(low - width, high + width, count)
    if far:
        places = np.concatenate([low - width * (1 + _FAR[::-1]), places, high + width * (1 + _FAR)])
    return places[(lower < places) & (places < upper)]


def _on_a_line(target: Target, through: Vector, axis: int, x: Array, undefined: Mask) -> str:
    firsts, ends = np.flatnonzero(np.diff(undefined, prepend=False, append=False)).reshape(-1, 2).T
    runs = [(a, b) for a, b in zip(firsts, ends, strict=True) if b - a > 1]
    runs.sort(key=lambda run: np.abs(x[slice(*run)] - target.summit[axis]).min())

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < len(x):
            return target.bounds[axis][int(outside > 0)]
        bad, good = float(x[inside]), float(x[outside])
        for _ in range(60):
            middle = (bad + good) / 2
            log_p = target.log_p.at_point(with_coordinate(through, axis, middle))
            bad, good = (middle, good) if math.isnan(log_p) else (bad, middle)
        return 0.0 if abs(good) < 1e-12 * abs(x[inside] - x[outside]) else good

    ranges = [
        _range(target.variables[axis], edge(first, first - 1), edge(end - 1, end))
        for first, end in sorted(runs[:_MOST_NAMED])
    ]
    more = ["elsewhere"] * (len(runs) > _MOST_NAMED)
    return " and ".join([*(f"for {each}" for each in ranges), *more])


def _in_a_box(target: Target, axes: list[Array], undefined: Mask) -> str:
    undefined = undefined[1:, 1:] & undefined[:-1, :-1] & undefined[1:, :-1]
    if not undefined.any():
        return ""
    ranges = []
    for axis, places in enumerate(axes):
        first, last = np.flatnonzero(undefined.any(axis=1 - axis))[[0, -1]]
        digits = 1 - math.floor(math.log10(np.ptp(window(target, axis))))
        low = round(places[first - 1 : first + 1].mean(), digits) if first > 3 else -math.inf
        high = (
            round(places[last + 1 : last + 3].mean(), digits)
            if last + 5 < len(places)
            else math.inf
        )
        if math.isfinite(low) or math.isfinite(high):
            ranges.append(_range(target.variables[axis], low, high))
    if ranges:
        return f"in a region with about {' and '.join(ranges)}"
    i, j = np.nonzero(undefined)
    nearest = np.argmin(np.hypot(i - len(undefined) / 2, j - undefined.shape[1] / 2))
    return f"{_AROUND} ({axes[0][i[nearest]]:z.3g}, {axes[1][j[nearest]]:z.3g})"


def _range(name: str, low: float, high: float) -> str:
    if low == -math.inf:
        return f"{name} < {high:z.6g}"
    return f"{name} > {low:z.6g}" if high == math.inf else f"{low:z.6g} < {name} < {high:z.6g}"
