"""Whether a row that misses 1 does so only because its numbers were rounded."""

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.arrays import Array

EXACT = 1e-9
_MOST_ROUNDING = 0.03
_HALF = 0.499  # of the last place; just under, so that 0.50 0.49 is refused


def sums_to_one(values: Array, places: Array) -> NDArray[np.bool_]:
    """Say of each row whether it sums to 1, allowing for the rounding of its entries.

    `places` holds each entry's number of decimal places, which is infinite for an exact entry.
    """
    miss = values.sum(axis=1) - 1
    is_written = np.isfinite(places)
    places = np.where(is_written, places, 0)
    # A zero that was written as 0.00 may have been rounded down, but not up.
    may_be_off = (values > 0) | (places >= 2) & (miss[:, None] < 0)

    longest = places.max(axis=1)
    to_decimals = np.where(longest >= 2, may_be_off.sum(axis=1) * 10.0**-longest, 0)
    to_digits = _to_significant_digits(values, places, is_written & (values > 0))
    allowed = np.minimum(_HALF * np.maximum(to_decimals, to_digits), _MOST_ROUNDING)
    near: NDArray[np.bool_] = np.abs(miss) <= np.maximum(allowed, EXACT)
    return near


def _to_significant_digits(values: Array, places: Array, counts: NDArray[np.bool_]) -> Array:
    """Return each row's total rounding unit, if the entries were rounded to significant digits.

    R gives a column the decimals that its smallest entry needs, and %g drops trailing zeros. So an
    entry such as 0.25, or one shorter than others in its column, stands for as many significant
    digits as the other entries show.
    """
    zeros = -np.floor(np.log10(np.where(counts, values, 1))) - 1  # after the point
    digits = np.where(counts, places - zeros, 0)
    sets_the_width = counts & (places == np.where(counts, places, 0).max(axis=0))
    fewest = np.where(sets_the_width, digits, np.inf).min(axis=0)
    shown = max(2.0, fewest[np.isfinite(fewest)].max(initial=0))

    is_round = (places <= 2) & (np.abs(values * 20 - np.round(values * 20)) < EXACT)
    implied = np.where(
        is_round | ~sets_the_width, np.maximum(places, shown + np.maximum(zeros, 0)), places
    )
    total = np.where(counts, 10.0**-implied, 0).sum(axis=1)
    return np.where((digits >= 2).any(axis=1) & (places >= 2).any(axis=1), total, 0)
