"""Samplers that are wrong on purpose, kept apart from the correct ones.

They are the controls of the statistical tests: a test that passes one of these proves nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass

from sampling_core.errors import SamplingError
from sampling_core.proposals.protocol import Proposal
from sampling_core.randomness import Randomness
from sampling_core.samplers import metropolis
from sampling_core.samplers.records import Decision, LogDensityAt, State, Step

_MOST_REDRAWS = 10_000


@dataclass(frozen=True)
class Mistake:
    spoil: Callable[[Step, tuple[float, float]], Step] = lambda step, _: step
    """Turn a correct step, given the target's support, into the faulty one."""
    drops_rejected: bool = False


def _redraw_in_bounds(step: Step, support: tuple[float, float]) -> Step:
    def faulty(
        state: State, log_p: LogDensityAt, proposal: Proposal, random: Randomness
    ) -> tuple[State, Decision]:
        for _ in range(_MOST_REDRAWS):
            after, decision = step(state, log_p, proposal, random)
            if support[0] <= decision.proposed <= support[1]:
                return after, decision
        raise SamplingError(
            f"{_MOST_REDRAWS:,} proposals in a row fell outside the support. Use a smaller step."
        )

    return faulty


MISTAKES = {
    "drop-rejected": Mistake(drops_rejected=True),
    "redraw-in-bounds": Mistake(_redraw_in_bounds),
    "no-hastings": Mistake(lambda _step, _support: metropolis.step),
}
