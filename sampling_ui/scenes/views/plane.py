"""The stage of a two-dimensional chain: contours, the cloud, the marginals and the traces."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_ui.player.marks import (
    At,
    Band,
    Basis,
    Cloud,
    Curve,
    Field,
    Histogram,
    Mark,
    Outline,
    Point,
    Scatter,
    Segment,
    Track,
    Value,
    When,
)
from sampling_ui.player.scene import Axis, Key, Margin, Panel
from sampling_ui.scenes.views.plane_frame import RATIO, axes_for, contours_of, marginal_frame
from sampling_ui.scenes.views.proposal_outline import CIRCLES, proposal_outline
from sampling_ui.scenes.views.table import SUFFIXES, Position
from sampling_ui.scenes.views.traces import in_a_row, trace_panel
from sampling_ui.scenes.views.view import Mechanism, Timing, View

RECENT = 25
_PROPOSAL_KEY = Key("proposal", "proposal", "line")


def verdict_marks(
    start: Position, end: Position, timing: Timing, verdict: str, label: str
) -> tuple[Mark, ...]:
    """Draw a proposed point as undecided, and then as the column `verdict` has it."""
    point = Point(*end, size=1.4, label=label, away_from=start.x, phase=timing.decide)
    return (
        replace(
            point, shape="ring", size=1, color="proposal", phase=timing.propose, until=timing.decide
        ),
        replace(point, shape="check", color="accepted", when=When(verdict, 1)),
        replace(point, shape="cross", color="rejected", when=When(verdict, 0)),
    )


def recent_verdicts(x: str, y: str, verdict: str) -> tuple[Mark, ...]:
    return (
        Cloud(x, y, "cross", RECENT, size=0.45, color="rejected", when=When(verdict, 0)),
        Cloud(x, y, "dot", RECENT, size=0.45, color="accepted", when=When(verdict, 1)),
    )


class PlaneView(View):
    @cached_property
    def axes(self) -> tuple[Axis, ...]:
        return axes_for(self.table.run.target, self.start)

    @property
    def spans(self) -> Array:
        """For each axis, the length that is drawn as long as the stage is high."""
        return np.array([each.high - each.low for each in self.axes]) / [RATIO, 1]

    @property
    def name(self) -> str:
        return "θ"

    @property
    def across(self) -> Axis:
        return self.axes[0]

    @cached_property
    def log_peak(self) -> float:
        return float(self.table.recorded("log_p_current").max())

    def proposal(self, timing: Timing) -> tuple[tuple[Mark, ...], tuple[Key, ...]]:
        return (proposal_outline(self.table, self.current),), (_PROPOSAL_KEY,)

    def normal(
        self, name: str, centre: Position, factors: Array, *, dashed: bool = False
    ) -> tuple[Mark, Key]:
        def entry(row: int, column: int) -> Value:
            values = np.ravel(factors[..., row, column])
            if np.ptp(values) == 0:
                return float(values[0])
            return self.table.add(f"{name}_{row}{column}", values)

        self.table.columns |= {"circle_x": CIRCLES[:, 0], "circle_y": CIRCLES[:, 1]}
        basis = Basis(centre, (entry(0, 0), entry(1, 0)), (entry(0, 1), entry(1, 1)))
        return Outline("circle_x", "circle_y", dashed, basis=basis, color="proposal"), _PROPOSAL_KEY

    def decision(self, timing: Timing, powers: Array | None = None) -> tuple[Mark, ...]:
        here, there = self.current, self.proposed
        return (
            *recent_verdicts("proposed", "proposed_y", "accepted"),
            Segment(*here, *there, dashed=True, phase=timing.propose),
            Point(*here, label=self.name, away_from=there.x),
            *verdict_marks(here, there, timing, "accepted", f"{self.name}′"),
            Point(*self.after, size=0.6, origin=here, color="draws", phase=timing.record),
        )

    def sharpened(self, power: At) -> tuple[Mark, ...]:
        return (self._field(power),)

    def _field(self, power: At | None = None) -> Field:
        lines = contours_of(self.table.run.target, self.axes, by_depth=power is not None)
        x, y = lines.points.T.astype(self.table.precision)
        self.table.columns |= {"contour_x": x, "contour_y": y}
        return Field(
            "contour_x",
            "contour_y",
            lines.bounds,
            lines.depths,
            power or 1,
            lines.searched,
            color="target",
        )

    def _outside(self) -> list[Band]:
        x, y = self.axes
        (left, right), (bottom, top) = (
            np.clip(bounds, axis.low, axis.high).tolist()
            for bounds, axis in zip(self.table.run.target.bounds, self.axes, strict=True)
        )
        boxes = [
            (x.low, left, y.low, y.high),
            (right, x.high, y.low, y.high),
            (left, right, y.low, bottom),
            (left, right, top, y.high),
        ]
        return [Band(a, b, (c, d), color="muted") for a, b, c, d in boxes if a < b and c < d]

    def _margin(self, axis: int) -> Margin:
        table, series = self.table, self.table.states[axis]
        frame = marginal_frame(table.run.target, axis, self.axes[axis])
        bins = frame.bin_low, frame.bin_width, frame.bins
        marks: list[Mark] = [Histogram(series, *bins, table.run.burn_in, series[0], color="draws")]
        if frame.peak_pdf:
            x, y = f"marginal_at{SUFFIXES[axis]}", f"marginal{SUFFIXES[axis]}"
            table.columns |= {x: frame.x.astype(table.precision), y: frame.columns["p_y"]}
            marks.append(Curve(x, y, gain=frame.peak_pdf, color="target"))
        return Margin(Axis(0, 1.1 * frame.unit, grows=True), tuple(marks))

    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]:
        table, names = self.table, self.table.run.target.variables
        pairs = tuple(zip(*table.states, strict=True))
        drawn = (
            *self._outside(),
            *(mechanism.backdrop or (self._field(),)),
            *([Scatter(pairs, table.run.burn_in, color="draws")] if mechanism.samples else []),
            Track(pairs[0][0], pairs[0][1], RECENT // 2, mechanism.stairs),
            *(Point(At(x), At(y), "ring", 0.7, color="muted") for x, y in pairs[1:]),
            *mechanism.marks,
        )
        margins = (self._margin(0), self._margin(1)) if mechanism.samples else ()
        stage = Panel(
            "",
            5.0,
            self.axes[0],
            self.axes[1],
            drawn,
            mechanism.legend,
            ratio=RATIO,
            margins=margins,
            picks=("start", "start_y"),
        )
        traces = [
            replace(trace_panel(f"Trace of {name}", table, series, axis), legend=())
            for name, series, axis in zip(names, table.states, self.axes, strict=True)
        ]
        if mechanism.details and mechanism.samples:
            traces = [replace(each, title=name) for each, name in zip(traces, names, strict=True)]
        return stage, *in_a_row(*mechanism.details, *(traces if mechanism.samples else ()))
