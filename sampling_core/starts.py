"""Where each chain begins."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError
from sampling_core.parameters import START
from sampling_core.proposals.protocol import Proposal
from sampling_core.targets.density import Target
from sampling_core.targets.extent import quartiles

_TRIES = 64


def chosen_starts(
    start: float | Sequence[float] | Array, chains: int, target: Target, proposal: Proposal
) -> list[float]:
    """Check a start for all chains, or one for each."""
    values = np.ravel(np.array(start, dtype=object)).tolist()
    if len(values) not in {1, chains}:
        raise SamplingError(
            f"There are {len(values)} starts for {chains} chain{'s' * (chains > 1)}. "
            "Give one number for all, or one for each."
        )
    starts = [START.check(value) for value in values]
    for x in starts:
        _check(x, target, proposal)
    return starts * (chains // len(starts))


def _check(x: float, target: Target, proposal: Proposal) -> None:
    lower, upper = target.support
    log_p = target.log_p.at(x)
    if not math.isfinite(log_p):
        cause = "zero" if log_p == -math.inf else "negative, infinite or undefined"
        outside = "" if lower <= x <= upper else f", outside the support ({lower:g} to {upper:g})"
        raise SamplingError(
            f"The density is {cause} at the start, {x:g}{outside}. Start where it is positive, "
            f"such as {_good_start(target):.12g}, or leave the start empty for a random one."
        )
    if not _usable(np.array([x]), target, proposal)[0]:
        raise SamplingError(
            f"The proposal can never return to the start, {x:g}, so the chain could never leave "
            "it. Start where the proposal has density, or leave the start empty for a random one."
        )


def _good_start(target: Target) -> float:
    """Return a round number near the median, or failing that the highest point."""
    first, median, third = quartiles(target)
    rounded = (float(f"{median:.{digits}f}") for digits in range(13))
    good = (x for x in rounded if first <= x <= third and math.isfinite(target.log_p.at(x)))
    return next(good, target.survey.summit) + 0.0


def random_start(target: Target, proposal: Proposal, generator: np.random.Generator) -> float:
    """Draw from a normal around the median, with sd half the interquartile range.

    That is N(0, 1) for the standard Cauchy. A point where the chain cannot start is redrawn.
    """
    first, median, third = quartiles(target)
    near = median + (third - first) / 2 * generator.standard_normal(_TRIES)
    # Failing those: where the proposal goes, for one that covers little of the target.
    proposed = proposal.quantiles(np.array([median]), generator.uniform(1e-6, 1 - 1e-6, _TRIES))[0]
    candidates = np.concatenate([near, proposed, [first, third, target.survey.summit]])
    usable = candidates[_usable(candidates, target, proposal)]
    if len(usable) == 0:
        raise SamplingError(
            "The proposal never lands where the target has density. Move its location toward "
            f"{median:.6g}, or increase its scale."
        )
    return float(usable[0])


def _usable(x: Array, target: Target, proposal: Proposal) -> NDArray[np.bool_]:
    with np.errstate(all="ignore"):
        return np.isfinite(target.log_p.over(x)) & np.isfinite(proposal.log_q(x, x))
