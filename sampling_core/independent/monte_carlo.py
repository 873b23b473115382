"""Plain Monte Carlo: draw by the inverse CDF, and average."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sampling_core.arrays import Array
from sampling_core.independent.quantity import Quantity, expectation
from sampling_core.parameters import DRAWS, SEED
from sampling_core.targets.density import Target


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    u: Array
    draws: Array
    values: Array
    """f at each draw."""
    running_mean: Array
    running_error: Array
    """The standard error of the running mean; NaN after one draw."""
    warnings: tuple[str, ...]


def monte_carlo(target: Target, f: Quantity, n: int, seed: int) -> MonteCarlo:
    """Estimate E f(X). Raises `SamplingError` for a target that has no CDF to invert."""
    u, draws = inverse_cdf_draws(target, int(DRAWS.check(n)), int(SEED.check(seed)))
    values = f.at(draws)

    count = np.arange(1, len(values) + 1)
    centred = values - values[0]  # so that squares of large, close values do not cancel
    with np.errstate(all="ignore"):
        mean = np.cumsum(centred) / count
        variance = np.maximum(np.cumsum(centred**2) - count * mean**2, 0) / (count - 1)
    return MonteCarlo(
        u, draws, values, values[0] + mean, np.sqrt(variance / count), _warnings(target, f)
    )


@lru_cache(maxsize=8)
def inverse_cdf_draws(target: Target, n: int, seed: int) -> tuple[Array, Array]:
    """Return uniform numbers u, and the points x at which the CDF equals them."""
    u = np.random.default_rng(seed).random(n)
    return u, target.exact.quantile(u)


def _warnings(target: Target, f: Quantity) -> tuple[str, ...]:
    mean = expectation(target, f)
    if mean is not None and not math.isfinite(mean):
        return (
            "f(X) has no finite mean, so the average never settles and its band means nothing.",
        )
    if expectation(target, f, 2) == math.inf:
        return ("f(X) has infinite variance: the average converges, but its band is too narrow.",)
    return ()
