"""Replace many observations by a few weighted values that give the same likelihood.

Each run of sorted observations is replaced by its own Gauss rule, which has the same first seven
moments. For a normal likelihood that is exact. For any other, runs are halved until the log
likelihood agrees with that of all the data, at parameter values in and around the posterior.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array

MOST_VALUES = 128
TOLERANCE = 1e-6  # in the log density, at the posterior's peak
_NODES = 4


class Weighted(NamedTuple):
    values: Array
    weights: Array

    def part(self, first: int, end: int) -> "Weighted":
        return Weighted(self.values[first:end], self.weights[first:end])


class Condensed(NamedTuple):
    data: Weighted
    offset: float
    """The constant to add to the log likelihood of the condensed data."""
    error: float
    """The largest error in the log likelihood. Errors far from the peak count for less."""


class _SortedRun(NamedTuple):
    first: int
    end: int
    rule: Condensed


def distinct(values: tuple[float, ...]) -> Weighted:
    unique, counts = np.unique(values, return_counts=True)
    return Weighted(unique, counts.astype(float))


def thinned(data: Weighted, count: int = 24) -> Weighted:
    """Return some of the values, extremes included, as a first guess."""
    ranks = np.cumsum(data.weights)
    levels = (np.arange(count) + 0.5) / count * ranks[-1]
    values = np.concatenate([data.values[[0, -1]], data.values[np.searchsorted(ranks, levels)]])
    return Weighted(values, np.append([1.0, 1.0], np.full(count, (ranks[-1] - 2) / count)))


def _gauss_rule(data: Weighted) -> Weighted:
    if len(data.values) <= _NODES:
        return data
    # Golub and Welsch (1969): the nodes are the eigenvalues of x in an orthonormal basis.
    middle, half = data.values[[0, -1]].mean(), np.ptp(data.values) / 2
    x = (data.values - middle) / half
    basis = np.linalg.qr(np.sqrt(data.weights)[:, None] * np.vander(x, _NODES, increasing=True))[0]
    nodes, vectors = np.linalg.eigh(basis.T @ (x[:, None] * basis))
    values = np.clip(middle + half * nodes, *data.values[[0, -1]])
    return Weighted(values, np.maximum(data.weights.sum() * vectors[0] ** 2, 1e-300))


def condense(data: Weighted, log_likelihoods: Callable[[Array], Array], depths: Array) -> Condensed:
    """Condense `data`, keeping the log likelihood right at some parameter values, the probes.

    `log_likelihoods` returns a row for each probe and a column for each observed value. `depths`
    says how far each probe's log posterior lies below the highest.
    """
    exact = log_likelihoods(data.values) * data.weights
    peak = int(np.argmin(depths))
    # Where the posterior is e^-40, an error of 1 matters less than one of 1e-6 at the peak.
    leeway = np.minimum(np.exp(np.minimum(depths, 100) / 2), 1 + depths / (10 * TOLERANCE))

    def judged(first: int, end: int) -> _SortedRun:
        rule = _gauss_rule(data.part(first, end))
        with np.errstate(invalid="ignore"):
            lost = exact[:, first:end].sum(axis=1) - log_likelihoods(rule.values) @ rule.weights
            error = np.nan_to_num(np.abs(lost - lost[peak]) / leeway, nan=1e100, posinf=1e100).max()
        return _SortedRun(first, end, Condensed(rule, float(lost[peak]), float(error)))

    def error_of(runs: list[_SortedRun]) -> float:
        return sum(run.rule.error for run in runs)

    # The extremes stay as they are: they decide where a likelihood such as the uniform's is zero.
    last = len(data.values) - 1
    runs = [judged(0, 1), judged(1, last), judged(last, last + 1)]
    while error_of(runs) > TOLERANCE:
        runs.sort(key=lambda run: run.rule.error)
        first, end, _ = runs[-1]
        size = sum(len(run.rule.data.values) for run in runs)
        if end - first <= _NODES or size + _NODES > MOST_VALUES:
            break
        halves = ([judged(first, cut), judged(cut, end)] for cut in _cuts(data.values, first, end))
        better = min(halves, key=error_of)
        runs[-1:] = better
    joined = Weighted(*map(np.concatenate, zip(*(run.rule.data for run in runs), strict=True)))
    return Condensed(joined, sum(run.rule.offset for run in runs), error_of(runs))


def _cuts(values: Array, first: int, end: int) -> list[int]:
    """Return places to cut a run: its middle by rank and by value, and 1/16 from each end."""
    halfway = int(np.searchsorted(values, (values[first] + values[end - 1]) / 2))
    margin = (end - first) // 16
    cuts = {(first + end) // 2, halfway, first + margin, end - margin}
    return sorted(cut for cut in cuts if first < cut < end)
