"""Gibbs: draw each coordinate from its full conditional. Nothing is ever rejected.

Geman and Geman (1984), IEEE Trans. PAMI 6, 721-741; Gelfand and Smith (1990), JASA 85, 398-409.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.samplers.parts import conditionals
from sampling_core.samplers.sampler import Kernel, Plan, Sampler, kernel


class Sweep(NamedTuple):
    current: Vector
    proposed: Vector
    accepted: bool = True


def step(
    state: tuple[Vector],
    _log_p: object,
    by_axis: Sequence[conditionals.Conditional],
    random: Randomness,
) -> tuple[tuple[Vector], Sweep]:
    x = before = state[0]
    for axis, conditional in enumerate(by_axis):
        # Each draw is given the newest values of the other coordinates.
        x = with_coordinate(x, axis, conditional.draw(x, random))
    return (x,), Sweep(before, x)


def set_up(plan: Plan) -> Kernel:
    return kernel(step, None, conditionals.conditionals_of(plan.target), lambda x, _: (x,))


SAMPLER = Sampler(
    "gibbs",
    "Gibbs",
    set_up,
    usual_steps=lambda target: 5000 if target.normal else 1000,  # a grid is slower than a formula
    mistakes=("stale-gibbs",),
    takes_axes_in_turn=True,
    acceptance=None,
    cost=lambda plan: sum(each.cost for each in conditionals.conditionals_of(plan.target)),
    builds_on=(conditionals,),
)
