"""MALA: drift uphill along the gradient, add noise, and correct with Metropolis-Hastings.

Roberts and Tweedie (1996), Bernoulli 2, 341-363.
"""

from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, dot, drawn, moved, scaled
from sampling_core.samplers.parts.leapfrog import Dynamics
from sampling_core.samplers.parts.records import SlopeState, WithGradient, acceptance_probability


class Drift(NamedTuple):
    current: Vector
    drifted: Vector
    proposed: Vector
    drifted_back: Vector
    """The centre of the proposal from `proposed`."""
    log_p_current: float
    log_p_proposed: float
    log_hastings: float
    alpha: float
    u: float
    accepted: bool
    step_size: float


def step(
    state: SlopeState, density: WithGradient, dynamics: Dynamics, random: Randomness
) -> tuple[SlopeState, Drift]:
    x, log_p_x, gradient_x = state
    epsilon = scaled(dynamics.step_size, dynamics.units)
    pull = tuple([each * each / 2 for each in epsilon])

    # Drift, then propose: y = x + (ε²/2) ∇log p(x) + ε z.
    drifted = moved(x, pull, gradient_x)
    z = drawn(random.noise, x)
    y = moved(drifted, epsilon, z)

    # Weigh. The way back has a drift of its own, and would need the noise z_back.
    log_p_y, gradient_y = density(y)
    back = moved(y, pull, gradient_y)
    z_back = tuple([(a - b) / size for a, b, size in zip(x, back, epsilon, strict=True)])
    log_hastings = (dot(z, z) - dot(z_back, z_back)) / 2
    alpha = acceptance_probability(log_p_y - log_p_x + log_hastings)

    # Decide, and record.
    u = random.uniform()
    accepted = u < alpha
    if accepted:
        state = y, log_p_y, gradient_y
    return state, Drift(
        x, drifted, y, back, log_p_x, log_p_y, log_hastings, alpha, u, accepted, dynamics.step_size
    )
