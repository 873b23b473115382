"""Tuning the step size during burn-in, so that the mean of α comes to a chosen value.

Hoffman and Gelman (2014), JMLR 15, 1593-1623, section 3.2, with their constants.
"""

import math
from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.samplers.parts.leapfrog import Dynamics, GradientRecord, GradientStep
from sampling_core.samplers.parts.steps import SlopeState, Step, WithGradient

_SHRINKAGE, _DELAY, _FORGETTING = 0.05, 10, 0.75
_FARTHEST = 35.0  # in the log of the step size


class Tuning(NamedTuple):
    position: Vector
    inner: SlopeState
    log_size: float
    log_average: float = 0.0
    shortfall: float = 0.0
    """The running mean of the aim less α."""
    steps: int = 0


def tuned(step: GradientStep, burn_in: int, aim: float) -> Step[Tuning, WithGradient, Dynamics]:
    """Wrap a gradient sampler's step. After `burn_in` steps the size is frozen at its average."""

    def tuning_step(
        state: Tuning, density: WithGradient, dynamics: Dynamics, random: Randomness
    ) -> tuple[Tuning, GradientRecord]:
        _, inner, log_size, log_average, shortfall, steps = state
        size = math.exp(log_size if steps < burn_in else log_average)
        inner, record = step(inner, density, dynamics._replace(step_size=size), random)
        if steps < burn_in:
            steps += 1
            shortfall += (aim - record.alpha - shortfall) / (steps + _DELAY)
            log_size = math.log(10 * dynamics.step_size) - math.sqrt(steps) / _SHRINKAGE * shortfall
            log_size = min(max(log_size, -_FARTHEST), _FARTHEST)
            log_average += steps**-_FORGETTING * (log_size - log_average)
        return Tuning(inner[0], inner, log_size, log_average, shortfall, steps), record

    return tuning_step
