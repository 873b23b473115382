"""A density that is a formula. Its gradient, its LaTeX and its exact answers follow from that."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sampling_core.exact.clues import with_clues
from sampling_core.exact.joint import Joint, of_normal
from sampling_core.exact.line.answers import Exact, solve
from sampling_core.exact.line.quadrature import IntegrationError, untrusted
from sampling_core.exact.line.second_look import confirmed
from sampling_core.exact.line.survey import Survey, survey
from sampling_core.exact.normal import Normal, as_normal
from sampling_core.exact.plane.checking import checked
from sampling_core.exact.plane.mesh import tabulate_plane
from sampling_core.exact.plane.orders import Problem
from sampling_core.exact.plane.peaks import Peak, find_peaks
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.vectors import Vector
from sampling_core.notation import log_space
from sampling_core.notation.analysis import landmarks
from sampling_core.notation.latex import to_latex
from sampling_core.notation.terms import Term, is_quadratic
from sampling_core.notation.tree import Name, Node
from sampling_core.targets.compiled import CompiledDensity
from sampling_core.targets.density import Density
from sampling_core.targets.space import Space

_MOST_OPERATIONS = 6e9  # a few seconds; counted, so that every machine gives the same answer
_MOST_CLUES_ON_LINE, _MOST_CLUES_ON_PLANE = 400, 40


class FormulaSummary(NamedTuple):
    """The LaTeX and landmarks of a tree that a program built, which is too long to give them."""

    latex: str
    landmarks: tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Formula(Density):
    tree: Node = field(repr=False)
    space: Space
    is_log: bool = False
    summary: FormulaSummary | None = field(default=None, repr=False)
    known_point: Vector | None = field(default=None, repr=False)

    def knowing(self, point: Vector) -> "Formula":
        return replace(self, known_point=point)

    is_built_in: bool = field(default=False, repr=False)

    def __hash__(self) -> int:
        return self._checksum_and_size[0]

    @cached_property
    def _checksum_and_size(self) -> tuple[int, int]:
        # Every cache asks for these. Python's own hash of a string differs between processes.
        text = repr((self.tree, self.space.bounds)).encode()
        return zlib.crc32(text), 8 * len(text)

    @property
    def nbytes(self) -> int:
        return self._checksum_and_size[1]

    @property
    def log_p(self) -> CompiledDensity:
        return _compiled(self)

    @property
    def latex(self) -> str:
        if self.summary:
            return self.summary.latex
        left = f"p({', '.join(to_latex(Name(each)) for each in self.space.names)})"
        right = to_latex(self.tree)
        return rf"\ln {left} = {right} + c" if self.is_log else rf"{left} \propto {right}"

    @property
    def answers(self) -> Exact | Joint | str:
        return _solved(self)

    @property
    def normal(self) -> Normal | None:
        return _normal(self)

    @property
    def term(self) -> Term:
        return self.log_p.term

    @property
    def peaks(self) -> list[Vector] | None:
        if self.space.dimensions == 1:
            return _peaks_on_line(self)
        if self.normal:
            return [tuple(self.normal.mean.tolist())]
        if self.space.dimensions == 2:
            return [peak.point for peak in _peaks_on_plane(self)]
        return None

    def landmarks(self, axis: int) -> Sequence[float]:
        if self.summary:
            return self.summary.landmarks[axis]
        return landmarks(self.tree, self.space.names[axis])


# Equal formulas share their work through these caches, so moving a slider repeats none of it.
@cached
def _compiled(formula: Formula) -> CompiledDensity:
    term = (log_space.plain if formula.is_log else log_space.logarithm)(formula.tree)
    return CompiledDensity(term, formula.space)


@cached
def _normal(formula: Formula) -> Normal | None:
    unbounded = all(-low == high == math.inf for low, high in formula.space.bounds)
    if not (unbounded and is_quadratic(formula.term)):
        return None
    normal = as_normal(formula.term, formula.space.names)
    is_released = formula.is_built_in or formula.space.dimensions <= 2
    return normal and replace(normal, has_released_draws=is_released)


@cached
def _solved(formula: Formula) -> Exact | Joint | str:
    dimensions = formula.space.dimensions
    try:
        if dimensions == 1:
            return _solve_on_line(formula)
        if formula.normal:
            return of_normal(formula.normal)
        if dimensions == 2:
            return _solve_on_plane(formula)
    except IntegrationError as error:
        return str(error)
    return f"There are no exact answers: in {dimensions} variables, only a normal density has them."


@cached
def _surveyed(formula: Formula) -> Survey:
    return survey(formula.log_p.over, formula.space.bounds[0], formula.landmarks(0))


@cached
def _peaks_on_line(formula: Formula) -> list[Vector]:
    anchors, summit = _surveyed(formula)
    falling = anchors[np.argsort(-np.fmax(formula.log_p.over(anchors), -np.inf))]
    return [(x,) for x in (summit, *falling.tolist())]


def _solve_on_line(formula: Formula) -> Exact:
    first = solve(formula.log_p.over, formula.space.bounds[0], _surveyed(formula))
    return confirmed(first, with_clues(formula.term, formula.space.names, _MOST_CLUES_ON_LINE))


def _both_landmarks(formula: Formula) -> list[Sequence[float]]:
    return [formula.landmarks(axis) for axis in (0, 1)]


@cached
def _peaks_on_plane(formula: Formula) -> list[Peak]:
    return find_peaks(formula.log_p.over, formula.space.bounds, _both_landmarks(formula))


def _solve_on_plane(formula: Formula) -> Joint:
    density = with_clues(formula.term, formula.space.names, _MOST_CLUES_ON_PLANE)
    peaks = _peaks_on_plane(formula)
    problem = Problem(density, formula.space.bounds, peaks, _both_landmarks(formula))
    return checked(on_mesh(formula), problem)


def on_mesh(formula: Formula) -> Joint | IntegrationError:
    """Return the mesh's answers before they are checked, or the reason it has none."""
    affordable = _MOST_OPERATIONS / formula.log_p.operations

    def log_p(x: Array, y: Array) -> Array:
        nonlocal affordable
        if (affordable := affordable - np.broadcast(x, y).size) < 0:
            raise untrusted("it would take too long to resolve")
        return formula.log_p.over(x, y)

    try:
        peaks = _peaks_on_plane(formula)
        return tabulate_plane(log_p, formula.space.bounds, peaks, _both_landmarks(formula))
    except IntegrationError as error:
        return error.with_traceback(None)  # the frames hold the mesh's large arrays
