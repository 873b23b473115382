"""Random numbers, drawn in blocks and handed out one float at a time.

Each chain has its own generators, one for each purpose. So more steps, more chains, another
start or another step size change none of the numbers already drawn.
"""

import secrets
from collections.abc import Callable
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import SEED

Noise = Callable[[], float]
_BLOCK = 1024


class Randomness(NamedTuple):
    start: np.random.Generator
    noise: Noise
    uniform: Noise
    spare: Noise
    """A second stream of uniform numbers, for steps that need a varying number of them."""


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbits(32) if seed is None else int(SEED.check(seed))


def randomness_for(
    seed: int, chain_index: int, draw_noise: Callable[[np.random.Generator, int], Array]
) -> Randomness:
    """Return the random numbers of one chain. Links depend on these streams staying as they are."""
    sequence = np.random.SeedSequence(seed, spawn_key=(chain_index,))
    start, noise, uniform, spare = (np.random.default_rng(child) for child in sequence.spawn(4))
    return Randomness(
        start,
        _one_by_one(lambda: draw_noise(noise, _BLOCK)),
        _one_by_one(lambda: uniform.random(_BLOCK)),
        _one_by_one(lambda: spare.random(_BLOCK)),
    )


def several(noise: Noise, count: int) -> Array:
    """Return the next `count` numbers of a stream."""
    return np.fromiter(iter(noise, None), float, count)


def _one_by_one(draw_block: Callable[[], Array]) -> Noise:
    return chain.from_iterable(draw_block().tolist() for _ in count()).__next__
