"""What lies beyond the last place at which a marginal density is known."""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array

_NEGLIGIBLE = 1e-8
MOST_EXTRAPOLATED = 2e-4
_FLAT = 2e-4  # a power of the distance; a smaller one cannot be told from 0
_ROUNDING_BEGINS = math.log(1e12)


class Tail(NamedTuple):
    """A marginal density toward one end of its support.

    It is tabulated against depth, which is the log of the distance from the centre or, toward a
    finite bound, minus the log of the distance to that bound.
    """

    depths: Array
    """In increasing order."""
    log_amounts: Array
    """The log of the mass for each unit of depth."""
    log_scale: float
    """The depth at which a constant of the formula could still cut the tail off."""

    def remainder(self, power: int, log_total: float) -> float:
        """Return the part of ∫ distance^power p past the last depth, as a share of exp(log_total).

        It is infinite if the tail is a power law that diverges, and NaN if it is unclear.
        """
        if len(self.depths) < 3:
            return math.nan
        logs = np.maximum(self.log_amounts, -1e300) + power * self.depths - log_total
        end, span = self.depths[-1], self.depths[-1] - self.depths[0]
        step = min(span / 4, 4.0)
        first, middle, last = np.interp(end - step * np.array([2, 1, 0]), self.depths, logs)
        earlier, slope = (middle - first) / step, (last - middle) / step
        if last < math.log(_NEGLIGIBLE) - 10 * (slope > -0.05):
            return 0.0
        if slope < -_FLAT:
            rest = math.exp(min(last, 0)) / -slope
            # A steady power law may be extrapolated for more of a moment than of the mass, because
            # extrapolated mass would be missing from the CDF.
            is_steady = rest * abs(earlier - slope) < 1e-5 * slope**2 and end > self.log_scale + 10
            return rest if rest < (0.2 if is_steady and power else MOST_EXTRAPOLATED) else math.nan
        # A log-normal tail also rises for a long way before it falls, but it bends as it rises. A
        # tail that a constant of the formula may yet cut off is not called divergent either.
        if span < 5 or end + 4 < self.log_scale or earlier - slope > _FLAT * max(1, span / 12) ** 2:
            return math.nan
        # Far out, x + 3 rounds to x, which can flatten a tail that was falling until then.
        before = np.interp(self.depths[0] + _ROUNDING_BEGINS - np.array([4, 0]), self.depths, logs)
        return math.inf if before[1] - before[0] > -1 else math.nan
