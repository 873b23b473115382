"""Adaptive quadrature along many lines at once, each of which finds its own peaks.

A panel is split while its rule has not converged, as in any adaptive quadrature. It is also split
while one of its nodes stands above both neighbours in log space, steeply enough for a peak that
matters to hide between them. That finds a thin ridge from far away, where the density itself
has underflowed.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from sampling_core.exact.axis import FittedAxis, Panels
from sampling_core.foundations.arrays import Array

Flags = NDArray[np.bool_]

# The Gauss-Lobatto rule, whose nodes include the ends, so that no jump can fall outside them.
_ORDER = 11
_ROOTS = np.concatenate([[-1], np.real(legendre.Legendre.basis(_ORDER - 1).deriv().roots()), [1]])
TO_COEFFICIENTS = np.linalg.inv(legendre.legvander(_ROOTS, _ORDER - 1))
WEIGHTS = TO_COEFFICIENTS[0]
# The ends are moved in a little, since a density often has no value right at a landmark.
NODES = np.clip((_ROOTS + 1) / 2, 1e-10, 1 - 1e-10)
# One more place on each side gives the end nodes two neighbours as well.
PROBES = np.concatenate([[-NODES[1]], NODES, [1 + NODES[1]]])
# The last Legendre coefficients measure the error. Two alone could both be small by accident.
_TO_ERRORS = TO_COEFFICIENTS[-4:] * np.array([[0.05], [0.2], [1], [1]]) / _ORDER
_TO_SUM_AND_ERRORS = np.vstack([WEIGHTS, _TO_ERRORS])

PANELS_AT_ONCE = 1500  # keeps the temporary arrays in cache
# A smooth panel's true error is far below its estimate, but that of a panel with a jump is not.
# Panels that are still being split after this many rounds probably have one, so the tolerances are
# tightened.
_SMOOTH_ROUNDS = 6
_OPTIONAL_ROUNDS = 9
_MOST_LEADS = 12
_FEW_PANELS = 60
_MOST_SPLITS = 60_000  # in one round, shared equally by the lines; it bounds the memory
_FINEST = 2.0**-42  # relative to a panel's position; below it the nodes would coincide
_NO_HEIGHT = -1e300
_STEEP = 1.0  # in log density, from a node to its neighbour
_ROUNDING = 1e-13  # the relative rounding error of a log density
_SHEER = 100.0  # in log density, across a panel
_FAINTEST_CLUE = -30.0
_WAVY = 3  # this many local maxima in one panel are taken for an oscillation, not hidden peaks


class Values(NamedTuple):
    """What an integrand returns. Each array has a row for each node and a column for each panel."""

    heights: Array
    """The log of the integrand: -inf where it is zero, and NaN where it is unknown."""
    clues: Array
    """The values of the formula's clues (see `clues.py`), stacked along an extra first axis."""
    factors: Sequence[Array]
    """The integrand is integrated alone, and then times each of these."""
    floor: Array
    """For each panel, the log of an integral that is too small to matter."""


class Effort(NamedTuple):
    """How accurately to integrate, and how much work to allow."""

    tolerances: tuple[float, ...]
    """The error allowed in one panel, as a share of its line's integral.

    There is one tolerance for the integrand, and then one for each factor.
    """
    hope: float
    """How high a hidden peak may rise above a node, as a multiple of the drop to its neighbour.

    Both are measured in log density. A tenth would do for a normal peak. A power law whose peak is
    10¹⁵ widths away needs 32.
    """
    most_panels: int
    """The limit for each line."""
    most_rounds: int
    optional: int = 0
    """How many of the last factors may have poles. Only the first rounds refine for those."""
    at_once: int = PANELS_AT_ONCE


class Integrals(NamedTuple):
    """The last axis of each array runs over the lines."""

    log_unit: Array
    sums: Array
    """The integrals over exp(log_unit): a row for the integrand, then one for each factor."""
    errors: Array
    """The errors of the panels that did not converge, laid out and scaled like `sums`.

    They are infinite if a peak could not be resolved.
    """
    log_beyond: Array
    """An estimate of the integral past the ends: -inf if negligible, inf if it is not falling."""
    clue_peaks: Array
    """The highest value of each clue on each line.

    It is NaN for a clue that is undefined on part of the line, as its peak may lie at that edge.
    """
    panels: Panels
    """The final panels, if they were asked for."""


Integrand = Callable[[NDArray[np.intp], Array], Values]


class _Findings(NamedTuple):
    """The last axis of each array runs over the panels."""

    log_unit: Array
    sums: Array
    errors: Array
    floor: Array
    hides_peak: Flags
    sheer: Flags
    """Whether the integrand falls so steeply that the nodes may miss nearly all of a peak."""
    has_clue: Flags
    clue_peaks: Array
    exhausted: Flags
    """Whether splitting the panel could not help."""
    log_beyond: Array
    """The log of the integral past the panel's start and past its end, if the line ended there."""


@np.errstate(all="ignore")
def integrate_lines(
    integrand: Integrand, axis: FittedAxis, count: int, effort: Effort, *, keep_panels: bool = False
) -> Integrals:
    """Integrate along `count` lines. The integrand takes each panel's line, and the places."""
    each_line = len(axis.panels.line)
    panels = axis.panels.pick(np.tile(np.arange(each_line), count))
    panels = panels._replace(line=np.repeat(np.arange(count), each_line))
    tolerances = np.array(effort.tolerances)[:, None]
    log_unit, used = np.full(count, _NO_HEIGHT), np.zeros(count)
    sums, errors = np.zeros((2, len(tolerances), count))
    kept = [panels.pick(slice(0))]

    def by_line(amounts: Array, which: Flags) -> Array:
        return np.array([np.bincount(panels.line, row * which, count) for row in amounts])

    for rounds in range(effort.most_rounds):
        found, line = _examine_all(integrand, panels, effort), panels.line
        if rounds == _SMOOTH_ROUNDS:
            tolerances /= 8
        if rounds == _OPTIONAL_ROUNDS:
            tolerances[len(tolerances) - effort.optional :] = np.inf
        if rounds == 0:
            log_beyond = _beyond_the_ends(found, axis, count)
            clue_peaks = np.full((len(found.clue_peaks), count), -np.inf)
        before = log_unit.copy()
        np.maximum.at(log_unit, line, found.log_unit)
        sums *= (shrink := np.exp(before - log_unit))
        errors[errors < np.inf] *= np.broadcast_to(shrink, errors.shape)[errors < np.inf]
        unit = np.exp(found.log_unit - log_unit[line])
        amounts, doubts = found.sums * unit, found.errors * unit

        # A panel that has not yet resolved a peak can overstate it, so it is left out of the total
        # that the tolerances are measured against.
        rough = found.errors[0] > 0.02 * found.sums[0]
        standard = np.abs(sums + by_line(amounts, ~rough))
        matters = found.log_unit > found.floor
        coarse = matters & (doubts > tolerances * standard[:, line]).any(axis=0)
        coarse &= np.log(found.errors[0] + 1e-300) + found.log_unit > found.floor
        # A periodic clue has peaks everywhere, so it is followed only where the integrand matters.
        leads = np.bincount(line, found.has_clue & ~matters, count)
        has_clue = found.has_clue & (matters | (leads[line] <= _MOST_LEADS + 2 * len(clue_peaks)))
        wanted = coarse | found.hides_peak | has_clue
        used += np.bincount(line, minlength=count)
        waiting = np.bincount(line, wanted, count)
        room = (used < effort.most_panels) & (waiting < _MOST_SPLITS / count)
        split = wanted & ~found.exhausted & room[line] & (rounds + 1 < effort.most_rounds)

        sums += by_line(amounts, ~split)
        if (stuck := wanted & ~split).any():
            errors += by_line(doubts, stuck & coarse)
            errors += by_line(amounts, stuck & has_clue & matters & ~found.exhausted)
            # A jump or a pole looks like a hidden peak however far it is split, but its panel holds
            # about the mass that the nodes show. So that mass is taken as the error.
            errors += by_line(amounts, stuck & found.hides_peak)
            errors[:, line[stuck & found.sheer]] = np.inf
        for peaks, heights in zip(clue_peaks, found.clue_peaks, strict=True):
            np.maximum.at(peaks, line, heights)
        if keep_panels:
            kept.append(panels.pick(~split))
        if not split.any():
            break
        # A round has a fixed cost, so when only a few panels are still searching for a peak, each
        # is cut into more parts.
        stride = 16 if count > 1 and split.sum() < _FEW_PANELS else 4
        panels = panels.pick(split).split(np.where(coarse, 2 + 2 * rough, stride)[split])
    final = Panels(*map(np.concatenate, zip(*kept, strict=True)))
    return Integrals(log_unit, sums, errors, log_beyond, clue_peaks, final)


def errors_of(terms: Array) -> Array:
    """Return each panel's estimated error, given its nodes' weighted values as a column."""
    errors: Array = np.abs(_TO_ERRORS @ (terms / WEIGHTS[:, None])).sum(axis=0)
    return errors


def _beyond_the_ends(found: _Findings, axis: FittedAxis, count: int) -> Array:
    """Return the log of the integral that lies past the worse of each line's two ends.

    That end is the start of the outermost panel at a finite bound, and its end otherwise.
    """
    by_line = found.log_beyond.reshape(2, count, -1)
    lower, upper = (by_line[int(np.isinf(axis.bounds[at])), :, at] for at in (0, -1))
    beyond: Array = np.maximum(lower, upper)
    return beyond


def _examine_all(integrand: Integrand, panels: Panels, effort: Effort) -> _Findings:
    parts = [
        _examine(integrand, panels.pick(slice(at, at + effort.at_once)), effort.hope)
        for at in range(0, len(panels.line), effort.at_once)
    ]
    if len(parts) == 1:
        return parts[0]
    return _Findings(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))


def _examine(integrand: Integrand, panels: Panels, hope: float) -> _Findings:
    places, log_stretch = panels.places(PROBES)
    values = integrand(panels.line, places)
    heights = values.heights + log_stretch
    top = np.fmax.reduce(heights[1:-1], axis=0, initial=_NO_HEIGHT)
    log_width = np.log(panels.width)
    density = np.exp(np.fmax(heights[1:-1] - top, -200))  # exp is slow where it underflows
    products = (density, *(density * each[1:-1] for each in values.factors))
    rules = np.array([_TO_SUM_AND_ERRORS @ each for each in products])

    hides_peak = _may_reach(heights[None], values.floor - log_width, hope)[0][0]
    has_clue = np.zeros_like(hides_peak)
    if len(values.clues):
        leads, wavy = _may_reach(values.clues, np.full_like(top, _FAINTEST_CLUE), hope)
        has_clue = (leads & (~wavy | (top + log_width > values.floor))).any(axis=0)

    exhausted = np.abs(places[-2] - places[1]) < _FINEST * np.abs(places[1])
    exhausted |= panels.width < _FINEST * panels.start
    sheer, doubtful = hides_peak.copy(), heights[:, hides_peak]
    sheer[hides_peak] = (np.isfinite(doubtful) & (doubtful < top[hides_peak] - _SHEER)).any(axis=0)
    clue_peaks: Array = values.clues.max(axis=1)
    clue_peaks = np.where(has_clue & exhausted, np.maximum(clue_peaks, 0), clue_peaks)
    if (is_unknown := np.isnan(heights[1:-1])).any():
        unknown = is_unknown.sum(axis=0)
        exhausted |= (unknown == _ORDER) | ((unknown > 1) & (panels.width < 0.5))

    ends = heights[[1, -2]]
    fall = np.nan_to_num(heights[[2, -3]] - ends, neginf=0)
    slope = np.fmax(fall / (NODES[1] * panels.width), 1e-3)
    log_beyond = ends + hope * np.maximum(-fall, 0) - np.log(slope)
    return _Findings(
        np.maximum(top + log_width, _NO_HEIGHT),
        rules[:, 0],
        np.abs(rules[:, 1:]).sum(axis=1),
        values.floor,
        hides_peak,
        sheer,
        has_clue,
        clue_peaks,
        exhausted,
        np.where(log_beyond > values.floor, np.where(fall > 1e-6, log_beyond, np.inf), -np.inf),
    )


def _may_reach(curves: Array, level: Array, hope: float) -> tuple[Flags, Flags]:
    """Return two flags for each curve on each panel.

    The first says that a hidden peak may rise to `level`, and the second that the curve oscillates.
    """
    middle, count = curves[:, 1:-1], len(level)
    tops = np.flatnonzero((middle > curves[:, :-2]) & (middle >= curves[:, 2:]))
    curve, panel = tops // (_ORDER * count), tops % count
    before, height, after = curves.ravel()[tops + count * (2 * curve + np.arange(3)[:, None])]
    drops = height - np.array([before, after])
    drop = np.where(drops < np.inf, drops, 0).max(axis=0)
    home = curve * count + panel
    wavy = np.bincount(home, minlength=len(curves) * count) >= _WAVY
    highest = height + np.where(wavy[home], 3, hope) * drop
    found = np.zeros_like(wavy)
    # The edge of a plateau does not count as a peak.
    steep = (drop > _STEEP + _ROUNDING * np.abs(height)) & (height > after)
    found[home[steep & (highest > level[panel])]] = True
    return found.reshape(-1, count), wavy.reshape(-1, count)
