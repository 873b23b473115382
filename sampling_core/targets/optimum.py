"""The highest point of a target, for an optimiser to be measured against."""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.vectors import Vector
from sampling_core.targets.extent import spreads, typical_points
from sampling_core.targets.target import LineTarget, Target

_TIE = 1e-7  # in log density
_BESIDE = 1e-6  # of the spread; if the density drops this near a summit, the summit is a pole


class Optimum(NamedTuple):
    log_p: float
    """Infinite if the density has no upper bound, and NaN if its highest point is not known."""
    point: Vector | None
    """None if several points are as high, or if it is not known."""


def optimum(target: Target) -> Optimum:
    if target.pilot:  # which samples the mass, and does not search for the peak
        return Optimum(math.nan, None)
    # Integrating can turn up a spike that the search for peaks did not.
    spikes = [target.survey.anchors[:, None]] if isinstance(target, LineTarget) else []
    points = np.vstack([target.peaks, typical_points(target), *spikes])
    heights = target.log_density_of_rows(points)
    offsets = _BESIDE * np.diag(spreads(target))
    beside = target.log_density_of_rows(points[0] + np.array([offsets, -offsets]))
    if beside.max(axis=0).min() < heights[0] - 0.05:
        return Optimum(math.inf, None)
    tied = points[heights > heights[0] - _TIE]
    unique = (np.abs(tied - points[0]) < 0.02 * np.array(spreads(target))).all()
    return Optimum(float(heights.max()), target.summit if unique else None)
