"""Proposals that follow the chain."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Noise
from sampling_core.proposals.families import NORMAL, Family


@dataclass(frozen=True)
class RandomWalk:
    """y = x + step_size · z, for a z that is symmetric about zero."""

    family: Family
    step_size: float

    def noise(self, generator: np.random.Generator, count: int) -> Array:
        return self.family.draw(generator, count)

    def draw(self, x: float, noise: Noise) -> float:
        return x + self.step_size * noise()

    def log_hastings(self, x: float, y: float) -> float:
        return 0.0

    def log_q(self, y: Array, x: Array) -> Array:
        return self.family.log_pdf.over((y - x) / self.step_size) - math.log(self.step_size)

    def quantiles(self, x: Array, levels: Array) -> Array:
        return x[:, None] + self.step_size * self.family.quantile(levels)


@dataclass(frozen=True)
class LogNormalWalk:
    """y = x · exp(step_size · z): a normal walk on log x, which never leaves the positives."""

    step_size: float

    def noise(self, generator: np.random.Generator, count: int) -> Array:
        return NORMAL.draw(generator, count)

    def draw(self, x: float, noise: Noise) -> float:
        return x * math.exp(self.step_size * noise())

    def log_hastings(self, x: float, y: float) -> float:
        # The normal parts cancel and leave the Jacobians, y / x. Underflow can make y zero.
        return math.log(y / x) if y > 0 else -math.inf

    def log_q(self, y: Array, x: Array) -> Array:
        with np.errstate(all="ignore"):
            log_y = np.log(y)
            z = (log_y - np.log(x)) / self.step_size
            values = NORMAL.log_pdf.over(z) - math.log(self.step_size) - log_y
        return np.where(y > 0, values, -np.inf)

    def quantiles(self, x: Array, levels: Array) -> Array:
        return x[:, None] * np.exp(self.step_size * NORMAL.quantile(levels))


@dataclass(frozen=True)
class TruncatedNormalWalk:
    """A normal step, confined to the support. Near an end it leans inward: it is asymmetric."""

    step_size: float
    support: tuple[float, float]

    def noise(self, generator: np.random.Generator, count: int) -> Array:
        return generator.random(count)

    def draw(self, x: float, noise: Noise) -> float:
        # By the inverse CDF, so that every step uses exactly one random number.
        low, high = self._erf_at_ends(x)
        z = math.sqrt(2) * float(special.erfinv(low + noise() * (high - low)))
        return min(max(x + self.step_size * z, self.support[0]), self.support[1])

    def log_hastings(self, x: float, y: float) -> float:
        # The normal parts cancel and leave the share of each normal that was not cut off.
        (low_x, high_x), (low_y, high_y) = self._erf_at_ends(x), self._erf_at_ends(y)
        return math.log((high_x - low_x) / (high_y - low_y))

    def log_q(self, y: Array, x: Array) -> Array:
        uncut = RandomWalk(NORMAL, self.step_size).log_q(y, x)
        inside = (self.support[0] <= y) & (y <= self.support[1])
        return np.where(inside, uncut - np.log(self.share_inside(x)), -np.inf)

    def quantiles(self, x: Array, levels: Array) -> Array:
        column = x[:, None]
        low = special.erf((self.support[0] - column) / (self.step_size * math.sqrt(2)))
        z = math.sqrt(2) * special.erfinv(low + 2 * levels * self.share_inside(column))
        points: Array = column + self.step_size * z
        return points

    def share_inside(self, x: Array) -> Array:
        """Return the share of a normal step from `x` that lands in the support."""
        low, high = (
            special.erf((end - x) / (self.step_size * math.sqrt(2))) for end in self.support
        )
        share: Array = (high - low) / 2
        return share

    def _erf_at_ends(self, x: float) -> tuple[float, float]:
        # erf rather than the normal CDF: it keeps its precision when the step dwarfs the support.
        width = self.step_size * math.sqrt(2)
        return math.erf((self.support[0] - x) / width), math.erf((self.support[1] - x) / width)
