"""Every algorithm by name, with the proposals it can use."""

from collections.abc import Mapping
from dataclasses import dataclass

from sampling_core.errors import SamplingError, look_up
from sampling_core.proposals.catalogue import FIXED, MOVING, ProposalKind
from sampling_core.samplers import metropolis, metropolis_hastings
from sampling_core.samplers.records import Step


@dataclass(frozen=True)
class Algorithm:
    label: str
    step: Step
    proposals: Mapping[str, ProposalKind]
    """The first is the default."""
    corrects_asymmetry: bool


ALGORITHMS = {
    "metropolis": Algorithm(
        "Metropolis",
        metropolis.step,
        {name: kind for name, kind in MOVING.items() if kind.symmetric},
        corrects_asymmetry=False,
    ),
    "metropolis-hastings": Algorithm(
        "Metropolis-Hastings", metropolis_hastings.step, MOVING, corrects_asymmetry=True
    ),
    "independence": Algorithm(
        "Independence sampler", metropolis_hastings.step, FIXED, corrects_asymmetry=True
    ),
}


def find_proposal(
    algorithm: Algorithm, name: str | None, support: tuple[float, float]
) -> ProposalKind:
    """Return the named proposal, refusing a pairing that would sample the wrong distribution."""
    if name is None:
        return next(iter(algorithm.proposals.values()))
    if isinstance(name, str) and name not in algorithm.proposals:
        if name in MOVING and not algorithm.corrects_asymmetry:
            raise SamplingError(
                f"{algorithm.label} needs a symmetric proposal, and “{name}” is asymmetric. Use "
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
    kind = look_up("proposal", name, algorithm.proposals)
    if kind.needs_positive_support and not kind.suits(support):
        raise SamplingError(
            f"The “{name}” proposal only reaches positive values, but the target's support begins "
            f"at {support[0]:g}. Choose another proposal, or a support that begins at 0 or above."
        )
    return kind
