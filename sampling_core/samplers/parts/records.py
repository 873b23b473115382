"""What a step carries forward, and what it writes down."""

import math
from collections.abc import Callable
from typing import Any, Generic, NamedTuple

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.protocol import Point

LogDensityAt = Callable[[Point], float]
WithGradient = Callable[[Vector], tuple[float, Vector]]
State = tuple[Point, float]
"""x and log p(x), which is carried along so that it is computed only once."""
SlopeState = tuple[Vector, float, Vector]
"""x, log p(x) and its gradient."""


class Decision(NamedTuple, Generic[Point]):
    """All that one accept-or-reject step did."""

    current: Point
    proposed: Point
    log_p_current: float
    log_p_proposed: float
    log_hastings: float
    alpha: float
    u: float
    accepted: bool


Step = Callable[[Any, Any, Any, Randomness], tuple[Any, Any]]
"""(state, density, settings, random) → (state, record).

A state begins with the position. A record is a named tuple of numbers and tuples, with `current`
and `accepted` among them, and at most one list of named tuples: the step's trail.
"""


def acceptance_probability(log_ratio: float) -> float:
    """Return min(1, ratio), and 0 for an undefined ratio: min(1, nan) would be 1, and accept."""
    if log_ratio < 0:
        return math.exp(log_ratio)
    return 1.0 if log_ratio >= 0 else 0.0
