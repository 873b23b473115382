"""The mechanism of the stretch move: the walkers, the partner, and the line through the two."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.marks import Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase
from sampling_ui.scenes.samplers.parts.accept_or_reject import accept_or_reject
from sampling_ui.scenes.views.view import Mechanism, View

_PICK = 0
_LEVEL = 0.3  # on a line, the height at which the reach of the stretch is drawn


def mechanism(view: View) -> Mechanism:
    table, record, x = view.table, view.run.record, view.name
    a, count = 1 + view.run.tuning["step_size"], int(view.run.tuning["walkers"])
    # The usual letters become capitals where the target's variables have them already.
    z, w = (each.upper() if each in view.run.target.variables else each for each in "zw")

    # The first half of an ensemble moves first, so the second half meets it at its new places.
    first = table.follow - table.follow % count
    ensemble = range(first, first + count)
    have_moved = ensemble[: count // 2] if table.follow in ensemble[count // 2 :] else range(0)
    partners = first + table.recorded("partner")
    centre = (record.states if have_moved else record.current)[partners, np.arange(table.steps)]
    offset = table.recorded("current") - centre

    partner = view.add_position("partner", centre)
    number = Figure("partner_number", table.add("partner_number", partners + 1), 0)
    picked = Line("", ("walker ", number, f", at {w} = ", *view.text_of("partner", partner)))
    stretch = Figure("z", table.add("z", table.recorded("z")), 2)
    move = Line(
        "", (f"{z} = ", stretch, f" gives {x}′ = ", *view.text_of("proposed", view.proposed))
    )

    nearest = view.add_position("nearest", centre + offset / a, _LEVEL)
    farthest = view.add_position("farthest", centre + offset * a, _LEVEL)
    others = [
        view.state_of(each, lag=int(each not in have_moved))
        for each in ensemble
        if each != table.follow
    ]
    shown = accept_or_reject(
        view,
        Phase("Pick", (picked,), f"a partner {w} from the other half"),
        Phase("Stretch", (move,), f"{x}′ = {w} + {z} ({x} − {w}), {z} in [{1 / a:.2g}, {a:.3g}]"),
        marks=(
            *(Point(*each, "ring", 0.55) for each in others),
            Segment(*view.at_level(partner, _LEVEL), *nearest, True, color="proposal", phase=_PICK),
            Segment(*nearest, *farthest, color="proposal", phase=_PICK),
            Point(*partner, "dot", 1, w, view.current.x, color="proposal", phase=_PICK),
        ),
        keys=(Key("walkers", "ink", "ring"), *view.if_room(Key("reach", "proposal", "line"))),
        hastings=f"{z}^(d−1) = {z}^({table.dimensions - 1})",
    )
    return replace(shown, draws_other_chains=True)
