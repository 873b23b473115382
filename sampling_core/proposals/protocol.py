"""What a sampler, and the quadrature that checks it, need from a proposal."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from sampling_core.arrays import Array

Noise = Callable[[], float]


class Proposal(Protocol):
    def noise(self, generator: np.random.Generator, count: int) -> Array:
        """Draw the raw random numbers, which do not depend on the step size."""

    def draw(self, x: float, noise: Noise) -> float:
        """Propose a candidate from `x`."""

    def log_hastings(self, x: float, y: float) -> float:
        """Return log q(x | y) - log q(y | x)."""

    def log_q(self, y: Array, x: Array) -> Array:
        """Return the normalised log q(y | x), broadcasting over both."""

    def quantiles(self, x: Array, levels: Array) -> Array:
        """Return the quantiles of q(· | x): a row for each x, a column for each level."""
