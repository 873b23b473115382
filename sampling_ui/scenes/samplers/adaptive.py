"""The mechanism of adaptive Metropolis: the learnt covariance, then a proposal of that shape."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.scene import Figure, Line, Phase
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.accept_or_reject import accept_or_reject
from sampling_ui.scenes.views.view import Mechanism, View

_LEARN = 0


def mechanism(view: View) -> Mechanism:
    table = view.table
    factors = view.projected_factors(table.recorded("factor"))
    sds = np.sqrt((factors**2).sum(axis=-1))
    shape: list[str | Figure] = ["sd ", Figure("sd", table.add("sd", sds[:, 0]))]
    for side, suffix in enumerate(table.suffixes[1:], 1):
        covariance = (factors[:, 0] * factors[:, side]).sum(axis=-1)
        correlation = table.add("correlation", covariance / (sds[:, 0] * sds[:, side]))
        shape += [" and ", Figure(f"sd{suffix}", table.add(f"sd{suffix}", sds[:, side]))]
        shape += [", correlation ", Figure("correlation", correlation, 2)]
    rule = f"C = {2.4**2 / table.dimensions:.3g} × covariance so far"
    outline, key = view.normal("learnt", view.current, factors)
    return accept_or_reject(
        view,
        Phase("Learn", (Line("", tuple(shape)),), rule),
        step_text.propose(view, f"Normal({view.name}, C)"),
        marks=(replace(outline, phase=_LEARN, at_once=True),),
        keys=(key,),
    )
