"""Gibbs: draw each coordinate from its full conditional. Nothing is ever rejected.

Geman and Geman (1984), IEEE Trans. PAMI 6, 721-741; Gelfand and Smith (1990), JASA 85, 398-409.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.samplers.parts.conditionals import Conditional


class Sweep(NamedTuple):
    current: Vector
    proposed: Vector
    accepted: bool = True


def step(
    state: tuple[Vector], _log_p: object, conditionals: Sequence[Conditional], random: Randomness
) -> tuple[tuple[Vector], Sweep]:
    x = before = state[0]
    for axis, conditional in enumerate(conditionals):
        # Each draw is given the newest values of the other coordinates.
        x = with_coordinate(x, axis, conditional.draw(x, random))
    return (x,), Sweep(before, x)
