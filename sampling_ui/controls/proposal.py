"""Choosing a proposal, and its size."""

import math

import sampling_core as sc
from sampling_core.proposals.catalogue import SCIPY_DEFAULTS, ProposalKind
from sampling_core.algorithms.catalogue import ALGORITHMS, find_proposal
from sampling_ui.controls.form import Form

FITTED = ("loc", "scale")
"""The settings whose defaults are fitted to the target, and so are reset along with it."""


def proposal_controls(
    form: Form, algorithm: str, target: sc.Target | sc.SamplingError
) -> tuple[str, dict[str, float]]:
    """Return the proposal's name and its parameters."""
    known = target if isinstance(target, sc.Target) else None
    name = _proposal(form, algorithm, known)
    return name, _tuning(form, ALGORITHMS[algorithm].proposals[name], known)


def _proposal(form: Form, algorithm: str, target: sc.Target | None) -> str:
    """Offer the proposals that make sense for this algorithm and target."""
    entry = ALGORITHMS[algorithm]
    support = target.support if target else (0.0, math.inf)
    offered = {name: kind.label for name, kind in entry.proposals.items() if kind.suits(support)}
    if asked := form.query.given.get("proposal", "").strip():
        try:
            # A link may ask for one that is valid, though not worth offering.
            kind = find_proposal(entry, asked, support)
            if form.query.from_link or asked == form.query.previous.get("proposal"):
                offered[asked] = kind.label
        except sc.SamplingError as error:
            form.query.refuse("proposal", error, next(iter(offered)))
    return form.choice("proposal", "Proposal", offered, resets=FITTED)


def _tuning(form: Form, kind: ProposalKind, target: sc.Target | None) -> dict[str, float]:
    fitted = kind.fit(target) if target else {"step_size": 1.0, "loc": 0.0, "scale": 1.0}
    # Half a location and scale means what it does in Python: the other half is SciPy's default.
    half_given = sum(name in form.query.given for name in FITTED) == 1
    defaults = {**fitted, **SCIPY_DEFAULTS} if half_given else fitted
    return {
        each.name: form.log_slider(each, defaults[each.name])
        if each.low > 0
        else form.number(each, defaults[each.name], step=fitted["scale"] / 4)
        for each in reversed(kind.parameters)  # the slider first
    }
