"""The distribution of a further observation, averaged over the posterior."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from sampling_core.arrays import Array
from sampling_core.bayes.posterior import Posterior
from sampling_core.caching import cached
from sampling_core.errors import SamplingError
from sampling_core.exact.integrals import log_integral
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import counts_in
from sampling_core.notation.tree import Name
from sampling_core.targets.extent import typical_points

_MOST_POINTS = 2000
_MOST_COUNTS = 2000
_SUPPORTS = ((-math.inf, math.inf), (0.0, math.inf), (0.0, 1.0))


class Outcomes(NamedTuple):
    """The values of an observation that are worth drawing."""

    values: Array
    discrete: bool
    log_total: float
    """Of the likelihood over all outcomes. It is 0 unless a constant was left out."""


def predictive(posterior: Posterior, points: Array) -> Array:
    """Return the likelihood at each of `outcomes`, averaged over the rows of `points`."""
    values, _, log_total = outcomes(posterior)
    points = points[:: math.ceil(len(points) / _MOST_POINTS)]
    mean: Array = np.exp(posterior.model.log_likelihoods(values, points) - log_total).mean(axis=0)
    return mean


@cached
def exact_predictive(posterior: Posterior) -> Array | None:
    points = posterior.target.points
    return None if points is None else predictive(posterior, points[:_MOST_POINTS])


@cached
def outcomes(posterior: Posterior) -> Outcomes:
    """Find the outcomes over which the likelihood has the same total, whatever the parameters."""
    model, data = posterior.model, np.array(posterior.observations.values)
    points = typical_points(posterior.target)[:4]
    low, high = np.quantile(data, [0.005, 0.995]) if len(data) > 200 else (data.min(), data.max())
    margin = (high - low) * (0.2 + 2 / len(data)) or 4 * abs(high) or 4
    low, high = low - margin, high + margin

    named_count = Name(model.observed) in counts_in(model.likelihood.tree)
    if not (data % 1).any() and data.min() >= 0:
        for first, last in ((0, _MOST_COUNTS), (1, _MOST_COUNTS), (0, max(data.max(), 1))):
            every = np.arange(first, min(last, _MOST_COUNTS) + 1.0)
            totals = special.logsumexp(model.log_likelihoods(every, points), axis=1)
            if named_count or (
                (np.abs(totals) < 1e-9).all() and not _is_density(posterior, points)
            ):
                top = math.ceil(high) if named_count else min(math.ceil(high), last)
                values = np.unique(np.linspace(max(first, math.floor(low)), top, 400).round())
                return Outcomes(_possible(posterior, values), True, 0.0)

    for lower, upper in _SUPPORTS:
        if lower <= data.min() and data.max() <= upper:
            totals = _log_integrals(posterior, points, (lower, upper))
            if np.isfinite(totals).all() and np.ptp(totals) < 1e-3:
                edges = np.linspace(max(low, lower), min(high, upper), 241)
                middles = _possible(posterior, (edges[1:] + edges[:-1]) / 2)
                return Outcomes(middles, False, float(totals[0]))
    raise SamplingError(
        f"There is no predictive distribution to draw: the likelihood does not add up to 1 over "
        f"{model.observed}. Put back any factor that depends on {model.observed} alone."
    )


def _possible(posterior: Posterior, values: Array) -> Array:
    log = posterior.model.log_likelihoods(values, typical_points(posterior.target)[:256])
    possible = np.isfinite(log).any(axis=0)
    return values[possible] if possible.sum() > 1 else values


def _is_density(posterior: Posterior, points: Array) -> bool:
    """A smooth density, such as a wide normal, sums to 1 over the whole numbers as well."""
    return bool((np.abs(_log_integrals(posterior, points, _SUPPORTS[0])) < 1e-6).all())


def _log_integrals(posterior: Posterior, points: Array, support: tuple[float, float]) -> Array:
    model = posterior.model
    term = log_space.plain(model.likelihood.log)
    function = compiler.on_arrays(term, (model.observed, *model.parameters))
    hints = np.quantile(posterior.observations.values, [0, 0.5, 1]).tolist()

    def total(point: Array) -> float | None:
        def log_density(y: Array) -> Array:
            with np.errstate(all="ignore"):
                values = np.broadcast_to(function(y, *point), y.shape)
            return np.where(values < math.inf, values, np.nan)

        return log_integral(log_density, support, hints)

    return np.array([total(point) for point in points], dtype=float)
