"""The pilot's chain, which moves by slice sampling along one line at a time.

Neal (2003), Ann. Statist. 31, 705-767.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Noise, randomness_for
from sampling_core.foundations.vectors import Vector, along, with_coordinate
from sampling_core.targets.pilot.probe import Probe

Line = Callable[[float], Vector]
"""The point at each distance along a line, which is the walker's own at 0."""

_MOST_SHRINKS = 200
_MOST_CLIMBS = 200
_GAIN = 6.0  # in log density; a point this much higher shows that the walker is not yet in the mass
_FARTHEST = 1e30
_COARSE = 1e10  # in a log density of this size, rounding can hide how it changes along a line


class RunawayError(Exception):
    """The density does not fall off along some line. The message says which, as a phrase."""


@dataclass
class Frame:
    """As many directions as there are dimensions, and the usual width of a slice along each."""

    directions: Array | None
    """Rows, of a matrix whose determinant is 1. None stands for the axes."""
    widths: list[float]

    def direction(self, index: int) -> Array | int:
        return index if self.directions is None else self.directions[index]

    @property
    def matrix(self) -> Array:
        return np.eye(len(self.widths)) if self.directions is None else self.directions

    @property
    def log_volume(self) -> float:
        """The larger this is, the less the directions depend on one another under the density."""
        return math.fsum(map(math.log, self.widths))


def shrink(
    log_p: Callable[[float], float], level: float, left: float, right: float, uniform: Noise
) -> tuple[float, float, float] | None:
    """Draw from the slice that holds 0. Return the draw, its log p and the interval's last length.

    None means that the slice is too narrow to hit, as at a lone point of positive density.
    """
    for _ in range(_MOST_SHRINKS):
        tried = left + uniform() * (right - left)
        if (height := log_p(tried)) >= level:
            return tried, height, right - left
        left, right = (tried, right) if tried < 0 else (left, tried)
    return None


def _growth(t: float) -> float:
    """Return exp(t) − 1, without the last digits, in which maths libraries differ."""
    return round(math.exp(t) * 2**30) / 2**30 - 1


class Walker:
    def __init__(self, probe: Probe, x: Vector) -> None:
        self.probe, self.x, self.log_p = probe, x, probe.at(x)
        self.temperature = 1.0
        """Above 1, `climb` sees p^(1/T), in which the rounding of a huge log p does not show."""
        self.uniform = randomness_for(0, 0, np.random.Generator.random).uniform

    @property
    def sees_clearly(self) -> bool:
        """Whether a line that looks flat from here can be trusted to be so."""
        return abs(self.log_p) < _COARSE and self.temperature == 1

    def line(self, direction: Array | int) -> Line:
        """Return the line through the walker in a direction, or along the axis with that number."""
        x = self.x
        if isinstance(direction, int):
            return lambda t: with_coordinate(x, direction, x[direction] + t)
        way = tuple(direction.tolist())
        return lambda t: along(x, t, way)

    def move(self, direction: Array | int, width: float) -> None:
        """Make one move from an interval of this width. It leaves the density invariant."""
        line, at = self.line(direction), self.probe.at
        left = -width * self.uniform()
        if found := shrink(lambda t: at(line(t)), self._level(), left, left + width, self.uniform):
            self.x, self.log_p = line(found[0]), found[1]

    def dilate(self, centre: Array) -> None:
        """Multiply the distance from a centre by some factor, which moves along lines seldom do."""
        x, offset = np.array(self.x), self.x - centre
        self._scale(lambda t: tuple((x + _growth(t) * offset).tolist()), len(x))

    def dilate_axis(self, axis: int, centre: float) -> None:
        """Do the same to one coordinate. That is the quick way out of a pole or a heavy tail."""
        x, offset = self.x, self.x[axis] - centre
        self._scale(lambda t: with_coordinate(x, axis, x[axis] + _growth(t) * offset), 1)

    def _scale(self, place: Line, dimensions: int) -> None:
        def log_p(t: float) -> float:
            return self.probe.at(place(t)) + dimensions * t  # the volume grows as the radius^d

        width = 4.0 if dimensions > 1 else 20.0
        left = -width * self.uniform()
        if found := shrink(log_p, self._level(), left, left + width, self.uniform):
            self.x, self.log_p = place(found[0]), found[1] - dimensions * found[0]

    def climb(self, direction: Array | int, width: float) -> float:
        """Get to the mass along a line, however far off it is. Return a slice's width there."""
        for _ in range(_MOST_CLIMBS):
            before = self.log_p
            width = self._widen_and_move(direction, width)
            if self.log_p <= before + _GAIN / 4 * self.temperature:
                break
            if self.log_p > _FARTHEST or (self.log_p > 0 and max(map(abs, self.x)) > _FARTHEST):
                raise RunawayError(f"it keeps growing {self.in_words(direction)}")
        return width

    def _widen_and_move(self, direction: Array | int, width: float) -> float:
        line, at, level = self.line(direction), self.probe.at, self._level()
        ends = []
        for end in (-width / 2, width / 2):
            while (height := at(line(end))) >= level:
                if height > self.log_p + _GAIN * self.temperature:
                    self.x, self.log_p = line(end), height
                    return 6 * abs(end)
                if height == self.log_p and abs(height) > _COARSE:
                    return width  # another coordinate is so far off that this one does not show
                if abs(end := 3 * end) > _FARTHEST:
                    if self.sees_clearly:
                        raise RunawayError(f"it does not fall off {self.in_words(direction)}")
                    return width
            ends.append(end)
        if not (found := shrink(lambda t: at(line(t)), level, ends[0], ends[1], self.uniform)):
            return width
        self.x, self.log_p = line(found[0]), found[1]
        return max(found[2], 1 / _FARTHEST)

    def _level(self) -> float:
        return self.log_p + self.temperature * math.log1p(-self.uniform())

    def in_words(self, direction: Array | int) -> str:
        """Say "along x", or "along a line on which x and y change together"."""
        names = self.probe.density.space.names
        if isinstance(direction, int):
            return f"along {names[direction]}"
        axes = np.flatnonzero(np.abs(direction) > 1e-6 * np.abs(direction).max())
        if len(axes) == 1:
            return f"along {names[axes[0]]}"
        *some, last = [names[axis] for axis in axes[:4]] + ["others"] * (len(axes) > 4)
        return f"along a line on which {', '.join(some)} and {last} change together"
