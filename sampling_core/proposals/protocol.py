"""What a sampler, and the quadrature that checks it, need from a proposal."""

from typing import Protocol, TypeVar

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Noise
from sampling_core.foundations.vectors import Vector

Point = TypeVar("Point", float, Vector)


class Mover(Protocol[Point]):
    def draw(self, x: Point, noise: Noise) -> Point:
        """Propose a candidate from `x`."""

    def log_hastings(self, x: Point, y: Point) -> float:
        """Return log q(x | y) - log q(y | x)."""


class Proposal(Mover[float], Protocol):
    """A proposal along one axis."""

    def noise(self, generator: np.random.Generator, count: int) -> Array:
        """Draw the raw random numbers, which do not depend on the step size."""

    def log_q(self, y: Array, x: Array) -> Array:
        """Return the normalised log q(y | x), broadcasting over both."""

    def quantiles(self, x: Array, levels: Array) -> Array:
        """Return the quantiles of q(· | x): a row for each x, a column for each level.

        `levels` may instead have a row for each x.
        """
