"""The exact answers for a target in two or more dimensions."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from sampling_core.exact.line.answers import Exact, solve
from sampling_core.exact.line.survey import Survey
from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached

_POINTS, _STRATA = 2**15, 2**13


@dataclass(frozen=True, eq=False)
class Joint:
    """Moments follow `Exact`: NaN if undefined, infinite if infinite, None if not known."""

    log_normalizer: float
    marginals: tuple[Exact, ...]
    correlation: float | None
    """Of the first two coordinates."""
    points: Array = field(repr=False)
    """Rows that are spread like the target. The first few are too, so they can be used alone."""

    @property
    def normalizer(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_normalizer))

    @property
    def mean(self) -> tuple[float | None, ...]:
        return tuple(each.mean for each in self.marginals)

    @property
    def sd(self) -> tuple[float | None, ...]:
        return tuple(each.sd for each in self.marginals)


@cached
def even_points(dimensions: int) -> Array:
    """Return quasi-random rows in the unit cube: a point's coordinates, then a proposal's.

    They are Roberts' R-sequence, the multiples of the powers of a generalised golden ratio. In
    many dimensions those powers are nearly equal, and the columns are then far from independent.
    """
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (2 * dimensions + 1))
    strides = ratio ** -np.arange(1.0, 2 * dimensions + 1)
    points: Array = (0.5 + np.arange(1, _POINTS + 1)[:, None] * strides) % 1
    return points


def of_normal(normal: Normal) -> Joint:
    sd = np.sqrt(np.diag(normal.covariance))
    factor = np.linalg.cholesky(normal.covariance)
    standard = _standard_normal_points if normal.has_released_draws else _stratified_normal_points
    return Joint(
        normal.log_normalizer,
        # Rounded, so that equal marginals are worked out once.
        tuple(map(_normal_marginal, normal.mean.tolist(), (float(f"{each:.13g}") for each in sd))),
        float(normal.covariance[0, 1] / (sd[0] * sd[1])) + 0.0,
        normal.mean + standard(len(sd)) @ factor.T,
    )


@cached
def _standard_normal_points(dimensions: int) -> Array:
    return special.ndtri(even_points(dimensions)[:, :dimensions])


@cached
def _stratified_normal_points(dimensions: int) -> Array:
    """Return a Latin hypercube: each column holds the same quantiles, in an order of its own."""
    column = special.ndtri((np.arange(_STRATA) + 0.5) / _STRATA)[:, None]
    return np.random.default_rng(0).permuted(np.tile(column, dimensions), axis=0)


@cached
def _normal_marginal(mean: float, sd: float) -> Exact:
    def log_p(x: Array) -> Array:
        return -(((x - mean) / sd) ** 2) / 2

    return solve(log_p, (-math.inf, math.inf), Survey(np.array([mean]), mean))
