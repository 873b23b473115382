"""The leapfrog integrator, for a particle of energy H = −log p(x) + |momentum|² / 2.

Neal (2011), "MCMC using Hamiltonian dynamics", Handbook of Markov Chain Monte Carlo, chapter 5.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, Protocol

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, dot, drawn, moved, scaled
from sampling_core.samplers.parts.steps import SlopeState, StepRecord, WithGradient

LARGEST_ENERGY_ERROR = 1000.0  # as in Hoffman and Gelman (2014)


class Dynamics(NamedTuple):
    step_size: float
    units: Vector
    """Each axis's multiple of the step size: a diagonal mass matrix, in effect."""
    length: int = 1
    """Leapfrog steps in a path; for NUTS, the most doublings."""


class GradientRecord(StepRecord, Protocol):
    @property
    def alpha(self) -> float: ...


GradientStep = Callable[
    [SlopeState, WithGradient, Dynamics, Randomness], tuple[SlopeState, GradientRecord]
]


class Particle(NamedTuple):
    position: Vector
    log_p: float
    gradient: Vector
    momentum: Vector
    energy: float


class Ending(IntEnum):
    """Why a path stopped."""

    FULL_LENGTH = 0
    DIVERGED = 1
    LEFT_SUPPORT = 2
    U_TURN = 3
    INNER_U_TURN = 4


def kicked(state: SlopeState, random: Randomness) -> Particle:
    """Give a position a fresh momentum from N(0, I)."""
    x, log_p, gradient = state
    momentum = drawn(random.noise, x)
    return Particle(x, log_p, gradient, momentum, dot(momentum, momentum) / 2 - log_p)


def integrator(
    density: WithGradient, dynamics: Dynamics, direction: int = 1
) -> Callable[[Particle], Particle]:
    """Return one leapfrog step, forward (1) or backward (-1) in time."""
    whole = scaled(direction * dynamics.step_size, dynamics.units)
    half = scaled(0.5, whole)

    def leapfrog(particle: Particle) -> Particle:
        x, _, gradient, momentum, _ = particle
        momentum = moved(momentum, half, gradient)
        x = moved(x, whole, momentum)
        log_p, gradient = density(x)
        momentum = moved(momentum, half, gradient)
        return Particle(x, log_p, gradient, momentum, dot(momentum, momentum) / 2 - log_p)

    return leapfrog


def failure(particle: Particle) -> Ending:
    """Say why a particle's energy has grown too much: it is off the density, or flew apart."""
    return Ending.DIVERGED if particle.log_p > -float("inf") else Ending.LEFT_SUPPORT
