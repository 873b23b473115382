"""A density on the plane as a family of parallel lines, each integrated once and remembered."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.exact import lines
from sampling_core.exact.axis import FittedAxis
from sampling_core.exact.lines import Effort, Integrals, Values, integrate_lines
from sampling_core.foundations.arrays import Array

CluedPlane = Callable[[Array, Array], Array]

NEGLIGIBLE = 1e-9  # of Z, or of the variance
TRUSTED_ERROR = 1e-4
_ALONG = Effort((1e-5, 1e-4, math.inf), hope=40, most_panels=4000, most_rounds=48)
_LINES_AT_ONCE = 300


class Lines(NamedTuple):
    """The integrals along some lines. z is the distance along a line from the centre, in widths."""

    log_mass: Array
    """The log of each line's integral, or NaN if it could not be found."""
    is_open: Array
    """1 if the density has not begun to fall off at one of its ends, and 0 otherwise."""
    mean_square: Array
    """The mean of 1 + z² on each line."""
    mean: Array
    """The mean of z on each line."""
    clue_peaks: Array


@dataclass(frozen=True, eq=False)
class Slices:
    """Here x is the variable that is fixed on a line, and y is the one that runs along it."""

    log_p: CluedPlane
    across: FittedAxis
    along: FittedAxis
    log_guess: float
    """A guess at log Z. It decides what is negligible, so one that is too low only costs time."""
    _known: dict[float, Array] = field(default_factory=dict)

    def at(self, x: Array) -> Lines:
        places = x.ravel().tolist()
        new = np.array([each for each in dict.fromkeys(places) if each not in self._known])
        for at in range(0, len(new), _LINES_AT_ONCE):
            some = new[at : at + _LINES_AT_ONCE]
            found = self._integrate(some)
            mass = np.maximum(found.sums[0], 1e-300)
            log_mass = np.where(found.log_unit > -1e299, found.log_unit + np.log(mass), -np.inf)
            log_mass[found.log_beyond > log_mass + math.log(TRUSTED_ERROR)] = np.nan
            log_mass[found.errors[0] > TRUSTED_ERROR * mass] = np.nan
            rows = log_mass, found.log_beyond == np.inf, found.sums[1:] / mass, found.clue_peaks
            self._known.update(zip(some.tolist(), np.vstack(rows).T, strict=True))
        known = np.array([self._known[each] for each in places]).T.reshape(-1, *x.shape)
        return Lines(known[0], known[1], known[2], known[3], known[4:])

    def nodes(self, x: Array, levels: Array, line: NDArray[np.intp]) -> Array:
        """Return the node at which the CDF along each `line` of `x` reaches its level."""
        found = self._integrate(x, keep_panels=True)
        middles = found.panels.places(np.array([0.5]))[0][0]
        kept = found.panels.pick(np.lexsort((middles, found.panels.line)))
        masses, places = [], []
        for at in range(0, len(kept.line), lines.PANELS_AT_ONCE):
            some = kept.pick(slice(at, at + lines.PANELS_AT_ONCE))
            y, log_stretch = some.places(lines.NODES)
            logs = self.log_p(x[some.line], y)[0] + log_stretch - found.log_unit[some.line]
            shares = np.exp(np.minimum(logs, 100)) * lines.WEIGHTS[:, None] * some.width
            shares /= np.maximum(found.sums[0, some.line], 1e-300)
            masses.append(np.where(some.scale > 0, shares, shares[::-1]).T.ravel())
            places.append(np.where(some.scale > 0, y, y[::-1]).T.ravel())
        totals = np.cumsum(np.concatenate(masses))
        ends = np.append(0, totals[np.cumsum(np.bincount(kept.line)) * len(lines.NODES) - 1])
        chosen = np.searchsorted(totals, ends[line] + levels * np.diff(ends)[line])
        return np.concatenate(places)[np.minimum(chosen, len(totals) - 1)]

    def _integrate(self, x: Array, *, keep_panels: bool = False) -> Integrals:
        (lower, upper), distance = self.across.bounds, np.abs(x - self.across.centre)
        # A line stands for a strip that is about this wide, at most.
        strips = np.minimum(distance + self.across.width, 4 * np.minimum(x - lower, upper - x))
        floors = math.log(NEGLIGIBLE) + self.log_guess - np.log(np.maximum(strips, 1e-300))
        outward = (distance / self.across.width) ** 2

        def integrand(line: NDArray[np.intp], y: Array) -> Values:
            values = self.log_p(x[line], y)
            z = (y - self.along.centre) / self.along.width
            square = 1 + z * z
            leverage = outward[line] + np.maximum(square[0], square[-1])
            return Values(values[0], values[1:], (square, z), floors[line] - np.log(leverage))

        return integrate_lines(integrand, self.along, len(x), _ALONG, keep_panels=keep_panels)
