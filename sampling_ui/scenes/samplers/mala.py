"""The mechanism of MALA: the drift, then the proposal around where it ends."""

from dataclasses import replace

import numpy as np

from sampling_core.proposals.units import units_of
from sampling_ui.player.marks import Segment
from sampling_ui.player.scene import Key, Line, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View

_DRIFT = 0
_LEVEL = 0.1  # on a line, the height at which the drift is drawn


def mechanism(view: View) -> Mechanism:
    table, x, timing = view.table, view.name, Timing(1, 2, 3, 4)
    centre = view.add_position("drifted", table.recorded("drifted"), _LEVEL)
    back = view.add_position("drifted_back", table.recorded("drifted_back"))
    drift = Line("", (*step_text.step_size(table), " gives m = ", *view.text_of("drifted", centre)))
    phases = (
        Phase("Drift", (drift,), f"m = {x} + (ε²/2) ∇ln p({x})"),
        step_text.propose(view, "Normal(m, sd ε)"),
        step_text.weigh(view, f"q({x} | {x}′) / q({x}′ | {x})"),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )

    factors = table.recorded("step_size")[:, None, None] * np.diag(
        units_of(table.run.target, table.run.tuning)
    )
    forward, key = view.normal("q", centre, factors)
    backward, _ = view.normal("q", back, factors, dashed=True)
    start = view.current if len(table.axes) > 1 else Position(view.current.x, _LEVEL)
    marks = (
        replace(forward, phase=timing.propose),
        replace(backward, phase=timing.weigh),
        *view.decision(timing),
        Segment(*start, *centre, head=True, color="draws", phase=_DRIFT),
    )
    legend = (Key("drift", "draws", "line"), key, Key("back", "proposal", "dashes"))
    keys = (*legend, *VERDICT_KEYS) if len(table.axes) == 1 else legend
    return Mechanism(phases, marks, keys, readouts=(step_text.acceptance(table),))
