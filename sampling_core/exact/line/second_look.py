"""Check a one-dimensional answer by searching again, with the formula's clues.

The survey follows the density's slope to a dozen peaks. It misses any further ones, and a narrow
spike or notch that the density does not slope toward. The second look finds those, and the answer
is replaced if they change it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from sampling_core.exact import lines, panels
from sampling_core.exact.axis import lay_out
from sampling_core.exact.clues import Clued
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import ORDER, Table, tabulate, untrusted
from sampling_core.exact.line.survey import with_features_among
from sampling_core.exact.lines import Effort, Integrals, Values, integrate_lines
from sampling_core.foundations.arrays import Array

_MOST_PANELS = 6000
_MOST_OPERATIONS = 1e9  # counted, so that every machine gives the same answer
_NEGLIGIBLE = 1e-10  # of Z, or of the variance
_SAME = 1e-6
_MOST_HINTS = 24


def confirmed(first: Exact, density: Clued) -> Exact:
    """Return `first`, or a better answer. Raises `IntegrationError` if neither can be trusted."""
    table = first.table
    low, centre, high = first.rough_quantile(np.array([0.25, 0.5, 0.75])).tolist()
    width = max(high - low, abs(centre) * 2.0**-40, 1e-30)
    found = _search(first, density, centre, width)
    edges = np.unique(found.panels.places(np.array([0.0, 1.0]))[0])
    second = tabulate(table.log_p, first.support, first.anchors, edges)
    if _same(table, second, centre, width):
        return first
    if not found.errors[0, 0] < 1e-4 * found.sums[0, 0]:
        raise untrusted("it has too many narrow peaks")
    # Other integrals of this density start from its anchors, so those must cover what was found.
    nodes = found.panels.places(lines.NODES)[0]
    anchors = with_features_among(table.log_p, first.support, first.anchors, nodes)
    return Exact(tabulate(table.log_p, first.support, anchors, edges), first.support, anchors)


def _search(first: Exact, density: Clued, centre: float, width: float) -> Integrals:
    log_floor = first.log_normalizer + math.log(_NEGLIGIBLE)

    def integrand(_: NDArray[np.intp], x: Array) -> Values:
        values, square = density.evaluate(x), 1 + ((x - centre) / width) ** 2
        return Values(values[0], values[1:], [square], log_floor - np.log(square.max(axis=0)))

    affordable = int(_MOST_OPERATIONS / len(lines.PROBES) / (1 + density.operations))
    effort = Effort(
        (1e-7, 1e-7), hope=40, most_panels=min(_MOST_PANELS, affordable), most_rounds=40
    )
    # A long formula has many clues, and each takes as much memory as the density.
    effort = effort._replace(at_once=min(effort.at_once, 100 + affordable // 100))
    axis = lay_out(first.support, [(centre, width)], first.anchors[:_MOST_HINTS].tolist(), 1e18)
    return integrate_lines(integrand, axis, 1, effort, keep_panels=True)


def _same(first: Table, second: Table, centre: float, width: float) -> bool:
    """Compare Z and two moments, allowing for the errors that each table admits."""
    # The middle total integrates a square root, not a polynomial, so it is less accurate.
    totals, allowance = [], np.array([_SAME, 100 * _SAME, _SAME])
    for table in (first, second):
        x, weights = panels.nodes_and_weights(table.edges[:-1], table.edges[1:], ORDER)
        powers = np.hypot(1, (x - centre) / width) ** np.arange(3)[:, None, None]
        weights = weights * table.pdf(x)
        weights *= (table.masses / np.maximum(weights.sum(axis=1), 1e-300))[:, None]
        moments = (powers * weights).sum(axis=(1, 2))
        totals.append(np.log(moments) + table.log_normalizer)
        allowance += 10 * powers.mean(axis=2) @ table.errors / moments
    return bool((np.abs(totals[0] - totals[1]) < allowance).all())
