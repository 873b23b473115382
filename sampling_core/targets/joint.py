"""A target in two or more dimensions."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.exact.clues import with_clues
from sampling_core.exact.joint import Joint, of_normal
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import IntegrationError, untrusted
from sampling_core.exact.plane.checking import checked
from sampling_core.exact.plane.mesh import tabulate_plane
from sampling_core.exact.plane.orders import Problem
from sampling_core.exact.plane.peaks import Peak, find_peaks
from sampling_core.foundations.arrays import Array, as_array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.base import Density
from sampling_core.targets.compiled import Bounds

_MOST_OPERATIONS = 6e9  # a few seconds; counted, so that every machine gives the same answer
_MOST_CLUES = 40


class JointTarget(Density):
    """A density of several variables, known up to a constant. Made by `target` or `formula`."""

    @property
    def support(self) -> Bounds:
        """(lower, upper) for each coordinate."""
        return self.bounds

    def log_density(self, x: ArrayLike) -> Array | float:
        """Return log p at a point, or at each along the last axis; -inf where p is not positive."""
        points = as_array(x)
        if points.shape[-1:] != (self.dimensions,):
            raise SamplingError(
                f"A point of this target has {self.dimensions} coordinates, so an array of shape "
                f"{points.shape} will not do."
            )
        values = self.log_density_of_rows(points)
        return values if values.ndim else float(values)

    @property
    def exact(self) -> Joint:
        answer = _solved(self)
        if isinstance(answer, str):
            raise SamplingError(answer)
        return answer

    @property
    def exact_or_none(self) -> Joint | None:
        answer = _solved(self)
        return None if isinstance(answer, str) else answer

    @property
    def marginals(self) -> tuple[Exact, ...] | None:
        return exact.marginals if (exact := self.exact_or_none) else None

    @property
    def points(self) -> Array | None:
        return exact.points if (exact := self.exact_or_none) else None

    @property
    def peaks(self) -> list[Vector]:
        if self.normal:
            return [tuple(self.normal.mean.tolist())]
        return [peak.point for peak in _peaks(self)]


def _landmarks(target: JointTarget) -> list[Sequence[float]]:
    return [target.landmarks(axis) for axis in (0, 1)]


@cached
def _peaks(target: JointTarget) -> list[Peak]:
    return find_peaks(target.log_p.over, target.bounds, _landmarks(target))


@cached
def _solved(target: JointTarget) -> Joint | str:
    """Return the exact answers, or the reason there are none."""
    if target.normal:
        return of_normal(target.normal)
    density = with_clues(target.log_p.term, target.variables, _MOST_CLUES)
    problem = Problem(density, target.bounds, _peaks(target), _landmarks(target))
    try:
        return checked(on_mesh(target), problem)
    except IntegrationError as error:
        return str(error)


def on_mesh(target: JointTarget) -> Joint | IntegrationError:
    """Return the mesh's answers before they are checked, or the reason it has none."""
    affordable = _MOST_OPERATIONS / target.log_p.operations

    def log_p(x: Array, y: Array) -> Array:
        nonlocal affordable
        if (affordable := affordable - np.broadcast(x, y).size) < 0:
            raise untrusted("it would take too long to resolve")
        return target.log_p.over(x, y)

    try:
        return tabulate_plane(log_p, target.bounds, _peaks(target), _landmarks(target))
    except IntegrationError as error:
        return error.with_traceback(None)  # the frames hold the mesh's large arrays
