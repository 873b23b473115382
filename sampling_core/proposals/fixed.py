"""Proposals that ignore where the chain is."""

import math
from dataclasses import dataclass

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Noise
from sampling_core.proposals.families import Family


@dataclass(frozen=True)
class FixedProposal:
    """y = loc + scale · z, with `loc` and `scale` as in scipy.stats."""

    family: Family
    loc: float
    scale: float

    def noise(self, generator: np.random.Generator, count: int) -> Array:
        return self.family.draw(generator, count)

    def draw(self, x: float, noise: Noise) -> float:
        return self.loc + self.scale * noise()

    def log_hastings(self, x: float, y: float) -> float:
        log_pdf = self.family.log_pdf.at
        return log_pdf((x - self.loc) / self.scale) - log_pdf((y - self.loc) / self.scale)

    def log_q(self, y: Array, x: Array) -> Array:
        return self.family.log_pdf.over((y - self.loc) / self.scale) - math.log(self.scale)

    def quantiles(self, x: Array, levels: Array) -> Array:
        with np.errstate(divide="ignore"):  # levels 0 and 1 may be infinitely far
            points = self.loc + self.scale * self.family.quantile(levels)
        return np.broadcast_to(points, (len(x), levels.shape[-1]))

    def log_pdf(self, y: Array) -> Array:
        return self.log_q(y, y)

    @property
    def support(self) -> tuple[float, float]:
        low, high = self.quantiles(np.zeros(1), np.array([0.0, 1.0]))[0]
        return float(low), float(high)
