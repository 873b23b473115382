"""Integrate a density over its whole support, or find that it cannot be done.

Panels double in width away from each anchor, so every scale from 1e-30 to 1e30 gets its share
of nodes. What lies closer to an anchor or farther out than that is extrapolated as a power law,
which is also how a divergent integral is recognised.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from sampling_core.arrays import Array, ArrayFunction
from sampling_core.exact import panels

ORDER = 8
_REACH = 100  # panels span 2^-100 to 2^100
_TOLERANCE = 1e-12  # for one panel, as a share of the whole
_TRUSTED_ERROR = 1e-4  # for all panels together
_MOST_PANELS = 8000


class IntegrationError(Exception):
    """There is no normalising constant to report. The message says why."""


def _improper(where: str) -> IntegrationError:
    return IntegrationError(
        f"The density is improper: its integral is infinite {where}. There is no distribution "
        "for a chain to settle on, and no exact answer. Change the formula or bound the support."
    )


def _untrusted(why: str) -> IntegrationError:
    return IntegrationError(
        f"Quadrature cannot be trusted for this density: {why}. No exact answers are given."
    )


@dataclass(frozen=True)
class Table:
    """A normalised density, cut into panels."""

    log_p: ArrayFunction
    log_normalizer: float
    edges: Array
    masses: Array
    errors: Array
    beyond: tuple[float, float]
    """The mass below the first edge and above the last."""

    def pdf(self, x: Array) -> Array:
        return _scaled(self.log_p, self.log_normalizer)(x)


def tabulate(log_p: ArrayFunction, support: tuple[float, float], anchors: Array) -> Table:
    """Integrate exp(log_p), given the points at which it may be singular or sharply peaked."""
    edges = _ladders(support, anchors)
    nodes, weights = panels.nodes_and_weights(edges[:-1], edges[1:], ORDER)
    terms = log_p(nodes) + np.log(weights)
    if not np.isfinite(terms).any():
        raise _untrusted("its mass is too narrow to resolve")
    log_scale = float(special.logsumexp(terms[np.isfinite(terms)]))
    density = _scaled(log_p, log_scale)

    def error_of(left: Array, right: Array) -> Array:
        whole = panels.integrate(density, left, right, ORDER)
        middle = (left + right) / 2
        halves = panels.integrate(
            density, np.stack([left, middle]), np.stack([middle, right]), ORDER
        )
        touching = np.isin(left, anchors) | np.isin(right, anchors)
        return np.where(touching, 0.0, np.abs(whole - halves.sum(axis=0)))

    edges, errors = panels.bisect(edges, error_of, _TOLERANCE, _MOST_PANELS)
    masses = panels.integrate(density, edges[:-1], edges[1:], ORDER)
    for index in np.searchsorted(edges, anchors):
        if index > 0:
            masses[index - 1] = _mass_beside(density, edges[index], edges[index - 1])
        if index < len(masses):
            masses[index] = _mass_beside(density, edges[index], edges[index + 1])

    below, above = remainders(edges, masses)
    for remainder, side in ((below, "−∞"), (above, "+∞")):
        if math.isinf(remainder):
            raise _improper(f"toward {side}")
        if math.isnan(remainder):
            raise _untrusted(f"its tail toward {side} falls too slowly to tell if it integrates")
    total = float(masses.sum()) + below + above
    if not errors.sum() < _TRUSTED_ERROR * total < 1e100:
        raise _untrusted("it varies too fast to resolve")
    return Table(
        log_p,
        log_scale + math.log(total),
        edges,
        masses / total,
        errors / total,
        (below / total, above / total),
    )


def remainders(edges: Array, amounts: Array) -> tuple[float, float]:
    """Extrapolate the panels' `amounts` past each end: inf if they diverge, NaN if unclear."""
    middles = (edges[:-1] + edges[1:]) / 2
    bounds = 2.0 ** (_REACH - np.array([30, 20, 10, 0]))
    total = float(amounts.sum())

    def remainder(distance: Array) -> float:
        near, middle, far = (
            float(amounts[(low < distance) & (distance < high)].sum())
            for low, high in pairwise(bounds)
        )
        if far == 0:
            return 0.0
        if far >= middle * (1 - 1e-9):
            return math.inf
        ratio = far / middle
        rest = far * ratio / (1 - ratio)
        power_law = near > 0 and math.isclose(ratio, middle / near, rel_tol=1e-6)
        return rest if power_law or (ratio < 0.5 and rest < 1e-9 * total) else math.nan

    return remainder(-middles), remainder(middles)


def _scaled(log_p: ArrayFunction, log_scale: float) -> ArrayFunction:
    def density(x: Array) -> Array:
        values: Array = np.exp(np.minimum(log_p(x) - log_scale, 500))
        return np.where(np.isnan(values), 0.0, values)

    return density


def _ladders(support: tuple[float, float], anchors: Array) -> Array:
    """Return edges at each anchor ± powers of two, as far as halfway to the next anchor."""
    lower, upper = support
    rungs = 2.0 ** np.arange(-_REACH, _REACH + 1)
    halfway = (anchors[:-1] + anchors[1:]) / 2
    limits = pairwise([lower, *halfway, upper])
    edges = [anchors, halfway]
    for anchor, (low, high) in zip(anchors, limits, strict=True):
        usable = rungs[rungs >= abs(anchor) * 2.0**-41]
        ladder = anchor + np.concatenate([-usable, usable])
        edges.append(ladder[(low < ladder) & (ladder < high)])
    return np.unique(np.concatenate(edges))


def _mass_beside(density: ArrayFunction, anchor: float, edge: float) -> float:
    """Return the mass between an anchor and the nearest edge, where there may be a pole."""
    width = edge - anchor
    near, middle, far = (float(p) for p in density(anchor + width * np.array([1.0, 2.0, 4.0])))
    if min(near, middle, far) == 0:
        return near * abs(width)
    power = math.log2(middle) - math.log2(near)
    if power > -0.995:
        return near * abs(width) / (1 + power)
    if math.isclose(power, math.log2(far) - math.log2(middle), rel_tol=0.01):
        raise _improper(f"near {anchor:g}")
    raise _untrusted(f"it is too sharp near {anchor:g}")
