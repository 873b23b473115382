"""The contours under a cloud of draws, with a label that says what they are contours of."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sampling_core.interface.basics import Array, cached
from sampling_core.interface.targets import Exact, Normal, typical_points
from sampling_ui.scenes.frame import is_slow
from sampling_ui.scenes.views.contours import contours, ellipses, enclosing_levels
from sampling_ui.scenes.views.estimated_marginal import estimated_marginal
from sampling_ui.scenes.views.plane_frame import Window
from sampling_ui.text.numbers import decimals_for, in_words

_ENCLOSED = np.array([0.99, 0.95, 0.8, 0.6, 0.4, 0.2])  # the share of the mass within each contour
_SHARPENING_DEPTHS = np.array([30, 15, 8, 4, 2, 1, 0.5, 0.2, 0.08, 0.03, 0.01])  # in log p
_MOST_NAMED = 2  # of the variables that a slice holds fixed


@dataclass(frozen=True, eq=False)
class Contours:
    points: Array
    bounds: tuple[int, ...]
    depths: tuple[float, ...]
    searched: tuple[tuple[float, float], ...]
    """The ranges of x and y. A contour that would leave them is closed just outside."""
    label: str = ""
    """Empty when they are the contours of the whole density."""


@cached
def contours_of(window: Window, *, by_depth: bool = False) -> Contours:
    """Return contours that enclose set shares of the mass, or that lie at set depths in log p.

    With variables off stage, they are contours of the pair's marginal, which is what the cloud of
    draws follows. A power of that is in general not the marginal of a power of p, so contours by
    depth, which are there to be raised to a power, are those of a slice.
    """
    target = window.target
    if target.dimensions == 2:
        return _of_slice(window, by_depth=by_depth)
    if target.normal:
        return _of_normal(window, target.normal, by_depth=by_depth)
    return _of_slice(window, by_depth=True) if by_depth else _estimated(window)


def _of_normal(window: Window, normal: Normal, *, by_depth: bool) -> Contours:
    pair = list(window.pair)
    falls = _SHARPENING_DEPTHS if by_depth else -np.log1p(-_ENCLOSED)
    factor = np.linalg.cholesky(normal.covariance[np.ix_(pair, pair)])
    loops, bounds = ellipses(np.sqrt(2 * falls), 96)
    depths = _SHARPENING_DEPTHS if by_depth else _shades(len(falls))
    everywhere = [_extended(np.array([each.low, each.high]), 2) for each in window.axes]
    return Contours(
        normal.mean[pair] + loops @ factor.T,
        tuple(bounds),
        tuple(depths.tolist()),
        _ranges(*everywhere),
        f"exact contours of {_names(window)}",
    )


def _estimated(window: Window) -> Contours:
    x, y, density, masses = estimated_marginal(window)
    # Just below, so that a flat density has a contour at its edge.
    levels = np.unique(enclosing_levels(density, masses, _ENCLOSED * masses.sum()) * (1 - 1e-6))
    points, bounds = contours(x, y, density / levels[-1], (levels / levels[-1]).tolist())
    depths, label = _shades(len(levels)), f"estimated contours of {_names(window)}"
    return Contours(points, tuple(bounds), tuple(depths.tolist()), _ranges(x, y), label)


def _of_slice(window: Window, *, by_depth: bool) -> Contours:
    """Contour p itself. Any variables that are off stage are held at the summit."""
    target, typical = window.target, typical_points(window.target)
    even, crowded, outer = (56, 24, 8) if is_slow(target) else (110, 50, 24)  # grid lines

    def log_p(x: Array, y: Array) -> Array:
        on_stage = dict(zip(window.pair, (x[:, None], y), strict=True))
        axes = (on_stage.get(axis, np.array(at)) for axis, at in enumerate(target.summit))
        return np.broadcast_to(target.log_p.over(*axes), (len(x), len(y)))

    # The grid has more lines where the mass is, so that a narrow neck is drawn too.
    quantiles = np.quantile(typical[:, window.pair], np.linspace(0.01, 0.99, crowded), axis=0).T
    x, y = (
        np.union1d(np.linspace(each.low, each.high, even), np.clip(lines, each.low, each.high))
        for each, lines in zip(window.axes, quantiles, strict=True)
    )
    values = log_p(x, y)
    if by_depth:
        depths, top = _SHARPENING_DEPTHS, target.log_p.at_point(target.summit)
        if target.pilot:  # its summit is only the highest point that it saw
            top = np.max(values, initial=top, where=np.isfinite(values))
        levels = top - depths
    else:
        # Just below, so that a flat density has a contour at its edge.
        levels = np.unique(np.quantile(target.log_density_of_rows(typical), 1 - _ENCLOSED) - 1e-6)
        depths = _shades(len(levels))
    # Picture-only mode shows more of the plane, so follow any contour that leaves these axes.
    if (values[[0, -1]] > levels.min()).any() or (values[:, [0, -1]] > levels.min()).any():
        x, y = _extended(x, outer), _extended(y, outer)
        values = log_p(x, y)
    points, bounds = contours(x, y, values, levels.tolist())
    label = _slice_label(window)
    return Contours(points, tuple(bounds), tuple(depths.tolist()), _ranges(x, y), label)


def _slice_label(window: Window) -> str:
    target = window.target
    fixed = [axis for axis in range(target.dimensions) if axis not in window.pair]
    if len(fixed) > _MOST_NAMED:
        return f"slice with the other {len(fixed)} variables fixed"
    values = (
        in_words(target.summit[axis], max(decimals_for(target, axis) - 1, 0)) for axis in fixed
    )
    settings = (f"{target.variables[axis]} = {at}" for axis, at in zip(fixed, values, strict=True))
    return f"slice at {', '.join(settings)}" if fixed else ""


def product_of_marginals(window: Window, marginals: Sequence[Exact]) -> Array:
    """Outline the product of the pair's marginals, where it encloses 95% and 60% of its mass."""
    x, y = (np.linspace(axis.low, axis.high, 120) for axis in window.axes)
    across, up = (marginals[axis] for axis in window.pair)
    product = np.outer(across.pdf(x), up.pdf(y))
    levels = enclosing_levels(product, product, np.array([0.95, 0.6]) * product.sum())
    return contours(x, y, product, levels.tolist())[0]


def _names(window: Window) -> str:
    return " and ".join(each.label for each in window.axes)


def _shades(count: int) -> Array:
    """Return depths that make each contour a little darker than the one around it."""
    return -np.log(np.arange(1, count + 1) / len(_ENCLOSED))


def _ranges(*lines: Array) -> tuple[tuple[float, float], ...]:
    return tuple((float(each[0]), float(each[-1])) for each in lines)


def _extended(lines: Array, count: int) -> Array:
    """Add grid lines for a whole span on each side, ever further apart."""
    offsets = np.ptp(lines) * np.linspace(0.1, 1, count) ** 2
    return np.concatenate([lines[0] - offsets[::-1], lines, lines[-1] + offsets])
