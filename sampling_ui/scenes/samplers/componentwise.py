"""The mechanism of component-wise Metropolis: a proposal and a verdict for each axis in turn."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.columns import Earlier
from sampling_ui.player.marks import At, Point, Segment, When
from sampling_ui.player.scene import Figure, Gauge, Key, Line, Phase, Verdict
from sampling_ui.scenes.parts import law_of
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.sweeps import along, corners_of
from sampling_ui.scenes.views.plane import PlaneView, recent_verdicts, verdict_marks
from sampling_ui.scenes.views.proposal_curve import axis_curve
from sampling_ui.scenes.views.table import SUFFIXES, Position
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View


def mechanism(view: View) -> Mechanism:
    assert isinstance(view, PlaneView)
    table, run, corners = view.table, view.table.run, corners_of(view)
    kind = run.sampler.proposals[run.proposal_name]
    here, there = step_text.log_densities(table)
    with np.errstate(invalid="ignore"):
        log_ratio = there - here + table.recorded("log_hastings")
    table.columns["earlier_y"] = Earlier("state_y")
    phases: list[Phase] = []
    marks = [
        *recent_verdicts("proposed", "earlier_y", "accepted"),
        *recent_verdicts("state", "proposed_y", "accepted_y"),
    ]
    for axis, (name, suffix) in enumerate(zip(run.target.variables, SUFFIXES, strict=True)):
        start, timing = corners[axis], Timing(2 * axis, 2 * axis, 2 * axis + 1)
        end = Position(start.x, view.proposed.y) if axis else Position(view.proposed.x, start.y)
        basis, line = along(view, axis, start)
        until = None if axis else 2
        marks += [
            replace(line, phase=2 * axis, until=until),
            replace(axis_curve(table, axis), basis=basis, phase=2 * axis, until=until),
            Segment(*start, *end, phase=timing.decide, when=When(f"accepted{suffix}", 1)),
            *verdict_marks(start, end, timing, f"accepted{suffix}", f"{name}′"),
        ]

        alpha = step_text.add_alpha_and_u(
            table,
            table.recorded("alpha")[:, axis],
            log_ratio[:, axis],
            table.recorded("u")[:, axis],
            suffix,
        )
        old = Figure(f"current{suffix}", At(f"state{suffix}", lag=1), view.decimals[axis])
        new = Figure(f"proposed{suffix}", At(f"proposed{suffix}"), view.decimals[axis])
        size = run.tuning["step_size"] * (run.tuning["aspect"] if axis else 1)
        ratio = "r" if kind.symmetric else "r · h"
        verdicts = (
            Verdict("✓ Accepted", "accepted", When(f"accepted{suffix}", 1)),
            Verdict("✕ Rejected", "rejected", When(f"accepted{suffix}", 0)),
        )
        phases += [
            Phase(
                f"Propose {name}",
                (Line("", (old, " to ", new, f": α = min(1, {ratio}) = ", alpha)),),
                law_of(kind, {"step_size": size}, name),
            ),
            Phase(
                f"Decide {name}",
                (Gauge(At(f"alpha{suffix}"), At(f"u{suffix}"), "α", "u"),),
                "accept if u < α",
                verdicts,
            ),
        ]
    marks += [
        Point(*view.current),
        Point(*view.after, size=0.6, origin=view.current, color="draws", phase=4),
    ]
    return Mechanism(
        (*phases, step_text.record_always(view, "one draw for the sweep")),
        tuple(marks),
        (Key("proposal", "proposal", "line"), *VERDICT_KEYS),
        readouts=(step_text.acceptance(table),),
        stairs=True,
    )
