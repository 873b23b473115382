"""Densities on the plane whose answers are known by construction, and a judge of exact answers.

Each is the law of (x, y) = offset(u) + slope(u) · v, for independent u and v. The variable v is
integrated by hand, and u on a fine fixed grid. None of the code in sampling_core.exact is used.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import sampling_core as sc
from sampling_core.exact.joint import Joint
from sampling_core.foundations.arrays import Array
from sampling_core.targets.target import Target

TOLERANCE = 1e-3
"""Of Z, of a CDF, of the correlation, and of the standard deviation for a moment."""
_POINTS_TOLERANCE = 0.01
_LEVELS = np.array([0.005, 0.025, 0.25, 0.5, 0.75, 0.975])
_NODES = 30_000


@dataclass(frozen=True)
class Part:
    """One component of a mixture. Each array has a column for each node of u's grid."""

    weights: Array
    offsets: Array
    slopes: Array
    v: Any
    """A frozen SciPy distribution."""

    def mapped(self, matrix: Array, shift: Array) -> "Part":
        offsets = matrix @ self.offsets + shift[:, None]
        return replace(self, offsets=offsets, slopes=matrix @ self.slopes)

    def below(self, direction: Array, limit: float) -> float:
        used = self.weights > 1e-14 * self.weights.max()
        gap, slope = limit - direction @ self.offsets[:, used], direction @ self.slopes[:, used]
        with np.errstate(all="ignore"):
            chance = self.v.cdf(gap / slope)
        chance = np.where(slope == 0, gap > 0, np.where(slope > 0, chance, 1 - chance))
        return float(self.weights[used] @ chance)


@dataclass(frozen=True)
class Known:
    target: Target
    parts: Sequence[Part] = ()
    """Their weights add up to Z. There are none if the density is improper."""
    finite_below: tuple[float, float] = (math.inf, math.inf)
    """For each coordinate, the order from which its moments are not finite."""

    @property
    def normalizer(self) -> float:
        return float(sum(each.weights.sum() for each in self.parts))

    def below(self, direction: Array, limit: float) -> float:
        return sum(each.below(direction, limit) for each in self.parts) / self.normalizer

    @np.errstate(all="ignore")
    def moments(self) -> tuple[Array, Array]:
        """Return the mean and the covariance. Entries mean nothing where they are not finite."""
        mean, covariance = np.zeros(2), np.zeros((2, 2))
        centres = [p.offsets + np.where(p.slopes, p.slopes * p.v.mean(), 0) for p in self.parts]
        for part, centre in zip(self.parts, centres, strict=True):
            mean += centre @ part.weights / self.normalizer
        for part, centre in zip(self.parts, centres, strict=True):
            for each in (
                centre - mean[:, None],
                np.where(part.slopes, part.slopes * part.v.std(), 0),
            ):
                covariance += (each * part.weights) @ each.T / self.normalizer
        return mean, covariance


def grid(lower: float, upper: float, reach: float = 40) -> tuple[Array, Array]:
    """Return the nodes and lengths of a midpoint rule, out to e^reach where it is unbounded."""
    shares = (np.arange(_NODES) + 0.5) / _NODES
    if math.isfinite(upper):
        return lower + (upper - lower) * shares, np.full(_NODES, (upper - lower) / _NODES)
    # Most nodes stay near the middle, where the CDF needs them.
    stretch = math.asinh(reach / 0.5)
    s, steps = (0.5 * f(stretch * (2 * shares - 1)) for f in (np.sinh, np.cosh))
    steps *= 2 * stretch / _NODES
    if math.isfinite(lower):
        return lower + np.exp(s), np.exp(s) * steps
    return np.sinh(s), np.cosh(s) * steps


def part(weights: Array, v: Any, x: Sequence[Any], y: Sequence[Any]) -> Part:
    """Make a part in which x is x[0] + x[1] · v, and likewise y."""
    used = weights > 0
    offsets, slopes = (
        np.array([np.broadcast_to(each, used.shape)[used] for each in pair], dtype=float)
        for pair in zip(x, y, strict=True)
    )
    return Part(weights[used], offsets, slopes, v)


def faults(known: Known) -> Iterator[str]:
    """Yield each thing that is shown as exact and is not so. Declining is no fault."""
    try:
        exact = known.target.exact
    except sc.SamplingError as error:
        if known.parts and "improper" in str(error):
            yield "called improper"
        return
    assert isinstance(exact, Joint)
    if not known.parts:
        yield f"improper, but Z is {exact.normalizer:.6g}"
        return
    if not abs(exact.normalizer / known.normalizer - 1) < TOLERANCE:
        yield f"Z is {exact.normalizer:.6g}, not {known.normalizer:.6g}"
    yield from _of_moments(known, exact)
    for axis, marginal in enumerate(exact.marginals):
        levels = [known.below(np.eye(2)[axis], x) for x in marginal.quantile(_LEVELS)]
        if not (gap := np.abs(levels - _LEVELS).max()) < TOLERANCE:
            yield f"the CDF of coordinate {axis} is off by {gap:.2g}"
    spreads = np.array([each.quartiles[2] - each.quartiles[0] for each in exact.marginals])
    for direction in np.array([[1, 0.7], [1, -0.7]]) / spreads:
        along = exact.points @ direction
        limit = float(np.quantile(along, 0.3))
        if not abs(known.below(direction, limit) - 0.3) < 3 * _POINTS_TOLERANCE:
            yield "the points do not follow the target"


def _of_moments(known: Known, exact: Joint) -> Iterator[str]:
    mean, covariance = known.moments()
    sd = np.sqrt(np.diag(covariance))
    rows = []
    for axis, (marginal, order) in enumerate(zip(exact.marginals, known.finite_below, strict=True)):
        unit = sd[axis] if order > 2 else marginal.quartiles[2] - marginal.quartiles[0]
        rows.append((f"mean {axis}", marginal.mean, mean[axis] if order > 1 else math.nan, unit))
        rows.append((f"sd {axis}", marginal.sd, sd[axis] if order > 2 else math.nan, unit))
    correlation = covariance[0, 1] / sd.prod() if min(known.finite_below) > 2 else math.nan
    for name, given, right, unit in [*rows, ("correlation", exact.correlation, correlation, 1.0)]:
        if given is None or not (math.isfinite(given) or math.isfinite(right)):
            continue
        if not abs(given - right) < TOLERANCE * unit:
            yield f"{name} is {given:.6g}, not {right:.6g}"
