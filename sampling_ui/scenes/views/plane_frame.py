"""The part of the plane that is drawn, the target's contours there, and its marginals."""

from dataclasses import dataclass

import numpy as np

from sampling_core.exact.line.answers import Exact
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.proposals.units import aspect_between
from sampling_core.targets.extent import typical_points, window
from sampling_core.targets.target import Target
from sampling_ui.player.scene import Axis
from sampling_ui.scenes.frame import Frame, frame_over, widened
from sampling_ui.scenes.views.contours import contours

RATIO = 1.4
_MARGIN = 0.12
_ENCLOSED = (0.99, 0.95, 0.8, 0.6, 0.4, 0.2)  # the share of the mass within each contour
_SHARPENING_DEPTHS = (30, 15, 8, 4, 2, 1, 0.5, 0.2, 0.08, 0.03, 0.01)


@dataclass(frozen=True, eq=False)
class Contours:
    points: Array
    bounds: tuple[int, ...]
    depths: tuple[float, ...]
    searched: tuple[tuple[float, float], ...]
    """The ranges of x and y. A contour that would leave them is closed just outside."""


@cached
def axes_for(target: Target, start: tuple[float, ...] | None) -> tuple[Axis, ...]:
    """Frame the mass. Coordinates of like spread share one scale, so that circles are round."""
    ends = np.array([widened(_body(target, i), start[i] if start else None) for i in (0, 1)])
    halves = np.ptp(ends, axis=1) * (0.5 + _MARGIN)
    if aspect_between(target, 0, 1) == 1:
        halves = max(halves[0] / RATIO, halves[1]) * np.array([RATIO, 1])
    return tuple(
        Axis(float(middle - half), float(middle + half), label=name)
        for middle, half, name in zip(ends.mean(axis=1), halves, target.variables, strict=True)
    )


def _body(target: Target, axis: int) -> tuple[float, float]:
    """Return the window, less any end that holds under 0.5% of the mass and is not a wall."""
    ends = np.array(window(target, axis))
    if marginals := target.marginals:
        inner = np.clip(_central(marginals[axis]), *ends)
        ends = np.where(ends == target.bounds[axis], ends, inner)
    return float(ends[0]), float(ends[1])


@cached
def _central(marginal: Exact) -> Array:
    return marginal.quantile([0.005, 0.995])


@cached
def marginal_frame(target: Target, axis: int, shown: Axis) -> Frame:
    exact: Exact | None = target.marginals[axis] if target.marginals else None

    def log_pdf(x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return exact.log_normalizer + np.log(exact.pdf(x)) if exact else np.zeros_like(x)

    lower, upper = support = target.bounds[axis]
    ends = max(shown.low, lower), min(shown.high, upper)
    walls = np.array([end for end in support if np.isfinite(end)])
    return frame_over(ends, support, log_pdf, exact, walls, detail=0.25 if axis else 0.3)


@cached
def contours_of(target: Target, axes: tuple[Axis, ...], *, by_depth: bool = False) -> Contours:
    """Return contours that enclose set shares of the mass, or that lie at set depths in log p."""
    typical = typical_points(target)
    # More lines where the mass is, so that a narrow neck is drawn too.
    x, y = (
        np.union1d(np.linspace(each.low, each.high, 110), np.clip(crowded, each.low, each.high))
        for each, crowded in zip(
            axes, np.quantile(typical, np.linspace(0.01, 0.99, 50), axis=0).T, strict=True
        )
    )
    heights = target.log_density_of_rows(typical)
    if by_depth:
        depths = np.array(_SHARPENING_DEPTHS)
        levels = target.log_p.at_point(target.summit) - depths
    else:
        # Just below, so that a flat density has a contour at its edge.
        levels = np.unique(np.quantile(heights, 1 - np.array(_ENCLOSED)) - 1e-6)
        depths = -np.log(np.arange(1, len(levels) + 1) / len(_ENCLOSED))
    values = target.log_p.over(x[:, None], y)
    # Picture-only mode shows more of the plane, so follow any contour that leaves these axes.
    if (values[[0, -1]] > levels.min()).any() or (values[:, [0, -1]] > levels.min()).any():
        x, y = _extended(x), _extended(y)
        values = target.log_p.over(x[:, None], y)
    points, bounds = contours(x, y, values, levels.tolist())
    searched = tuple((float(each[0]), float(each[-1])) for each in (x, y))
    return Contours(points, tuple(bounds), tuple(depths.tolist()), searched)


def _extended(lines: Array) -> Array:
    """Add grid lines for a whole span on each side, ever further apart."""
    offsets = np.ptp(lines) * np.linspace(0.1, 1, 24) ** 2
    return np.concatenate([lines[0] - offsets[::-1], lines, lines[-1] + offsets])
