"""The mechanism of component-wise Metropolis: a proposal and a verdict for each axis in turn."""

import numpy as np

from sampling_ui.player.marks import At, Mark, Point, Segment, When
from sampling_ui.player.scene import Gauge, Key, Line, Phase, Verdict
from sampling_ui.scenes.parts import law_of
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.sweeps import Turn, coordinate, on_its_line, sweep, turns_of
from sampling_ui.scenes.views.proposal_curve import axis_curve
from sampling_ui.scenes.views.verdicts import VERDICT_KEYS, recent_verdicts, verdict_marks
from sampling_ui.scenes.views.view import Mechanism, Timing, View


def mechanism(view: View) -> Mechanism:
    table = view.table
    phases: list[Phase] = []
    recent: list[Mark] = []
    marks: list[Mark] = []
    for turn in turns_of(view):
        start, end, verdict = turn.start, turn.moved_to(view.proposed), f"accepted{turn.suffix}"
        timing = Timing(turn.phase, turn.phase, turn.phase + 1)
        recent += recent_verdicts(table, end, verdict)
        marks += [
            *on_its_line(view, turn, start, axis_curve(table, turn.side)),
            Segment(*start, *end, phase=timing.decide, when=When(verdict, 1)),
            *verdict_marks(start, end, timing, verdict, f"{turn.name}′"),
        ]
        phases += _phases(view, turn)
    marks += [
        Point(*view.current),
        Point(*view.after, size=0.6, origin=view.current, color="draws", phase=len(phases)),
    ]
    legend = (Key("proposal", "proposal", "line"), *VERDICT_KEYS)
    return sweep(view, phases, (*recent, *marks), legend, (step_text.acceptance(table),))


def _phases(view: View, turn: Turn) -> tuple[Phase, Phase]:
    table, run, suffix = view.table, view.run, turn.suffix
    here, there, log_hastings, alpha, u = (
        table.recorded(field)[:, turn.axis]
        for field in ("log_p_current", "log_p_proposed", "log_hastings", "alpha", "u")
    )
    with np.errstate(invalid="ignore"):
        log_ratio = np.fmax(there, -np.inf) - here + log_hastings
    shown = step_text.add_alpha_and_u(table, alpha, log_ratio, u, suffix)
    old = coordinate(view, f"current{suffix}", view.current, turn.side)
    new = coordinate(view, f"proposed{suffix}", view.proposed, turn.side)

    kind = run.sampler.proposals[run.proposal_name]
    size = run.tuning["step_size"] * float(view.units[turn.side])
    ratio = "r" if kind.symmetric else "r · h"
    return (
        Phase(
            f"Propose {turn.name}",
            (Line("", (old, " to ", new, f": α = min(1, {ratio}) = ", shown)),),
            law_of(kind, {"step_size": size}, turn.name),
        ),
        Phase(
            f"Decide {turn.name}",
            (Gauge(At(f"alpha{suffix}"), At(f"u{suffix}"), "α", "u"),),
            "accept if u < α",
            (
                Verdict("✓ Accepted", "accepted", When(f"accepted{suffix}", 1)),
                Verdict("✕ Rejected", "rejected", When(f"accepted{suffix}", 0)),
            ),
        ),
    )
