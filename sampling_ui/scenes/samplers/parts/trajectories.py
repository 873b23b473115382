"""What HMC and NUTS share: the kick, the leapfrog path, and the marks of divergences."""

import numpy as np
from numpy.typing import NDArray

from sampling_core.interface.samplers import Ending
from sampling_ui.player.columns import RowNumbers
from sampling_ui.player.marks import Cloud, Mark, When
from sampling_ui.player.scene import Key, Line, Phase, Readout
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import View

KICK, SLIDE = 0, 1
_DIVERGENCES_SHOWN = 5000  # steps back


class Trajectories:
    """Adds each step's path to the table, as the columns "path_x" and "path_y"."""

    def __init__(self, view: View) -> None:
        self._view, table, trail = view, view.table, view.table.trail
        self.beat = table.add_beat("path", np.diff(trail.bounds), SLIDE)
        """Goes through the points of a step's path. The column "leap" counts them."""
        x, y = view.particles(trail.rows.position, trail.rows.momentum).T
        table.add_rows("path_x", x, self.beat, table.precision)
        table.add_rows("path_y", y, self.beat, table.precision)
        table.columns["leap"] = RowNumbers("path")

        momenta = trail.rows.momentum[trail.bounds[:-1]]
        momentum = view.text_of("momentum", view.add_vector("momentum", momenta), 2)
        line = Line("", ("at ", *view.text_of("current", view.current), ", m = ", *momentum))
        self.kick = Phase("Kick", (line,), "momentum m ~ Normal(0, 1)")
        self._start, self.kick_marks = view.kick(momenta, KICK)

    def add_point(self, name: str, rows: NDArray[np.intp]) -> Position:
        """Add one point of each step's path, given as a row of the trail."""
        points = self._view.table.trail.rows
        return self._view.add_particles(name, points.position[rows], points.momentum[rows])

    def divergences(self) -> tuple[tuple[Mark, ...], tuple[Key, ...], tuple[Readout, ...]]:
        """Mark where the paths that diverged began. A run without any has none of these."""
        view, table = self._view, self._view.table
        diverged = view.run.record.ending == Ending.DIVERGED
        if not diverged.any():
            return (), (), ()
        when = When(table.add_codes("diverged", diverged[table.follow]).column, 1)
        table.add("divergences", diverged.mean(axis=0))
        x, y = table.columns_of(Position(view.current.x, self._start.y))
        return (
            (Cloud(x, y, "triangle", _DIVERGENCES_SHOWN, size=0.6, color="rejected", when=when),),
            (Key("diverged", "rejected", "triangle"),),
            (Readout("diverged", "Diverged", ("divergences",), "percent", 1, ""),),
        )
