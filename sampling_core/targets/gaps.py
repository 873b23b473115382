"""Where a formula is negative or undefined, in words."""

import math

import numpy as np

from sampling_core.arrays import Array
from sampling_core.caching import cached
from sampling_core.targets.base import Density
from sampling_core.targets.density import Target
from sampling_core.targets.extent import window

_MOST_NAMED = 3
_FAR = np.geomspace(1, 1e6, 40)  # in window widths


@cached
def where_undefined(target: Density) -> str:
    """Return a phrase such as "for x < 0", or nothing. Single points do not count."""
    if target.normal:
        return ""
    return _on_a_line(target) if isinstance(target, Target) else _in_a_box(target)


def _places(target: Density, axis: int, count: int) -> Array:
    (low, high), (lower, upper) = window(target, axis), target.bounds[axis]
    width = high - low
    near = np.linspace(low - width, high + width, count)
    places = np.concatenate([low - width * (1 + _FAR[::-1]), near, high + width * (1 + _FAR)])
    return places[(lower < places) & (places < upper)]


def _on_a_line(target: Target) -> str:
    x = _places(target, 0, 3001)
    undefined = np.isnan(target.log_p.over(x))
    firsts, ends = np.flatnonzero(np.diff(undefined, prepend=False, append=False)).reshape(-1, 2).T
    runs = [(a, b) for a, b in zip(firsts, ends, strict=True) if b - a > 1]
    runs.sort(key=lambda run: np.abs(x[slice(*run)] - target.summit[0]).min())

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < len(x):
            return target.support[int(outside > 0)]
        bad, good = float(x[inside]), float(x[outside])
        for _ in range(60):
            middle = (bad + good) / 2
            bad, good = (middle, good) if math.isnan(target.log_p.at(middle)) else (bad, middle)
        return 0.0 if abs(good) < 1e-12 * abs(x[inside] - x[outside]) else good

    ranges = [
        _range(target.variable, edge(first, first - 1), edge(end - 1, end))
        for first, end in sorted(runs[:_MOST_NAMED])
    ]
    more = ["elsewhere"] * (len(runs) > _MOST_NAMED)
    return " and ".join([*(f"for {each}" for each in ranges), *more])


def _in_a_box(target: Density) -> str:
    axes = [_places(target, axis, 301) for axis in (0, 1)]
    undefined = np.isnan(target.log_p.over(*np.ix_(*axes)))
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
    return f"in a region that includes ({axes[0][i[nearest]]:z.3g}, {axes[1][j[nearest]]:z.3g})"


def _range(name: str, low: float, high: float) -> str:
    if low == -math.inf:
        return f"{name} < {high:z.6g}"
    return f"{name} > {low:z.6g}" if high == math.inf else f"{low:z.6g} < {name} < {high:z.6g}"
