"""Choosing an algorithm, its proposal, and their parameters."""

from collections.abc import Mapping
from typing import NamedTuple

import sampling_core as sc
from sampling_core.interface.basics import Parameter, Values
from sampling_core.interface.proposals import ProposalKind
from sampling_core.interface.samplers import (
    SAMPLERS,
    find_proposal,
    parameters_of,
    settle,
    usual_steps,
)
from sampling_core.interface.targets import LineTarget, Target
from sampling_ui.controls.form import Form
from sampling_ui.controls.stand_in import STAND_INS, Subject

FITTED = ("loc", "scale", "loc_y", "aspect", "rescale")
"""The settings whose defaults are fitted to the target, and so are reset along with it."""
TUNING = (*FITTED, *{each.name for entry in SAMPLERS.values() for each in entry.parameters})


class SamplerChoice(NamedTuple):
    algorithm: str
    proposal: str | None
    tuning: Mapping[str, float]


def algorithm_choice(form: Form, subject: Subject, *, optimisers: bool = True) -> str:
    """Offer the algorithms that suit the target, and drop the tuning that a change makes unfit."""
    query, target = form.query, subject.target
    allowed = {name: each for name, each in SAMPLERS.items() if optimisers or each.samples}
    offered = {
        name: each.label
        for name, each in allowed.items()
        if target.dimensions > 1 or not each.takes_axes_in_turn
    }
    asked = query.given.get("algorithm", "").strip()
    if asked in allowed.keys() - offered.keys():
        cause = f"{SAMPLERS[asked].label} takes the axes in turn, so it needs two or more."
        query.refuse("algorithm", sc.SamplingError(cause), next(iter(offered)))
    name = form.choice("algorithm", "Algorithm", offered)

    if not query.from_link and (before := SAMPLERS.get(query.previous.get("algorithm", ""))):
        # A step size means the same to every random walk, so it is kept from one to the next.
        now = SAMPLERS[name]
        both_propose = before.proposals and now.proposals
        alike = both_propose and before.has_fixed_proposal == now.has_fixed_proposal
        if subject.is_resized or (not alike and (subject.is_new or query.changed("algorithm"))):
            query.forget(*TUNING)
        usual = usual_steps(before, target, subject.dimensions_before)
        if query.given.get("steps") == str(usual) and not subject.is_refused:
            query.forget("steps")
    return name


def sampler_controls(form: Form, algorithm: str, target: Target) -> SamplerChoice:
    entry = SAMPLERS[algorithm]
    proposal = _proposal(form, algorithm, target) if entry.proposals else None
    kind = entry.proposals[proposal] if proposal else None
    parameters = parameters_of(entry, kind, target.dimensions)
    fitted = settle(entry, kind, target, {})
    # As in Python, the defaults of the missing settings depend on the settings that are given.
    given = {each.name: form.query.peek(each) for each in parameters}
    defaults = settle(entry, kind, target, {k: v for k, v in given.items() if v is not None})

    def draw(parameter: Parameter) -> float:
        return _control(form, parameter, defaults[parameter.name], fitted)

    # A slider comes before a number field.
    main = sorted((each for each in parameters if not each.minor), key=lambda each: each.low < 0)
    tuning = {each.name: draw(each) for each in main}
    if minor := [each for each in parameters if each.minor]:
        with form.folded("Finer tuning"):
            tuning |= {each.name: draw(each) for each in minor}
    return SamplerChoice(algorithm, proposal, tuning)


def proposal_controls(
    form: Form, kinds: Mapping[str, ProposalKind], target: LineTarget | sc.SamplingError
) -> tuple[str, Values]:
    """On a page in one dimension, offer these kinds of proposal. Return one, with its values."""
    known = target if isinstance(target, LineTarget) else STAND_INS[1]
    sampler = next(each for each in SAMPLERS.values() if each.proposals == kinds)
    _, proposal, tuning = sampler_controls(form, sampler.name, known)
    return str(proposal), tuning


def _proposal(form: Form, algorithm: str, target: Target) -> str:
    """Offer the proposals that make sense for this algorithm and target."""
    entry, bounds = SAMPLERS[algorithm], target.bounds
    offered = {name: kind.label for name, kind in entry.proposals.items() if kind.suits(bounds)}
    if asked := form.query.given.get("proposal", "").strip():
        try:
            # A link may ask for one that is valid, though not worth offering.
            find_proposal(entry, asked, bounds)
            if form.query.from_link or asked == form.query.previous.get("proposal"):
                offered[asked] = entry.proposals[asked].label
        except sc.SamplingError as error:
            form.query.refuse("proposal", error, next(iter(offered)))
    return form.choice("proposal", "Proposal", offered, resets=FITTED)


def _control(form: Form, parameter: Parameter, default: float, fitted: Values) -> float:
    if parameter.is_flag:
        meaning = parameter.help if parameter.minor else ""
        return form.flag(parameter.name, parameter.label, default=bool(default), help_text=meaning)
    if parameter.slider:
        return form.slider(parameter, default)
    if parameter.low > 0:
        return form.log_slider(parameter, default, fitted[parameter.name])
    return form.number(parameter, default, step=fitted["scale"] / 4)
