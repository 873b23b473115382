"""Check a sampler's proposal and parameters, and fill in the defaults."""

from collections.abc import Mapping

from sampling_core.foundations.errors import SamplingError, look_up, quote, suggest
from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.proposals import block
from sampling_core.proposals.catalogue import FIXED, MOVING, ProposalKind
from sampling_core.proposals.units import PLAIN_UNITS, applies
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.parts.parameters import in_dimensions
from sampling_core.samplers.sampler import Sampler
from sampling_core.targets.space import Bounds
from sampling_core.targets.target import Target

_SIZES = {"step_size", "loc", "scale"}
_EVERY_NAME = {
    *_SIZES,
    block.LOC_Y.name,
    *(each.name for entry in SAMPLERS.values() for each in entry.parameters),
}


def find_proposal(sampler: Sampler, name: str | None, bounds: Bounds) -> ProposalKind | None:
    """Return the named proposal, refusing a pairing that would sample the wrong distribution."""
    if not sampler.proposals:
        return None
    if name is None:
        return next(iter(sampler.proposals.values()))
    if isinstance(name, str) and name not in sampler.proposals:
        if name in MOVING and not sampler.corrects_asymmetry:
            raise SamplingError(
                f"{sampler.label} needs a symmetric proposal, and “{name}” is asymmetric. Use "
                "Metropolis-Hastings (metropolis-hastings), whose Hastings factor corrects for it."
            )
        if name in MOVING:
            raise SamplingError(
                f"The “{name}” proposal follows the chain, and the independence sampler needs one "
                f"that stays put. Use metropolis-hastings, or one of: {', '.join(FIXED)}."
            )
        if name in FIXED:
            raise SamplingError(
                f"The “{name}” proposal stays put and is not symmetric. Use the independence "
                "sampler (independence), the form of Metropolis-Hastings for fixed proposals."
            )
    kind = look_up("proposal", name, sampler.proposals)
    if kind.needs_positive_support and not kind.suits(bounds):
        raise SamplingError(
            f"The “{name}” proposal only reaches positive values, but the target's support begins "
            f"at {min(bounds)[0]:g}. Choose another proposal, or a support that begins at 0 or "
            "above."
        )
    return kind


def parameters_of(
    sampler: Sampler, kind: ProposalKind | None, dimensions: int
) -> tuple[Parameter, ...]:
    if kind:
        return block.parameters_of(kind, dimensions)
    return tuple(
        in_dimensions(each, dimensions) for each in sampler.parameters if applies(each, dimensions)
    )


def settle(
    sampler: Sampler, kind: ProposalKind | None, target: Target, given: Mapping[str, object]
) -> Values:
    """Return a value for each parameter: as given, or else its default."""
    for name in given.keys() - _EVERY_NAME:
        raise SamplingError(
            f"There is no setting called {quote(name)}.{suggest(name, _EVERY_NAME)}"
        )
    parameters = parameters_of(sampler, kind, target.dimensions)
    values = {each.name: each.check(given[each.name]) for each in parameters if each.name in given}
    if kind:
        return block.proposal_values(kind, target, values, one_at_a_time=sampler.takes_axes_in_turn)
    if "step_size" in values:  # it then means the same along every axis
        values = {**PLAIN_UNITS, **values}
    values = {**sampler.fit(target), **values}
    return {each.name: each.check(values.get(each.name, each.default)) for each in parameters}
