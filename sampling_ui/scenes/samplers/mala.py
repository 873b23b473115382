"""The mechanism of MALA: the drift, then the proposal around where it ends."""

from dataclasses import replace

from sampling_ui.player.marks import Segment
from sampling_ui.player.scene import Key, Line, Phase
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.accept_or_reject import accept_or_reject
from sampling_ui.scenes.views.verdicts import VERDICT_KEYS
from sampling_ui.scenes.views.view import Mechanism, View

_DRIFT, _PROPOSE, _WEIGH = range(3)
_LEVEL = 0.1  # on a line, the height at which the drift is drawn


def mechanism(view: View) -> Mechanism:
    table, x = view.table, view.name
    centre = view.add_position("drifted", table.recorded("drifted"), _LEVEL)
    back = view.add_position("drifted_back", table.recorded("drifted_back"))
    drift = Line("", (*step_text.step_size(table), " gives m = ", *view.text_of("drifted", centre)))

    factors = view.factors_of_size(table.recorded("step_size"))
    forward, key = view.normal("q", centre, factors)
    backward, _ = view.normal("q", back, factors, dashed=True)
    usual = accept_or_reject(
        view,
        Phase("Drift", (drift,), f"m = {x} + (ε²/2) ∇ln p({x})"),
        step_text.propose(view, f"Normal(m, sd ε){step_text.along_first(view)}"),
        marks=(replace(forward, phase=_PROPOSE), replace(backward, phase=_WEIGH)),
        hastings=f"q({x} | {x}′) / q({x}′ | {x})",
    )
    start = view.at_level(view.current, _LEVEL)
    arrow = Segment(*start, *centre, head=True, color="draws", phase=_DRIFT)
    keys = (Key("drift", "draws", "line"), key, Key("back", "proposal", "dashes"))
    return replace(usual, marks=(*usual.marks, arrow), legend=(*keys, *view.if_room(*VERDICT_KEYS)))
