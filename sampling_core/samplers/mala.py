"""MALA: drift uphill along the gradient, add noise, and correct with Metropolis-Hastings.

Roberts and Tweedie (1996), Bernoulli 2, 341-363.
"""

from typing import NamedTuple

import numpy as np

from sampling_core.foundations.caching import cached
from sampling_core.foundations.parameters import Values
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, dot, drawn, moved, scaled
from sampling_core.samplers.parts.fitting import largest_size, sized, try_out, widths
from sampling_core.samplers.parts.leapfrog import Dynamics
from sampling_core.samplers.parts.parameters import GRADIENT_TUNING, step_size
from sampling_core.samplers.parts.set_ups import with_gradient
from sampling_core.samplers.parts.steps import SlopeState, WithGradient, acceptance_probability
from sampling_core.samplers.sampler import Acceptance, Kernel, Plan, Sampler
from sampling_core.targets.target import Target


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


def set_up(plan: Plan) -> Kernel:
    return with_gradient(step, plan)


@cached
def fit(target: Target) -> Values:
    def accepts(size: float) -> bool:
        return bool(np.mean([each.alpha for each in try_out(step, target, size)]) >= 0.6)

    return sized(target, largest_size(target, accepts, max(widths(target))), target_acceptance=0.6)


SAMPLER = Sampler(
    "mala",
    "MALA (Langevin)",
    set_up,
    parameters=(step_size("ε, the standard deviation of the noise."), *GRADIENT_TUNING),
    fit=fit,
    usual_steps=3000,
    mistakes=("no-accept-test",),
    needs_gradient=True,
    acceptance=Acceptance(highest=0.95),
)
