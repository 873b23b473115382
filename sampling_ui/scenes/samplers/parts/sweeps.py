"""What the samplers that move along one axis at a time share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from sampling_ui.player.marks import At, Curve, Mark
from sampling_ui.player.scene import Figure, Key, Phase, Readout
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import Mechanism, View


class Turn(NamedTuple):
    """The part of a sweep that moves one of the variables on stage. It takes two phases."""

    side: int
    """0 if the variable runs across the stage, and 1 if it runs up."""
    axis: int
    """Its place among all the target's variables."""
    name: str
    suffix: str
    start: Position
    end: Position
    phase: int
    """The first of its two."""
    until: int | None
    """The phase in which the next turn begins, if there is one."""

    def moved_to(self, position: Position) -> Position:
        """Return where the turn begins, with its own variable taken from `position`."""
        return _with_side(self.start, self.side, position)


def turns_of(view: View) -> list[Turn]:
    """Return the turns of the variables on stage, in the order that the sweep takes them."""
    table, start, turns = view.table, view.current, []
    order = sorted(range(len(table.shown)), key=table.shown.__getitem__)
    for index, side in enumerate(order):
        end = _with_side(start, side, view.after)
        until = None if side == order[-1] else 2 * index + 2
        names = view.variables[side], table.suffixes[side]
        turns.append(Turn(side, table.shown[side], *names, start, end, 2 * index, until))
        start = end
    return turns


def _with_side(position: Position, side: int, source: Position) -> Position:
    return Position(position.x, source.y) if side else Position(source.x, position.y)


def coordinate(view: View, name: str, position: Position, side: int) -> Figure:
    value = position[side]
    assert isinstance(value, At)
    return Figure(name, value, view.decimals[side])


def on_its_line(view: View, turn: Turn, through: Position, curve: Curve) -> list[Mark]:
    """Draw the line that a turn moves along with a curve standing on it, while the turn lasts."""
    basis, line = view.along_axis(turn.side, through)
    marks = (*line, replace(curve, basis=basis))
    return [replace(each, phase=turn.phase, until=turn.until) for each in marks]


def sweep(
    view: View,
    phases: Sequence[Phase],
    marks: Sequence[Mark],
    legend: tuple[Key, ...],
    readouts: tuple[Readout, ...] = (),
) -> Mechanism:
    """Follow the turns' phases with one that records the sweep."""
    return Mechanism(
        (*phases, step_text.record_always(view, "one draw for the sweep")),
        tuple(marks),
        legend,
        readouts=readouts,
        stairs=True,
        off_stage="each sweep moves all {} variables in turn",
    )
