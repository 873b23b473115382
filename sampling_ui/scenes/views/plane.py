"""The view of a chain in two or more dimensions, projected onto a pair of its axes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import units_of
from sampling_ui.player.marks import At, Basis, Field, Mark, Note, Outline, Point, Segment, Value
from sampling_ui.player.scene import Axis, Key, Panel
from sampling_ui.scenes.views.plane_contours import contours_of, product_of_marginals
from sampling_ui.scenes.views.plane_frame import RATIO, Window, window_for
from sampling_ui.scenes.views.plane_panels import plane_panels
from sampling_ui.scenes.views.profiles import TOP, add_profiles
from sampling_ui.scenes.views.proposal_outline import CIRCLES, proposal_outline
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.verdicts import recent_verdicts, verdict_marks
from sampling_ui.scenes.views.view import Backdrop, Mechanism, SliceLine, Timing, View

_PROPOSAL_KEY = Key("proposal", "proposal", "line")
# As shares of the stage's height: a curve on an axis, one on a slice's line, and a momentum of 1.
_CURVE_ON_AXIS, _CURVE_ON_SLICE, _ARROW = 0.17, 0.22, 0.11
_PLACES = np.linspace(-0.08, 1.08, 56)  # along a slice's line, as shares of its interval


class PlaneView(View):
    @cached_property
    def window(self) -> Window:
        return window_for(self.run.target, self.table.shown, self.start)

    @property
    def _spans(self) -> Array:
        """For each axis on stage, the length that is drawn as long as the stage is high."""
        return np.array([each.high - each.low for each in self.window.axes]) / [RATIO, 1]

    @property
    def name(self) -> str:
        return "θ"

    @property
    def across(self) -> Axis:
        return self.window.axes[0]

    @cached_property
    def log_peak(self) -> float:
        return float(self.table.recorded("log_p_current").max())

    def if_room(self, *_: Key) -> tuple[Key, ...]:
        return ()  # the legend shares its line with the count of draws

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
        current, proposed = self.current, self.proposed
        return (
            *recent_verdicts(self.table, proposed, "accepted"),
            Segment(*current, *proposed, dashed=True, phase=timing.propose),
            Point(*current, label=self.name, away_from=proposed.x),
            *verdict_marks(current, proposed, timing, "accepted", f"{self.name}′"),
            Point(*self.after, size=0.6, origin=current, color="draws", phase=timing.record),
        )

    def along_axis(self, side: int, through: Position) -> tuple[Basis, tuple[Mark, ...]]:
        rise = _CURVE_ON_AXIS * float(self._spans[1 - side])
        basis = (
            Basis((through.x, 0), (0, 1), (rise, 0))
            if side
            else Basis((0, through.y), up=(0, rise))
        )
        low, high = self.range_of(side)
        line = Segment(low, 0, high, 0, dashed=True, color="muted", basis=basis, at_once=True)
        return basis, (line,)

    def range_of(self, side: int) -> tuple[float, float]:
        return self.window.axes[side].low, self.window.axes[side].high

    def slice_line(
        self, widths: Array, ends: tuple[Array, Array], log_level: Array, phase: int
    ) -> SliceLine:
        """The density is that of the whole point, and stands on the projection of its line."""
        table, (left, right) = self.table, ends
        current, lengths = table.recorded("current"), right - left
        along = table.project(widths)
        upward = self._square_to(along)
        basis = Basis(self.current, self._add_pair("across", along), self._add_pair("up", upward))

        origins, spans = current + left[:, None] * widths, lengths[:, None] * widths
        curve, peaks = add_profiles(self, "profile", origins, spans, _PLACES)
        is_drawn = ~np.isnan(peaks)
        profile = replace(
            curve,
            shift=table.add("profile_left", left),
            stretch=table.add("profile_length", lengths),
            # A stretched curve keeps its area, so the gain puts its height back.
            gain=table.add("profile_gain", np.where(is_drawn, lengths / TOP, np.nan)),
            fill=True,
            color="proposal",
            basis=basis,
            phase=phase,
        )

        log_top = np.where(is_drawn, peaks, table.recorded("log_p_current"))
        level = np.exp(np.minimum(log_level - log_top, 50))
        x, y = (table.project(current) + level[:, None] * upward).T
        raised = table.add("raised", x, table.precision), table.add("raised_y", y, table.precision)
        return SliceLine(
            basis, replace(basis, origin=raised), table.add("level", level), log_top, (profile,)
        )

    def _square_to(self, directions: Array) -> Array:
        """Return the directions that look square to these on the screen, and point upward."""
        x, y = (directions / self._spans).T
        length = np.copysign(np.hypot(x, y), x)[:, None]
        upward: Array = _CURVE_ON_SLICE * self._spans * np.column_stack([-y, x]) / length
        return upward

    def _add_pair(self, name: str, vectors: Array) -> tuple[At, At]:
        x, y = vectors.T
        return self.table.add(f"{name}_x", x), self.table.add(f"{name}_y", y)

    def particles(self, positions: Array, momenta: Array) -> Array:
        return self.table.project(positions)

    @property
    def arrow_lengths(self) -> Array:
        units = np.array(units_of(self.run.target, self.run.tuning))
        lengths: Array = _ARROW * units / (self.units / self._spans).max()
        return lengths

    def kick(self, momenta: Array, phase: int) -> tuple[Position, tuple[Mark, ...]]:
        arrow = self.momentum_arrow("kick", self.table.recorded("current"), momenta, phase)
        return self.current, (arrow, Point(*self.current, label=self.name, away_from=arrow.x1))

    def sharpened(self, power: At) -> Backdrop:
        return Backdrop((self._field(power),), (Key("p^(1/T)", "target", "bar"),))

    def sharpened_proposal(self, factors: Array) -> tuple[Mark, ...]:
        return (self.normal("q", self.current, factors)[0],)

    def at_temperature(self, points: Array, temperature: float) -> Array:
        return self.table.project(points)

    def _field(self, power: At | None = None) -> Field:
        lines = contours_of(self.window, by_depth=power is not None)
        self.notes[:0] = [lines.label] if lines.label else []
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

    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]:
        if self.table.dimensions > 2:
            self.notes.append(mechanism.off_stage.format(self.table.dimensions))
        backdrop = mechanism.backdrop.marks if mechanism.backdrop else (self._field(),)
        return plane_panels(self, self.window, backdrop, mechanism)

    def in_lane(self, panels: Sequence[Panel]) -> tuple[Panel, ...]:
        """A lane has room for only the first note, which says what the contours are."""
        stage = panels[0]
        marks = (replace(m, lines=m.lines[:1]) if isinstance(m, Note) else m for m in stage.marks)
        return replace(stage, marks=tuple(marks)), replace(
            panels[-2], title=f"Trace of {self.variables[0]}", height=1.7
        )

    def with_wrong_law(self, panels: Sequence[Panel], key: Key) -> tuple[Panel, ...]:
        """The only one that is known is that of a stale Gibbs sampler in two dimensions."""
        stage, *others = panels
        is_known = self.run.mistake == "stale-gibbs" and self.table.dimensions == 2
        if is_known and (marginals := self.run.target.marginals):
            x, y = product_of_marginals(self.window, marginals).T
            self.table.columns |= {"mistaken_x": x, "mistaken_y": y}
            outline = Outline("mistaken_x", "mistaken_y", dashed=True, color=key.color)
            stage = replace(stage, marks=(*stage.marks, outline), legend=(*stage.legend, key))
        return stage, *others
