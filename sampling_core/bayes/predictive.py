"""The distribution of a further observation, averaged over the posterior."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from sampling_core.bayes.posterior import Posterior
from sampling_core.exact.line.integrals import log_integral
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import counts_in
from sampling_core.notation.tree import Apply, Name, walk
from sampling_core.targets.extent import typical_points

_MOST_POINTS = 2000
_MOST_COUNTS = 300_000
_SHOWN = 0.97
_SUPPORTS = ((-math.inf, math.inf), (0.0, math.inf), (0.0, 1.0))


class Outcomes(NamedTuple):
    """The values of an observation that are worth drawing."""

    values: Array
    discrete: bool
    log_total: float
    """The log of the likelihood's total over all outcomes: 0 unless a constant was left out."""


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
    """Choose the values to draw: the data's range, widened to hold most of the predictive."""
    data, points = np.array(posterior.observations.values), typical_points(posterior.target)[:64]
    (lower, upper), discrete, log_total = _sample_space(posterior, data, points[:4])
    low, high = np.quantile(data, [0.005, 0.995]) if len(data) > 200 else (data.min(), data.max())
    margin = 0.2 * (high - low) or 0.2 * abs(high) or 1
    for reach in margin * 1.5 ** np.arange(40):
        edges = np.linspace(max(low - reach, lower), min(high + reach, upper), 401)
        values = np.unique(edges.round()) if discrete else (edges[1:] + edges[:-1]) / 2
        heights = np.exp(posterior.model.log_likelihoods(values, points) - log_total).mean(axis=0)
        if len(values) > 1 and heights @ np.gradient(values) > _SHOWN:
            break
    return Outcomes(_possible(posterior, values), discrete, log_total)


def _sample_space(
    posterior: Posterior, data: Array, points: Array
) -> tuple[tuple[float, float], bool, float]:
    """Find the outcomes over which the likelihood has the same total, whatever the parameters."""
    model = posterior.model
    if Name(model.observed) in counts_in(model.likelihood.tree):
        return (0, math.inf), True, 0.0
    if not (data % 1).any() and 0 <= data.min() <= data.max() < _MOST_COUNTS:
        far = min(2000 + 200 * data.max(), _MOST_COUNTS)
        for first, last in ((0, far), (1, far), (0, max(data.max(), 1))):
            totals = special.logsumexp(
                model.log_likelihoods(np.arange(first, last + 1.0), points), axis=1
            )
            if (np.abs(totals) < 1e-7).all() and not _is_density(posterior, points):
                return (first, last), True, 0.0
    for support in _SUPPORTS:
        if support[0] <= data.min() and data.max() <= support[1]:
            totals = _log_integrals(posterior, points, support)
            if np.isfinite(totals).all() and np.ptp(totals) < 1e-3:
                return support, False, float(totals[0])
    raise SamplingError(
        "There is no predictive distribution to draw: the likelihood does not add up to 1 over "
        f"{model.observed}. Put back any factor that depends on {model.observed} alone."
    )


def _possible(posterior: Posterior, values: Array) -> Array:
    log = posterior.model.log_likelihoods(values, typical_points(posterior.target)[:256])
    possible = np.isfinite(log).any(axis=0)
    return values[possible] if possible.sum() > 1 else values


def _is_density(posterior: Posterior, points: Array) -> bool:
    """Say whether the likelihood integrates to 1, and so is a density and not a mass function.

    Its sum cannot tell: a smooth density, such as a wide normal, sums to 1 over the integers too.
    """
    used = {part.name for part in walk(posterior.model.likelihood.tree) if isinstance(part, Apply)}
    if used & {"factorial", "choose"}:
        return False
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
