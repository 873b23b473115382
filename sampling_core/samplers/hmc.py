"""Hamiltonian Monte Carlo: kick a particle, let it slide, and accept by its energy error.

Duane, Kennedy, Pendleton and Roweth (1987), Phys. Lett. B 195, 216-222.
"""

from typing import NamedTuple

import numpy as np

from sampling_core.foundations.caching import cached
from sampling_core.foundations.parameters import Slider, Values
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.units import has_released_defaults
from sampling_core.samplers.parts import leapfrog
from sampling_core.samplers.parts.fitting import largest_size, sized, try_out, widths
from sampling_core.samplers.parts.leapfrog import (
    LARGEST_ENERGY_ERROR,
    Dynamics,
    Ending,
    Particle,
    failure,
    integrator,
    kicked,
)
from sampling_core.samplers.parts.parameters import GRADIENT_TUNING, LEAPFROG_SIZE, count
from sampling_core.samplers.parts.set_ups import with_gradient
from sampling_core.samplers.parts.steps import SlopeState, WithGradient, acceptance_probability
from sampling_core.samplers.sampler import Acceptance, Kernel, Plan, Sampler
from sampling_core.targets.target import Target

_FEWEST_LEAPS, _MOST_LEAPS = 10, 25  # in a path, by default
# In interquartile ranges. On a normal, a path of 2.3 only mirrors its start, so the first leaves
# room for a spread that was estimated badly. The last ones are for many walls at once.
_DURATIONS = (1.2, 0.7, 0.4, 0.25, 0.15, 0.07, 0.03, 0.01)
_RELEASED_DURATIONS = tuple(1.5 * 0.6**attempt for attempt in range(6))


class Trajectory(NamedTuple):
    current: Vector
    proposed: Vector
    log_p_current: float
    log_p_proposed: float
    energy_error: float
    ending: Ending
    alpha: float
    u: float
    accepted: bool
    step_size: float
    trail: list[Particle]


def step(
    state: SlopeState, density: WithGradient, dynamics: Dynamics, random: Randomness
) -> tuple[SlopeState, Trajectory]:
    # Kick: draw a momentum.
    start = end = kicked(state, random)

    # Slide along the leapfrog path. One that breaks off is rejected, as the same path backward
    # would be, so detailed balance still holds.
    leap = integrator(density, dynamics)
    trail, ending = [start], Ending.FULL_LENGTH
    for _ in range(dynamics.length):
        end = leap(end)
        trail.append(end)
        if not end.energy - start.energy < LARGEST_ENERGY_ERROR:
            ending = failure(end)
            break

    # Weigh. Exact dynamics would keep the energy, so α = min(1, exp(−ΔH)) undoes only the error.
    error = end.energy - start.energy
    alpha = acceptance_probability(-error)

    # Decide, and record.
    u = random.uniform()
    accepted = u < alpha
    if accepted:
        state = end.position, end.log_p, end.gradient
    return state, Trajectory(
        start.position,
        end.position,
        start.log_p,
        end.log_p,
        error,
        ending,
        alpha,
        u,
        accepted,
        dynamics.step_size,
        trail,
    )


def set_up(plan: Plan) -> Kernel:
    return with_gradient(step, plan, plan.values["leapfrog_steps"])


@cached
def fit(target: Target) -> Values:
    """Aim for paths of about two standard deviations, or less if they then leave the support."""
    durations = _RELEASED_DURATIONS if has_released_defaults(target) else _DURATIONS
    duration: float

    def leaps(size: float) -> int:
        return min(max(round(duration / size), 1), _MOST_LEAPS)

    def keeps_energy(size: float) -> bool:
        paths = try_out(step, target, size, leaps(size))
        alphas = [each.alpha for each in paths if each.ending != Ending.LEFT_SUPPORT]
        return bool(alphas and np.mean(alphas) >= 0.93)

    for duration in (each * max(widths(target)) for each in durations):
        size = largest_size(target, keeps_energy, duration / _FEWEST_LEAPS)
        if np.mean([each.alpha for each in try_out(step, target, size, leaps(size))]) >= 0.5:
            break
    return sized(target, size, leapfrog_steps=leaps(size))


_LEAPS = count("leapfrog_steps", "Leapfrog steps", "In each path.", None, Slider(1, 100, 1), 1000)
SAMPLER = Sampler(
    "hmc",
    "Hamiltonian (HMC)",
    set_up,
    parameters=(LEAPFROG_SIZE, _LEAPS, *GRADIENT_TUNING),
    fit=fit,
    usual_steps=1000,
    needs_gradient=True,
    can_diverge=True,
    acceptance=Acceptance(lowest=0.4),
    cost=lambda _: -1,  # the trail's first row is the start, where the density is known already
    builds_on=(leapfrog,),
)
