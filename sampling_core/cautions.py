"""What a user should know about a run that did not stop it."""

from collections.abc import Iterator

import numpy as np

from sampling_core.errors import SamplingError
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.protocol import Proposal
from sampling_core.run import Record
from sampling_core.targets.density import Target

_NEGLIGIBLE_MASS = 1e-4
_LONG_ENOUGH_TO_MOVE = 100


def cautions(target: Target, proposal: Proposal, record: Record, burn_in: int) -> Iterator[str]:
    """Yield a plain sentence or two for each thing that is amiss."""
    try:
        exact = target.exact
    except SamplingError as error:
        yield str(error)
    else:
        if isinstance(proposal, FixedProposal):
            low, high = proposal.quantiles(np.zeros(1), np.array([0.0, 1.0]))[0]
            missed = float(1 - exact.cdf(high) + exact.cdf(low))
            if missed > _NEGLIGIBLE_MASS:
                yield (
                    f"The proposal only covers {low:g} to {high:g}, so the chain never sees "
                    f"{100 * missed:.3g}% of the target. Widen it, or use one without ends."
                )

    undefined = record.proposed[np.isnan(record.log_p_proposed)]
    if count := len(undefined):
        low, high = undefined.min(), undefined.max()
        where = f"at {low:.4g}" if low == high else f"between {low:.4g} and {high:.4g}"
        yield (
            f"The density was negative or undefined at {count:,} proposal{'s' * (count > 1)}, "
            f"{where}. It counts as zero there, so they were rejected. "
            "If that is intended, set the support to match."
        )

    # By position, not by verdict: a step too small to change a float is "accepted" too.
    kept = (record.states != record.current)[:, burn_in:, 0]
    stuck = np.flatnonzero(~kept.any(axis=1)) + 1
    if len(stuck) and kept.shape[1] >= _LONG_ENOUGH_TO_MOVE:
        who = f"Chain{'s' * (len(stuck) > 1)} {', '.join(map(str, stuck))}"
        yield (
            f"{who if len(kept) > 1 else 'The chain'} never moved in {kept.shape[1]:,} kept steps. "
            "Try another step size, or a proposal that is more like the target."
        )
