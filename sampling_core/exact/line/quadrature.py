"""Integrate a density over its whole support, or find that it cannot be done.

Panels double in width away from each anchor, so every scale from 1e-30 to 1e30 gets its share
of nodes. What lies closer to an anchor or farther out than that is extrapolated as a power law,
which is also how a divergent integral is recognised.

An anchor is a point where the density may be singular or sharply peaked. `survey.py` finds them.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from sampling_core.exact import panels
from sampling_core.foundations.arrays import Array, ArrayFunction

ORDER = 8
_REACH = 100  # panels span 2^-100 to 2^100
_TOLERANCE = 1e-12  # for one panel, as a share of the whole
_TRUSTED_ERROR = 1e-4  # for all panels together
_MOST_PANELS = 8000
_MOST_EXTRAPOLATED = 0.1  # share of the mass
_EXTREME = 2.0**24  # from here on, and below its inverse, 1 + 1/x² starts rounding to 1
IMPROPER = "The density is improper"


class IntegrationError(Exception):
    """There is no normalising constant to report. The message says why."""


class DivergenceError(IntegrationError):
    """The integral is infinite."""


def improper(where: str) -> IntegrationError:
    return DivergenceError(
        f"{IMPROPER}: its integral is infinite {where}. There is no distribution "
        "for a chain to settle on, and no exact answer. Change the formula or bound the support."
    )


def untrusted(why: str) -> IntegrationError:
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


def tabulate(
    log_p: ArrayFunction, support: tuple[float, float], anchors: Array, cuts: Array | None = None
) -> Table:
    """Integrate exp(log_p), given the points at which it may be singular or sharply peaked.

    The panels are cut at `cuts` too, except beside an anchor.
    """
    edges, most = _ladders(support, anchors), _MOST_PANELS
    if cuts is not None:
        cuts = cuts[(edges[0] < cuts) & (cuts < edges[-1])]
        is_anchor, after = np.isin(edges, anchors), np.searchsorted(edges, cuts)
        edges = np.union1d(edges, cuts[~(is_anchor[after - 1] | is_anchor[after])])
        most += len(cuts)
    nodes, weights = panels.nodes_and_weights(edges[:-1], edges[1:], ORDER)
    terms = log_p(nodes) + np.log(weights)
    if not np.isfinite(terms).any():
        raise untrusted("its mass is too narrow to resolve")
    log_scale = float(special.logsumexp(terms[np.isfinite(terms)]))
    density = _scaled(log_p, log_scale)

    def error_of(left: Array, right: Array) -> Array:
        whole = panels.integrate(density, left, right, ORDER)
        # The cut is off centre, since a jump at the very middle would make the whole agree with the
        # sum of its halves.
        middle = left + 0.4 * (right - left)
        parts = panels.integrate(
            density, np.stack([left, middle]), np.stack([middle, right]), ORDER
        )
        touching = np.isin(left, anchors) | np.isin(right, anchors)
        return np.where(touching, 0.0, np.abs(whole - parts.sum(axis=0)))

    edges, errors = panels.bisect(edges, error_of, _TOLERANCE, most)
    masses = panels.integrate(density, edges[:-1], edges[1:], ORDER)
    below, above = remainders(edges, masses)
    for remainder, side in ((below, "−∞"), (above, "+∞")):
        if math.isinf(remainder):
            raise improper(f"toward {side}")
        if math.isnan(remainder):
            raise untrusted(
                f"its tail toward {side} is too slow or irregular to tell if it integrates"
            )
    if lost_to_rounding(log_p, edges, masses):
        raise untrusted(
            "it vanishes abruptly at a very small or very large scale, as if through rounding. "
            "If it is meant to, set the support; if not, try log1p or expm1"
        )
    beside = {}
    for index in np.searchsorted(edges, anchors):
        for panel, edge in ((index - 1, index - 1), (index, index + 1)):
            if 0 <= panel < len(masses):
                beside[panel] = masses[panel] = _mass_beside(density, edges[index], edges[edge])

    total = float(masses.sum()) + below + above
    if not errors.sum() < _TRUSTED_ERROR * total < 1e100:
        raise untrusted("it varies too fast to resolve")
    if sum(beside.values()) > _MOST_EXTRAPOLATED * total or below + above > 0.01 * total:
        raise untrusted("too much of its mass is on scales that floating point cannot reach")
    return Table(
        log_p,
        log_scale + math.log(total),
        edges,
        masses / total,
        errors / total,
        (below / total, above / total),
    )


def lost_to_rounding(log_p: ArrayFunction, edges: Array, amounts: Array) -> bool:
    """Say whether a density may have been rounded to zero at a very small or very large scale.

    That is suspected if the scale holds mass and also has exact zeros, as in 1 / (exp(x) - 1). A
    real tail never reaches zero in log space. Cancellation does, and can hide a divergence.
    """
    middles = (edges[:-1] + edges[1:]) / 2
    vanished = ~np.isfinite(log_p(middles))
    return any(
        vanished[region].any() and amounts[region].sum() > 1e-5 * amounts.sum()
        for side in (middles, -middles)
        for region in (side > _EXTREME, (side > 0) & (side < 1 / _EXTREME))
    )


def remainders(edges: Array, amounts: Array) -> tuple[float, float]:
    """Extrapolate the panels' `amounts` past each end: inf if they diverge, NaN if unclear."""
    middles = (edges[:-1] + edges[1:]) / 2
    total = float(amounts.sum())

    def remainder(distance: Array) -> float:
        early, later, nearer, near, middle, far = (
            float(amounts[(2.0**power < distance) & (distance < 2.0 ** (power + 10))].sum())
            for power in (20, 30, _REACH - 40, _REACH - 30, _REACH - 20, _REACH - 10)
        )
        if far == 0:
            return 0.0
        if far >= middle * (1 - 1e-9):
            if min(nearer, near, middle) > 0:
                # A wide log-normal is still rising here, but it bends steadily and will fall.
                bends = np.diff(np.log([nearer, near, middle, far]), 2)
                if bends[1] < -0.1 and math.isclose(*bends, rel_tol=0.05):
                    return math.nan
            # Far out, x + 3 rounds to x, which can flatten a tail that was falling until then.
            return math.inf if later >= 0.3 * early else math.nan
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
    # Only a pole at zero has an exact position, so elsewhere its power is less certain.
    doubt = 1e-9 if anchor == 0 else 1e-3
    if power > -1 + 5 * doubt:
        return near * abs(width) / (1 + power)
    if power < -1 + doubt and math.isclose(power, math.log2(far) - math.log2(middle), rel_tol=0.01):
        raise improper(f"near {anchor:g}")
    raise untrusted(f"it is too sharp near {anchor:g}")
