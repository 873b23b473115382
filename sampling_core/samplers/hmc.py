"""Hamiltonian Monte Carlo: kick a particle, let it slide, and accept by its energy error.

Duane, Kennedy, Pendleton and Roweth (1987), Phys. Lett. B 195, 216-222.
"""

from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.samplers.parts.leapfrog import (
    LARGEST_ENERGY_ERROR,
    Dynamics,
    Ending,
    Particle,
    failure,
    integrator,
    kicked,
)
from sampling_core.samplers.parts.records import SlopeState, WithGradient, acceptance_probability


class Flight(NamedTuple):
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
) -> tuple[SlopeState, Flight]:
    # Kick: draw a momentum.
    start = end = kicked(state, random)

    # Slide. A path that cannot go on is rejected, as its reverse would be.
    leapfrog = integrator(density, dynamics)
    trail, ending = [start], Ending.FULL_LENGTH
    for _ in range(dynamics.length):
        end = leapfrog(end)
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
    return state, Flight(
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
