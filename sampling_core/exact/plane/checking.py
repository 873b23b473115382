"""Check the mesh's exact answers on the plane against iterated quadrature.

A product mesh loses the arms of a thin curved ridge, and so does any other product mesh that it is
compared with. Iterated quadrature does not, since each line looks for the ridge itself. It is done
in both orders. If those agree with each other and not with the mesh, their answer is given.

Samplers take their default starts and step sizes from the marginals and the points, so a seed's
draws depend on those to the last bit. To keep seeded runs the same, the mesh's values are kept
unless they are wrong, and a density that the mesh declines stays declined.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sampling_core.exact.joint import Joint
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import DivergenceError, IntegrationError
from sampling_core.exact.plane.iterated import Iterated, Moments
from sampling_core.exact.plane.marginal import WithMoments
from sampling_core.exact.plane.orders import Problem, attempts, confirmed_moments, correlation_of

_SAME_CDF = 9e-4  # at the median; less in the tails, where a quantile moves more
_SAME_NUMBER = 5e-5  # of Z or of a standard deviation; it is the last digit that is shown


def checked(mesh: Joint | IntegrationError, problem: Problem) -> Joint:
    """Return the answers that can be trusted, or raise `IntegrationError`."""
    answers: list[Joint] = []
    failures: list[IntegrationError] = []
    for orders in attempts(problem, mesh.log_normalizer if isinstance(mesh, Joint) else None):
        errors = [each for each in orders if isinstance(each, IntegrationError)]
        failures += errors
        divergences = [each for each in errors if isinstance(each, DivergenceError)]
        if divergences and not answers:
            raise mesh if isinstance(mesh, DivergenceError) else divergences[0]
        if not isinstance(mesh, Joint | DivergenceError):
            raise mesh
        match orders:
            case Iterated() as first, Iterated() as second:
                answers.append(_from_both(mesh, [first, second]))
            case (Iterated() as only, _) | (_, Iterated() as only) if not divergences:
                if isinstance(mesh, Joint) and _agrees(mesh, only):
                    answers.append(_from_one(mesh, only))
        if answers and not _unknowns(answers[-1]):
            break
    if not answers:
        raise failures[0]
    return min(answers, key=_unknowns)


def _unknowns(answer: Joint) -> int:
    return [*answer.mean, *answer.sd, answer.correlation].count(None)


def _from_both(mesh: Joint | IntegrationError, orders: Sequence[Iterated]) -> Joint:
    moments = [confirmed_moments(*each) for each in (orders, orders[::-1])]
    correlation = correlation_of(orders, moments)
    if isinstance(mesh, Joint) and all(_agrees(mesh, each) for each in orders):
        return _corrected(mesh, orders[0].log_total, moments, correlation)
    marginals = tuple(map(_with, (each.marginal for each in orders), moments))
    return Joint(orders[0].log_total, marginals, correlation, orders[0].points())


def _from_one(mesh: Joint, only: Iterated) -> Joint:
    """Combine the mesh with the one order of integration that succeeded.

    The mesh supplies the other variable's moments, but only if the lines of that order confirm
    them.
    """
    other, along = mesh.marginals[1 - only.axis], only.slices.along
    theirs: Moments = None, None
    if other.mean is not None and other.sd is not None:
        mean_square = along.mean_square(other.mean, other.sd)
        if math.isclose(mean_square - 1, only.other_mean_square - 1, rel_tol=2e-4):
            theirs = other.mean, other.sd
    moments = [theirs, only.moments] if only.axis else [only.moments, theirs]
    correlation = correlation_of([only], moments)
    if not _close(correlation, mesh.correlation, _SAME_CDF):
        correlation = None
    return _corrected(mesh, only.log_total, moments, correlation)


def _agrees(mesh: Joint, order: Iterated) -> bool:
    """Compare Z, and the CDF of the order's first variable."""
    table = order.marginal.table
    levels = np.cumsum(table.masses)
    errors = np.abs(mesh.marginals[order.axis].cdf(table.edges[1:]) - levels)
    allowed = 2 * _SAME_CDF * np.sqrt(np.maximum(levels * (1 - levels), 0.02))
    return abs(mesh.log_normalizer - order.log_total) < _SAME_CDF and bool((errors < allowed).all())


def _corrected(
    mesh: Joint, log_normalizer: float, moments: Sequence[Moments], correlation: float | None
) -> Joint:
    """Keep the mesh's distribution, and replace only those of its numbers that are wrong."""
    marginals = []
    for given, (mean, sd) in zip(mesh.marginals, moments, strict=True):
        first, _, third = given.quartiles
        tolerance = _SAME_NUMBER * (sd if sd is not None and sd < math.inf else third - first)
        kept = _close(given.mean, mean, tolerance), _close(given.sd, sd, tolerance)
        better = given.mean if kept[0] else mean, given.sd if kept[1] else sd
        marginals.append(given if all(kept) else _with(given, better))
    if not _close(mesh.log_normalizer, log_normalizer, _SAME_NUMBER):
        mesh = replace(mesh, log_normalizer=log_normalizer)
    if not _close(mesh.correlation, correlation, _SAME_NUMBER):
        mesh = replace(mesh, correlation=correlation)
    return replace(mesh, marginals=tuple(marginals))


def _with(given: Exact, moments: Moments) -> Exact:
    return WithMoments(given.table, given.support, given.anchors, moments)


def _close(first: float | None, second: float | None, tolerance: float) -> bool:
    if first is None or second is None:
        return first is second
    return bool(np.isclose(first, second, rtol=0, atol=tolerance, equal_nan=True))
