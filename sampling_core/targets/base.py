"""What targets of every dimension have in common."""

import zlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sampling_core.exact.line.answers import Exact
from sampling_core.exact.normal import Normal, as_normal
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.vectors import Vector
from sampling_core.notation import log_space
from sampling_core.notation.analysis import landmarks
from sampling_core.notation.latex import to_latex
from sampling_core.notation.terms import is_quadratic
from sampling_core.notation.tree import Name, Node
from sampling_core.targets.compiled import Bounds, LogDensity


class Origin(NamedTuple):
    """What to say of a target whose tree was built, and is too long to show or to search."""

    latex: str
    landmarks: tuple[tuple[float, ...], ...]
    prior: "Density"


@dataclass(frozen=True)
class Density(ABC):
    """A formula, and the box outside which it is zero."""

    tree: Node = field(repr=False)
    variables: tuple[str, ...]
    bounds: Bounds
    is_log: bool = False
    origin: Origin | None = field(default=None, repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """What was assumed in reading its text and its data. Every run on it repeats them."""

    def __hash__(self) -> int:
        return self._measures[0]

    @cached_property
    def _measures(self) -> tuple[int, int]:
        # Every cache asks for these. Not Python's hash, which would not survive being pickled.
        text = repr((self.tree, self.bounds)).encode()
        return zlib.crc32(text), 8 * len(text)

    @property
    def nbytes(self) -> int:
        return self._measures[1]

    def landmarks(self, axis: int) -> Sequence[float]:
        """Return the places along an axis where the formula may do something sharp."""
        if self.origin:
            return self.origin.landmarks[axis]
        return landmarks(self.tree, self.variables[axis])

    @property
    def dimensions(self) -> int:
        return len(self.variables)

    @property
    def latex(self) -> str:
        """The formula as it was read."""
        if self.origin:
            return self.origin.latex
        left = f"p({', '.join(to_latex(Name(each)) for each in self.variables)})"
        right = to_latex(self.tree)
        return rf"\ln {left} = {right} + c" if self.is_log else rf"{left} \propto {right}"

    @property
    def log_p(self) -> LogDensity:
        return _compiled(self)

    def log_density_of_rows(self, points: Array) -> Array:
        """Return log p at each point along the last axis; -inf wherever p is not positive."""
        return np.fmax(self.log_p.over(*np.moveaxis(points, -1, 0)), -np.inf)

    @property
    def normal(self) -> Normal | None:
        """The normal distribution that this is, if it is one."""
        return _normal(self)

    @property
    @abstractmethod
    def marginals(self) -> tuple[Exact, ...] | None:
        """Each coordinate's exact distribution; None if there are none to be trusted."""

    @property
    @abstractmethod
    def points(self) -> Array | None:
        """Rows that follow the target evenly, as does any prefix; None without exact answers."""

    @property
    @abstractmethod
    def peaks(self) -> list[Vector]:
        """Points worth a look, highest first. Raises `SamplingError` if there is no density."""

    @property
    def summit(self) -> Vector:
        return self.peaks[0]

    @property
    @abstractmethod
    def exact(self) -> object:
        """The exact answers. Raises `SamplingError` if there are none to be trusted."""


# Equal targets share their work through such caches, so moving a slider repeats none of it.
@cached
def _compiled(target: Density) -> LogDensity:
    term = (log_space.plain if target.is_log else log_space.logarithm)(target.tree)
    return LogDensity(term, target.variables, target.bounds)


@cached
def _normal(target: Density) -> Normal | None:
    unbounded = all(-low == high == float("inf") for low, high in target.bounds)
    if unbounded and is_quadratic(target.log_p.term):
        return as_normal(target.log_p.term, target.variables)
    return None
