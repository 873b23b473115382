"""Parallel tempering: hot copies of the chain cross the valleys, and swap their way down to T = 1.

Geyer (1991), Computing Science and Statistics 23, 156-163. Even and odd pairs take turns to swap,
as in Okabe, Kawata, Okamoto and Mikami (2001), Chem. Phys. Lett. 335, 435-439.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.parameters import Slider, Values
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, drawn, moved, scaled
from sampling_core.proposals.units import UNITS
from sampling_core.samplers.parts.fitting import for_heating
from sampling_core.samplers.parts.parameters import HOTTEST, SIZE_WHEN_COLD, count
from sampling_core.samplers.parts.steps import LogDensityAt, State, acceptance_probability
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, kernel
from sampling_core.targets.extent import hottest_proper, is_known_proper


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


def temperatures_of(values: Values) -> Vector:
    return tuple(np.geomspace(1, values["hottest"], int(values["temperatures"])).tolist())


def set_up(plan: Plan) -> Kernel:
    log_p, temperatures = plan.target.log_p.at_point, temperatures_of(plan.values)
    sizes = tuple(scaled(math.sqrt(each), plan.step_sizes) for each in temperatures)
    return kernel(
        step,
        log_p,
        Ladder(temperatures, sizes),
        lambda x, _: Replicas(x, ((x, log_p(x)),) * len(temperatures)),
    )


def _about_heat(plan: Plan) -> Iterator[str]:
    target, hottest = plan.target, plan.values["hottest"]
    if is_known_proper(target) and hottest >= (limit := hottest_proper(target)) * 0.999:
        yield (
            f"The target's tails are so heavy that p^(1/T) does not integrate from T = {limit:.3g} "
            "on, and a rung that hot wanders off for good. Lower the highest temperature."
        )


_RUNGS = count("temperatures", "Temperatures", "Rungs, from T = 1 up.", 4, Slider(2, 8, 1), 8)
SAMPLER = Sampler(
    "tempering",
    "Parallel tempering",
    set_up,
    parameters=(SIZE_WHEN_COLD, HOTTEST, _RUNGS, *UNITS),
    fit=for_heating,
    usual_steps=3000,
    cost=lambda plan: plan.values["temperatures"],
    cautions=_about_heat,
)
