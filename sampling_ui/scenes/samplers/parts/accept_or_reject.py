"""The mechanism of a sampler that proposes a point, weighs it, and accepts or rejects it."""

from sampling_ui.player.marks import Mark
from sampling_ui.player.scene import Key, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT, law_of
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.verdicts import VERDICT_KEYS
from sampling_ui.scenes.views.view import Mechanism, Timing, View


def accept_or_reject(
    view: View,
    *proposing: Phase,
    marks: tuple[Mark, ...] = (),
    keys: tuple[Key, ...] = (),
    hastings: str = "",
) -> Mechanism:
    """Follow a sampler's own way of proposing with the phases Weigh, Decide and Record.

    The sampler's record must have the fields of `Decision`, though `log_hastings` is read only if
    there is a rule for it.

    Args:
        view: What to draw on.
        *proposing: The first phases, from 0. In the last of them the proposed point appears.
        marks: Those that show how the point was proposed.
        keys: Their entries in the legend.
        hastings: The rule for the Hastings factor, if the sampler has one.
    """
    first = len(proposing) - 1
    return Mechanism(
        (*proposing, step_text.weigh(view, hastings), ACCEPT_OR_REJECT, step_text.record(view)),
        (*marks, *view.decision(Timing(*range(first, first + 4)))),
        (*keys, *VERDICT_KEYS),
        readouts=(step_text.acceptance(view.table),),
    )


def with_chosen_proposal(view: View) -> Mechanism:
    """Return the mechanism of a sampler that draws from the proposal that the user chose."""
    run, x, tuning = view.run, view.name, view.run.tuning
    kind = run.sampler.proposals[run.proposal_name]
    hastings = f"q({x}) / q({x}′)" if kind.is_fixed else f"q({x} | {x}′) / q({x}′ | {x})"
    law = law_of(kind, tuning, x)
    differs = tuning.get("aspect", 1) != 1 or tuning.get("rescale")
    if differs or tuning.get("loc_y", tuning.get("loc")) != tuning.get("loc"):
        law += f" in {run.target.variables[0]}"  # the other axes have other sizes or places
    marks, keys = view.proposal(Timing())
    return accept_or_reject(
        view,
        step_text.propose(view, law),
        marks=marks,
        keys=keys,
        hastings=hastings if run.sampler.corrects_asymmetry else "",
    )
