"""What a user should know about a run that did not stop it."""

from collections.abc import Iterator

import numpy as np

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.protocol import Proposal
from sampling_core.run import Record
from sampling_core.targets.density import Target

_NEGLIGIBLE_MASS = 1e-4
_LONG_ENOUGH_TO_MOVE = 100


def cautions(target: Target, proposal: Proposal, record: Record, burn_in: int) -> Iterator[str]:
    """Yield a plain sentence or two for each thing that is amiss."""
    yield from about_the_target(target)
    if isinstance(proposal, FixedProposal):
        yield from about_coverage(target, proposal, _NEGLIGIBLE_MASS)
    yield from about_undefined(record.proposed[np.isnan(record.log_p_proposed)])
    yield from _about_stuck_chains(record, burn_in)


def about_the_target(target: Target) -> Iterator[str]:
    try:
        _ = target.exact
    except SamplingError as error:
        yield str(error)


def about_coverage(target: Target, proposal: FixedProposal, negligible: float) -> Iterator[str]:
    if exact := target.exact_or_none:
        low, high = proposal.support
        missed = float(1 - exact.cdf(high) + exact.cdf(low))
        if missed > negligible:
            yield (
                f"The proposal only covers {low:g} to {high:g}, so the sampler never sees "
                f"{100 * missed:.3g}% of the target. Widen it, or use one without ends."
            )


def about_undefined(undefined: Array) -> Iterator[str]:
    """Report the proposals at which the density had no value."""
    if count := len(undefined):
        low, high = undefined.min(), undefined.max()
        where = f"at {low:.4g}" if low == high else f"between {low:.4g} and {high:.4g}"
        yield (
            f"The density was negative or undefined at {count:,} proposal{'s' * (count > 1)}, "
            f"{where}. It counts as zero there. "
            "If that is intended, set the support to match."
        )


def _about_stuck_chains(record: Record, burn_in: int) -> Iterator[str]:
    # By position, not by verdict: a step too small to change a float is "accepted" too.
    kept = (record.states != record.current)[:, burn_in:, 0]
    stuck = np.flatnonzero(~kept.any(axis=1)) + 1
    if len(stuck) and kept.shape[1] >= _LONG_ENOUGH_TO_MOVE:
        who = f"Chain{'s' * (len(stuck) > 1)} {', '.join(map(str, stuck))}"
        yield (
            f"{who if len(kept) > 1 else 'The chain'} never moved in {kept.shape[1]:,} kept steps. "
            "Try another step size, or a proposal that is more like the target."
        )
