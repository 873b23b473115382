"""The mechanisms of Metropolis and of the samplers that only choose its proposal differently."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.marks import Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.mcmc import words
from sampling_ui.scenes.mcmc.sheet import Spot
from sampling_ui.scenes.mcmc.stage import VERDICT_KEYS, Mechanism, Stage, Timing
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT, law_of

_LEVEL = 0.45  # on a line, the height at which the difference is drawn


def block_wise(stage: Stage) -> Mechanism:
    run, x = stage.sheet.run, stage.name
    algorithm = run.sampler
    kind = algorithm.proposals[run.proposal_name]
    hastings = f"q({x}) / q({x}′)" if kind.is_fixed else f"q({x} | {x}′) / q({x}′ | {x})"
    law = law_of(kind, run.tuning, x)
    if run.tuning.get("aspect", 1) != 1 or run.tuning.get("loc_y") != run.tuning.get("loc"):
        law += f" in {run.target.variables[0]}" * (len(stage.sheet.axes) > 1)
    phases = (
        words.propose(stage, law),
        words.weigh(stage, hastings if algorithm.corrects_asymmetry else ""),
        ACCEPT_OR_REJECT,
        words.record(stage),
    )
    marks, keys = stage.proposal(Timing())
    return Mechanism(
        phases,
        (*marks, *stage.decision(Timing())),
        (*keys, *VERDICT_KEYS),
        readouts=(words.acceptance(stage.sheet),),
    )


def adaptive(stage: Stage) -> Mechanism:
    sheet, x = stage.sheet, stage.name
    factors = sheet.of("factor")
    sds = np.sqrt((factors**2).sum(axis=-1))
    shape: list[str | Figure] = ["sd ", Figure("sd", sheet.add("sd", sds[:, 0]))]
    if len(sheet.axes) > 1:
        correlation = sheet.add("correlation", factors[:, 1, 0] / sds[:, 1])
        shape += [" and ", Figure("sd_y", sheet.add("sd_y", sds[:, 1]))]
        shape += [", correlation ", Figure("correlation", correlation, 2)]
    learn = Phase(
        "Learn", (Line("", tuple(shape)),), f"C = {2.4**2 / len(sheet.axes):g} × covariance so far"
    )
    timing = Timing(1, 2, 3, 4)
    phases = (
        learn,
        words.propose(stage, f"Normal({x}, C)"),
        words.weigh(stage),
        ACCEPT_OR_REJECT,
        words.record(stage),
    )
    shape_mark, key = stage.normal("learnt", stage.here, factors)
    return Mechanism(
        phases,
        (replace(shape_mark, phase=0, at_once=True), *stage.decision(timing)),
        (key, *VERDICT_KEYS),
        readouts=(words.acceptance(sheet),),
    )


def differential_evolution(stage: Stage) -> Mechanism:
    sheet, x, timing = stage.sheet, stage.name, Timing(1, 2, 3, 4)
    tail, head = (stage.spot(name, sheet.of(name), _LEVEL) for name in ("tail", "head"))
    pick = Phase(
        "Pick",
        (Line("", ("a = ", *stage.words("tail", tail), ", b = ", *stage.words("head", head))),),
        "two past states, a and b",
    )
    gamma = Figure("gamma", sheet.add("gamma", sheet.of("gamma")), 2)
    move = Line("", ("γ = ", gamma, f" gives {x}′ = ", *stage.words("proposed", stage.there)))
    propose = Phase("Propose", (move,), f"{x}′ = {x} + γ (b − a) + noise")
    phases = (pick, propose, words.weigh(stage), ACCEPT_OR_REJECT, words.record(stage))

    here, there = stage.here, stage.there
    if len(sheet.axes) == 1:
        here, there = Spot(here.x, _LEVEL / 2), Spot(there.x, _LEVEL / 2)
    end = Point(*tail, "ring", 0.7, "a", head.x, color="proposal", phase=0)
    marks = (
        end,
        replace(end, x=head.x, y=head.y, label="b", away_from=tail.x),
        Segment(*tail, *head, head=True, color="proposal", phase=0),
        Segment(*here, *there, head=True, color="proposal", phase=timing.propose),
        *stage.decision(timing),
    )
    legend = (Key("difference", "proposal", "line"), *VERDICT_KEYS)
    return Mechanism(phases, marks, legend, readouts=(words.acceptance(sheet),))
