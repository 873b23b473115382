"""Notice a function that returns the density itself, where its log is wanted."""

import math
from collections.abc import Callable

import numpy as np

from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.python.faults import at_point
from sampling_core.targets.space import Space

_DISTANCES = (1e1, 1e3, 1e6, 1e12, 1e30)
_SHARES = (1e-12, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-12)  # of the way across a bounded support


def check_is_log(log_p: Callable[[Vector], float], space: Space) -> None:
    """Refuse a function that levels off at 0 far out, as a density does and its log cannot."""
    lower, upper = np.transpose(space.bounds)
    with np.errstate(invalid="ignore"):
        centre = np.where(np.isfinite(lower + upper), (lower + upper) / 2, np.clip(0, lower, upper))
    uneven = np.sqrt(np.arange(1, len(centre) + 1))  # a diagonal might run along a ridge
    for side in (1, -1):
        way = np.where(upper == math.inf, 1, 0) if side > 0 else np.where(lower == -math.inf, -1, 0)
        if not way.any():
            continue
        for distance in _DISTANCES:
            x = tuple((centre + distance * uneven * way).tolist())
            if not (value := _tried(log_p, x)) >= 0:  # a true log density gets no farther
                break
        if 0 <= value < 1e-20:
            raise SamplingError(
                f"log_p levels off at 0, even {at_point(x, space)}, so the density would be flat "
                "for ever. If the function returns the density itself, return its log instead. "
                "Where the density is zero, return -math.inf, not 0, or give support=."
            )


def about_missing_log(log_p: Callable[[Vector], float], space: Space) -> tuple[str, ...]:
    """On a bounded support any function is a valid log density, so this can only warn."""
    lower, upper = np.transpose(space.bounds)
    if not np.isfinite([lower, upper]).all():
        return ()
    first, *inside, last = (
        _tried(log_p, tuple((lower + share * (upper - lower)).tolist())) for share in _SHARES
    )
    if all(each >= 0 for each in (first, *inside, last)) and max(first, last) < 1e-3 * max(inside):
        return (
            "log_p is positive inside the support and falls to 0 at its ends, as a density does. "
            "It was taken as the log of the density. If it is the density itself, return its log.",
        )
    return ()


def _tried(log_p: Callable[[Vector], float], x: Vector) -> float:
    """A failure at these points proves nothing. One that matters is met again in sampling."""
    try:
        return log_p(x)
    except Exception:
        return math.nan
