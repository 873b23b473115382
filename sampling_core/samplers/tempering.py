"""Parallel tempering: hot copies of the chain cross the valleys, and swap their way down to T = 1.

Geyer (1991), Computing Science and Statistics 23, 156-163. Even and odd pairs take turns to swap,
as in Okabe, Kawata, Okamoto and Mikami (2001), Chem. Phys. Lett. 335, 435-439.
"""

import math
from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, drawn, moved
from sampling_core.samplers.parts.records import LogDensityAt, State, acceptance_probability


class Ladder(NamedTuple):
    temperatures: Vector
    """Rising from 1."""
    step_sizes: tuple[Vector, ...]
    """For each rung and axis. They grow as √T, like the width of p^(1/T)."""


class Replicas(NamedTuple):
    position: Vector
    rungs: tuple[State[Vector], ...]
    lowest_pair: int = 0


class Exchange(NamedTuple):
    """The first seven fields are the move at T = 1."""

    current: Vector
    proposed: Vector
    log_p_current: float
    log_p_proposed: float
    alpha: float
    u: float
    accepted: bool
    before_swaps: tuple[Vector, ...]
    after_swaps: tuple[Vector, ...]
    swap_alpha: Vector
    """For each rung and the one above; NaN for a pair whose turn it was not."""
    swap_u: Vector


def step(
    state: Replicas, log_p: LogDensityAt[Vector], ladder: Ladder, random: Randomness
) -> tuple[Replicas, Exchange]:
    # Move: each rung makes a Metropolis step on p^(1/T).
    rungs, moves = [], []
    for (x, log_p_x), temperature, sizes in zip(state.rungs, *ladder, strict=True):
        y = moved(x, sizes, drawn(random.noise, x))
        log_p_y = log_p(y)
        alpha = acceptance_probability((log_p_y - log_p_x) / temperature)
        u = random.uniform()
        moves.append((x, y, log_p_x, log_p_y, alpha, u, u < alpha))
        rungs.append((y, log_p_y) if u < alpha else (x, log_p_x))
    before = tuple([x for x, _ in rungs])

    # Swap: α = min(1, (p(hot) / p(cold))^(1/T_cold − 1/T_hot)). The better point tends to sink.
    alphas, us = [math.nan] * (len(rungs) - 1), [math.nan] * (len(rungs) - 1)
    for cold in range(state.lowest_pair, len(rungs) - 1, 2):
        hot = cold + 1
        gap = 1 / ladder.temperatures[cold] - 1 / ladder.temperatures[hot]
        alphas[cold] = acceptance_probability(gap * (rungs[hot][1] - rungs[cold][1]))
        us[cold] = random.uniform()
        if us[cold] < alphas[cold]:
            rungs[cold], rungs[hot] = rungs[hot], rungs[cold]

    # Record. Only the rung at T = 1 samples the target.
    after = tuple([x for x, _ in rungs])
    next_pair = 1 - state.lowest_pair if len(rungs) > 2 else 0
    return Replicas(after[0], tuple(rungs), next_pair), Exchange(
        *moves[0], before, after, tuple(alphas), tuple(us)
    )
