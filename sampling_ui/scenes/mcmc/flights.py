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
from sampling_ui.scenes.mcmc.contours import contours
from sampling_ui.scenes.mcmc.line import LineStage
from sampling_ui.scenes.mcmc.plane import PlaneStage
from sampling_ui.scenes.mcmc.sheet import SUFFIXES, Sheet, Spot
from sampling_ui.scenes.mcmc.stage import Stage

KICK, SLIDE = 0, 1
_MOMENTA = Axis(-3.4, 3.4, label="momentum")
_ARROW = 0.11  # of the stage's height, for a momentum of 1
_DIVERGENCES_SHOWN = 5000  # steps back
_ENERGIES = (6.0, 4.0, 2.6, 1.6, 0.85, 0.3)  # above the least


@dataclass
class Flights:
    stage: Stage

    @property
    def sheet(self) -> Sheet:
        return self.stage.sheet

    @cached_property
    def beat(self) -> Beat:
        """Goes through the path's points, which are in the columns "path_x" and "path_y"."""
        sheet, rows = self.sheet, self.sheet.trail.rows
        beat = sheet.beat("path", np.diff(sheet.trail.bounds), SLIDE)
        for name, values in zip(
            ("path_x", "path_y"), self._placed(rows.position, rows.momentum).T, strict=True
        ):
            sheet.add_rows(name, values, beat, sheet.precision)
        sheet.columns["leap"] = RowNumbers("path")
        return beat

    @staticmethod
    def _placed(positions: Array, momenta: Array) -> Array:
        return np.hstack([positions, momenta])[:, :2]

    def spot(self, name: str, positions: Array, momenta: Array) -> Spot:
        x, y = self._placed(positions, momenta).T
        sheet = self.sheet
        return Spot(
            sheet.add(f"{name}_x", x, sheet.precision), sheet.add(f"{name}_y", y, sheet.precision)
        )

    def spot_of_rows(self, name: str, rows: np.ndarray) -> Spot:
        trail = self.sheet.trail.rows
        return self.spot(name, trail.position[rows], trail.momentum[rows])

    @cached_property
    def start(self) -> Spot:
        if isinstance(self.stage, PlaneStage):
            return self.stage.here
        return self.spot_of_rows("start", self.sheet.trail.bounds[:-1])

    def arrow(self, name: str, positions: Array, momenta: Array, phase: int) -> Segment:
        """Draw a momentum as the way that it is carrying the particle."""
        stage, run = self.stage, self.sheet.run
        if isinstance(stage, PlaneStage):
            units = np.array(units_of(run.target, run.tuning))
            reach = _ARROW * units / (units / stage.spans).max()
        else:
            assert isinstance(stage, LineStage)
            reach = np.array([_ARROW / 2 * (stage.frame.axis.high - stage.frame.axis.low)])
        tail = self.spot(name, positions, momenta)
        head = self.spot(f"{name}_tip", positions + reach * momenta, momenta)
        return Segment(*tail, *head, head=True, phase=phase)

    def kick(self) -> tuple[Phase, tuple[Mark, ...]]:
        sheet, stage = self.sheet, self.stage
        momenta = sheet.trail.rows.momentum[sheet.trail.bounds[:-1]]
        figures = [
            Figure(
                f"momentum{SUFFIXES[axis]}",
                sheet.add(f"momentum{SUFFIXES[axis]}", momenta[:, axis]),
                2,
            )
            for axis in sheet.axes
        ]
        numbers = (figures[0],) if len(figures) == 1 else ("(", figures[0], ", ", figures[1], ")")
        line = Line("", ("at ", *stage.words("current", stage.here), ", m = ", *numbers))
        phase = Phase("Kick", (line,), "momentum m ~ Normal(0, 1)")
        if isinstance(stage, PlaneStage):
            arrow = self.arrow("kick", sheet.of("current"), momenta, KICK)
            return phase, (arrow, Point(*stage.here, label=stage.name, away_from=arrow.x1))
        return phase, (
            Segment(*stage.here, *self.start, dashed=True, color="muted", phase=KICK),
            Point(*stage.here, size=0.6),
            Point(
                *self.start,
                label=stage.name,
                away_from=stage.there.x,
                origin=stage.here,
                phase=KICK,
            ),
        )

    def divergences(self) -> tuple[tuple[Mark, ...], tuple[Key, ...], tuple[Readout, ...]]:
        """Mark where the paths that diverged began. A run without any has none of these."""
        sheet = self.sheet
        diverged = sheet.run.record.ending == Ending.DIVERGED
        if not diverged.any():
            return (), (), ()
        sheet.add_codes("diverged", diverged[sheet.follow])
        sheet.add("divergences", diverged.mean(axis=0))
        sheet.columns["earlier_x"] = Earlier("state")
        if isinstance(self.stage, PlaneStage):
            sheet.columns["earlier_y"] = Earlier("state_y")
        y = "earlier_y" if isinstance(self.stage, PlaneStage) else "start_y"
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
        trail = self.sheet.trail
        with np.errstate(invalid="ignore"):
            errors = trail.rows.energy - trail.rows.energy[trail.bounds[:-1]][trail.steps]
        errors = np.where(np.isnan(errors), np.inf, errors)
        return self.sheet.add_rows("energy_error", errors, self.beat), errors

    def backdrop(self) -> tuple[tuple[Mark, ...] | None, Axis | None]:
        """On a line, return the contours of the energy, which a perfect path would follow."""
        if not isinstance(self.stage, LineStage):
            return None, None
        frame, momenta = self.stage.frame, np.linspace(_MOMENTA.low, _MOMENTA.high, 61)
        negative_energy = frame.log_height[::4, None] - momenta**2 / 2
        points, bounds = contours(
            frame.x[::4], momenta, negative_energy, [-each for each in _ENERGIES]
        )
        x, y = points.T.astype(self.sheet.precision)
        self.sheet.columns |= {"contour_x": x, "contour_y": y}
        depths = tuple(0.45 * each for each in _ENERGIES)
        return (Field("contour_x", "contour_y", tuple(bounds), depths, color="target"),), _MOMENTA
