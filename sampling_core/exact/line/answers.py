"""The exact answers that estimates are shown beside."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special
from scipy.optimize import elementwise

from sampling_core.exact import panels
from sampling_core.exact.line.quadrature import ORDER, Table, lost_to_rounding, remainders, tabulate
from sampling_core.exact.line.survey import Survey
from sampling_core.exact.line.window import WINDOW_LEVELS, find_window
from sampling_core.foundations.arrays import Array, ArrayFunction, as_array
from sampling_core.foundations.errors import SamplingError

_TRUSTED_MOMENT_ERROR = 1e-3
_USUAL_LEVELS = ([0.25, 0.5, 0.75], WINDOW_LEVELS, special.ndtr(np.linspace(-5.2, 5.2, 41)))


@dataclass(frozen=True, eq=False)
class Exact:
    """A target's distribution, by quadrature.

    A moment is NaN if it is undefined (the Cauchy's mean), infinite if it is infinite (the sd of
    Student's t with 2 degrees of freedom), and None if quadrature cannot tell.
    """

    table: Table = field(repr=False)
    support: tuple[float, float]
    anchors: Array = field(repr=False)

    @property
    def log_normalizer(self) -> float:
        """log Z, where Z is the integral of the density as typed."""
        return self.table.log_normalizer

    @property
    def normalizer(self) -> float:
        """Z. It can underflow or overflow where `log_normalizer` does not."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_normalizer))

    def pdf(self, x: ArrayLike) -> Array:
        """Return the normalised density at `x`."""
        return self.table.pdf(as_array(x))[()]

    def cdf(self, x: ArrayLike) -> Array:
        """Return P(X ≤ x)."""
        edges, masses = self.table.edges, self.table.masses
        points = as_array(x)
        within = np.clip(points, edges[0], edges[-1])
        panel = np.minimum(np.searchsorted(edges, within, side="right") - 1, len(masses) - 1)
        part = panels.integrate(self.table.pdf, edges[panel], within, ORDER)
        if (at_pole := np.isin(panel, self._anchor_panels)).any():
            part = np.where(at_pole, self._part_by_power_law(panel, within), part)
        below = np.minimum(self._cumulative[panel] + np.minimum(part, masses[panel]), 1.0)
        lower, upper = self.support
        return np.where(points <= lower, 0.0, np.where(points >= upper, 1.0, below))[()]

    def quantile(self, level: ArrayLike) -> Array:
        """Return the x at which the CDF reaches `level`."""
        levels = as_array(level)
        if not np.all((levels >= 0) & (levels <= 1)):
            raise SamplingError("A quantile's level must be a probability, from 0 to 1.")
        edges = self.table.edges
        panel = np.clip(np.searchsorted(self._cumulative, levels) - 1, 0, len(edges) - 2)

        def excess(x: Array, /, *wanted: Array, **_: object) -> Array:
            return self.cdf(x) - wanted[0]

        found = elementwise.find_root(
            excess,
            (edges[panel], edges[panel + 1]),
            args=(levels,),
            tolerances={"fatol": 1e-15, "xatol": 0.0},
            maxiter=60,
        )
        # No root is bracketed when rounding puts the level right on an edge.
        x = np.where(np.isnan(found.x), self.rough_quantile(levels), found.x)
        return np.where(levels == 0, self.support[0], np.where(levels == 1, self.support[1], x))[()]

    def rough_quantile(self, levels: Array) -> Array:
        """Interpolate between panel edges, which is quick and good enough for laying out a grid."""
        return np.interp(levels, self._cumulative, self.table.edges)

    @cached_property
    def quartiles(self) -> tuple[float, float, float]:
        first, median, third = self._usual_quantiles[0]
        return float(first), float(median), float(third)

    @cached_property
    def mean(self) -> float | None:
        median = self.quartiles[1]
        sides = self._moment_on_each_side(median, 1)
        return None if sides is None else median + sides[1] - sides[0]

    @cached_property
    def sd(self) -> float | None:
        """The standard deviation."""
        if self.mean is None:
            return None
        if not math.isfinite(self.mean):
            return math.nan
        sides = self._moment_on_each_side(self.mean, 2)
        return None if sides is None else math.sqrt(sum(sides))

    @cached_property
    def window(self) -> tuple[float, float]:
        """The interval to plot, which holds the mass except for the far part of a heavy tail."""
        return find_window(self._usual_quantiles[1], self.pdf, self.support)

    @property
    def normal_score_quantiles(self) -> Array:
        """The quantiles at evenly spaced normal scores, which reach far into both tails."""
        return self._usual_quantiles[2]

    @cached_property
    def _usual_quantiles(self) -> list[Array]:
        """The quantiles that every picture needs, found in one search because that is cheaper."""
        ends = np.cumsum([len(each) for each in _USUAL_LEVELS])
        return np.split(self.quantile(np.concatenate(_USUAL_LEVELS)), ends[:-1])

    @cached_property
    def _cumulative(self) -> Array:
        return self.table.beyond[0] + np.append(0.0, np.cumsum(self.table.masses))

    @cached_property
    def _anchor_panels(self) -> NDArray[np.intp]:
        index = np.searchsorted(self.table.edges, self.anchors)
        return np.append(index - 1, index)

    def _part_by_power_law(self, panel: NDArray[np.intp], x: Array) -> Array:
        """Return the mass of a panel that lies below `x`, for a panel beside an anchor."""
        left, right = self.table.edges[panel], self.table.edges[panel + 1]
        mass, rising = self.table.masses[panel], np.isin(left, self.anchors)
        power = self.pdf(np.where(rising, right, left)) * (right - left) / np.maximum(mass, 1e-300)
        share = (np.where(rising, x - left, right - x) / (right - left)) ** power
        part: Array = mass * np.where(rising, share, 1 - share)
        return part

    def _moment_on_each_side(self, centre: float, power: int) -> tuple[float, float] | None:
        """Return the parts of E|X - centre|^power from below and from above the centre."""
        table = self.table
        nodes, weights = panels.nodes_and_weights(table.edges[:-1], table.edges[1:], ORDER)
        weights = weights * table.pdf(nodes)
        # Beside a pole the table's mass is more accurate than the rule's, so rescale to it.
        weights *= (table.masses / np.maximum(weights.sum(axis=1), 1e-300))[:, None]
        distance = np.abs(nodes - centre) ** power
        terms = weights * distance
        below, above = remainders(table.edges, terms.sum(axis=1))
        if math.isnan(below + above) or lost_to_rounding(
            table.log_p, table.edges, terms.sum(axis=1)
        ):
            return None
        error = table.errors @ distance.mean(axis=1)
        if math.isfinite(below + above) and error > _TRUSTED_MOMENT_ERROR * terms.sum():
            return None
        is_below = nodes < centre
        return float(terms[is_below].sum()) + below, float(terms[~is_below].sum()) + above


def solve(log_p: ArrayFunction, support: tuple[float, float], survey: Survey) -> Exact:
    """Return the exact answers, or raise `IntegrationError`."""
    return Exact(tabulate(log_p, support, survey.anchors), support, survey.anchors)
