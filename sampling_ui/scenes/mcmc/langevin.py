"""The mechanism of MALA: the drift, then the proposal around where it ends."""

from dataclasses import replace

import numpy as np

from sampling_core.proposals.units import units_of
from sampling_ui.player.marks import Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.mcmc import words
from sampling_ui.scenes.mcmc.sheet import Sheet, Spot
from sampling_ui.scenes.mcmc.stage import VERDICT_KEYS, Mechanism, Stage, Timing
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT

_DRIFT = 0
_LEVEL = 0.1  # on a line, the height at which the drift is drawn


def step_size_words(sheet: Sheet) -> tuple[str | Figure, ...]:
    if sheet.run.tuning["adapt"]:
        return "ε = ", Figure("step_size", sheet.add("step_size", sheet.of("step_size")))
    return (f"ε = {sheet.run.tuning['step_size']:g}",)


def mala(stage: Stage) -> Mechanism:
    sheet, x, timing = stage.sheet, stage.name, Timing(1, 2, 3, 4)
    centre = stage.spot("drifted", sheet.of("drifted"), _LEVEL)
    back = stage.spot("drifted_back", sheet.of("drifted_back"))
    drift = Line("", (*step_size_words(sheet), " gives m = ", *stage.words("drifted", centre)))
    phases = (
        Phase("Drift", (drift,), f"m = {x} + (ε²/2) ∇ln p({x})"),
        words.propose(stage, "Normal(m, sd ε)"),
        words.weigh(stage, f"q({x} | {x}′) / q({x}′ | {x})"),
        ACCEPT_OR_REJECT,
        words.record(stage),
    )

    factors = sheet.of("step_size")[:, None, None] * np.diag(
        units_of(sheet.run.target, sheet.run.tuning)
    )
    forward, key = stage.normal("q", centre, factors)
    backward, _ = stage.normal("q", back, factors, dashed=True)
    start = stage.here if len(sheet.axes) > 1 else Spot(stage.here.x, _LEVEL)
    marks = (
        replace(forward, phase=timing.propose),
        replace(backward, phase=timing.weigh),
        *stage.decision(timing),
        Segment(*start, *centre, head=True, color="draws", phase=_DRIFT),
    )
    legend = (Key("drift", "draws", "line"), key, Key("back", "proposal", "dashes"))
    keys = (*legend, *VERDICT_KEYS) if len(sheet.axes) == 1 else legend
    return Mechanism(phases, marks, keys, readouts=(words.acceptance(sheet),))
