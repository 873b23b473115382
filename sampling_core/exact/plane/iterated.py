"""Integrate over the plane in one order: along lines, and then across them."""

import math
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from sampling_core.exact import lines, panels
from sampling_core.exact.axis import Panels
from sampling_core.exact.joint import even_points
from sampling_core.exact.line.quadrature import IntegrationError, improper, untrusted
from sampling_core.exact.lines import Effort, Values, integrate_lines
from sampling_core.exact.plane import marginal
from sampling_core.exact.plane.slices import NEGLIGIBLE, TRUSTED_ERROR, Slices
from sampling_core.exact.plane.tails import MOST_EXTRAPOLATED, Tail
from sampling_core.foundations.arrays import Array

Moments = tuple[float | None, float | None]
"""The mean and the standard deviation, with the meanings that `Exact` gives them."""

TOO_FINE = "it has a ridge, an edge or a pole that is too fine to resolve"
_ACROSS = Effort(
    (2e-5, 2e-5, 2e-5, 1e-4, 1e-4), hope=15, most_panels=1200, most_rounds=30, optional=2
)
_LINES_FOR_POINTS = 1024


class OpenLinesError(IntegrationError):
    """On nearly every line, the density has not begun to fall off at one of the ends."""


class Iterated:
    """The marginal of the variable on `axis`, found by integrating along lines of the other.

    The lines also give the other variable's mean square, and the covariance.

    It raises `IntegrationError` if the integral is infinite, or could not be found.
    """

    def __init__(self, slices: Slices, axis: int, log_scale: float) -> None:
        self.slices, self.axis, self._log_scale = slices, axis, log_scale
        first = slices.at(slices.across.panels.places(lines.PROBES)[0])
        if first.is_open.sum() > 0.9 * (first.log_mass != -np.inf).sum():
            raise OpenLinesError(str(untrusted("it does not fall off within reach")))
        self._tabulate(slices.across.panels)
        if any(math.isinf(tail.remainder(0, self.log_total)) for tail in self._tails):
            self._check_tails()  # no need to refine what plainly diverges
        found = integrate_lines(self._integrand, slices.across, 1, _ACROSS, keep_panels=True)
        self._tabulate(found.panels)
        self.log_total += math.log1p(self._check_tails())
        if not self._doubt(0, 0.0) < TRUSTED_ERROR:
            raise untrusted(TOO_FINE)

    def _integrand(self, _: NDArray[np.intp], x: Array) -> Values:
        found, across = self.slices.at(x), self.slices.across
        size = np.hypot(1, (x - across.centre) / across.width)
        # This factor is positive, and makes the panels follow the ridge as the correlation needs.
        cross = size * (2 * np.sqrt(found.mean_square) + found.mean)
        leverage = (size**2 + found.mean_square).max(axis=0)
        floor = math.log(NEGLIGIBLE) + self.slices.log_guess - np.log(leverage)
        factors = size, size**2, found.mean_square, cross
        return Values(found.log_mass, found.clue_peaks, factors, floor)

    def _tabulate(self, given: Panels) -> None:
        self._panels = given.pick(np.argsort(given.places(np.array([0.5]))[0][0]))
        x, log_stretch = self._panels.places(lines.NODES)
        log_mass, _, self._square, self._mean, _ = self.slices.at(x)
        log_lengths = log_stretch + np.log(lines.WEIGHTS[:, None] * self._panels.width)
        known = ~np.isnan(log_mass)
        terms = np.where(known, log_mass, -np.inf) + log_lengths
        if not np.isfinite(terms).any():
            raise untrusted(TOO_FINE)

        # Far out, a ridge gets too thin for floats. The tails are judged from before that point.
        bulk = x[terms >= terms.max() + math.log(NEGLIGIBLE)]
        low = x[~known & (x < bulk.min())].max(initial=-np.inf)
        high = x[~known & (x > bulk.max())].min(initial=np.inf)
        within = (low < x) & (x < high)
        self.log_total = float(special.logsumexp(terms[within]))
        shares = np.exp(np.where(within, terms - self.log_total, -np.inf))
        self._x, self._shares = x, shares / shares.sum()

        used = np.argsort(x, axis=None)
        used = used[(within & known).flat[used]]
        places, logs = x.flat[used], log_mass.flat[used]
        self._tails = [self._tail(places, logs, side) for side in (0, 1)]
        # A line that is unknown within the bulk is taken to be as heavy as either neighbour.
        after = np.searchsorted(places, x)
        beside = np.clip([after - 1, after], 0, len(places) - 1)
        guesses = logs[beside].max(axis=0) + log_lengths - self.log_total
        self._gaps = np.exp(np.where(within & ~known, np.minimum(guesses, 0), -np.inf))
        self._whole = within.all(axis=0)

    def _tail(self, places: Array, logs: Array, side: int) -> Tail:
        axis, sign = self.slices.across, 2 * side - 1
        if math.isfinite(bound := axis.bounds[side]):
            distances = sign * (bound - places)
            # Beside a bound that is not zero, the last few digits of the distance are rounded.
            chosen, direction = distances > abs(bound) * 2.0**-36, -1
        else:
            distances = sign * (places - axis.centre)
            chosen, direction = distances > axis.width, 1
        log_distances = np.log(distances[chosen])
        amounts = logs[chosen] + log_distances
        return Tail(direction * log_distances[::sign], amounts[::sign], self._log_scale)

    def _check_tails(self) -> float:
        """Return the share of the mass that lies beyond the last lines."""
        name = ("first", "second")[self.axis]
        rests = [tail.remainder(0, self.log_total) for tail in self._tails]
        ends = [f"{each:+g}".replace("inf", "∞").replace("-", "−") for each in self.bounds]
        ends = [end if "∞" in end else end.removeprefix("+") for end in ends]
        for rest, end in zip(rests, ends, strict=True):
            if math.isinf(rest):
                raise improper(f"as the {name} variable goes to {end}")
        for rest, end in zip(rests, ends, strict=True):
            if math.isnan(rest):
                raise untrusted(f"it falls too slowly as the {name} variable goes to {end}")
        return sum(rests)

    @property
    def bounds(self) -> tuple[float, float]:
        return self.slices.across.bounds

    def _doubt(self, power: int, centre: float) -> float:
        """Return the error of E|X − centre|^power, as a share of it."""
        factor = np.abs(self._x - centre) ** power
        terms = self._shares * factor
        errors = lines.errors_of(terms)[self._whole] / 10  # a sum of estimates overstates
        cut = terms[:, ~self._whole].sum()
        return float((errors.sum() + cut + (self._gaps * factor).sum()) / terms.sum())

    def _rests(self, power: int, total: float) -> list[float]:
        """Return what each tail adds to a moment whose known part is `total`."""
        log_total = self.log_total + math.log(max(total, 1e-300))
        return [
            0.0 if math.isfinite(bound) else total * tail.remainder(power, log_total)
            for bound, tail in zip(self.bounds, self._tails, strict=True)
        ]

    @cached_property
    def moments(self) -> Moments:
        centre = self.slices.across.centre
        mean = centre + float((self._shares * (self._x - centre)).sum())
        below, above = self._rests(1, float((self._shares * np.abs(self._x - mean)).sum()))
        if math.isnan(below + above):
            return None, None
        if math.isinf(below + above):
            return above - below, math.nan
        mean += above - below
        variance = float((self._shares * (self._x - mean) ** 2).sum())
        rests = self._rests(2, variance)
        if math.inf in rests:
            return mean, math.inf
        if not (sum(rests) < math.inf and self._doubt(2, mean) < 5 * TRUSTED_ERROR):
            return mean, None
        return mean, math.sqrt(variance + sum(rests))

    @property
    def other_mean_square(self) -> float:
        """E(1 + z²) of the second variable, as far as the lines reached."""
        return float((self._shares * self._square).sum())

    @property
    def covariance(self) -> float:
        """The covariance, or NaN if much of the variance comes from extrapolated tails.

        The extrapolation says nothing about the other variable.
        """
        x, z = (each - (self._shares * each).sum() for each in (self._x, self._mean))
        variance = float((self._shares * x * x).sum())
        if not sum(self._rests(2, variance)) < 2 * MOST_EXTRAPOLATED * variance:
            return math.nan
        return float((self._shares * x * z).sum() * self.slices.along.width)

    @cached_property
    def marginal(self) -> marginal.Marginal:
        """Cut the panels that hold mass into short ones, and interpolate the density on those."""
        (needed,) = np.nonzero(self._shares.sum(axis=0) > 1e-14)
        chosen = np.arange(needed[0], needed[-1] + 1)
        whole = self._panels.pick(chosen)
        parts = np.maximum(np.ceil(whole.width / 0.3), 4).astype(np.intp)
        parent = np.repeat(np.arange(len(parts)), parts)
        ends = whole.split(parts).places(np.array([0.0, 1.0]))[0]
        order = np.argsort(ends.sum(axis=0), kind="stable")
        ends, parent = ends[:, order], parent[order]
        edges = np.maximum.accumulate(np.append(ends.min(axis=0), ends.max()))
        parent, edges = parent[np.diff(edges) > 0], np.unique(edges)

        x, lengths = panels.nodes_and_weights(edges[:-1], edges[1:], marginal.ORDER)
        home = whole.pick(parent)
        s = np.log1p((x.T - home.anchor) / home.scale)
        coefficients = lines.TO_COEFFICIENTS @ (self._shares / lines.WEIGHTS[:, None])[:, chosen]
        within = np.clip(2 * (s - home.start) / home.width - 1, -1, 1)
        density = legendre.legval(within, coefficients[:, parent], tensor=False)
        masses = np.maximum(density, 0) * lengths.T / (home.width * np.abs(home.scale) * np.exp(s))
        return marginal.marginal_from(
            edges, masses.T.ravel() / masses.sum(), self.bounds, edges[[0, -1]]
        )

    def points(self) -> Array:
        """Pick lines by inverting the CDF of the marginal, and then a node along each."""
        uniform, count = even_points(2), _LINES_FOR_POINTS
        x = self.marginal.quantile((np.arange(count) + 0.5) / count)
        line, y = (uniform[:, 0] * count).astype(np.intp), np.empty(len(uniform))
        for at in range(0, count, 256):
            some = (at <= line) & (line < at + 256)
            y[some] = self.slices.nodes(x[at : at + 256], uniform[some, 1], line[some] - at)
        return np.column_stack([x[line], y])
