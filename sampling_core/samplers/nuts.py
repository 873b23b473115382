"""NUTS: double the path, forward or backward in time, until it begins to turn back on itself.

Hoffman and Gelman (2014), JMLR 15, 1593-1623, with the choice among the path's points made in
proportion to exp(−H), as in Betancourt (2017), arXiv:1701.02434, appendix A.
"""

import math
from typing import NamedTuple

from sampling_core.randomness import Randomness
from sampling_core.samplers.leapfrog import (
    LARGEST_ENERGY_ERROR,
    Dynamics,
    Ending,
    Particle,
    failure,
    integrator,
    kicked,
)
from sampling_core.samplers.records import SlopeState, WithGradient, acceptance_probability
from sampling_core.vectors import Vector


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
    last_check: tuple[Vector, ...]
    """The position and momentum at the earlier, then the later, end of the last U-turn test."""
    chosen: int
    """An index into the trail."""
    alpha: float
    """The mean of min(1, exp(−ΔH)) over the path, by which the step size is tuned."""
    accepted: bool
    """Whether a point other than the start was chosen."""
    step_size: float
    trail: list[Particle]
    """In the order they were made: doubling k added entries 2ᵏ to 2ᵏ⁺¹ − 1."""


Branch = tuple[Particle, Particle, int, float]
"""Its first and last points, the index of its candidate, and the log of its total weight."""


def step(
    state: SlopeState, density: WithGradient, dynamics: Dynamics, random: Randomness
) -> tuple[SlopeState, Tree]:
    start = kicked(state, random)
    trail, ends = [start], {-1: start, 1: start}
    leapfrogs = {direction: integrator(density, dynamics, direction) for direction in ends}
    chosen, log_weight, backward, ending = 0, -start.energy, 0, Ending.FULL_LENGTH
    checked = start, start

    def turns(early: Particle, late: Particle) -> bool:
        nonlocal checked
        checked = early, late
        return _is_u_turn(early, late, dynamics.units)

    def grow(edge: Particle, depth: int, direction: int) -> Branch | Ending:
        """Make 2^depth steps on from `edge`, or say why they cannot be used."""
        if depth == 0:
            trail.append(point := leapfrogs[direction](edge))
            if not point.energy - start.energy < LARGEST_ENERGY_ERROR:
                return failure(point)
            return point, point, len(trail) - 1, -point.energy
        if isinstance(near := grow(edge, depth - 1, direction), Ending):
            return near
        if isinstance(far := grow(near[1], depth - 1, direction), Ending):
            return far
        if turns(*(near[0], far[1])[::direction]):
            return Ending.INNER_U_TURN
        total = _log_sum(near[3], far[3])
        candidate = far[2] if random.spare() < math.exp(far[3] - total) else near[2]
        return near[0], far[1], candidate, total

    for depth in range(dynamics.length):
        # Double. A half that fails is thrown away whole: from inside it, we would have stopped.
        direction = 1 if random.spare() < 0.5 else -1
        backward |= (direction < 0) << depth
        if isinstance(branch := grow(ends[direction], depth, direction), Ending):
            ending = branch
            break
        _, ends[direction], candidate, new_weight = branch

        # Choose, favouring the new half, which is farther from the start.
        if random.spare() < acceptance_probability(new_weight - log_weight):
            chosen = candidate
        log_weight = _log_sum(log_weight, new_weight)

        # Stop at a U-turn.
        if turns(ends[-1], ends[1]):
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
        (checked[0].position, checked[0].momentum, checked[1].position, checked[1].momentum),
        chosen,
        sum(alphas) / len(alphas),
        chosen > 0,
        dynamics.step_size,
        trail,
    )


def _is_u_turn(first: Particle, last: Particle, units: Vector) -> bool:
    """Say whether going on from either end would bring the ends closer together."""
    at_first = at_last = 0.0
    for axis, unit in enumerate(units):
        span = (last.position[axis] - first.position[axis]) / unit
        at_first += span * first.momentum[axis]
        at_last += span * last.momentum[axis]
    return at_first < 0 or at_last < 0


def _log_sum(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))
