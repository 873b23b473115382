"""The panels of the plane view: the cloud of draws between two histograms, and the traces."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.marks import Band, Basis, Curve, Histogram, Mark, Note, Scatter, Track
from sampling_ui.player.scene import Axis, Margin, Panel
from sampling_ui.scenes.views.plane_frame import RATIO, Window, marginal_frame
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.traces import in_a_row, other_chains, trace_panel
from sampling_ui.scenes.views.verdicts import RECENT
from sampling_ui.scenes.views.view import Mechanism, View

_TRANSPOSED = Basis(across=(0, 1), up=(1, 0))


def plane_panels(
    view: View, window: Window, backdrop: tuple[Mark, ...], mechanism: Mechanism
) -> tuple[Panel, ...]:
    table, run, samples = view.table, view.run, view.run.sampler.samples
    chains = tuple(zip(*table.states, strict=True))
    drawn = (
        *_outside(window),
        *backdrop,
        *([Note(tuple(dict.fromkeys(view.notes)), color="muted")] if view.notes else []),
        *([Scatter(chains, run.burn_in, color="draws")] if samples else []),
        _track(table, stairs=mechanism.stairs),
        *other_chains(view, mechanism, 0.7),
        *mechanism.marks,
    )
    stage = Panel(
        "",
        5.0,
        window.axes[0],
        window.axes[1],
        drawn,
        mechanism.legend,
        ratio=RATIO,
        margins=(_margin(table, window, 0), _margin(table, window, 1)) if samples else (),
        picks=tuple(run.target.space.key("start", axis) for axis in window.pair),
    )
    titles = [name if mechanism.details else f"Trace of {name}" for name in view.variables]
    traces = [
        replace(trace_panel(title, table, series, axis), legend=())
        for title, series, axis in zip(titles, table.states, window.axes, strict=True)
    ]
    return stage, *in_a_row(*mechanism.details, *(traces if samples else ()))


def _outside(window: Window) -> list[Band]:
    """Shade the parts of the stage that are not in the support."""
    x, y = window.axes
    (left, right), (bottom, top) = (
        np.clip(bounds, axis.low, axis.high).tolist()
        for bounds, axis in zip(window.bounds, window.axes, strict=True)
    )
    boxes = [
        (x.low, left, y.low, y.high),
        (right, x.high, y.low, y.high),
        (left, right, y.low, bottom),
        (left, right, top, y.high),
    ]
    return [Band(a, b, (c, d), color="muted") for a, b, c, d in boxes if a < b and c < d]


def _track(table: ChainTable, *, stairs: bool) -> Track:
    """Draw the latest moves. Stairs go first along the axis that a sweep comes to first."""
    (x, *_), (y, *_) = table.states
    if stairs and table.shown[1] < table.shown[0]:
        return Track(y, x, RECENT // 2, stairs, basis=_TRANSPOSED)
    return Track(x, y, RECENT // 2, stairs)


def _margin(table: ChainTable, window: Window, side: int) -> Margin:
    series, suffix, frame = table.states[side], table.suffixes[side], marginal_frame(window, side)
    bins = frame.bin_low, frame.bin_width, frame.bins
    marks: list[Mark] = [Histogram(series, *bins, table.run.burn_in, series[0], color="draws")]
    if frame.peak_pdf:
        x, y = f"marginal_at{suffix}", f"marginal{suffix}"
        table.columns |= {x: frame.x.astype(table.precision), y: frame.columns["p_y"]}
        marks.append(Curve(x, y, gain=frame.peak_pdf, color="target"))
    return Margin(Axis(0, 1.1 * frame.unit, grows=True), tuple(marks))
