"""The best random-walk step on N(0, I), as the dimension D grows.

A jump of length r has a log density ratio that is N(−r²/2, r²), so it is accepted with chance
2Φ(−r/2). Gelman, Roberts and Gilks (1996), Bayesian Statistics 5, 599-607.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize, special

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.running.sampling import sample
from sampling_core.targets.built_in import target

_NODES, _WEIGHTS = special.roots_legendre(96)


class Jumps(NamedTuple):
    acceptance: Array
    distance: Array
    """The mean squared length of a step, rejections included."""


def exact_jumps(dimensions: int, scales: Array) -> Jumps:
    """For normal steps whose standard deviation is each of `scales` over √D."""
    radii = (dimensions**0.5 + 9) * (_NODES + 1) / 2
    weights = _WEIGHTS * special.softmax((dimensions - 1) * np.log(radii) - radii**2 / 2)
    lengths = np.multiply.outer(scales, radii) / dimensions**0.5
    accepted = 2 * special.ndtr(-lengths / 2) * weights / weights.sum()
    return Jumps(accepted.sum(axis=-1), (accepted * lengths**2).sum(axis=-1))


@cached
def best_scale(dimensions: int) -> float:
    """Return the standard deviation, times √D, that moves the chain farthest."""

    def loss(scale: float) -> float:
        return -float(exact_jumps(dimensions, np.array(scale)).distance)

    return float(optimize.minimize_scalar(loss, bounds=(1, 4), method="bounded").x)


@cached
def simulated_jumps(dimensions: int, scale: float, seed: int, steps: int = 3000) -> Jumps:
    normal = (
        "normal" if dimensions == 1 else target("correlated-normal", rho=0, dimensions=dimensions)
    )
    start = np.random.default_rng(seed).standard_normal(dimensions)
    run = sample(normal, step_size=scale / dimensions**0.5, steps=steps, start=start, seed=seed)
    moves = run.record.states - run.record.current
    return Jumps(np.array(run.acceptance_rate), (moves**2).sum(axis=-1).mean())
