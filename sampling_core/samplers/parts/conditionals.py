"""Drawing one coordinate given the others, for the Gibbs sampler."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import special

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.randomness import Randomness, randomness_for
from sampling_core.foundations.vectors import Vector, dot, with_coordinate
from sampling_core.proposals.families import NORMAL
from sampling_core.samplers.parts.steps import LogDensityAt
from sampling_core.targets.density import LogDensity
from sampling_core.targets.extent import conditional_spreads, typical_points, window
from sampling_core.targets.pilot.probe import Probe
from sampling_core.targets.pilot.walker import shrink
from sampling_core.targets.target import Target

_CORRECTIONS = _SLICE_MOVES = 3
_CELLS = 80  # across the window
_MOST_GRIDS = 10
_COSTED = 8  # draws
_LEAST_MASS = 1e-14  # of a cell, so that the grid can offer every point
_LEVELS = special.ndtr(np.linspace(-3, 3, 61))
_OUTWARD = np.append(0.02 * 1.5 ** np.arange(12), 3 * 5.0 ** np.arange(20))  # in window widths


class Conditional(Protocol):
    @property
    def cost(self) -> int:
        """The evaluations of the density that one draw counts as."""

    def draw(self, x: Vector, random: Randomness) -> float: ...


@dataclass(frozen=True)
class NormalConditional:
    """A normal whose mean is linear in the other coordinates."""

    intercept: float
    slopes: Vector
    sd: float
    cost: int = 1

    def draw(self, x: Vector, random: Randomness) -> float:
        return self.intercept + dot(self.slopes, x) + self.sd * random.noise()


@dataclass(frozen=True, eq=False)
class GridConditional:
    """Inverts the conditional's CDF on a grid, and corrects the grid's error.

    The grid's draw is an independence proposal for the true conditional, so the target stays
    exactly invariant. Nearly all proposals are accepted, so the old value seldom survives three.
    """

    log_p: LogDensity
    axis: int
    edges: Array
    widths: Array

    @property
    def cost(self) -> int:
        return len(self.edges) + 1 + _CORRECTIONS

    def draw(self, x: Vector, random: Randomness) -> float:
        axis, edges, widths, log_p = self.axis, self.edges, self.widths, self.log_p.at_point
        masses = self._masses(x)
        below = masses.cumsum()

        def log_weight(value: float, cell: int) -> float:
            log_q = math.log(masses.item(cell) / widths.item(cell))
            return log_p(with_coordinate(x, axis, value)) - log_q

        value = x[axis]
        weight = log_weight(value, min(max(int(edges.searchsorted(value)), 1), len(masses)) - 1)
        for _ in range(_CORRECTIONS):
            cell = int(below.searchsorted(random.uniform() * below.item(-1)))
            offer = edges.item(cell) + random.uniform() * widths.item(cell)
            offered_weight = log_weight(offer, cell)
            if math.log1p(-random.uniform()) <= offered_weight - weight:
                value, weight = offer, offered_weight
        return value

    def _masses(self, x: Vector) -> Array:
        line = [self.edges if axis == self.axis else np.float64(at) for axis, at in enumerate(x)]
        values = self.log_p.unguarded(*line)
        if np.ndim(values) == 0:  # the formula does not depend on this coordinate
            values = np.zeros_like(self.edges)
        values = np.where(values < math.inf, values, -math.inf)
        heights = np.exp(np.fmax(values - values.max(), -600))
        masses: Array = (heights[:-1] + heights[1:]) * self.widths
        masses += _LEAST_MASS * masses.sum()
        return masses


@dataclass(frozen=True, eq=False)
class SliceConditional:
    """Makes a few slice moves along the axis, where a grid would be too costly or too coarse.

    Each move leaves the conditional exactly invariant. Its interval is wider than the target, so
    it can reach every mode, and after the last the old value has little influence left.
    """

    target: Target
    axis: int
    width: float

    @cached_property
    def cost(self) -> int:
        """The mean over some trials, since the count varies from draw to draw."""
        probe, random = Probe(self.target.density), randomness_for(0, 0, NORMAL.draw)
        points = typical_points(self.target)[:_COSTED].tolist()
        for x in points:
            self._moved(probe.at, tuple(x), random)
        return round(probe.calls / len(points))

    def draw(self, x: Vector, random: Randomness) -> float:
        return self._moved(self.target.log_p.at_point, x, random)

    def _moved(self, log_p: LogDensityAt[Vector], x: Vector, random: Randomness) -> float:
        value, height = x[self.axis], log_p(x)

        def along_axis(offset: float) -> float:
            return log_p(with_coordinate(x, self.axis, value + offset))

        for _ in range(_SLICE_MOVES):
            # Now and then the interval is far wider still, for the sake of a heavy tail.
            width = self.width / math.sqrt(1 - random.uniform())
            level, left = height + math.log1p(-random.uniform()), -width * random.uniform()
            if found := shrink(along_axis, level, left, left + width, random.spare):
                value, height = value + found[0], found[1]
        return value


@cached
def conditionals_of(target: Target) -> tuple[Conditional, ...]:
    """Return the full conditional of each coordinate: in closed form for a normal target."""
    axes = range(target.dimensions)
    if normal := target.normal:
        slopes = np.eye(len(axes)) - normal.precision / np.diag(normal.precision)[:, None]
        return tuple(
            NormalConditional(
                float(normal.mean[axis] - slopes[axis] @ normal.mean),
                tuple(slopes[axis].tolist()),
                float(normal.precision[axis, axis] ** -0.5),
            )
            for axis in axes
        )
    return tuple(_without_closed_form(target, axis) for axis in axes)


def _without_closed_form(target: Target, axis: int) -> Conditional:
    low, high = window(target, axis)
    if target.pilot:
        is_cheap = target.density.term is not None and target.dimensions <= _MOST_GRIDS
        if not is_cheap or conditional_spreads(target)[axis] < 2 * (high - low) / _CELLS:
            return SliceConditional(target, axis, high - low)
    edges = _grid(target, axis)
    return GridConditional(target.log_p, axis, edges, np.diff(edges))


def _grid(target: Target, axis: int) -> Array:
    """Return edges that are close where the marginal has its mass, and widen into the tails."""
    low, high = window(target, axis)
    parts = [
        np.linspace(low, high, _CELLS + 1),
        low - (high - low) * _OUTWARD,
        high + (high - low) * _OUTWARD,
    ]
    if marginals := target.marginals:
        parts.append(marginals[axis].quantile(_LEVELS))
    elif pilot := target.pilot:
        parts.append(np.quantile(pilot.points[:, axis], _LEVELS))
    return np.unique(np.clip(np.concatenate(parts), *target.bounds[axis]))
