"""What a step carries forward, and what it writes down."""

import math
from collections.abc import Callable
from typing import NamedTuple

from sampling_core.proposals.protocol import Proposal
from sampling_core.randomness import Randomness

LogDensityAt = Callable[[float], float]
State = tuple[float, float]
"""x and log p(x), which is carried along so that it is computed only once."""


class Decision(NamedTuple):
    """All that one step did."""

    current: float
    proposed: float
    log_p_current: float
    log_p_proposed: float
    log_hastings: float
    alpha: float
    u: float
    accepted: bool


Step = Callable[[State, LogDensityAt, Proposal, Randomness], tuple[State, Decision]]


def acceptance_probability(log_ratio: float) -> float:
    """Return min(1, ratio), and 0 for an undefined ratio: min(1, nan) would be 1, and accept."""
    if log_ratio < 0:
        return math.exp(log_ratio)
    return 1.0 if log_ratio >= 0 else 0.0
