"""Adaptive Metropolis: the proposal takes the shape of the chain's own history.

The chain is no longer Markov, but each step changes the proposal less, and the averages converge.

Haario, Saksman and Tamminen (2001), Bernoulli 7, 223-242.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import Slider, Values
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, dot, drawn
from sampling_core.proposals.units import UNITS, has_released_defaults
from sampling_core.samplers.parts.fitting import sized, walk_size, widths
from sampling_core.samplers.parts.parameters import count, step_size
from sampling_core.samplers.parts.steps import LogDensityAt, acceptance_probability
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, kernel
from sampling_core.targets.extent import conditional_spreads, spreads
from sampling_core.targets.target import Target

_LEARN_AFTER = 50


class Learning(NamedTuple):
    learn_after: int
    """Until this step the proposal is the one it began with."""
    floor: Array
    """Added to the covariance, so that it cannot collapse."""


class History(NamedTuple):
    position: Vector
    log_p: float
    factor: tuple[Vector, ...]
    """L, where the proposal's covariance is L Lᵀ."""
    seen: int
    mean: Array
    scatter: Array


class Learnt(NamedTuple):
    current: Vector
    proposed: Vector
    factor: tuple[Vector, ...]
    log_p_current: float
    log_p_proposed: float
    alpha: float
    u: float
    accepted: bool


def step(
    state: History, log_p: LogDensityAt[Vector], learning: Learning, random: Randomness
) -> tuple[History, Learnt]:
    x, log_p_x, factor, seen, mean, scatter = state

    # Propose from N(x, L Lᵀ), weigh and decide, as Metropolis does.
    z = drawn(random.noise, x)
    y = tuple([each + dot(row, z) for each, row in zip(x, factor, strict=True)])
    log_p_y = log_p(y)
    alpha = acceptance_probability(log_p_y - log_p_x)
    u = random.uniform()
    accepted = u < alpha
    record = Learnt(x, y, factor, log_p_x, log_p_y, alpha, u, accepted)
    if accepted:
        x, log_p_x = y, log_p_y

    # Learn: the next proposal's covariance is 2.4²/D times that of all the states so far.
    deviation = np.array(x) - mean
    seen += 1
    mean = mean + deviation / seen
    scatter = scatter + deviation[:, None] * (deviation * (1 - 1 / seen))
    if seen > learning.learn_after:
        covariance = scatter * (2.4**2 / len(x) / (seen - 1)) + learning.floor
        lower, failed = lapack.dpotrf(covariance, lower=1)
        if not failed:  # rounding can make it fail if the history lies along a line
            factor = tuple(map(tuple, lower.tolist()))
    return History(x, log_p_x, factor, seen, mean, scatter), record


def set_up(plan: Plan) -> Kernel:
    log_p, sizes = plan.target.log_p.at_point, np.diag(plan.step_sizes)
    floor = np.diag(_least_sizes(plan)) ** 2
    factor = tuple(map(tuple, sizes.tolist()))
    return kernel(
        step,
        log_p,
        Learning(int(plan.values["learn_after"]), floor),
        lambda x, _: History(x, log_p(x), factor, 1, np.array(x), 0 * sizes),
    )


def _least_sizes(plan: Plan) -> Array:
    """In many dimensions a short history is far too thin in some directions, and would stay so."""
    target = plan.target
    if has_released_defaults(target):
        return 1e-3 * np.minimum(plan.step_sizes, spreads(target))
    return 0.7 * np.array(conditional_spreads(target)) / math.sqrt(target.dimensions)


def fit(target: Target) -> Values:
    if size := walk_size(target):
        # A walk needs some D steps for each fresh point, and a covariance needs several D of those.
        return sized(target, size, learn_after=max(_LEARN_AFTER, 10 * target.dimensions**2))
    return sized(target, max(widths(target)) / 2)


def _about_early_learning(plan: Plan) -> Iterator[str]:
    """Without the larger floor of `_least_sizes`, the draws come out too narrow."""
    dimensions, after = plan.target.dimensions, int(plan.values["learn_after"])
    if has_released_defaults(plan.target) and dimensions > 2 and after < dimensions**2:
        yield (
            f"Learning begins after {after} steps, which are too few to show a shape in "
            f"{dimensions} dimensions, so the draws may be too narrow. Set learn_after to about "
            f"{10 * dimensions**2:,}."
        )


SAMPLER = Sampler(
    "adaptive",
    "Adaptive Metropolis",
    set_up,
    parameters=(
        step_size("The standard deviation of a step, until learning begins."),
        count(
            "learn_after",
            "Learn after",
            "Steps before the proposal starts to follow the history.",
            _LEARN_AFTER,
            Slider(10, 500, 10),
            10_000_000,
        ),
        *UNITS,
    ),
    fit=fit,
    usual_steps=3000,
    cautions=_about_early_learning,
)
