"""One coordinate's marginal distribution, from the mesh's sums over the other coordinate."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from sampling_core.exact import panels
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import Table
from sampling_core.foundations.arrays import Array

ORDER = 5
_BLOCK = 2.0**6
_MOST_EXTRAPOLATED = 1e-3


@dataclass(frozen=True, eq=False)
class Marginal(Exact):
    """Within each panel, the density is the polynomial through its values at the nodes."""

    nodes: Array = field(repr=False)
    weights: Array = field(repr=False)
    """The mass that each node stands for."""
    reach: Array = field(repr=False)
    """The lowest and the highest place that the mesh looked at."""

    def _moment_on_each_side(self, centre: float, power: int) -> tuple[float, float] | None:
        terms = self.weights * np.abs(self.nodes - centre) ** power
        below, above = tail_remainders(self.nodes, terms, self.support, self.reach)
        if math.isnan(below + above):
            return None
        is_below = self.nodes < centre
        return float(terms[is_below].sum()) + below, float(terms[~is_below].sum()) + above


def marginal_from(
    edges: Array, weights: Array, support: tuple[float, float], reach: Array
) -> Marginal:
    nodes, lengths = panels.nodes_and_weights(edges[:-1], edges[1:], ORDER)
    masses = weights.reshape(nodes.shape)
    basis = legendre.legvander(legendre.leggauss(ORDER)[0], ORDER - 1)
    coefficients = np.linalg.solve(basis, (masses / np.maximum(lengths, 1e-300)).T)

    def log_p(x: Array) -> Array:
        panel = np.clip(np.searchsorted(edges, x) - 1, 0, len(edges) - 2)
        within = np.clip(2 * (x - edges[panel]) / (edges[panel + 1] - edges[panel]) - 1, -1, 1)
        density = legendre.legval(within, coefficients[:, panel], tensor=False)
        with np.errstate(divide="ignore"):
            return np.log(np.where((edges[0] <= x) & (x <= edges[-1]), np.maximum(density, 0), 0))

    table = Table(log_p, 0.0, edges, masses.sum(axis=1), np.zeros(len(masses)), (0.0, 0.0))
    return Marginal(table, support, np.empty(0), nodes.ravel(), weights, reach)


def tail_remainders(
    nodes: Array, amounts: Array, support: tuple[float, float], reach: Array
) -> tuple[float, float]:
    """Extrapolate `amounts` past each end of the mesh: inf if they diverge, NaN if unclear."""

    def remainder(bound: float, end: float) -> float:
        if math.isfinite(bound):
            return 0.0
        last, outer, inner = (
            float(amounts[(_BLOCK ** -(n + 1) < nodes / end) & (nodes / end <= _BLOCK**-n)].sum())
            for n in range(3)
        )
        if last + outer < 1e-9 * amounts.sum():
            return 0.0
        # The last block is not compared: the mesh's end along the other axis cuts into it.
        if outer >= 0.8 * inner:
            return math.inf
        rest = max(last, outer * outer / inner) * outer / (inner - outer)
        return rest if rest < _MOST_EXTRAPOLATED * amounts.sum() else math.nan

    return remainder(support[0], reach[0]), remainder(support[1], reach[1])


@dataclass(frozen=True, eq=False)
class WithMoments(Exact):
    """A marginal whose mean and standard deviation were computed separately from its table."""

    moments: tuple[float | None, float | None]

    @cached_property
    def mean(self) -> float | None:
        return self.moments[0]

    @cached_property
    def sd(self) -> float | None:
        return self.moments[1]
