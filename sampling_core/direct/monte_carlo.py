"""Plain Monte Carlo: draw by the inverse CDF, and average."""

import math
import time
from dataclasses import dataclass

import numpy as np

from sampling_core.direct.quantity import Quantity, expectation
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import DRAWS, SEED
from sampling_core.running import cautions
from sampling_core.targets.target import LineTarget

_BLOCK = 4096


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


def monte_carlo(
    target: LineTarget, f: Quantity, n: int, seed: int, seconds: float = math.inf
) -> MonteCarlo:
    """Estimate E f(X). Raises `SamplingError` for a target that has no CDF to invert."""
    u, draws = _inverse_cdf_draws(target, int(DRAWS.check(n)), int(SEED.check(seed)), seconds)
    values = f.at(draws)
    warnings = (
        *cautions.about_the_target(target),
        *cautions.about_undefined(target, np.empty(0)),
        *f.notes,
        *_about_the_average(target, f, values),
    )
    return MonteCarlo(u, draws, values, *running_mean_and_error(values), warnings)


def running_mean_and_error(values: Array) -> tuple[Array, Array]:
    """Return the mean after each value, and its standard error, which is NaN after the first."""
    count = np.arange(1, len(values) + 1)
    centred = values - values[0]  # so that squares of large, close values do not cancel
    with np.errstate(all="ignore"):
        mean = np.cumsum(centred) / count
        variance = np.maximum(np.cumsum(centred**2) - count * mean**2, 0) / (count - 1)
    return values[0] + mean, np.sqrt(variance / count)


@cached
def _inverse_cdf_draws(
    target: LineTarget, n: int, seed: int, seconds: float
) -> tuple[Array, Array]:
    """Return uniform numbers u, and the points x at which the CDF equals them."""
    u = np.random.default_rng(seed).random(n)
    deadline, blocks = time.monotonic() + seconds, []
    for block in np.array_split(u, 1 + n // _BLOCK):
        blocks.append(target.exact.quantile(block))
        if time.monotonic() > deadline:
            raise SamplingError(
                f"Inverting the CDF was stopped at its time limit of {seconds:g} seconds. "
                "Ask for fewer draws, or simplify the formula."
            )
    return u, np.concatenate(blocks)


def _about_the_average(target: LineTarget, f: Quantity, values: Array) -> tuple[str, ...]:
    mean = expectation(target, f)
    if mean is not None and not math.isfinite(mean):
        return ("f has no finite mean, so the average never settles and its band means nothing.",)
    if expectation(target, f, 2) == math.inf:
        return ("f has infinite variance: the average converges, but its band is too narrow.",)
    if mean and not values.any():
        return (
            "No draw landed where f differs from zero, so the average is 0 and its band has no "
            "width. Take more draws, or aim them with importance sampling.",
        )
    return ()
