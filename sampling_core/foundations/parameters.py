"""Numeric settings, each described once for validation, the controls and the URL."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple, SupportsFloat, cast

from sampling_core.foundations.errors import SamplingError, quote

Values = Mapping[str, float]

ANY_FINITE = (-sys.float_info.max, sys.float_info.max)
"""The range of a parameter that may be any number."""

_DECADE = (1, 1.2, 1.5, 2, 2.4, 3, 4, 5, 6, 8)


def round_numbers(low: float, high: float) -> list[float]:
    """Return round numbers from `low` to `high`, about evenly spread in their logs."""
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    numbers = (float(f"{multiple}e{power}") for power in powers for multiple in _DECADE)
    return [each for each in numbers if low * (1 - 1e-9) <= each <= high * (1 + 1e-9)]


class Slider(NamedTuple):
    """The part of a parameter's range that is worth dragging through in a lecture."""

    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Parameter:
    """A number that a user may set, from `low` to `high` inclusive."""

    name: str
    label: str
    low: float
    high: float
    help: str
    default: float | None = None
    """None where the default depends on the target."""
    whole: bool = False
    slider: Slider | None = None
    is_flag: bool = False
    minor: bool = False
    """Whether its control belongs in a folded section."""

    def check(self, value: object) -> float:
        """Return `value` as a number, or refuse it with the range that is allowed."""
        if isinstance(value, Real) and (self.is_flag or not isinstance(value, bool)):
            # The range is checked before converting to float, which overflows on a huge integer.
            # NaN fails the comparison.
            number = cast("float", value)
            if self.low <= number <= self.high and (not self.whole or number == int(number)):
                return int(number) if self.whole else float(cast("SupportsFloat", value))
        if (self.low, self.high) == ANY_FINITE:
            raise SamplingError(
                f"{self.label} ({self.name}) must be a finite number, not {quote(value)}."
            )
        kind = "a whole number" if self.whole else "a number"
        raise SamplingError(
            f"{self.label} ({self.name}) must be {kind} from {self._show(self.low)} "
            f"to {self._show(self.high)}, not {quote(value)}."
        )

    def _show(self, bound: float) -> str:
        return f"{int(bound):,}" if self.whole else f"{bound:g}"


STEPS = Parameter(
    "steps", "Steps", 1, 10_000_000, "Steps in each chain, burn-in included.", 5000, whole=True
)
BURN_IN = Parameter(
    "burn_in", "Burn-in", 0, STEPS.high, "Early steps left out of every estimate.", 0, whole=True
)
CHAINS = Parameter(
    "chains", "Chains", 1, 8, "Independent chains, pooled in every estimate.", 1, whole=True
)
SEED = Parameter(
    "seed", "Seed", 0, 2**128 - 1, "The same seed gives the same random numbers.", 1, whole=True
)
START = Parameter(
    "start", "Start", -1e15, 1e15, "Where every chain begins. Leave it empty for random starts."
)
DRAWS = Parameter("n", "Draws", 1, 10_000_000, "How many to draw.", 1000, whole=True)
