"""The mechanism of Gibbs sampling: a draw from each full conditional in turn."""

from dataclasses import replace

import numpy as np

from sampling_core.samplers.parts.conditionals import NormalConditional, conditionals_of
from sampling_ui.player.marks import At, Curve, Mark, Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.sweeps import along, corners_of
from sampling_ui.scenes.views.plane import PlaneView
from sampling_ui.scenes.views.profiles import add_profiles
from sampling_ui.scenes.views.table import SUFFIXES
from sampling_ui.scenes.views.view import Mechanism, View

_BELL = np.linspace(-3.6, 3.6, 61)


def mechanism(view: View) -> Mechanism:
    assert isinstance(view, PlaneView)
    corners, names = corners_of(view), view.table.run.target.variables
    stale = view.table.run.mistake == "stale-gibbs"
    phases: list[Phase] = []
    marks: list[Mark] = []
    for axis, (name, suffix) in enumerate(zip(names, SUFFIXES, strict=True)):
        start, end, other = corners[axis], corners[axis + 1], names[1 - axis]
        basis, line = along(view, axis, view.current if stale else start)
        curve, law = _conditional(view, axis, after_first=bool(axis) and not stale)
        until = None if axis else 2
        marks += [
            replace(line, phase=2 * axis, until=until),
            replace(curve, basis=basis, color="proposal", fill=True, phase=2 * axis, until=until),
            Segment(*start, *end, phase=2 * axis + 1),
            Point(*end, origin=start, color="accepted", phase=2 * axis + 1),
        ]
        given = At("state", lag=int(stale)) if axis else At("state_y", lag=1)
        fixed = Figure(f"given{suffix}", given, view.decimals[1 - axis])
        drawn = Figure(f"proposed{suffix}", At(f"state{suffix}"), view.decimals[axis])
        phases += [
            Phase(
                f"Fix {other}",
                (Line("", (f"{other} = ", fixed, *law)),),
                f"and find p({name} | {other})",
            ),
            Phase(f"Draw {name}", (Line("", (f"{name} = ", drawn)),), "from it; never rejected"),
        ]
    marks += [
        Point(*view.current, label=view.name, away_from=view.after.x),
        Point(*view.after, color="draws", phase=4),
    ]
    return Mechanism(
        (*phases, step_text.record_always(view, "one draw for the sweep")),
        tuple(marks),
        (Key("full conditional", "proposal", "line"),),
        stairs=True,
    )


def _conditional(
    view: PlaneView, axis: int, *, after_first: bool
) -> tuple[Curve, tuple[str | Figure, ...]]:
    """Return the full conditional's curve, with peak 1, and its law where that has a name."""
    table, suffix = view.table, SUFFIXES[axis]
    through = table.recorded("current").copy()
    if after_first:
        through[:, 0] = table.recorded("states")[:, 0]
    conditional = conditionals_of(table.run.target)[axis]
    if isinstance(conditional, NormalConditional):
        means = conditional.intercept + through @ conditional.slopes
        mean = table.add(f"mean{suffix}", means, table.precision)
        table.columns |= {"bell_x": _BELL, "bell_y": np.exp(-(_BELL**2) / 2)}
        law = (
            " gives Normal(",
            Figure(f"mean{suffix}", mean, view.decimals[axis]),
            f", sd {conditional.sd:.3g})",
        )
        return Curve("bell_x", "bell_y", mean, conditional.sd, conditional.sd), law
    places = np.linspace(view.axes[axis].low, view.axes[axis].high, 100)
    through[:, axis] = 0
    directions = np.broadcast_to(np.eye(2)[axis], through.shape)
    return add_profiles(table, f"conditional{suffix}", through, directions, places)[0], ()
