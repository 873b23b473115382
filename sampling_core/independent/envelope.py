"""The least M for which M·q covers p."""

import math

import numpy as np

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError
from sampling_core.exact.survey import survey
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.targets.density import Target
from sampling_core.targets.extent import quartiles

_LARGEST_LOG = 1e7  # beyond it, log p - log q is mostly rounding
_DOUBLINGS = 2.0 ** np.arange(100)
_STILL_RISING = 1e-4  # in log p/q, over the last two doublings


def least_log_envelope(target: Target, proposal: FixedProposal) -> float:
    """Return the supremum of log p/q, which is infinite if no envelope exists."""

    def log_ratio(x: Array) -> Array:
        """Infinite where q alone is zero; NaN where p is, or where the ratio can't be told."""
        log_p, log_q = target.log_p.over(x), proposal.log_pdf(x)
        with np.errstate(invalid="ignore"):
            ratio = log_p - log_q
        known = (np.abs(log_p) < _LARGEST_LOG) & ((np.abs(log_q) < _LARGEST_LOG) | (ratio > 1e3))
        return np.where(known, ratio, np.nan)

    # A ratio without bound grows along one of these paths: outward, or in toward an anchor.
    first, median, third = quartiles(target)
    spread, anchors = third - first, target.survey.anchors
    paths = [median + side * spread * _DOUBLINGS / 1024 for side in (-1, 1)]
    for anchor in anchors:
        inward = spread / _DOUBLINGS
        inward = inward[inward > abs(anchor) * 2.0**-40]
        paths += [anchor - inward, anchor + inward]

    highest = -math.inf
    for path in paths:
        values = log_ratio(path)
        # A path that leaves the support has not shown where the ratio is heading.
        cut_short = len(path) == 0 or not target.log_p.over(path[-1:])[0] > -math.inf
        values = values[~np.isnan(values)]
        highest = max(highest, values.max(initial=-math.inf))
        if highest == math.inf:
            return math.inf
        if not cut_short and len(values) > 2 and values[-1] - values[-3] > _STILL_RISING:
            return math.inf

    def finite_ratio(x: Array) -> Array:
        nonlocal highest
        values = log_ratio(x)
        highest = np.fmax.reduce(values, axis=None, initial=highest)
        return np.where(values < math.inf, values, np.nan)

    try:
        survey(finite_ratio, target.support, [proposal.loc, *anchors])
    except SamplingError:  # q is nowhere positive where p is
        return math.inf
    return float(highest)
