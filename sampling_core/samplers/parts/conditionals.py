"""Drawing one coordinate given the others, for the Gibbs sampler."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy import special

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, dot, with_coordinate
from sampling_core.targets.density import LogDensity
from sampling_core.targets.extent import window
from sampling_core.targets.target import Target

_CORRECTIONS = 3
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
    """Inverts the conditional's CDF on a grid, and takes the grid's error out again.

    The grid's draw is an independence proposal for the true conditional, so the target stays
    exactly invariant. Nearly all are accepted, and after three the old value is all but gone.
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
    grids = (_grid(target, axis) for axis in axes)
    return tuple(
        GridConditional(target.log_p, axis, edges, np.diff(edges))
        for axis, edges in enumerate(grids)
    )


def _grid(target: Target, axis: int) -> Array:
    """Return edges that are close where the marginal has its mass, and widen into the tails."""
    low, high = window(target, axis)
    parts = [
        np.linspace(low, high, 81),
        low - (high - low) * _OUTWARD,
        high + (high - low) * _OUTWARD,
    ]
    if marginals := target.marginals:
        parts.append(marginals[axis].quantile(_LEVELS))
    return np.unique(np.clip(np.concatenate(parts), *target.bounds[axis]))
