"""Rejection sampling of N(0, I) under N(0, s²·I), as the dimension D grows."""

from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array

_MOST_DIMENSIONS_TRIED = 25


class Collapse(NamedTuple):
    dimensions: Array
    exact: Array
    """1 / M, where the least M is s^D."""
    simulated: Array


def acceptance_by_dimension(ratio: float, highest: int, n: int, seed: int) -> Collapse:
    """Try `n` proposals in dimensions from 1 to `highest`; `ratio` is s, at least 1."""
    dimensions = np.unique(np.linspace(0, highest, _MOST_DIMENSIONS_TRIED + 1).round().clip(1))
    generator = np.random.default_rng(seed)
    # The decision needs only a proposal's squared length, which is s² times a chi-square.
    simulated = [
        np.mean(generator.random(n) < np.exp((1 - ratio**2) * generator.chisquare(d, n) / 2))
        for d in dimensions
    ]
    return Collapse(dimensions, ratio**-dimensions, np.array(simulated))
