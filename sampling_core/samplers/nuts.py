"""NUTS: double the path, forward or backward in time, until it begins to turn back on itself.

Hoffman and Gelman (2014), JMLR 15, 1593-1623, with the choice among the path's points made in
proportion to exp(−H), as in Betancourt (2017), arXiv:1701.02434, appendix A.
"""

import math
from dataclasses import dataclass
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


class UTurnCheck(NamedTuple):
    """The two ends of a stretch of path, in the order of time."""

    early_position: Vector
    early_momentum: Vector
    late_position: Vector
    late_momentum: Vector


class Tree(NamedTuple):
    current: Vector
    proposed: Vector
    log_p_current: float
    log_p_proposed: float
    doublings: int
    """Counting a last one that was thrown away."""
    backward: int
    """Bit k is set if doubling k went back in time."""
    ending: Ending
    last_check: UTurnCheck
    chosen: int
    """An index into the trail."""
    alpha: float
    """The mean of min(1, exp(−ΔH)) over the path, by which the step size is tuned."""
    accepted: bool
    """Whether a point other than the start was chosen."""
    step_size: float
    trail: list[Particle]
    """In the order they were made: doubling k added entries 2ᵏ to 2ᵏ⁺¹ − 1."""


@dataclass(slots=True)  # quicker to make than a named tuple, and each point needs two
class Branch:
    """A stretch of path, made outward from the start."""

    nearest: Particle
    farthest: Particle
    candidate: int
    """An index into the trail: one of its points, drawn in proportion to exp(−H)."""
    log_weight: float
    """The log of the sum of exp(−H) over its points."""


def step(
    state: SlopeState, density: WithGradient, dynamics: Dynamics, random: Randomness
) -> tuple[SlopeState, Tree]:
    start = early = late = kicked(state, random)
    trail, ends = [start], {-1: start, 1: start}
    leapfrogs = {direction: integrator(density, dynamics, direction) for direction in ends}
    chosen, log_weight, backward, ending = 0, -start.energy, 0, Ending.FULL_LENGTH

    def grow(edge: Particle, depth: int, direction: int) -> Branch | Ending:
        """Make 2^depth steps on from `edge`, or say why they cannot be used."""
        nonlocal early, late  # the record keeps the last pair that was checked for a U-turn
        if depth == 0:
            trail.append(point := leapfrogs[direction](edge))
            if not point.energy - start.energy < LARGEST_ENERGY_ERROR:
                return failure(point)
            return Branch(point, point, len(trail) - 1, -point.energy)
        if not isinstance(near := grow(edge, depth - 1, direction), Branch):
            return near
        if not isinstance(far := grow(near.farthest, depth - 1, direction), Branch):
            return far
        early, late = near.nearest, far.farthest
        if direction == -1:
            early, late = late, early
        if _is_u_turn(early, late, dynamics.units):
            return Ending.INNER_U_TURN
        total = _log_sum(near.log_weight, far.log_weight)
        winner = far if random.spare() < math.exp(far.log_weight - total) else near
        return Branch(near.nearest, far.farthest, winner.candidate, total)

    for depth in range(dynamics.length):
        # Double. A half that fails is thrown away whole: from inside it, we would have stopped.
        direction = 1 if random.spare() < 0.5 else -1
        backward |= (direction == -1) << depth
        if not isinstance(branch := grow(ends[direction], depth, direction), Branch):
            ending = branch
            break
        ends[direction] = branch.farthest

        # Choose, favouring the new half, which is farther from the start.
        if random.spare() < acceptance_probability(branch.log_weight - log_weight):
            chosen = branch.candidate
        log_weight = _log_sum(log_weight, branch.log_weight)

        # Stop at a U-turn.
        early, late = ends[-1], ends[1]
        if _is_u_turn(early, late, dynamics.units):
            ending = Ending.U_TURN
            break

    end = trail[chosen]
    alphas = [acceptance_probability(start.energy - each.energy) for each in trail[1:]]
    return (end.position, end.log_p, end.gradient), Tree(
        start.position,
        end.position,
        start.log_p,
        end.log_p,
        depth + 1,
        backward,
        ending,
        UTurnCheck(early.position, early.momentum, late.position, late.momentum),
        chosen,
        sum(alphas) / len(alphas),
        chosen > 0,
        dynamics.step_size,
        trail,
    )


def _is_u_turn(early: Particle, late: Particle, units: Vector) -> bool:
    """Say whether going on from either end would bring the ends closer together."""
    at_early = at_late = 0.0
    for axis, unit in enumerate(units):
        span = (late.position[axis] - early.position[axis]) / unit
        at_early += span * early.momentum[axis]
        at_late += span * late.momentum[axis]
    return at_early < 0 or at_late < 0


def _log_sum(a: float, b: float) -> float:
    """Return log(exp(a) + exp(b)), without overflow."""
    if a < b:
        a, b = b, a
    return a + math.log1p(math.exp(b - a))
