"""Differential evolution: jump by the difference between two points from the chain's past.

Those differences have the target's own size and direction, and either sign is as likely.

ter Braak and Vrugt (2008), Statistics and Computing 18, 435-446: DE-MC(Z), here with an archive
for each chain.
"""

from typing import NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, along, drawn, moved
from sampling_core.samplers.parts.records import LogDensityAt, acceptance_probability

ARCHIVE_EVERY = 10
_SHARE_OF_FULL_JUMPS = 0.1


class Jumping(NamedTuple):
    gamma: float
    jitter: Vector
    """The standard deviations of the small noise that lets the chain reach every point."""


class Archived(NamedTuple):
    position: Vector
    log_p: float
    archive: list[Vector]
    """It only grows, and is added to in place."""
    steps: int = 0


class Jump(NamedTuple):
    current: Vector
    proposed: Vector
    tail: Vector
    head: Vector
    gamma: float
    log_p_current: float
    log_p_proposed: float
    alpha: float
    u: float
    accepted: bool


def step(
    state: Archived, log_p: LogDensityAt[Vector], jumping: Jumping, random: Randomness
) -> tuple[Archived, Jump]:
    x, log_p_x, archive, steps = state

    # Pick two different points from the archive.
    first = int(random.spare() * len(archive))
    second = int(random.spare() * (len(archive) - 1))
    tail, head = archive[first], archive[second + (second >= first)]

    # Propose x + γ (head − tail) + noise. Now and then γ is 1, which can carry x between modes.
    gamma = 1.0 if random.spare() < _SHARE_OF_FULL_JUMPS else jumping.gamma
    difference = along(head, -1, tail)
    y = moved(along(x, gamma, difference), jumping.jitter, drawn(random.noise, x))

    # Weigh and decide, as Metropolis does.
    log_p_y = log_p(y)
    alpha = acceptance_probability(log_p_y - log_p_x)
    u = random.uniform()
    accepted = u < alpha
    record = Jump(x, y, tail, head, gamma, log_p_x, log_p_y, alpha, u, accepted)
    if accepted:
        x, log_p_x = y, log_p_y

    if (steps + 1) % ARCHIVE_EVERY == 0:
        archive.append(x)
    return Archived(x, log_p_x, archive, steps + 1), record
