"""The stage of a one-dimensional chain: the target's curve, the histogram and the trace."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.targets.built_in import one_dimensional
from sampling_ui.player.columns import Exponential
from sampling_ui.player.marks import Arrow, At, Curve, Mark, Point, Rug, Segment
from sampling_ui.player.scene import Axis, Key, Panel
from sampling_ui.scenes.frame import Frame, frame_for
from sampling_ui.scenes.parts import ACCEPTED, REJECTED, histogram_panel
from sampling_ui.scenes.views.proposal_curve import magnification, proposal_curves, rescaled_key
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.traces import in_a_row, trace_panel
from sampling_ui.scenes.views.view import Mechanism, Timing, View

RUG_LENGTH = 60
_BELL = np.linspace(-4, 4, 81)


class LineView(View):
    @cached_property
    def frame(self) -> Frame:
        return frame_for(
            one_dimensional(self.table.run.target), self.start[0] if self.start else None
        )

    @property
    def name(self) -> str:
        return self.table.run.target.variables[0]

    @property
    def across(self) -> Axis:
        return self.frame.axis

    @property
    def log_peak(self) -> float:
        return self.frame.log_peak

    def proposal(self, timing: Timing) -> tuple[tuple[Mark, ...], tuple[Key, ...]]:
        curves = proposal_curves(self.table, self.frame)
        key = rescaled_key(curves.magnification)
        if not curves.backward:
            return (curves.forward,), (key,)
        back = replace(curves.backward, phase=timing.weigh)
        return (curves.forward, back), (key, Key(f"from {self.name}′", "proposal", "dashes"))

    def normal(
        self, name: str, centre: Position, factors: Array, *, dashed: bool = False
    ) -> tuple[Mark, Key]:
        sds = np.ravel(factors)
        density = np.exp(-(_BELL**2) / 2) / np.sqrt(2 * np.pi) / self.frame.unit
        factor = magnification(float(density.max() / sds[-1]))
        self.table.columns |= {"bell_x": _BELL, "bell_y": density}
        stretch = float(sds[0]) if np.ptp(sds) == 0 else self.table.add(f"{name}_sd", sds)
        curve = Curve("bell_x", "bell_y", centre.x, stretch, factor, fill=not dashed, dashed=dashed)
        return replace(curve, color="proposal"), rescaled_key(factor)

    def decision(self, timing: Timing, powers: Array | None = None) -> tuple[Mark, ...]:
        propose, weigh, decide, record = timing
        x, y, name = self.current.x, self.proposed.x, self.name
        p_x, p_y = self._heights(powers)
        candidate = Point(y, p_y, size=1.5, label=f"{name}′", away_from=x)
        pending = replace(candidate, shape="ring", size=1, color="proposal")
        stem = Segment(y, 0, y, p_y)
        return (
            Rug("proposed", -0.08, "dot", RUG_LENGTH, color="accepted", when=ACCEPTED),
            Rug("proposed", -0.17, "cross", RUG_LENGTH, color="rejected", when=REJECTED),
            Segment(x, p_x, y, p_x, dashed=True, color="muted", phase=weigh),
            Segment(x, 0, x, p_x),
            Arrow(x, y, 0, color="muted", phase=propose, until=decide),
            replace(pending, y=0, phase=propose, until=weigh),
            replace(stem, color="proposal", phase=weigh, until=decide),
            replace(stem, color="accepted", phase=decide, when=ACCEPTED),
            replace(stem, color="rejected", phase=decide, when=REJECTED),
            Point(x, p_x, label=name, away_from=y),
            replace(pending, origin=(y, 0), phase=weigh, until=decide),
            replace(candidate, shape="check", color="accepted", phase=decide, when=ACCEPTED),
            replace(candidate, shape="cross", color="rejected", phase=decide, when=REJECTED),
            Point(self.after.x, 0, origin=(x, 0), color="draws", phase=record),
        )

    def _heights(self, powers: Array | None) -> tuple[At, At]:
        """Return the tops of the two stems. Plain ones come from the columns of the ratio."""
        table = self.table
        if powers is None:
            table.columns["height_proposed"] = Exponential("log_height_proposed")
            table.columns["height_state"] = Exponential("log_height_state")
            return At("height_state", lag=1), At("height_proposed")
        here, there = (
            self.frame.height_of(self.log_peak + powers * (table.recorded(field) - self.log_peak))
            for field in ("log_p_current", "log_p_proposed")
        )
        table.columns["height_state"] = np.append(here[0], here).astype(np.float32)
        return At("height_state"), table.add("height_proposed", np.nan_to_num(there))

    def sharpened(self, power: At | float) -> tuple[Mark, ...]:
        self.table.columns["p_log"] = self.frame.log_height.astype(np.float32)
        return (Curve("p_x", "p_log", from_log=True, power=power, color="proposal", fill=True),)

    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]:
        table, frame, (states,) = self.table, self.frame, self.table.states
        table.columns |= frame.columns
        target = Curve("p_x", "p_y", color="target", fill=True)
        drawn = (
            *frame.outside,
            *((target,) if mechanism.heights is None else ()),
            *(mechanism.backdrop or ()),
            *(Point(At(other), 0, "ring", 0.8, color="muted") for other in states[1:]),
            *mechanism.marks,
        )
        legend = (
            *([Key("target p", "target", "line")] if mechanism.heights is None else []),
            *mechanism.legend,
            *([Key("other chains", "muted", "ring")] if table.chains > 1 else []),
        )
        heights = mechanism.heights or Axis(-0.24, 1.28, ticks=False)
        across = replace(frame.axis, ticks=not mechanism.samples)
        stage = Panel("", 2.75, across, heights, drawn, legend, picks=("start",))
        trace = trace_panel("Trace", table, states, frame.axis)
        if not mechanism.samples:
            return stage, *in_a_row(*mechanism.details), trace
        histogram = histogram_panel(frame, states, table.run.burn_in)
        return stage, histogram, *in_a_row(*mechanism.details, trace)
