"""The exact answers on the plane: the mesh's, once iterated quadrature has confirmed them.

A product mesh loses the arms of a thin curved ridge, and so does any other product mesh that it is
compared with. Iterated quadrature does not, since each line looks for the ridge itself. It is done
in both orders, which must agree. Where they agree with each other and not with the mesh, their
answer replaces the mesh's.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sampling_core.arrays import Array
from sampling_core.exact.answers import Exact
from sampling_core.exact.axis import lay_out
from sampling_core.exact.clues import Clued
from sampling_core.exact.iterated import TOO_FINE, CluedPlane, Iterated, Order
from sampling_core.exact.joint import Joint
from sampling_core.exact.marginal import WithMoments
from sampling_core.exact.peaks import Peak
from sampling_core.exact.quadrature import DivergenceError, IntegrationError, untrusted

# Rounding can ruin a formula far out, as it does a difference of log gammas. Hence a second try.
_REACHES = (1e30, 1e12)
_MOST_OPERATIONS = 2.5e9  # for each reach; counted, so that every machine gives the same answer
_OPERATIONS_PER_PLACE = 60  # what the quadrature itself spends
_LEAST_PLACES = 4000  # a call with fewer costs as much as this
_MOST_HINTS = 16
_ORDERS_AGREE = 2e-4
_MESH_AGREES = 9e-4


def checked(
    mesh: Joint | IntegrationError,
    density: Clued,
    bounds: Sequence[tuple[float, float]],
    peaks: Sequence[Peak],
    hints: Sequence[Sequence[float]],
) -> Joint:
    """Return the answers that can be trusted, or raise `IntegrationError`."""
    try:
        guess = mesh.log_normalizer if isinstance(mesh, Joint) else None
        orders = _in_both_orders(density, bounds, peaks, hints, guess)
    except DivergenceError:
        if isinstance(mesh, DivergenceError):
            raise mesh from None
        raise
    except IntegrationError:
        if isinstance(mesh, Joint):
            raise
        raise mesh from None
    if isinstance(mesh, IntegrationError) and not isinstance(mesh, DivergenceError):
        raise mesh
    moments = [_confirmed_moments(*each) for each in (orders, orders[::-1])]
    correlation = _correlation(orders, [sd for _, sd in moments])
    if isinstance(mesh, Joint) and _same_distribution(mesh, orders):
        marginals = tuple(map(_corrected, mesh.marginals, moments))
        same = _close(mesh.correlation, correlation, _MESH_AGREES)
        return replace(mesh, marginals=marginals, correlation=mesh.correlation if same else correlation)
    marginals = tuple(_with(each.marginal, given) for each, given in zip(orders, moments, strict=True))
    return Joint(orders[0].log_total, marginals, correlation, orders[0].points())


def _in_both_orders(
    density: Clued,
    bounds: Sequence[tuple[float, float]],
    peaks: Sequence[Peak],
    hints: Sequence[Sequence[float]],
    guess: float | None,
) -> list[Iterated]:
    for reach in _REACHES:
        axes = [
            lay_out(bounds[i], [(p.point[i], p.widths[i]) for p in peaks], hints[i][:_MOST_HINTS], reach)
            for i in (0, 1)
        ]
        if guess is None:
            height = float(density.evaluate(*np.array(peaks[0].point))[0])
            guess = height + math.log(axes[0].width * axes[1].width)
        orders = []
        for name, step in (("first", 1), ("second", -1)):
            try:
                order = Order(_counted(density, step), *axes[::step], guess)
                found = Iterated(order, name)
                if found.log_total < guess - 4:
                    found = Iterated(Order(order.log_p, *axes[::step], found.log_total), name)
                orders.append(found)
            except DivergenceError:
                raise
            except IntegrationError as error:
                failure = error
        if len(orders) == 2:
            if abs(orders[0].log_total - orders[1].log_total) < _ORDERS_AGREE:
                return orders
            failure = untrusted(TOO_FINE)
    raise failure


def _counted(density: Clued, step: int) -> CluedPlane:
    """Return the density with its arguments in order or reversed, and a bound on its work."""
    affordable = _MOST_OPERATIONS / (density.operations + _OPERATIONS_PER_PLACE)

    def log_p(x: Array, y: Array) -> Array:
        nonlocal affordable
        if (affordable := affordable - max(y.size, _LEAST_PLACES)) < 0:
            raise untrusted("it would take too long to resolve")
        return density.evaluate(*(x, y)[::step])

    return log_p


def _confirmed_moments(own: Iterated, other: Iterated) -> tuple[float | None, float | None]:
    """Give up the moments if the other order found more spread. Missing an arm can only lose some."""
    (mean, sd), axis = own.moments, own.order.across
    if mean is None or sd is None or not math.isfinite(sd):
        return mean, sd
    mean_square = 1 + (sd**2 + (mean - axis.centre) ** 2) / axis.width**2
    return (mean, sd) if other.other_mean_square < mean_square * (1 + 1e-3) else (None, None)


def _correlation(orders: Sequence[Iterated], sds: Sequence[float | None]) -> float | None:
    if any(sd is not None and not math.isfinite(sd) for sd in sds):
        return math.nan
    if sds[0] is None or sds[1] is None:
        return None
    first, second = (each.covariance / (sds[0] * sds[1]) for each in orders)
    return min(max(first, -1.0), 1.0) if abs(first - second) < 2 * _ORDERS_AGREE else None


def _same_distribution(mesh: Joint, orders: Sequence[Iterated]) -> bool:
    errors = [abs(mesh.log_normalizer - orders[0].log_total)]
    for given, order in zip(mesh.marginals, orders, strict=True):
        table = order.marginal.table
        errors.append(np.abs(given.cdf(table.edges[1:]) - np.cumsum(table.masses)).max())
    return max(errors) < _MESH_AGREES


def _corrected(given: Exact, moments: tuple[float | None, float | None]) -> Exact:
    """Keep each of the mesh's moments that is confirmed, to the last bit."""
    mean, sd = moments
    spread = sd if sd is not None and math.isfinite(sd) else np.ptp(given.rough_quantile(np.array([0.25, 0.75])))
    mean, sd = (
        ours if _close(ours, theirs, _MESH_AGREES * spread) else theirs
        for ours, theirs in ((given.mean, mean), (given.sd, sd))
    )
    return given if (mean is given.mean and sd is given.sd) else _with(given, (mean, sd))


def _with(given: Exact, moments: tuple[float | None, float | None]) -> Exact:
    return WithMoments(given.table, given.support, given.anchors, moments)


def _close(first: float | None, second: float | None, tolerance: float) -> bool:
    if first is None or second is None:
        return first is second
    return bool(np.isclose(first, second, rtol=0, atol=tolerance, equal_nan=True))
