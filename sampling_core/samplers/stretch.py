"""The stretch move: each walker of an ensemble jumps along the line through itself and another.

The walkers take on the target's shape, so a stretched or slanted target is no harder than a round
one: the move is affine invariant.

Goodman and Weare (2010), Commun. Appl. Math. Comput. Sci. 5, 65-80. Half of the walkers move at
once, as in Foreman-Mackey, Hogg, Lang and Goodman (2013), PASP 125, 306-312, algorithm 3.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import Values
from sampling_core.foundations.randomness import Randomness, several
from sampling_core.samplers.parts.parameters import WALKERS, step_size
from sampling_core.samplers.parts.steps import Ensemble, acceptance_probabilities
from sampling_core.samplers.sampler import (
    Acceptance,
    Kernel,
    Plan,
    Sampler,
    Yields,
    ensemble_kernel,
)
from sampling_core.targets.target import Target


class Stretch(NamedTuple):
    """Each field has an entry for each walker."""

    current: Array
    proposed: Array
    partner: NDArray[np.intp]
    z: Array
    log_p_current: Array
    log_p_proposed: Array
    log_hastings: Array
    alpha: Array
    u: Array
    accepted: NDArray[np.bool_]


def step(
    state: Ensemble, log_p: Callable[[Array], Array], a: float, random: Randomness
) -> tuple[Ensemble, Stretch]:
    x, log_p_x = state
    count, dimensions = x.shape
    half = count // 2

    # Pick a partner for each walker, from the other half of the ensemble.
    pick = several(random.spare, count)
    partner = np.append(half + pick[:half] * (count - half), pick[half:] * half).astype(np.intp)

    # Draw each stretch z, with a density proportional to 1/√z from 1/a to a. The factor z^(d−1)
    # allows for there being more room farther from the partner, as on a larger sphere around it.
    z = (1 + (a - 1) * several(random.spare, count)) ** 2 / a
    log_hastings = (dimensions - 1) * np.log(z)
    u = several(random.uniform, count)

    walkers, y, log_p_y, alpha = x.copy(), np.empty_like(x), np.empty(count), np.empty(count)
    for k in (slice(0, half), slice(half, count)):  # one half moves while the other rests
        # Propose: stretch the distance from the partner w by z.
        w = walkers[partner[k]]
        y[k] = w + z[k, None] * (x[k] - w)

        # Weigh: α = min(1, z^(d−1) p(y) / p(x)).
        log_p_y[k] = log_p(y[k])
        alpha[k] = acceptance_probabilities(log_hastings[k] + log_p_y[k] - log_p_x[k])

        # Decide.
        walkers[k] = np.where(u[k, None] < alpha[k, None], y[k], x[k])

    # Record one draw for each walker.
    accepted = u < alpha
    return Ensemble(walkers, np.where(accepted, log_p_y, log_p_x)), Stretch(
        x, y, partner, z, log_p_x, log_p_y, log_hastings, alpha, u, accepted
    )


def set_up(plan: Plan) -> Kernel:
    return ensemble_kernel(step, plan.target, 1 + plan.values["step_size"])


def fit(target: Target) -> Values:
    """Use the paper's a = 2, or less in so many dimensions that it would seldom be accepted."""
    size = min(1.0, round(5 / math.sqrt(target.dimensions), 1))
    return {"step_size": size, "walkers": max(16, 2 * target.dimensions + 2)}


SAMPLER = Sampler(
    "stretch",
    "Stretch move",
    set_up,
    parameters=(step_size("The stretch z lies from 1/a to a, where a = 1 + step size."), WALKERS),
    fit=fit,
    usual_steps=1500,
    yields=Yields.ENSEMBLE,
    acceptance=Acceptance(highest=0.9),
)
