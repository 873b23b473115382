"""Choosing an algorithm, its proposal, and their parameters."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import sampling_core as sc
from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.running.settings import find_proposal, parameters_of, settle
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.target import LineTarget, Target
from sampling_ui.controls.form import Form

FITTED = ("loc", "scale", "loc_y", "aspect", "rescale")
"""The settings whose defaults are fitted to the target, and so are reset along with it."""
TUNING = (*FITTED, *{each.name for entry in SAMPLERS.values() for each in entry.parameters})
# The controls keep their values while a typed target cannot be read. This one suits any proposal.
_STAND_IN = {1: sc.target("exponential"), 2: sc.formula("exp(-x - y)", [(0, math.inf)] * 2)}


class SamplerChoice(NamedTuple):
    algorithm: str
    proposal: str | None
    tuning: Mapping[str, float]


def stand_in(form: Form, target: Target | sc.SamplingError) -> Target:
    """Return the target, or in place of a broken one another with as many dimensions."""
    if isinstance(target, Target):
        return target
    given = form.query.given
    entry = SAMPLERS.get(given.get("algorithm", ""))
    on_plane = {"aspect", "aspect_1", "start_y"} & given.keys() or (
        entry and entry.takes_axes_in_turn
    )
    return _STAND_IN[2 if on_plane else 1]


def algorithm_choice(form: Form, target: Target, *, optimisers: bool = True) -> str:
    """Offer the algorithms that suit the target, and drop the tuning that a change makes unfit."""
    query = form.query
    allowed = {name: each for name, each in SAMPLERS.items() if optimisers or each.samples}
    offered = {
        name: each.label
        for name, each in allowed.items()
        if target.dimensions > 1 or not each.takes_axes_in_turn
    }
    asked = query.given.get("algorithm", "").strip()
    if asked in allowed.keys() - offered.keys():
        cause = f"{SAMPLERS[asked].label} takes the axes in turn, so it needs a target with two."
        query.refuse("algorithm", sc.SamplingError(cause), next(iter(offered)))
    name = form.choice("algorithm", "Algorithm", offered)

    if not query.from_link and (before := SAMPLERS.get(query.previous.get("algorithm", ""))):
        # Among walks a step size keeps its meaning, and the room should see it kept.
        now = SAMPLERS[name]
        both_propose = before.proposals and now.proposals
        alike = both_propose and before.has_fixed_proposal == now.has_fixed_proposal
        same_space = ("aspect" in query.previous) == (target.dimensions > 1)
        if query.changed("algorithm", "target", "density") and not (alike and same_space):
            query.forget(*TUNING)
        if query.given.get("steps") == str(before.steps_for(target)):
            query.forget("steps")
    return name


def sampler_controls(form: Form, algorithm: str, target: Target) -> SamplerChoice:
    entry = SAMPLERS[algorithm]
    proposal = _proposal(form, algorithm, target) if entry.proposals else None
    kind = entry.proposals[proposal] if proposal else None
    parameters = parameters_of(entry, kind, target.dimensions)
    fitted = settle(entry, kind, target, {})
    # What a link leaves out means what it does in Python, which can depend on what it gives.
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
    form: Form, algorithm: str, target: LineTarget | sc.SamplingError
) -> tuple[str, Values]:
    """For a page with one algorithm and one dimension: return the proposal and its parameters."""
    known = target if isinstance(target, LineTarget) else _STAND_IN[1]
    _, proposal, tuning = sampler_controls(form, algorithm, known)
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
        return form.flag(parameter.name, parameter.label, default=bool(default))
    if parameter.slider:
        return form.slider(parameter, default)
    if parameter.low > 0:
        return form.log_slider(parameter, default, fitted[parameter.name])
    return form.number(parameter, default, step=fitted["scale"] / 4)
