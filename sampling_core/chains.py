"""Step a chain, and store its decisions as arrays."""

import time
from itertools import chain

import numpy as np

from sampling_core.arrays import Array
from sampling_core.proposals.protocol import Proposal
from sampling_core.randomness import Randomness
from sampling_core.samplers.records import LogDensityAt, Step

# Small enough that the deadline is noticed soon, and that records never pile up as objects.
_BLOCK = 256


def run_chain(
    step: Step,
    start: float,
    log_p: LogDensityAt,
    proposal: Proposal,
    random: Randomness,
    into: Array,
    deadline: float,
) -> None:
    """Fill each row of `into` with one step's decision.

    Raises:
        TimeoutError: Once `time.monotonic()` passes `deadline`.
    """
    state = start, log_p(start)
    for first in range(0, len(into), _BLOCK):
        if time.monotonic() > deadline:
            raise TimeoutError
        rows = into[first : first + _BLOCK]
        decisions = []
        for _ in range(len(rows)):
            state, decision = step(state, log_p, proposal, random)
            decisions.append(decision)
        rows[:] = np.fromiter(chain.from_iterable(decisions), float, rows.size).reshape(rows.shape)
