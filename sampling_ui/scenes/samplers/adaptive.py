"""The mechanism of adaptive Metropolis: the learnt covariance, then a proposal of that shape."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.scene import Figure, Line, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View


def mechanism(view: View) -> Mechanism:
    table, x = view.table, view.name
    factors = table.recorded("factor")
    sds = np.sqrt((factors**2).sum(axis=-1))
    shape: list[str | Figure] = ["sd ", Figure("sd", table.add("sd", sds[:, 0]))]
    if len(table.axes) > 1:
        correlation = table.add("correlation", factors[:, 1, 0] / sds[:, 1])
        shape += [" and ", Figure("sd_y", table.add("sd_y", sds[:, 1]))]
        shape += [", correlation ", Figure("correlation", correlation, 2)]
    learn = Phase(
        "Learn", (Line("", tuple(shape)),), f"C = {2.4**2 / len(table.axes):g} × covariance so far"
    )
    timing = Timing(1, 2, 3, 4)
    phases = (
        learn,
        step_text.propose(view, f"Normal({x}, C)"),
        step_text.weigh(view),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )
    shape_mark, key = view.normal("learnt", view.current, factors)
    return Mechanism(
        phases,
        (replace(shape_mark, phase=0, at_once=True), *view.decision(timing)),
        (key, *VERDICT_KEYS),
        readouts=(step_text.acceptance(table),),
    )
