"""NUTS: double the path, forward or backward in time, until it begins to turn back on itself.

Hoffman and Gelman (2014), JMLR 15, 1593-1623, algorithm 3, with the choice among the path's points
made in proportion to exp(−H), as in Betancourt (2017), arXiv:1701.02434, appendix A.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from sampling_core.foundations.parameters import Slider, Values
from sampling_core.foundations.randomness import Noise, Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.samplers import hmc
from sampling_core.samplers.parts import leapfrog
from sampling_core.samplers.parts.fitting import sized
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

FORWARD, BACKWARD = 1, -1


@dataclass(slots=True)  # quicker to make than a named tuple, and each point needs two
class Tree:
    """A stretch of path, which the paper thinks of as the leaves of a binary tree."""

    minus: Particle
    """Its earliest point, θ⁻ and r⁻."""
    plus: Particle
    """Its latest point, θ⁺ and r⁺."""
    candidate: int
    """θ′, as an index into the trail: one of its points, drawn in proportion to exp(−H)."""
    log_weight: float
    """The log of the sum of exp(−H) over its points."""


@dataclass(slots=True)
class GrowingPath:
    """What the trees of one step share."""

    leapfrog: Mapping[int, Callable[[Particle], Particle]]
    """One leapfrog step, for each direction."""
    units: Vector
    uniform: Noise
    start: Particle
    trail: list[Particle]
    last_checked: Tree


class UTurnCheck(NamedTuple):
    """The two ends of a stretch of path, in the order of time."""

    early_position: Vector
    early_momentum: Vector
    late_position: Vector
    late_momentum: Vector


class Doublings(NamedTuple):
    current: Vector
    proposed: Vector
    log_p_current: float
    log_p_proposed: float
    doublings: int
    """Counting a last one that was thrown away."""
    backward: int
    """Bit j is set if doubling j went back in time."""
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
    """In the order they were made: doubling j added entries 2ʲ to 2ʲ⁺¹ − 1."""


def step(
    state: SlopeState, density: WithGradient, dynamics: Dynamics, random: Randomness
) -> tuple[SlopeState, Doublings]:
    # Kick: draw a momentum. The tree begins as this one point.
    start = kicked(state, random)
    tree = Tree(start, start, 0, -start.energy)
    leapfrogs = {each: integrator(density, dynamics, each) for each in (BACKWARD, FORWARD)}
    path = GrowingPath(leapfrogs, dynamics.units, random.spare, start, [start], tree)

    backward, ending = 0, Ending.FULL_LENGTH
    for depth in range(dynamics.length):
        # Double: build a second tree as large as the first, in a random direction.
        direction = FORWARD if path.uniform() < 0.5 else BACKWARD
        backward |= (direction == BACKWARD) << depth
        new = build_tree(tree.plus if direction == FORWARD else tree.minus, direction, depth, path)

        # A half that fails is thrown away whole: a path that began in it would have stopped there.
        if not isinstance(new, Tree):
            ending = new
            break

        # Choose, favouring the new half, which is farther from the start.
        if path.uniform() < acceptance_probability(new.log_weight - tree.log_weight):
            tree.candidate = new.candidate
        extend(tree, new, direction)

        # Stop at a U-turn.
        if makes_u_turn(tree, path):
            ending = Ending.U_TURN
            break

    # Record.
    end, minus, plus = path.trail[tree.candidate], path.last_checked.minus, path.last_checked.plus
    alphas = [acceptance_probability(start.energy - each.energy) for each in path.trail[1:]]
    return (end.position, end.log_p, end.gradient), Doublings(
        start.position,
        end.position,
        start.log_p,
        end.log_p,
        depth + 1,
        backward,
        ending,
        UTurnCheck(minus.position, minus.momentum, plus.position, plus.momentum),
        tree.candidate,
        sum(alphas) / len(alphas),
        tree.candidate > 0,
        dynamics.step_size,
        path.trail,
    )


def build_tree(edge: Particle, direction: int, depth: int, path: GrowingPath) -> Tree | Ending:
    """The paper's BuildTree: take 2^depth leapfrog steps from `edge`, or say why they failed."""
    # Base case: one leapfrog step.
    if depth == 0:
        point = path.leapfrog[direction](edge)
        path.trail.append(point)
        if not point.energy - path.start.energy < LARGEST_ENERGY_ERROR:
            return failure(point)
        return Tree(point, point, len(path.trail) - 1, -point.energy)

    # Recursion: build the nearer half, and from its end the farther half.
    tree = build_tree(edge, direction, depth - 1, path)
    if not isinstance(tree, Tree):
        return tree
    far = build_tree(tree.plus if direction == FORWARD else tree.minus, direction, depth - 1, path)
    if not isinstance(far, Tree):
        return far
    extend(tree, far, direction)
    if makes_u_turn(tree, path):
        return Ending.INNER_U_TURN

    # Choose between the halves' candidates, in proportion to their weights.
    if path.uniform() < math.exp(far.log_weight - tree.log_weight):
        tree.candidate = far.candidate
    return tree


def extend(tree: Tree, new: Tree, direction: int) -> None:
    """Join `new` to one end of `tree`, and add their weights without overflow."""
    if direction == FORWARD:
        tree.plus = new.plus
    else:
        tree.minus = new.minus
    a, b = tree.log_weight, new.log_weight
    tree.log_weight = (a if a > b else b) + math.log1p(math.exp(-abs(a - b)))


def makes_u_turn(tree: Tree, path: GrowingPath) -> bool:
    """Say whether going on would bring the ends closer: (θ⁺ − θ⁻) · r < 0, for r⁻ or for r⁺."""
    path.last_checked = tree
    minus, plus = tree.minus, tree.plus
    at_minus = at_plus = 0.0
    for axis, unit in enumerate(path.units):
        span = (plus.position[axis] - minus.position[axis]) / unit
        at_minus += span * minus.momentum[axis]
        at_plus += span * plus.momentum[axis]
    return at_minus < 0 or at_plus < 0


def set_up(plan: Plan) -> Kernel:
    return with_gradient(step, plan, plan.values["max_depth"])


def fit(target: Target) -> Values:
    return sized(target, hmc.fit(target)["step_size"])


_MAX_DEPTH = count("max_depth", "Most doublings", "Of one path.", 8, Slider(1, 10, 1), 10)
SAMPLER = Sampler(
    "nuts",
    "NUTS",
    set_up,
    parameters=(LEAPFROG_SIZE, *GRADIENT_TUNING, replace(_MAX_DEPTH, minor=True)),
    fit=fit,
    usual_steps=1000,
    needs_gradient=True,
    can_diverge=True,
    acceptance=Acceptance(by_alpha=True),
    cost=hmc.SAMPLER.cost,
    builds_on=(leapfrog,),
)
