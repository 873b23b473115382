"""Integrate over the plane in one order: along lines, and then across them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from sampling_core.arrays import Array
from sampling_core.exact import lines, marginal, panels
from sampling_core.exact.axis import Axis, Panels
from sampling_core.exact.joint import even_points
from sampling_core.exact.lines import Effort, Values, integrate_lines
from sampling_core.exact.quadrature import improper, untrusted
from sampling_core.exact.tails import Tail

CluedPlane = Callable[[Array, Array], Array]

_ALONG = Effort((1e-5, 1e-4, math.inf), hope=40, most_panels=4000, most_rounds=48)
_ACROSS = Effort((2e-5, 2e-5, 2e-5, 1e-4, 1e-4), hope=15, most_panels=1200, most_rounds=30)
_NEGLIGIBLE = 1e-9  # of Z, or of the variance
_TRUSTED_ERROR = 1e-4
_LINES_AT_ONCE = 300
_LINES_FOR_POINTS = 1024
TOO_FINE = "it has a ridge, an edge or a pole that is too fine to resolve"


@dataclass(frozen=True, eq=False)
class Order:
    """The density, with the variable that is held fixed on each line as its first argument."""

    log_p: CluedPlane
    across: Axis
    along: Axis
    log_guess: float
    """Of Z. It says what is negligible, so a guess that is too low only costs time."""
    _known: dict[float, Array] = field(default_factory=dict)

    def integrate_along(self, x: Array, *, keep_panels: bool = False) -> lines.Integrals:
        distance = np.abs(x - self.across.centre) / self.across.width
        floors = math.log(_NEGLIGIBLE / self.across.width) + self.log_guess - np.log1p(distance)

        def integrand(line: NDArray[np.intp], y: Array) -> Values:
            values = self.log_p(x[line], y)
            z = (y - self.along.centre) / self.along.width
            square = 1 + z * z
            leverage = distance[line] ** 2 + np.maximum(square[0], square[-1])
            return Values(values[0], values[1:], (square, z), floors[line] - np.log(leverage))

        return integrate_lines(integrand, self.along, len(x), _ALONG, keep_panels=keep_panels)

    def lines_at(self, x: Array) -> Array:
        """Return, along a new first axis, what is known of the line at each x.

        That is the log of its mass (NaN if it could not be found), the mean of 1 + z² and the mean
        of z, where z is the distance along it in widths, and then the peak of each clue.
        """
        places = x.ravel().tolist()
        new = np.array([each for each in dict.fromkeys(places) if each not in self._known])
        for at in range(0, len(new), _LINES_AT_ONCE):
            some = new[at : at + _LINES_AT_ONCE]
            found = self.integrate_along(some)
            mass = np.maximum(found.sums[0], 1e-300)
            log_mass = np.where(found.log_unit > -1e299, found.log_unit + np.log(mass), -np.inf)
            log_mass[found.log_beyond > log_mass + math.log(_TRUSTED_ERROR)] = np.nan
            log_mass[found.errors[0] > _TRUSTED_ERROR * mass] = np.nan
            lower, upper = self.across.bounds
            log_mass[(some < lower) | (upper < some)] = -np.inf
            columns = np.vstack([log_mass, found.sums[1:] / mass, found.clue_peaks])
            self._known.update(zip(some.tolist(), columns.T, strict=True))
        return np.array([self._known[each] for each in places]).T.reshape(-1, *x.shape)

    def integrand(self, _: NDArray[np.intp], x: Array) -> Values:
        found = self.lines_at(x)
        log_mass, square, mean = found[:3]
        size = np.hypot(1, (x - self.across.centre) / self.across.width)
        # The last factor makes the panels follow the ridge, as the correlation needs them to.
        factors = size, size**2, square, size * (2 * np.sqrt(square) + mean)
        leverage = (size**2 + square).max(axis=0)
        floor = math.log(_NEGLIGIBLE) + self.log_guess - np.log(leverage)
        return Values(log_mass, found[3:], factors, floor)


class Iterated:
    """The marginal of the first variable, and what it says of the second.

    Raises:
        IntegrationError: If the integral is infinite, or could not be found.
    """

    def __init__(self, order: Order, name: str) -> None:
        self.order, self._name = order, name
        order.lines_at(order.across.panels.places(lines.PROBES)[0])  # all in one batch
        self._tabulate(order.across.panels)
        if any(math.isinf(tail.remainder(0, self.log_total)) for tail in self._tails):
            self._check_tails()  # no need to refine what plainly diverges
        found = integrate_lines(order.integrand, order.across, 1, _ACROSS, keep_panels=True)
        self._tabulate(found.panels)
        self._check_tails()
        if not self._doubt(0, 0.0) < _TRUSTED_ERROR:
            raise untrusted(TOO_FINE)

    def _tabulate(self, given: Panels) -> None:
        self._panels = given.pick(np.argsort(given.places(np.array([0.5]))[0][0]))
        x, log_stretch = self._panels.places(lines.NODES)
        log_mass, self._square, self._mean = self.order.lines_at(x)[:3]
        log_lengths = log_stretch + np.log(lines.WEIGHTS[:, None] * self._panels.width)
        known = ~np.isnan(log_mass)
        terms = np.where(known, log_mass, -np.inf) + log_lengths
        if not np.isfinite(terms).any():
            raise untrusted(TOO_FINE)

        # Far out, a ridge gets too thin for floats. The tails are judged from before that point.
        bulk = x[terms > terms.max() + math.log(_NEGLIGIBLE)]
        low = x[~known & (x < bulk.min())].max(initial=-np.inf)
        high = x[~known & (x > bulk.max())].min(initial=np.inf)
        within = (low < x) & (x < high)
        self.log_total = float(special.logsumexp(terms[within]))
        self._x, self._shares = x, np.exp(np.where(within, terms - self.log_total, -np.inf))

        used = np.argsort(x, axis=None)
        used = used[(within & known).flat[used]]
        places, logs = x.flat[used], log_mass.flat[used]
        self._tails = [self._tail(places, logs, side) for side in (0, 1)]
        # A line that is unknown within the bulk is taken to be as heavy as either neighbour.
        beside = np.clip(np.searchsorted(places, x) + [[[-1]], [[0]]], 0, len(places) - 1)
        guesses = logs[beside].max(axis=0) + log_lengths - self.log_total
        self._gaps = np.exp(np.where(within & ~known, np.minimum(guesses, 0), -np.inf))
        self._whole = within.all(axis=0)

    def _tail(self, places: Array, logs: Array, side: int) -> Tail:
        axis, sign = self.order.across, 2 * side - 1
        if math.isfinite(bound := axis.bounds[side]):
            distances = sign * (bound - places)
            # Beside a bound that is not zero, the last few digits of the distance are rounded.
            chosen, direction = distances > abs(bound) * 2.0**-36, -1
        else:
            distances = sign * (places - axis.centre)
            chosen, direction = distances > axis.width, 1
        log_distances = np.log(distances[chosen])
        return Tail(direction * log_distances[::sign], (logs[chosen] + log_distances)[::sign])

    def _check_tails(self) -> None:
        rests = [tail.remainder(0, self.log_total) for tail in self._tails]
        ends = [f"{each:+g}".replace("inf", "∞").replace("-", "−") for each in self.bounds]
        ends = [end if "∞" in end else end.removeprefix("+") for end in ends]
        for rest, end in zip(rests, ends, strict=True):
            if math.isinf(rest):
                raise improper(f"as the {self._name} variable goes to {end}")
        for rest, end in zip(rests, ends, strict=True):
            if math.isnan(rest):
                raise untrusted(f"it falls too slowly as the {self._name} variable goes to {end}")

    @property
    def bounds(self) -> tuple[float, float]:
        return self.order.across.bounds

    def _doubt(self, power: int, centre: float) -> float:
        """Return the error of E|X − centre|^power, as a share of it."""
        factor = np.abs(self._x - centre) ** power
        terms = self._shares * factor
        errors = lines.errors_of(terms)[self._whole]
        cut = terms[:, ~self._whole].sum()
        return float((0.1 * errors.sum() + cut + (self._gaps * factor).sum()) / terms.sum())

    def _rests(self, power: int, total: float) -> list[float]:
        """Return what each tail adds to a moment whose known part is `total`."""
        log_total = self.log_total + math.log(max(total, 1e-300))
        return [
            0.0 if math.isfinite(bound) else total * tail.remainder(power, log_total)
            for bound, tail in zip(self.bounds, self._tails, strict=True)
        ]

    @cached_property
    def moments(self) -> tuple[float | None, float | None]:
        """The mean and the standard deviation, with the meanings that `Exact` gives them."""
        mean = float((self._shares * self._x).sum())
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
        if not (sum(rests) < math.inf and self._doubt(2, mean) < 5 * _TRUSTED_ERROR):
            return mean, None
        return mean, math.sqrt(variance + sum(rests))

    @property
    def other_mean_square(self) -> float:
        """E(1 + z²) of the second variable, as far as the lines reached."""
        return float((self._shares * self._square).sum())

    @property
    def covariance(self) -> float:
        x, z = (each - (self._shares * each).sum() for each in (self._x, self._mean))
        return float((self._shares * x * z).sum() * self.order.along.width)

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
        """Pick lines by inverting the CDF of x, and then a node of each by inverting its own."""
        uniform, count = even_points(2), _LINES_FOR_POINTS
        x = self.marginal.quantile((np.arange(count) + 0.5) / count)
        found = self.order.integrate_along(x, keep_panels=True)
        middles = found.panels.places(np.array([0.5]))[0][0]
        kept = found.panels.pick(np.lexsort((middles, found.panels.line)))
        masses, places = [], []
        for at in range(0, len(kept.line), 2000):
            some = kept.pick(slice(at, at + 2000))
            y, log_stretch = some.places(lines.NODES)
            logs = self.order.log_p(x[some.line], y)[0] + log_stretch - found.log_unit[some.line]
            shares = np.exp(np.minimum(logs, 100)) * lines.WEIGHTS[:, None] * some.width
            shares /= np.maximum(found.sums[0, some.line], 1e-300)
            masses.append(np.where(some.scale > 0, shares, shares[::-1]).T.ravel())
            places.append(np.where(some.scale > 0, y, y[::-1]).T.ravel())
        totals = np.cumsum(np.concatenate(masses))
        levels = (np.floor(uniform[:, 0] * count) + uniform[:, 1]) / count
        nodes = np.searchsorted(totals, levels * totals[-1])
        return np.column_stack([x[kept.line[nodes // len(lines.NODES)]], np.concatenate(places)[nodes]])
