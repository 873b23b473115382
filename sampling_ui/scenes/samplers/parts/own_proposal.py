"""The mechanism of a sampler that draws from the proposal that the user chose."""

from sampling_ui.scenes.parts import ACCEPT_OR_REJECT, law_of
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View


def with_own_proposal(view: View) -> Mechanism:
    run, x = view.table.run, view.name
    algorithm = run.sampler
    kind = algorithm.proposals[run.proposal_name]
    hastings = f"q({x}) / q({x}′)" if kind.is_fixed else f"q({x} | {x}′) / q({x}′ | {x})"
    law = law_of(kind, run.tuning, x)
    if run.tuning.get("aspect", 1) != 1 or run.tuning.get("loc_y") != run.tuning.get("loc"):
        law += f" in {run.target.variables[0]}" * (len(view.table.axes) > 1)
    phases = (
        step_text.propose(view, law),
        step_text.weigh(view, hastings if algorithm.corrects_asymmetry else ""),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )
    marks, keys = view.proposal(Timing())
    return Mechanism(
        phases,
        (*marks, *view.decision(Timing())),
        (*keys, *VERDICT_KEYS),
        readouts=(step_text.acceptance(view.table),),
    )
