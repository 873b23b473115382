"""The view of a one-dimensional chain: the target's curve, the histogram and the trace.

Positions are on the ground, under the curve. A particle is shown in phase space, with its momentum
as the second axis.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from sampling_core.interface.analysis import mistaken_law
from sampling_core.interface.basics import Array
from sampling_core.interface.targets import one_dimensional
from sampling_ui.player.columns import Exponential
from sampling_ui.player.marks import Arrow, At, Basis, Curve, Field, Mark, Note, Point, Segment
from sampling_ui.player.scene import Axis, Key, Panel
from sampling_ui.scenes.frame import LineFrame, frame_for, is_slow
from sampling_ui.scenes.parts import ACCEPTED, REJECTED, histogram_panel
from sampling_ui.scenes.views.contours import contours
from sampling_ui.scenes.views.proposal_curve import magnification, proposal_curves, rescaled_key
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.traces import in_a_row, other_chains, trace_panel
from sampling_ui.scenes.views.verdicts import recent_verdicts
from sampling_ui.scenes.views.view import Backdrop, Mechanism, SliceLine, Timing, View

_BELL = np.linspace(-4, 4, 81)
_MOMENTA = Axis(-3.4, 3.4, label="momentum")
_ARROW = 0.055  # of the stage's width, for a momentum of 1
_ENERGIES = (6.0, 4.0, 2.6, 1.6, 0.85, 0.3)  # of the contours, above the least energy


class LineView(View):
    @cached_property
    def frame(self) -> LineFrame:
        return frame_for(one_dimensional(self.run.target), self.start[0] if self.start else None)

    @property
    def name(self) -> str:
        return self.variables[0]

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
            *recent_verdicts(self.table, self.proposed, "accepted"),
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
        """Return the tops of the two stems. With no powers, they come from the ratio's columns."""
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

    def along_axis(self, side: int, through: Position) -> tuple[None, tuple[()]]:
        return None, ()  # a curve stands on the ground already

    def range_of(self, side: int) -> tuple[float, float]:
        return self.across.low, self.across.high

    def slice_line(
        self, widths: Array, ends: tuple[Array, Array], log_level: Array, phase: int
    ) -> SliceLine:
        basis = Basis(self.current, (float(widths[0, 0]), 0))
        level = self.table.add("level", self.frame.height_of(log_level))
        return SliceLine(
            basis, replace(basis, origin=(self.current.x, level)), level, self.log_peak
        )

    def particles(self, positions: Array, momenta: Array) -> Array:
        return np.hstack([positions, momenta])

    @property
    def arrow_lengths(self) -> Array:
        return np.array([_ARROW * (self.across.high - self.across.low)])

    def kick(self, momenta: Array, phase: int) -> tuple[Position, tuple[Mark, ...]]:
        current = self.current
        start = self.add_particles("start", self.table.recorded("current"), momenta)
        return start, (
            Segment(*current, *start, dashed=True, color="muted", phase=phase),
            Point(*current, size=0.6),
            Point(*start, label=self.name, away_from=self.proposed.x, origin=current, phase=phase),
        )

    def energy_backdrop(self) -> Backdrop:
        """Draw the contours of the energy, which a perfect path would follow."""
        frame, momenta = self.frame, np.linspace(_MOMENTA.low, _MOMENTA.high, 61)
        negative_energy = frame.log_height[::4, None] - momenta**2 / 2
        points, bounds = contours(
            frame.x[::4], momenta, negative_energy, [-each for each in _ENERGIES]
        )
        x, y = points.T.astype(self.table.precision)
        self.table.columns |= {"contour_x": x, "contour_y": y}
        depths = tuple(0.45 * each for each in _ENERGIES)
        field = Field("contour_x", "contour_y", tuple(bounds), depths, color="target")
        return Backdrop((field,), (Key("energy H", "target", "line"),), _MOMENTA)

    def _raised_to(self, power: At | float) -> Curve:
        self.table.columns["p_log"] = self.frame.log_height.astype(np.float32)
        return Curve("p_x", "p_log", from_log=True, power=power, color="proposal")

    def sharpened(self, power: At) -> Backdrop:
        curve = replace(self._raised_to(power), fill=True)
        return Backdrop((curve,), (Key("p^(1/T)", "proposal", "line"),))

    def flattened(self, temperatures: Sequence[float]) -> Backdrop:
        return Backdrop(
            tuple(replace(self._raised_to(1 / each), dashed=True) for each in temperatures)
        )

    def at_temperature(self, points: Array, temperature: float) -> Array:
        """Each chain rides on its own curve p^(1/T)."""
        target, frame = self.run.target, self.frame
        if is_slow(target):  # read the heights off the curve that is drawn
            depths = np.interp(points[:, 0], frame.x, np.maximum(frame.log_height, -1e30))
        else:
            depths = target.log_density_of_rows(points) - self.log_peak
        return np.column_stack([points, np.exp(np.minimum(depths / temperature, 50))])

    def temperature_label(self, temperature: str) -> str:
        return ""

    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]:
        table, frame, (states,) = self.table, self.frame, self.table.states
        table.columns |= frame.columns
        backdrop, samples = mechanism.backdrop or Backdrop(()), self.run.sampler.samples
        shows_density = backdrop.heights is None
        others = other_chains(self, mechanism, 0.8)
        drawn = (
            *frame.outside,
            *([Curve("p_x", "p_y", color="target", fill=True)] if shows_density else []),
            *backdrop.marks,
            *([Note(tuple(dict.fromkeys(self.notes)), color="muted")] if self.notes else []),
            *others,
            *mechanism.marks,
        )
        legend = (
            *([Key("target p", "target", "line")] if shows_density else []),
            *mechanism.legend,
            *([Key("other chains", "muted", "ring")] if others else []),
        )
        heights = backdrop.heights or Axis(-0.24, 1.28, ticks=False)
        across = replace(frame.axis, ticks=not samples)
        picks = (self.run.target.space.key("start", 0),)
        stage = Panel("", 2.75, across, heights, drawn, legend, picks=picks)
        trace = trace_panel("Trace", table, states, frame.axis)
        if not samples:
            return stage, *in_a_row(*mechanism.details), trace
        histogram = histogram_panel(frame, states, self.run.burn_in)
        return stage, histogram, *in_a_row(*mechanism.details, trace)

    def in_lane(self, panels: Sequence[Panel]) -> tuple[Panel, ...]:
        stage, histogram, *_, trace = panels
        return (
            replace(stage, height=2.1),
            replace(histogram, title="", legend=()),
            replace(trace, height=1.4, legend=()),
        )

    def with_wrong_law(self, panels: Sequence[Panel], key: Key) -> tuple[Panel, ...]:
        stage, histogram, *others = panels
        if law := mistaken_law(self.run):
            heights = np.minimum(law.pdf(self.frame.x), 1e30)
            self.table.columns["mistaken"] = heights.astype(np.float32)
            curve = Curve("p_x", "mistaken", dashed=True, color=key.color)
            histogram = replace(
                histogram, marks=(*histogram.marks, curve), legend=(*histogram.legend, key)
            )
        return stage, histogram, *others
