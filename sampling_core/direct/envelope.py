"""The least M for which M·q covers p."""

import math

import numpy as np

from sampling_core.exact.line.survey import survey
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.targets.extent import quartiles
from sampling_core.targets.target import LineTarget

_LARGEST_LOG = 1e7  # beyond it, log p - log q is mostly rounding unless it is large too
# A row for each doubling of the distance, with enough points to catch an oscillation's crests.
_DOUBLINGS = 2.0 ** (np.arange(100)[:, None] + np.arange(48) / 48)
_STILL_RISING = 1e-4  # in log p/q, over one doubling


def least_log_envelope(target: LineTarget, proposal: FixedProposal) -> float:
    """Return the supremum of log p/q, which is infinite if no envelope exists."""

    def log_ratio(x: Array) -> Array:
        """Infinite where q alone is zero; NaN where p is, or where the ratio can't be told."""
        log_p, log_q = target.log_p.over(x), proposal.log_pdf(x)
        with np.errstate(invalid="ignore"):
            ratio = log_p - log_q
            known = (np.abs(log_p) < _LARGEST_LOG) | (np.abs(ratio) > 1e-6 * np.abs(log_p))
        return np.where(known, ratio, np.nan)

    # A ratio without bound grows along one of these paths: outward, or in toward an anchor.
    first, median, third = quartiles(target)
    spread, anchors = third - first, _anchors(target)
    paths = [median + side * spread * _DOUBLINGS / 1024 for side in (-1, 1)]
    for anchor in anchors:
        inward = spread / _DOUBLINGS
        inward = inward[inward[:, -1] > abs(anchor) * 2.0**-40]
        paths += [anchor - inward, anchor + inward]

    highest = -math.inf
    for path in paths:
        crests = np.fmax.reduce(log_ratio(path), axis=1)
        crests = crests[~np.isnan(crests)]
        highest = max(highest, crests.max(initial=-math.inf))
        # A path that leaves the support has not shown where the ratio is heading.
        stays_inside = (target.log_p.over(path[-1:]) > -math.inf).any()
        if highest == math.inf or (stays_inside and _rises_without_bound(crests[:-1])):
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


@cached
def _anchors(target: LineTarget) -> Array:
    """Return the places where p/q may have a pole. A pilot run alone does not look for walls."""
    if not target.pilot:
        return target.survey.anchors
    return survey(target.log_p.over, target.support, target.summit).anchors


def _rises_without_bound(crests: Array) -> bool:
    """Say whether the last crests each set a record, by margins that are not dying away."""
    rises = np.diff(np.maximum.accumulate(crests))[-6:]
    return (
        len(rises) == 6 and rises.min() > _STILL_RISING and rises[3:].sum() > 0.9 * rises[:3].sum()
    )
