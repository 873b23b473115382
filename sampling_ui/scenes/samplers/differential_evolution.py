"""The mechanism of differential evolution: two past states, and a move along their difference."""

from dataclasses import replace

from sampling_ui.player.marks import Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.samplers.parts.accept_or_reject import accept_or_reject
from sampling_ui.scenes.views.view import Mechanism, View

_PICK, _PROPOSE = 0, 1
_LEVEL = 0.45  # on a line, the height at which the difference is drawn


def mechanism(view: View) -> Mechanism:
    table, x = view.table, view.name
    tail, head = (view.add_position(end, table.recorded(end), _LEVEL) for end in ("tail", "head"))
    picked = Line("", ("a = ", *view.text_of("tail", tail), ", b = ", *view.text_of("head", head)))
    gamma = Figure("gamma", table.add("gamma", table.recorded("gamma")), 2)
    move = Line("", ("γ = ", gamma, f" gives {x}′ = ", *view.text_of("proposed", view.proposed)))

    here, there = (view.at_level(each, _LEVEL / 2) for each in (view.current, view.proposed))
    end = Point(*tail, "ring", 0.7, "a", head.x, color="proposal", phase=_PICK)
    return accept_or_reject(
        view,
        Phase("Pick", (picked,), "two past states, a and b"),
        Phase("Propose", (move,), f"{x}′ = {x} + γ (b − a) + noise"),
        marks=(
            end,
            replace(end, x=head.x, y=head.y, label="b", away_from=tail.x),
            Segment(*tail, *head, head=True, color="proposal", phase=_PICK),
            Segment(*here, *there, head=True, color="proposal", phase=_PROPOSE),
        ),
        keys=(Key("difference", "proposal", "line"),),
    )
