"""Pieces that several scenes share."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import ProposalKind
from sampling_ui.player.marks import At, Curve, Histogram, Mark, Segment, When
from sampling_ui.player.scene import Axis, Figure, Gauge, Key, Line, Panel, Phase, Readout, Verdict
from sampling_ui.scenes.frame import LineFrame

ACCEPTED, REJECTED = When("accepted", 1), When("accepted", 0)
ACCEPT_OR_REJECT = Phase(
    "Decide",
    (
        Line("u ~ Uniform(0, 1)", (" gives ", Figure("u", At("u")))),
        Gauge(At("alpha"), At("u"), "α", "u"),
    ),
    "accept if u < α",
    (Verdict("✓ Accepted", "accepted", ACCEPTED), Verdict("✕ Rejected", "rejected", REJECTED)),
)
"""For a scene with the columns "u", "alpha" and "accepted"."""
DIAGRAM = Axis(0, 1, ticks=False, drawn=False)
_UNDECIDED = 2  # the start is neither accepted nor rejected


def per_step(values: Array, dtype: type[np.floating[Any]] = np.float32) -> NDArray[Any]:
    """Return a column with an entry for each step, and none at the start."""
    column = np.empty(len(values) + 1, dtype)
    with np.errstate(over="ignore"):
        column[0], column[1:] = np.nan, values
    return column


def verdict_column(accepted: NDArray[np.bool_]) -> NDArray[np.uint8]:
    return np.append(np.uint8(_UNDECIDED), accepted)


def acceptance_readout(label: str, verdicts: tuple[str, ...], exact: float | None) -> Readout:
    shown = "unknown" if exact is None else f"{exact:.1%}"
    return Readout("acceptance", label, verdicts, "percent", 1, shown)


def law_of(kind: ProposalKind, tuning: Mapping[str, float], variable: str = "") -> str:
    """Say how a proposal is drawn, as in "Normal(x, sd 1)"."""
    values = {name: f"{value:g}".replace("-", "−") for name, value in tuning.items()}
    return kind.law.format(x=variable, **values).removeprefix("0 + ")


def steps_outline(edges: Array, heights: Array) -> tuple[Array, NDArray[np.float32]]:
    """Return the corners of bars, to draw as a curve. `heights` may have a row for each step."""
    return np.repeat(edges, 2)[1:-1], np.repeat(heights, 2, axis=-1).astype(np.float32).ravel()


def histogram_panel(
    frame: LineFrame,
    series: tuple[str, ...],
    burn_in: int = 0,
    *,
    title: str = "Histogram",
    weights: str | None = None,
    smooth: bool = False,
) -> Panel:
    """Return the draws in `series` under the normalised target. The first is the one on stage."""
    bins = frame.bin_low, frame.bin_width, frame.bins
    bars = Histogram(series, *bins, burn_in, series[0], weights, smooth, color="draws")
    drawn: list[Mark] = [*frame.outside, bars]
    legend = [Key("KDE", "draws", "line")] if smooth else []
    if frame.peak_pdf:
        drawn.append(Curve("p_x", "p_y", gain=frame.peak_pdf, color="target"))
        legend.append(Key("exact", "target", "line"))
    elif frame.estimated_peak:
        drawn.append(Curve("p_x", "p_y", gain=frame.estimated_peak, color="target"))
        legend.append(Key("p, area estimated", "target", "line"))
    return Panel(
        title, 1.7, frame.axis, Axis(0, 1.2 * frame.unit, grows=True), tuple(drawn), tuple(legend)
    )


def estimate_panel(
    title: str, shown: Array, exact: float | None, marks: tuple[Mark, ...], legend: tuple[Key, ...]
) -> Panel:
    """Return running estimates against the step. `shown` has a row for each to keep in view."""
    steps = shown.shape[1]
    # The first few estimates are wild, and would flatten all that follow.
    settled = shown[:, min(steps - 1, max(10, steps // 100)) :]
    values = np.append(settled, np.nan if exact is None else exact)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    margin = 0.15 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1
    if exact is not None and np.isfinite(exact):
        marks = (*marks, Segment(0, exact, steps, exact, dashed=True, color="target"))
        legend = (*legend, Key("exact", "target", "dashes"))
    return Panel(
        title, 1.7, Axis(0, steps, grows=True), Axis(low - margin, high + margin), marks, legend
    )
