"""The part of the plane that is drawn, and the target's marginals along its sides."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampling_core.interface.basics import Array, Cache, cached
from sampling_core.interface.proposals import aspect_between
from sampling_core.interface.targets import Bounds, Exact, Target, window
from sampling_ui.player.scene import Axis
from sampling_ui.scenes.frame import LineFrame, frame_over, widened

RATIO = 1.4
"""The stage's width, as a multiple of its height."""
_MARGIN = 0.12


class Window(NamedTuple):
    """A rectangle in the plane of two of a target's axes."""

    target: Target
    pair: tuple[int, ...]
    axes: tuple[Axis, ...]

    @property
    def own_cache(self) -> Cache | None:
        """What is worked out for a window is kept with its target's other results."""
        return self.target.own_cache

    @property
    def bounds(self) -> Bounds:
        return tuple(self.target.bounds[axis] for axis in self.pair)


@cached
def window_for(target: Target, pair: tuple[int, ...], start: tuple[float, ...] | None) -> Window:
    """Frame the mass. Coordinates of like spread share one scale, so that circles are round."""
    ends = np.array([widened(_body(target, pair[i]), start[i] if start else None) for i in (0, 1)])
    halves = np.ptp(ends, axis=1) * (0.5 + _MARGIN)
    if aspect_between(target, *pair) == 1:
        halves = max(halves[0] / RATIO, halves[1]) * np.array([RATIO, 1])
    axes = (
        Axis(float(middle - half), float(middle + half), label=target.variables[axis])
        for middle, half, axis in zip(ends.mean(axis=1), halves, pair, strict=True)
    )
    return Window(target, pair, tuple(axes))


def _body(target: Target, axis: int) -> tuple[float, float]:
    """Return the range to plot. An end that is not a wall is moved in to the 0.5% quantile."""
    ends = np.array(window(target, axis))
    if marginals := target.marginals:
        inner = np.clip(_central(marginals[axis]), *ends)
        ends = np.where(ends == target.bounds[axis], ends, inner)
    return float(ends[0]), float(ends[1])


@cached
def _central(marginal: Exact) -> Array:
    return marginal.quantile([0.005, 0.995])


@cached
def marginal_frame(window: Window, side: int) -> LineFrame:
    """Frame the histogram above the stage (0) or beside it (1), with its exact curve if any."""
    target, axis, shown = window.target, window.pair[side], window.axes[side]
    exact: Exact | None = target.marginals[axis] if target.marginals else None

    def log_pdf(x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return exact.log_normalizer + np.log(exact.pdf(x)) if exact else np.zeros_like(x)

    lower, upper = support = target.bounds[axis]
    ends = max(shown.low, lower), min(shown.high, upper)
    walls = np.array([end for end in support if np.isfinite(end)])
    frame = frame_over(ends, support, log_pdf, exact, walls, detail=0.25 if side else 0.3)
    if exact or not (pilot := target.pilot):
        return frame
    counts = np.histogram(pilot.points[:, axis], frame.edges)[0]
    return replace(frame, estimated_peak=counts.max() / len(pilot.points) / frame.bin_width)
