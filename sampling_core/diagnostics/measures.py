"""ArviZ's measures of convergence, with the cases that it leaves open filled in.

Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), Bayesian Analysis 16, 667-718.
"""

import math
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from sampling_core.foundations.arrays import Array, as_array
from sampling_core.foundations.errors import SamplingError

FEWEST_DRAWS = 4


@cache
def _arviz() -> Any:
    # Imported on first use: it takes half a second, and the first picture does not need it.
    return import_module("arviz_stats.base").array_stats


def _checked(draws: ArrayLike) -> Array:
    values = np.atleast_2d(as_array(draws))
    if values.ndim == 3 and values.shape[2] == 1:
        values = values[..., 0]
    if values.ndim != 2 or values.shape[1] < FEWEST_DRAWS or not values.size:
        raise SamplingError(
            f"Diagnostics need an array of shape (chains, draws) with at least {FEWEST_DRAWS} "
            f"draws, not {values.shape}. For one coordinate of a run, use run.draws[:, :, 0]."
        )
    if not np.isfinite(values).all():
        raise SamplingError("The draws hold a NaN or an infinity. Diagnostics need finite numbers.")
    return values


def _never_moved(values: Array) -> bool:
    return not np.ptp(values, axis=1).any()


def ranks(values: Array) -> Array:
    """Return each value's rank among all of them, from 1. Ties share their mean rank."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    shared: Array = (np.cumsum(counts) - (counts - 1) / 2)[which]
    return shared.reshape(values.shape)


def rhat(draws: ArrayLike) -> float:
    """Return the rank-normalised split R-hat. One chain is compared with itself, half with half.

    It is infinite for chains that never moved.
    """
    values = _checked(draws)
    half = values.shape[1] // 2
    halves = np.vstack([values[:, :half], values[:, -half:]])
    if _never_moved(halves):
        return math.inf
    # Split and ranked here, because ArviZ will not split a single chain.
    results = []
    for each in (halves, np.abs(halves - np.median(halves))):
        scores = special.ndtri((ranks(each) - 3 / 8) / (each.size + 1 / 4))
        if not _never_moved(scores):
            results.append(float(_arviz().rhat(scores, method="identity")))
    return max(results)


def _ess(draws: ArrayLike, method: str) -> float:
    values = _checked(draws)
    if _never_moved(values):
        return 0.0
    if method == "mean":  # ArviZ takes a range below 1e-15 for a constant
        values = (values - np.median(values)) / np.ptp(values)
    return float(_arviz().ess(values, method=method))


def ess_bulk(draws: ArrayLike) -> float:
    """Return the effective sample size of the centre, over all chains together.

    Chains that disagree get a small one, not the sum of their own. Chains that never moved get 0.
    """
    return _ess(draws, "bulk")


def ess_tail(draws: ArrayLike) -> float:
    """Return the smaller effective sample size of the 5% and 95% quantiles."""
    values = _checked(draws)
    # ArviZ counts a tail that every draw is in, as when a chain stuck there, as perfectly mixed.
    tails = (values <= np.quantile(values, level) for level in (0.05, 0.95))
    return min(
        ess_mean(each) if each.mean() < 1 else ess_mean(values < values.max()) for each in tails
    )


def ess_mean(draws: ArrayLike) -> float:
    return _ess(draws, "mean")


def mcse_mean(draws: ArrayLike) -> float:
    values = _checked(draws)
    return float(values.std(ddof=1)) / math.sqrt(size) if (size := ess_mean(values)) else math.nan


def mcse_quantile(draws: ArrayLike, level: float) -> float:
    values = _checked(draws)
    if _never_moved(values):
        return math.nan
    return float(_arviz().mcse(values, method="quantile", prob=level))


def autocorrelation(values: Array, lags: int) -> Array:
    """Return a row for each chain, from lag 0. A chain that never moved stays at 1."""
    with np.errstate(all="ignore"):
        found: Array = _arviz().autocorr(values)[:, : lags + 1]
    return np.where(np.ptp(values, axis=1, keepdims=True) > 0, found, 1.0)
