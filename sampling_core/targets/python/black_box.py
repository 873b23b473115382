"""A user's Python function, wrapped as a `LogDensity` that is safe to call anywhere.

Searches and diverging paths go far beyond the mass, where exp overflows and a probability rounds
to 0 or 1. A failure of arithmetic out there counts as zero density. Any other is refused.
"""

import math
from collections.abc import Callable
from operator import le
from typing import Any

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.targets.density import FARTHEST, over_by_rows
from sampling_core.targets.python import faults
from sampling_core.targets.python.differences import Changes, central_differences
from sampling_core.targets.space import Space

# A fall in log density beyond which there is no mass. Typical points lie lower in more dimensions.
_FADED, _FADED_PER_DIMENSION = 25.0, 2.0
_MOST_HALVINGS = 80
_NUDGE = 1e-7  # as a share of the way to the highest point
_MOST_UNDEFINED = 20  # after so many NaNs beside the mass, the rest are not looked into
_MOST_OVERFLOWS = 100  # before any value is found; then the function may overflow everywhere
_REMEMBERED_EVERY = 1.15  # a value is kept each time the calls have grown by this factor
_REPEATED = 3  # new highest points at which the function is called twice


class BlackBox:
    """`spreads` gives the scale of each coordinate. It is called only for differences."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        gradient: Callable[[Any], Any] | None,
        space: Space,
        spreads: Callable[[], Vector],
    ) -> None:
        self._function, self._gradient = function, gradient
        self._space, self._spreads = space, spreads
        self._lower = [max(low, -FARTHEST) for low, _ in space.bounds]
        self._upper = [min(high, FARTHEST) for _, high in space.bounds]
        self._box = np.array([self._lower, self._upper])
        self._highest: tuple[float, Vector] = -math.inf, ()
        """The highest value so far, and its point."""
        self._repeated = self._undefined = self._overflows = self._calls = 0
        self._remembered: list[tuple[float, Vector]] = []
        """Some of the values so far, with their points. They show if the function has changed."""
        self._next_remembered = 0.0

    def at(self, x: float) -> float:
        return self.at_point((x,))

    def at_point(self, x: Vector) -> float:
        try:
            value = self.unchecked(x)
        except Exception as error:
            return self._after_failure(error, x)
        return self._noted(value, x)

    def over(self, *axes: Array) -> Array:
        return over_by_rows(self.at_rows, axes)

    def at_rows(self, rows: Array) -> Array:
        inside = ((self._box[0] <= rows) & (rows <= self._box[1])).all(axis=1)
        values = np.full(len(rows), -math.inf)
        if inside.any():
            within = rows if inside.all() else rows[inside]
            plain = self._plain_values(within)
            values[inside] = plain or [self.at_point(tuple(x)) for x in within.tolist()]
        return values

    @np.errstate(all="ignore")
    def _plain_values(self, rows: Array) -> list[float] | None:
        """Call the function on each row with no checks between. None if any result needs care."""
        try:
            # It gets a copy, which it is free to change.
            given = rows.copy() if rows.shape[1] > 1 else rows[:, 0].tolist()
            values = list(map(self._function, given))
        except Exception:
            return None
        if not (set(map(type, values)) <= {float, np.float64} and sum(values) < math.inf):
            return None
        self._calls += len(values) - 2
        for at in (0, values.index(max(values))):
            self._noted(values[at], tuple(rows[at].tolist()))
        return values

    unguarded = over

    def with_gradient(self, x: Vector) -> tuple[float, Vector]:
        value = self.at_point(x)
        if not math.isfinite(value):
            return value, (0.0,) * len(x)
        if self._gradient is None:
            return value, central_differences(self._beside, x, value, self._spreads())
        slopes = self.given_slopes(x, forgiving=True)
        if not math.isfinite(sum(slopes)):
            slopes = tuple(each if math.isfinite(each) else 0.0 for each in slopes)
        return value, slopes

    def given_slopes(self, x: Vector, *, forgiving: bool = False) -> Vector:
        """Call the user's gradient, at a point of finite density. Its slopes may be NaN."""
        assert self._gradient is not None
        try:
            return faults.as_slopes(_call(self._gradient, x), len(x))
        except Exception as error:
            # A slope only steers a proposal, so one that cannot be computed does no harm.
            if forgiving and faults.is_arithmetic(error):
                return (math.nan,) * len(x)
            raise faults.refusal("gradient", self._gradient, error, x, self._space) from error

    def unchecked(self, x: Vector) -> float:
        """Return log p, and let whatever goes wrong be raised as it is."""
        if not (all(map(le, self._lower, x)) and all(map(le, x, self._upper))):
            return -math.inf
        return faults.as_number(_call(self._function, x))

    def is_as_before(self) -> bool:
        """Say whether the function still gives the values that it did at some earlier points."""
        earlier = (self._highest, *self._remembered)
        return bool(self._highest[1]) and all(_same(self._value_or_nan(x), y) for y, x in earlier)

    @np.errstate(all="ignore")
    def _beside(self, x: Vector, changes: Changes) -> list[float]:
        """As `at_point` after each change, but without checking and converting all of `x` anew."""
        whole, values = np.array(x, float), []
        for axis, at in changes:
            value = math.nan
            if self._lower[axis] <= at <= self._upper[axis]:
                point = whole.copy()
                point[axis] = at
                try:
                    value = faults.as_number(self._function(point if len(x) > 1 else float(at)))
                except Exception as error:
                    value = self._after_failure(error, with_coordinate(x, axis, at))
            values.append(value)
        return values

    def _noted(self, value: float, x: Vector) -> float:
        """Take note of a value, and return it. A NaN beyond the mass becomes zero density."""
        self._calls += 1
        if self._calls > self._next_remembered and not math.isnan(value):
            self._remembered.append((value, x))
            self._next_remembered = self._calls * _REMEMBERED_EVERY
        if value > self._highest[0]:
            if self._repeated < _REPEATED:
                self._check_repeats(x, value)
            self._highest = value, x
        elif math.isnan(value) and self._undefined < _MOST_UNDEFINED:
            if self._fades_before(x):
                return -math.inf
            self._undefined += 1
        return value

    def _after_failure(self, error: Exception, x: Vector) -> float:
        if faults.is_arithmetic(error) and (self._fades_before(x) or self._fails_only_at(x)):
            return -math.inf
        if isinstance(error, OverflowError):
            self._overflows += 1
            if self._highest[1] or self._overflows < _MOST_OVERFLOWS:
                return math.nan  # as NumPy would go on; the run warns of it
        raise faults.refusal("log_p", self._function, error, x, self._space) from error

    def _fades_before(self, x: Vector) -> bool:
        """Say whether the density dies away between its highest point and a failure at `x`."""
        top, summit = self._highest
        if not summit:
            return False
        start, way = np.array(summit), np.subtract(x, summit)
        floor = top - _FADED - _FADED_PER_DIMENSION * len(x)
        works, fails = 0.0, 1.0  # shares of the way
        for _ in range(_MOST_HALVINGS):
            # A diverging path can end a hundred orders of magnitude away.
            share = math.sqrt(works * fails) if works else fails * min(fails, 0.5)
            value = self._value_or_nan(tuple((start + share * way).tolist()))
            if -math.inf < value < floor:
                return True
            works, fails = (share, fails) if math.isfinite(value) else (works, share)
            if works >= 0.99 * fails:
                break
        return False

    def _fails_only_at(self, x: Vector) -> bool:
        """Say whether the function works just to either side of `x`, or is not called there.

        That is so at 0 for sin(x)/x, and within rounding of the wall for log(exp(x) - 1).
        """
        summit = self._highest[1]
        way = np.subtract(summit, x) if summit else np.linspace(1, 2, len(x))
        beside = (tuple((x + side * _NUDGE * way).tolist()) for side in (-1, 1))
        return not any(math.isnan(self._value_or_nan(each)) for each in beside)

    def _value_or_nan(self, x: Vector) -> float:
        try:
            return self.unchecked(x)
        except Exception:
            return math.nan

    def _check_repeats(self, x: Vector, value: float) -> None:
        if not _same(again := self._value_or_nan(x), value):
            raise SamplingError(
                f"log_p{faults.defined_at(self._function)} returned {value:.12g} and then "
                f"{again:.12g} {faults.at_point(x, self._space)}. It must always give the same "
                "value for the same point. Draw any random numbers once, outside the function, "
                "and do not let it change its data."
            )
        self._repeated += 1


@np.errstate(all="ignore")
def _call(function: Callable[[Any], Any], x: Vector) -> Any:
    """Each call gets an array of its own, which the function is free to change."""
    return function(float(x[0]) if len(x) == 1 else np.array(x, float))


def _same(first: float, second: float) -> bool:
    """A sum that is shared among threads may be rounded differently each time."""
    return math.isclose(first, second, rel_tol=1e-12, abs_tol=1e-9)
