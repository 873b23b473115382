"""The mechanism of differential evolution: two past states, and a move along their difference."""

from dataclasses import replace

from sampling_ui.player.marks import Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View

_LEVEL = 0.45  # on a line, the height at which the difference is drawn


def mechanism(view: View) -> Mechanism:
    table, x, timing = view.table, view.name, Timing(1, 2, 3, 4)
    tail, head = (
        view.add_position(name, table.recorded(name), _LEVEL) for name in ("tail", "head")
    )
    pick = Phase(
        "Pick",
        (Line("", ("a = ", *view.text_of("tail", tail), ", b = ", *view.text_of("head", head))),),
        "two past states, a and b",
    )
    gamma = Figure("gamma", table.add("gamma", table.recorded("gamma")), 2)
    move = Line("", ("γ = ", gamma, f" gives {x}′ = ", *view.text_of("proposed", view.proposed)))
    propose = Phase("Propose", (move,), f"{x}′ = {x} + γ (b − a) + noise")
    phases = (pick, propose, step_text.weigh(view), ACCEPT_OR_REJECT, step_text.record(view))

    here, there = view.current, view.proposed
    if len(table.axes) == 1:
        here, there = Position(here.x, _LEVEL / 2), Position(there.x, _LEVEL / 2)
    end = Point(*tail, "ring", 0.7, "a", head.x, color="proposal", phase=0)
    marks = (
        end,
        replace(end, x=head.x, y=head.y, label="b", away_from=tail.x),
        Segment(*tail, *head, head=True, color="proposal", phase=0),
        Segment(*here, *there, head=True, color="proposal", phase=timing.propose),
        *view.decision(timing),
    )
    legend = (Key("difference", "proposal", "line"), *VERDICT_KEYS)
    return Mechanism(phases, marks, legend, readouts=(step_text.acceptance(table),))
