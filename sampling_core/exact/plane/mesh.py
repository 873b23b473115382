"""Integrate a density over the plane, on a product of Gauss-Legendre panels.

Along each axis, panels double in width away from every peak. Those that are too coarse for what
lies in their strip are then halved, and the result is checked against a finer mesh. Both can miss a
thin curved ridge, so `checking.py` checks the result again by other means.
"""

import math
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sampling_core.exact import panels
from sampling_core.exact.joint import Joint, even_points
from sampling_core.exact.line.quadrature import improper, untrusted
from sampling_core.exact.plane.marginal import ORDER, Marginal, marginal_from, tail_remainders
from sampling_core.exact.plane.peaks import Peak, PlaneFunction
from sampling_core.foundations.arrays import Array

_REACH = 2.0**40  # how far the mesh extends, in widths of the highest peak (counted as at least 1)
_NEGLIGIBLE = 1e-13
_TOLERANCE = 1e-8  # for one strip, as a share of the whole
_MOST_PANELS = 200
_TRUSTED_ERROR = 2e-3  # in either marginal CDF
_ROWS_AT_ONCE = 48


class _Sums(NamedTuple):
    """A density at the nodes of a mesh, times the nodes' weights."""

    nodes: tuple[Array, Array]
    masses: Array
    """The masses as shares of their sum."""
    log_total: float

    def of_panels(self, axis: int) -> Array:
        amounts: Array = self.masses.sum(axis=1 - axis).reshape(-1, ORDER).sum(axis=1)
        return amounts


def tabulate_plane(
    log_p: PlaneFunction,
    bounds: Sequence[tuple[float, float]],
    peaks: Sequence[Peak],
    hints: Sequence[Sequence[float]],
) -> Joint:
    """Return the exact answers, or raise `IntegrationError`."""
    centre = peaks[0].point
    edges = [_ladders(bounds[axis], peaks, hints[axis], axis) for axis in (0, 1)]
    reach = [each[[0, -1]] for each in edges]
    rough = _sums(log_p, edges)
    _check_tails(rough, bounds, reach)
    edges = [_trimmed(edges[axis], rough, centre[axis], axis) for axis in (0, 1)]
    edges = _refined(log_p, edges)

    sums = _sums(log_p, edges)
    _check_tails(sums, bounds, reach)
    _check_against_another_mesh(log_p, edges, sums)
    marginals = tuple(
        marginal_from(edges[axis], sums.masses.sum(axis=1 - axis), bounds[axis], reach[axis])
        for axis in (0, 1)
    )
    return Joint(sums.log_total, marginals, _correlation(sums, marginals), _representatives(sums))


def _ladders(
    bounds: tuple[float, float], peaks: Sequence[Peak], hints: Sequence[float], axis: int
) -> Array:
    """Return edges at each peak ± powers of two, as far as halfway to the next peak."""
    widths = {peak.point[axis]: min(peak.widths[axis], 2.0**20) for peak in reversed(peaks)}
    anchors = np.sort(list(widths))
    far = max(_REACH * max(1, min(peaks[0].widths[axis], 2.0**20)), 4 * np.abs(anchors).max())
    lower, upper = (b if math.isfinite(b) else math.copysign(far, b) for b in bounds)
    edges = [np.array([lower, upper, *hints[:8]]), anchors]
    limits = pairwise([lower, *(anchors[:-1] + anchors[1:]) / 2, upper])
    for anchor, (low, high) in zip(anchors, limits, strict=True):
        rungs = max(widths[anchor], abs(anchor) * 2.0**-40) * 2.0 ** np.arange(110)
        ladder = anchor + np.concatenate([-rungs, rungs])
        edges.append(ladder[(low < ladder) & (ladder < high)])
    return np.unique(np.clip(np.concatenate(edges), lower, upper))


def _rule(edges: Array) -> tuple[Array, Array]:
    nodes, weights = panels.nodes_and_weights(edges[:-1], edges[1:], ORDER)
    return nodes.ravel(), weights.ravel()


def _log_on_grid(log_p: PlaneFunction, x: Array, y: Array) -> Array:
    rows = np.array_split(x, 1 + len(x) // _ROWS_AT_ONCE)  # keeps the temporary arrays in cache
    return np.fmax(np.vstack([log_p(each[:, None], y) for each in rows]), -np.inf)


def _sums(log_p: PlaneFunction, edges: Sequence[Array]) -> _Sums:
    (x, x_weights), (y, y_weights) = map(_rule, edges)
    with np.errstate(divide="ignore"):
        terms = _log_on_grid(log_p, x, y) + np.log(x_weights)[:, None] + np.log(y_weights)
    if (top := terms.max()) == -np.inf:
        raise untrusted("its mass is too narrow to resolve")
    masses = np.exp(np.maximum(terms - top, -600))  # exp is slow where it underflows
    masses[masses < 1e-250] = 0
    return _Sums((x, y), masses / masses.sum(), float(top + math.log(masses.sum())))


def _check_tails(
    sums: _Sums,
    bounds: Sequence[tuple[float, float]],
    reach: Sequence[Array],
) -> None:
    for axis, name in enumerate(("first", "second")):
        amounts = sums.masses.sum(axis=1 - axis)
        rests = tail_remainders(sums.nodes[axis], amounts, bounds[axis], reach[axis])
        for rest, side in zip(rests, ("−∞", "+∞"), strict=True):
            if math.isinf(rest):
                raise improper(f"as the {name} variable goes to {side}")
            if math.isnan(rest):
                raise untrusted(f"it falls too slowly as the {name} variable goes to {side}")


def _trimmed(edges: Array, sums: _Sums, centre: float, axis: int) -> Array:
    """Drop the outer panels that add nothing to the mass or the variance, but for one each side."""
    mass = sums.of_panels(axis)
    moment = mass * ((edges[:-1] + edges[1:]) / 2 - centre) ** 2
    (needed,) = np.nonzero((mass > _NEGLIGIBLE) | (moment > _NEGLIGIBLE * moment.sum()))
    return edges[max(needed[0] - 1, 0) : needed[-1] + 3]


def _refined(log_p: PlaneFunction, given: Sequence[Array]) -> list[Array]:
    """Halve the coarse panels of each axis in turn, until neither changes."""
    edges = list(given)
    for _ in range(3):
        before = [len(each) for each in edges]
        log_total = _sums(log_p, edges).log_total
        for axis, oriented in enumerate((log_p, lambda y, x: log_p(x, y))):
            error_of = partial(_strip_errors, oriented, log_total, *_rule(edges[1 - axis]))
            most = max(_MOST_PANELS, len(given[axis]) + _MOST_PANELS // 2)
            edges[axis] = panels.bisect(edges[axis], error_of, _TOLERANCE, most)[0]
        if before == [len(each) for each in edges]:
            break
    return edges


def _strip_errors(
    log_p: PlaneFunction, log_total: float, y: Array, y_weights: Array, left: Array, right: Array
) -> Array:
    """Compare each panel with its two parts, along every line of the other axis."""
    middle = left + 0.4 * (right - left)
    x, weights = panels.nodes_and_weights(
        np.array([left, left, middle]), np.array([right, middle, right]), ORDER
    )
    density = np.exp(np.clip(_log_on_grid(log_p, x.ravel(), y) - log_total, -600, 300))
    whole, first, second = np.einsum("kpny,kpn->kpy", density.reshape(*x.shape, -1), weights)
    errors: Array = np.abs(whole - first - second) @ y_weights
    return errors


def _check_against_another_mesh(log_p: PlaneFunction, edges: Sequence[Array], sums: _Sums) -> None:
    """Check that splitting one axis's panels changes neither Z nor the CDF along either axis."""
    for axis in (0, 1):
        finer = list(edges)
        finer[axis] = np.sort(np.append(edges[axis], edges[axis][:-1] + 0.4 * np.diff(edges[axis])))
        other = _sums(log_p, finer)
        changes = [
            other.of_panels(axis).reshape(-1, 2).sum(axis=1) - sums.of_panels(axis),
            other.of_panels(1 - axis) - sums.of_panels(1 - axis),
        ]
        error = max(float(np.abs(np.cumsum(change)).max()) for change in changes)
        if not max(error, abs(other.log_total - sums.log_total)) < _TRUSTED_ERROR:
            raise untrusted("it has a ridge, an edge or a pole that is too fine to resolve")


def _correlation(sums: _Sums, marginals: Sequence[Marginal]) -> float | None:
    means, sds = [each.mean for each in marginals], [each.sd for each in marginals]
    standardised = []
    for nodes, mean, sd in zip(sums.nodes, means, sds, strict=True):
        if mean is None or sd is None:
            return None
        if not math.isfinite(sd):
            return math.nan
        standardised.append((nodes - mean) / sd)
    return float(standardised[0] @ sums.masses @ standardised[1])


def _representatives(sums: _Sums) -> Array:
    """Return evenly spread points that follow the density, chosen among the mesh's nodes.

    Each comes from inverting the CDF of x, and then that of y given x.
    """
    uniform = even_points(2)
    in_rows = sums.masses.sum(axis=1)
    totals = np.cumsum(in_rows)
    rows = np.searchsorted(totals, uniform[:, 0] * totals[-1])
    flat = np.searchsorted(
        np.cumsum(sums.masses), totals[rows] - (1 - uniform[:, 1]) * in_rows[rows]
    )
    rows, columns = np.unravel_index(np.minimum(flat, sums.masses.size - 1), sums.masses.shape)
    return np.column_stack([sums.nodes[0][rows], sums.nodes[1][columns]])
