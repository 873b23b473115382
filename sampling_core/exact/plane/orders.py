"""Run iterated quadrature in both orders, and check each against the other."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sampling_core.exact.axis import FittedAxis, lay_out
from sampling_core.exact.clues import Clued
from sampling_core.exact.line.quadrature import (
    DivergenceError,
    IntegrationError,
    improper,
    untrusted,
)
from sampling_core.exact.plane.iterated import TOO_FINE, Iterated, Moments, OpenLinesError
from sampling_core.exact.plane.peaks import Peak
from sampling_core.exact.plane.slices import CluedPlane, Slices
from sampling_core.foundations.arrays import Array

_FAR, _NEAR = 1e30, 1e8  # how far an attempt reaches
_MOST_OPERATIONS = 1.5e9  # for one order; counted, so that every machine gives the same answer
_OPERATIONS_PER_PLACE = 60  # what the quadrature itself spends
_LEAST_PLACES = 3000  # a call with fewer places is charged as if it had this many
_MOST_HINTS = 16
_ORDERS_AGREE = 2e-4

Outcome = Iterated | IntegrationError


class Problem(NamedTuple):
    density: Clued
    bounds: Sequence[tuple[float, float]]
    peaks: Sequence[Peak]
    hints: Sequence[Sequence[float]]


def attempts(problem: Problem, log_guess: float | None) -> Iterator[list[Outcome]]:
    """Yield the outcomes of both orders, first out to one distance and then to another.

    Reaching far sees more of the tails, but rounding can ruin a formula there. If both orders give
    a result, they agree on Z. `log_guess` is a guess at log Z, used only to decide what is
    negligible.
    """
    density, bounds, peaks, hints = problem
    for reach in (_NEAR, _FAR) if density.has_gammas else (_FAR, _NEAR):
        axes = [
            lay_out(
                bounds[axis],
                [(each.point[axis], each.widths[axis]) for each in peaks],
                hints[axis][:_MOST_HINTS],
                reach,
            )
            for axis in (0, 1)
        ]
        if log_guess is None:
            height = float(density.evaluate(*np.array(peaks[0].point))[0])
            log_guess = height + math.log(axes[0].width * axes[1].width)
        first = _in_order(density, axes, 0, log_guess)
        if isinstance(first, DivergenceError):
            yield [first, first]
            continue
        outcomes = [first, _in_order(density, axes, 1, log_guess)]
        totals = [each.log_total for each in outcomes if isinstance(each, Iterated)]
        if all(isinstance(each, OpenLinesError) for each in outcomes):
            outcomes = [improper("along lines in both directions")] * 2
        elif len(totals) == 2 and not abs(totals[0] - totals[1]) < _ORDERS_AGREE:
            outcomes = [untrusted(TOO_FINE)] * 2
        yield outcomes


def _in_order(density: Clued, axes: Sequence[FittedAxis], axis: int, log_guess: float) -> Outcome:
    log_p, across, along = _counted(density, axis), axes[axis], axes[1 - axis]
    try:
        found = Iterated(Slices(log_p, across, along, log_guess), axis, density.log_scale)
        if found.log_total < log_guess - 4:  # too much was taken to be negligible
            found = Iterated(Slices(log_p, across, along, found.log_total), axis, density.log_scale)
    except IntegrationError as error:
        return error.with_traceback(None)  # the frames hold large arrays
    return found


def _counted(density: Clued, axis: int) -> CluedPlane:
    """Return the density with this axis as its first argument, and a bound on its work."""
    affordable = _MOST_OPERATIONS / (density.operations + _OPERATIONS_PER_PLACE)

    def log_p(across: Array, along: Array) -> Array:
        nonlocal affordable
        if (affordable := affordable - max(along.size, _LEAST_PLACES)) < 0:
            raise untrusted("it would take too long to resolve")
        return density.evaluate(along, across) if axis else density.evaluate(across, along)

    return log_p


def confirmed_moments(own: Iterated, other: Iterated) -> Moments:
    """Return `own`'s moments, or None for both if the other order found a wider spread.

    Missing an arm of a ridge can only make the spread smaller, so the wider result exposes it.
    """
    mean, sd = own.moments
    if mean is None or sd is None or not math.isfinite(sd):
        return mean, sd
    found_more = other.other_mean_square > 1.001 * own.slices.across.mean_square(mean, sd)
    return (None, None) if found_more else (mean, sd)


def correlation_of(orders: Sequence[Iterated], moments: Sequence[Moments]) -> float | None:
    """Return the correlation, if the orders agree on it."""
    (_, first), (_, second) = moments
    if any(sd is not None and not math.isfinite(sd) for sd in (first, second)):
        return math.nan
    if not (first and second):
        return None
    found = [each.covariance / (first * second) for each in orders]
    return min(max(found[0], -1.0), 1.0) if np.ptp(found) < 2 * _ORDERS_AGREE else None
