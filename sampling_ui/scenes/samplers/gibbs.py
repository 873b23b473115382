"""The mechanism of Gibbs sampling: a draw from each full conditional in turn."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.samplers import NormalConditional, conditionals_of
from sampling_ui.player.marks import Curve, Mark, Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.samplers.parts.sweeps import Turn, coordinate, on_its_line, sweep, turns_of
from sampling_ui.scenes.views.profiles import add_profiles
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import Mechanism, View

_BELL = np.linspace(-3.6, 3.6, 61)
Text = tuple[str | Figure, ...]


def mechanism(view: View) -> Mechanism:
    stale = view.run.mistake == "stale-gibbs"
    phases: list[Phase] = []
    marks: list[Mark] = []
    for turn in turns_of(view):
        given = view.current if stale else turn.start
        curve, law = _conditional(view, turn, stale=stale)
        marks += [
            *on_its_line(view, turn, given, replace(curve, color="proposal", fill=True)),
            Segment(*turn.start, *turn.end, phase=turn.phase + 1),
            Point(*turn.end, origin=turn.start, color="accepted", phase=turn.phase + 1),
        ]
        drawn = coordinate(view, f"proposed{turn.suffix}", view.after, turn.side)
        draw = Line("", (f"{turn.name} = ", drawn))
        phases += [
            _fix(view, turn, given, law),
            Phase(f"Draw {turn.name}", (draw,), "from it; never rejected"),
        ]
    marks += [
        Point(*view.current, label=view.name, away_from=view.after.x),
        Point(*view.after, color="draws", phase=len(phases)),
    ]
    return sweep(view, phases, marks, (Key("full conditional", "proposal", "line"),))


def _fix(view: View, turn: Turn, given: Position, law: Text) -> Phase:
    """Say which variables are held fixed, and give the value of any that is on stage."""
    others = [name for name in view.run.target.variables if name != turn.name]
    if not others:
        line = Line("", ("with no other variable, it is p itself",))
        return Phase("Find", (line,), f"the full conditional of {turn.name}")
    fixed: list[str | Figure] = []
    for side, name in enumerate(view.variables):
        if side != turn.side:
            fixed += [f"{name} = ", coordinate(view, f"given{turn.suffix}", given, side)]
    rest, numbers = others[0], (*fixed, *law)
    if len(others) > 1:  # the line has room for the law or for a value, but not for both
        rest, numbers = "the rest", ("that", *law) if law else (*fixed, ", and so on")
    return Phase(f"Fix {rest}", (Line("", numbers),), f"and find p({turn.name} | {rest})")


def _conditional(view: View, turn: Turn, *, stale: bool) -> tuple[Curve, Text]:
    """Return the full conditional's curve, with peak 1, and its law where that has a name."""
    table, axis, suffix = view.table, turn.axis, turn.suffix
    through = table.recorded("current").copy()
    if not stale:  # the variables before this one have had their turns
        through[:, :axis] = table.recorded("states")[:, :axis]
    conditional = conditionals_of(view.run.target)[axis]
    if isinstance(conditional, NormalConditional):
        means = conditional.intercept + through @ conditional.slopes
        mean = table.add(f"mean{suffix}", means, table.precision)
        table.columns |= {"bell_x": _BELL, "bell_y": np.exp(-(_BELL**2) / 2)}
        law = (
            " gives Normal(",
            Figure(f"mean{suffix}", mean, view.decimals[turn.side]),
            f", sd {conditional.sd:.3g})",
        )
        return Curve("bell_x", "bell_y", mean, conditional.sd, conditional.sd), law
    places = np.linspace(*view.range_of(turn.side), 100)
    through[:, axis] = 0
    directions = np.broadcast_to(np.eye(table.dimensions)[axis], through.shape)
    return add_profiles(view, f"conditional{suffix}", through, directions, places)[0], ()
