"""What a step carries forward, and what it writes down."""

import math
from collections.abc import Callable
from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.protocol import Point

LogDensityAt = Callable[[Point], float]
WithGradient = Callable[[Vector], tuple[float, Vector]]
State = tuple[Point, float]
"""x and log p(x), which is carried along so that it is computed only once."""
SlopeState = tuple[Vector, float, Vector]
"""x, log p(x) and its gradient."""


class Ensemble(NamedTuple):
    """Walkers that move together. They are many, so they are arrays, with a row for each."""

    positions: Array
    log_p: Array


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


class StepRecord(Protocol):
    """A named tuple of all that one step did, which the driver stores as arrays.

    Its fields are numbers, tuples of them, or arrays. One may be a list of named tuples, called
    `trail`, for a step whose inner moves vary in number.
    """

    @property
    def current(self) -> object: ...
    @property
    def proposed(self) -> object: ...
    @property
    def accepted(self) -> object: ...


Carried = TypeVar("Carried", bound=tuple[object, ...])
"""The state that one step hands to the next. Its first entry is the position."""
Evaluator = TypeVar("Evaluator")
Settings = TypeVar("Settings")
Step = Callable[[Carried, Evaluator, Settings, Randomness], tuple[Carried, StepRecord]]
"""(state, density, settings, random) → (the next state, the step's record)."""


def acceptance_probability(log_ratio: float) -> float:
    """Return min(1, ratio), and 0 for an undefined ratio: min(1, nan) would be 1, and accept."""
    if log_ratio < 0:
        return math.exp(log_ratio)
    return 1.0 if log_ratio >= 0 else 0.0


def acceptance_probabilities(log_ratios: Array) -> Array:
    """As `acceptance_probability`, for each entry of an array."""
    return np.exp(np.minimum(np.fmax(log_ratios, -np.inf), 0.0))
