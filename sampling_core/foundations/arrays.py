"""The array types used throughout."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sampling_core.foundations.errors import SamplingError, quote

Array = NDArray[np.float64]
ArrayFunction = Callable[[Array], Array]


def as_array(given: ArrayLike) -> Array:
    """Return a user's number or numbers as floats."""
    try:
        return np.asarray(given, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise SamplingError(f"Numbers were expected, not {quote(given)}.") from None
