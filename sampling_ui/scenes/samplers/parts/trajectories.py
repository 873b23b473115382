"""What HMC and NUTS share: the kick, the path, and the marks of divergences.

A one-dimensional chain is shown in phase space, with the momentum as a second axis.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.proposals.units import units_of
from sampling_core.samplers.parts.leapfrog import Ending
from sampling_ui.player.columns import Earlier, RowNumbers
from sampling_ui.player.marks import At, Beat, Cloud, Field, Mark, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Key, Line, Phase, Readout
from sampling_ui.scenes.views.contours import contours
from sampling_ui.scenes.views.line import LineView
from sampling_ui.scenes.views.plane import PlaneView
from sampling_ui.scenes.views.table import SUFFIXES, ChainTable, Position
from sampling_ui.scenes.views.view import View

KICK, SLIDE = 0, 1
_MOMENTA = Axis(-3.4, 3.4, label="momentum")
_ARROW = 0.11  # of the stage's height, for a momentum of 1
_DIVERGENCES_SHOWN = 5000  # steps back
_ENERGIES = (6.0, 4.0, 2.6, 1.6, 0.85, 0.3)  # above the least


@dataclass
class Trajectories:
    view: View

    @property
    def table(self) -> ChainTable:
        return self.view.table

    @cached_property
    def beat(self) -> Beat:
        """Goes through the path's points, which are in the columns "path_x" and "path_y"."""
        table, rows = self.table, self.table.trail.rows
        beat = table.beat("path", np.diff(table.trail.bounds), SLIDE)
        for name, values in zip(
            ("path_x", "path_y"), self._placed(rows.position, rows.momentum).T, strict=True
        ):
            table.add_rows(name, values, beat, table.precision)
        table.columns["leap"] = RowNumbers("path")
        return beat

    @staticmethod
    def _placed(positions: Array, momenta: Array) -> Array:
        return np.hstack([positions, momenta])[:, :2]

    def add_position(self, name: str, positions: Array, momenta: Array) -> Position:
        x, y = self._placed(positions, momenta).T
        table = self.table
        return Position(
            table.add(f"{name}_x", x, table.precision), table.add(f"{name}_y", y, table.precision)
        )

    def position_of_rows(self, name: str, rows: np.ndarray) -> Position:
        trail = self.table.trail.rows
        return self.add_position(name, trail.position[rows], trail.momentum[rows])

    @cached_property
    def start(self) -> Position:
        if isinstance(self.view, PlaneView):
            return self.view.current
        return self.position_of_rows("start", self.table.trail.bounds[:-1])

    def arrow(self, name: str, positions: Array, momenta: Array, phase: int) -> Segment:
        """Draw a momentum as the way that it is carrying the particle."""
        view, run = self.view, self.table.run
        if isinstance(view, PlaneView):
            units = np.array(units_of(run.target, run.tuning))
            reach = _ARROW * units / (units / view.spans).max()
        else:
            assert isinstance(view, LineView)
            reach = np.array([_ARROW / 2 * (view.frame.axis.high - view.frame.axis.low)])
        tail = self.add_position(name, positions, momenta)
        head = self.add_position(f"{name}_tip", positions + reach * momenta, momenta)
        return Segment(*tail, *head, head=True, phase=phase)

    def kick(self) -> tuple[Phase, tuple[Mark, ...]]:
        table, view = self.table, self.view
        momenta = table.trail.rows.momentum[table.trail.bounds[:-1]]
        figures = [
            Figure(
                f"momentum{SUFFIXES[axis]}",
                table.add(f"momentum{SUFFIXES[axis]}", momenta[:, axis]),
                2,
            )
            for axis in table.axes
        ]
        numbers = (figures[0],) if len(figures) == 1 else ("(", figures[0], ", ", figures[1], ")")
        line = Line("", ("at ", *view.text_of("current", view.current), ", m = ", *numbers))
        phase = Phase("Kick", (line,), "momentum m ~ Normal(0, 1)")
        if isinstance(view, PlaneView):
            arrow = self.arrow("kick", table.recorded("current"), momenta, KICK)
            return phase, (arrow, Point(*view.current, label=view.name, away_from=arrow.x1))
        return phase, (
            Segment(*view.current, *self.start, dashed=True, color="muted", phase=KICK),
            Point(*view.current, size=0.6),
            Point(
                *self.start,
                label=view.name,
                away_from=view.proposed.x,
                origin=view.current,
                phase=KICK,
            ),
        )

    def divergences(self) -> tuple[tuple[Mark, ...], tuple[Key, ...], tuple[Readout, ...]]:
        """Mark where the paths that diverged began. A run without any has none of these."""
        table = self.table
        diverged = table.run.record.ending == Ending.DIVERGED
        if not diverged.any():
            return (), (), ()
        table.add_codes("diverged", diverged[table.follow])
        table.add("divergences", diverged.mean(axis=0))
        table.columns["earlier_x"] = Earlier("state")
        if isinstance(self.view, PlaneView):
            table.columns["earlier_y"] = Earlier("state_y")
        y = "earlier_y" if isinstance(self.view, PlaneView) else "start_y"
        return (
            (
                Cloud(
                    "earlier_x",
                    y,
                    "triangle",
                    _DIVERGENCES_SHOWN,
                    size=0.6,
                    color="rejected",
                    when=When("diverged", 1),
                ),
            ),
            (Key("diverged", "rejected", "triangle"),),
            (Readout("diverged", "Diverged", ("divergences",), "percent", 1, ""),),
        )

    def energy_error(self) -> tuple[At, Array]:
        trail = self.table.trail
        with np.errstate(invalid="ignore"):
            errors = trail.rows.energy - trail.rows.energy[trail.bounds[:-1]][trail.steps]
        errors = np.where(np.isnan(errors), np.inf, errors)
        return self.table.add_rows("energy_error", errors, self.beat), errors

    def backdrop(self) -> tuple[tuple[Mark, ...] | None, Axis | None]:
        """On a line, return the contours of the energy, which a perfect path would follow."""
        if not isinstance(self.view, LineView):
            return None, None
        frame, momenta = self.view.frame, np.linspace(_MOMENTA.low, _MOMENTA.high, 61)
        negative_energy = frame.log_height[::4, None] - momenta**2 / 2
        points, bounds = contours(
            frame.x[::4], momenta, negative_energy, [-each for each in _ENERGIES]
        )
        x, y = points.T.astype(self.table.precision)
        self.table.columns |= {"contour_x": x, "contour_y": y}
        depths = tuple(0.45 * each for each in _ENERGIES)
        return (Field("contour_x", "contour_y", tuple(bounds), depths, color="target"),), _MOMENTA
