"""The x axis that a target's panels share, its bins, and the target's curve."""

import math
from dataclasses import dataclass, replace

import numpy as np

from sampling_core.interface.basics import Array, ArrayFunction, cached
from sampling_core.interface.targets import Exact, LineTarget, Target, window
from sampling_ui.player.columns import Columns
from sampling_ui.player.marks import Band
from sampling_ui.player.scene import Axis

_MARGIN = 0.07
_FEWEST_BINS = 50
_FAR_OFF_THE_TOP = 4.0
_ABOVE_TALLEST_BIN = 1.3  # a pole is cut off at this height, rather than flattening all the rest


@dataclass(frozen=True, eq=False)
class LineFrame:
    axis: Axis
    bin_low: float
    bin_width: float
    bins: int
    x: Array
    log_height: Array
    """The log density at `x`, less that at its peak."""
    log_peak: float
    """The log density, as typed, that is drawn at height 1."""
    peak_pdf: float | None
    """The normalised density at height 1; None without exact answers."""
    outside: tuple[Band, ...]
    """The parts of the axis that are not in the support."""
    estimated_peak: float | None = None
    """In place of `peak_pdf`, an estimate of it for a target that has no exact answers."""

    @property
    def height(self) -> Array:
        return np.exp(self.log_height)

    @property
    def columns(self) -> Columns:
        """The target's curve, as the columns "p_x" and "p_y"."""
        return {"p_x": self.x, "p_y": self.height.astype(np.float32)}

    @property
    def unit(self) -> float:
        """The density drawn at height 1: exact, estimated, or else one that suits the axis."""
        return self.peak_pdf or self.estimated_peak or 2 / (self.axis.high - self.axis.low)

    def height_of(self, log_p: Array) -> Array:
        """Return densities as shares of the peak, capped so that 32 bits hold them."""
        return np.exp(np.minimum(log_p - self.log_peak, 50))

    @property
    def edges(self) -> Array:
        return self.bin_low + self.bin_width * np.arange(self.bins + 1.0)


def is_slow(target: Target) -> bool:
    """Say whether a scene must be sparing with evaluations, as it must with a Python function."""
    return target.density.term is None


@cached
def frame_for(target: LineTarget, start: float | None) -> LineFrame:
    """Frame the target's mass, and a chosen start."""
    pilot = None if target.exact_or_none else target.pilot
    anchors = target.survey.anchors
    ends = widened(window(target), start)
    if pilot:  # nothing is known of where it is sharp, so look closely at the mass and the walls
        walls = np.array([end for end in target.support if math.isfinite(end)])
        near = np.multiply.outer([-1, 1], np.ptp(ends) * np.geomspace(1e-8, 1e-2, 25))
        bulk = np.quantile(pilot.points, np.linspace(0, 1, 40))
        anchors = np.concatenate([anchors, walls, np.add.outer(walls, near).ravel(), bulk])
    frame = frame_over(
        ends,
        target.support,
        lambda x: np.asarray(target.log_density(x)),
        target.exact_or_none,
        anchors,
    )
    return _with_estimated_peak(frame, pilot.points) if pilot else frame


def _with_estimated_peak(frame: LineFrame, points: Array) -> LineFrame:
    """Scale the curve so that its area is the share of `points` that lie under it."""
    height = frame.height
    areas = np.append(0, np.cumsum(np.diff(frame.x) * (height[:-1] + height[1:]) / 2))
    share = float(np.mean((frame.axis.low <= points) & (points <= frame.axis.high)))
    if not areas[-1] * share > 0:
        return frame
    tallest_bin = np.diff(np.interp(frame.edges, frame.x, areas)).max() / frame.bin_width
    peak = min(1.0, _ABOVE_TALLEST_BIN * float(tallest_bin))
    return replace(
        frame,
        log_height=np.minimum(frame.log_height - math.log(peak), _FAR_OFF_THE_TOP),
        log_peak=frame.log_peak + math.log(peak),
        estimated_peak=peak * share / float(areas[-1]),
    )


def widened(ends: tuple[float, float], start: float | None) -> tuple[float, float]:
    """Widen a range to include a start, unless that is so far off as to squash the rest."""
    low, high = ends
    if start is not None and low - 3 * (high - low) < start < high + 3 * (high - low):
        return min(low, start), max(high, start)
    return ends


def frame_over(
    ends: tuple[float, float],
    support: tuple[float, float],
    log_density: ArrayFunction,
    exact: Exact | None,
    anchors: Array,
    detail: float = 1.0,
) -> LineFrame:
    """Frame a density between two ends. Less `detail` gives fewer points and wider bins."""
    low, high = ends
    margin = _MARGIN * (high - low)
    lower, upper = support

    # A bin that straddled an end of the support would look too short.
    width = _round_down((high - low) / (_FEWEST_BINS * detail**0.4))
    if lower == low and upper == high:
        width = (high - low) / round((high - low) / width)
    origin = lower if lower == low else upper if upper == high else 0.0
    first = math.floor((low - margin - origin) / width)
    bins = math.ceil((high + margin - origin) / width) - first
    edges = origin + width * (first + np.arange(bins + 1))

    x = np.linspace(edges[0], edges[-1], round(700 * detail))
    if exact:
        x = np.append(x, exact.rough_quantile(np.linspace(0.002, 0.998, round(200 * detail))))
    # Points on both sides of each anchor draw a jump as a wall and a spike at its full height.
    x = np.append(x, anchors[:, None] + np.array([-1e-6, 0, 1e-6]) * width)
    x = np.unique(x[(edges[0] <= x) & (x <= edges[-1])])
    log_p = log_density(x)
    log_peak = float(log_p.max()) if np.isfinite(log_p).any() else 0.0
    if exact:
        tallest_bin = float(np.diff(exact.cdf(edges)).max()) / width
        log_peak = min(log_peak, math.log(_ABOVE_TALLEST_BIN * tallest_bin) + exact.log_normalizer)

    outside = ((float(edges[0]), lower), (upper, float(edges[-1])))
    return LineFrame(
        Axis(float(edges[0]), float(edges[-1])),
        float(edges[0]),
        width,
        bins,
        x,
        np.minimum(log_p - log_peak, _FAR_OFF_THE_TOP),
        log_peak,
        math.exp(log_peak - exact.log_normalizer) if exact else None,
        tuple(Band(left, right, color="muted") for left, right in outside if left < right),
    )


def _round_down(width: float) -> float:
    power = 10.0 ** math.floor(math.log10(width))
    return power * max((m for m in (2, 2.5, 5) if m * power <= width * (1 + 1e-9)), default=1)
