"""The acceptance rate at stationarity on a normal target in three or more dimensions.

It is an average over quasi-random points, which is repeated with the points shifted at random.
The repeats show how accurate it is, and a rate that is not accurate enough is not given.
"""

import math
from itertools import count, islice

import numpy as np
from scipy import special

from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.proposals.block import Block
from sampling_core.proposals.families import NORMAL, Family
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import RandomWalk, TruncatedNormalWalk

_REPEATS, _MOST_POINTS, _MOST_NUMBERS = 8, 8192, 200_000  # the last two are for each repeat
_LARGEST_ERROR = 4e-4  # a standard error
_LEAST_HITS = 1000  # accepted proposals; with fewer, the repeats can all miss the same rare region


def normal_acceptance(normal: Normal, block: Block, *, one_at_a_time: bool) -> float | None:
    first, dimensions = block.axes[0], len(block.axes)
    if isinstance(first, FixedProposal):
        alphas = _of_fixed(normal, block, first.family)
        if alphas.sum() < _LEAST_HITS:
            return None
    else:
        # A normal has no walls, so a truncated walk is a plain one.
        walks = [each for each in block.axes if isinstance(each, RandomWalk | TruncatedNormalWalk)]
        family = first.family if isinstance(first, RandomWalk) else NORMAL
        jumps = _standard(family, dimensions) * [each.step_size for each in walks]
        if one_at_a_time:
            alphas = chance_of_jump(jumps**2 * np.diag(normal.precision)).mean(axis=-1)
        else:
            alphas = chance_of_jump(np.vecdot(jumps @ normal.precision, jumps))
    rates = alphas.mean(axis=-1)
    is_accurate = rates.std(ddof=1) / math.sqrt(_REPEATS) <= _LARGEST_ERROR
    return float(rates.mean()) if is_accurate else None


def chance_of_jump(squared_lengths: Array) -> Array:
    """Return the mean of α over a normal target, for symmetric jumps of these Mahalanobis lengths.

    A jump of length r has a log density ratio that is N(−r²/2, r²), so the mean is 2Φ(−r/2).
    """
    chances: Array = 2 * special.ndtr(-np.sqrt(squared_lengths) / 2)
    return chances


def _of_fixed(normal: Normal, block: Block, family: Family) -> Array:
    """Return, for each proposed y, the mean of α over the draws x of the same repeat."""
    dimensions = len(block.axes)
    fixed = [each for each in block.axes if isinstance(each, FixedProposal)]
    loc, scale = np.transpose([(each.loc, each.scale) for each in fixed])
    x = normal.mean + _standard(NORMAL, dimensions) @ np.linalg.cholesky(normal.covariance).T
    y = loc + scale * _standard(family, dimensions)

    def log_weight(points: Array) -> Array:
        log_p = -np.vecdot((points - normal.mean) @ normal.precision, points - normal.mean) / 2
        log_q: Array = family.log_pdf.over((points - loc) / scale).sum(axis=-1)
        weights: Array = log_p - log_q
        return weights

    alphas = []
    for here, there in zip(np.sort(log_weight(x)), log_weight(y), strict=True):
        # α is 1 from each x of lower weight, and the ratio of the weights from each of the others.
        lower = np.searchsorted(here, there)
        log_sums = np.append(np.logaddexp.accumulate(-here[::-1])[::-1], -np.inf)
        alphas.append((lower + np.exp(there + log_sums[lower])) / len(here))
    return np.array(alphas)


@cached
def _standard(family: Family, dimensions: int) -> Array:
    """Return quasi-random draws from a family, of shape (repeats, points, dimensions).

    Their levels are Richtmyer's sequence: the multiples of the square roots of the primes.
    """
    primes = (n for n in count(2) if all(n % k for k in range(2, math.isqrt(n) + 1)))
    strides = np.sqrt(list(islice(primes, dimensions)))
    multiples = np.arange(min(_MOST_POINTS, _MOST_NUMBERS // dimensions))[:, None] * strides
    shifts = np.random.default_rng(0).random((_REPEATS, 1, dimensions))
    return family.quantile((multiples + shifts) % 1)
