"""The one type of target: a density, and all that follows from it."""

from dataclasses import dataclass, field
from typing import cast, overload

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.exact.joint import Joint, even_points
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.survey import Survey
from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array, as_array
from sampling_core.foundations.caching import Cache, cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.density import Density, LogDensity
from sampling_core.targets.pilot import Pilot, pilot_run
from sampling_core.targets.space import Bounds, Space


@dataclass(frozen=True)
class Target:
    """A distribution to sample from, known up to a constant. Make one with `target_of`."""

    density: Density
    notes: tuple[str, ...] = field(default=(), repr=False, compare=False)
    """What was assumed in reading its text and its data. Every run on it repeats them."""
    prior: "Target | None" = field(default=None, repr=False)
    """For a posterior, the factor that is not the likelihood."""

    @property
    def space(self) -> Space:
        return self.density.space

    @property
    def own_cache(self) -> Cache | None:
        return self.density.own_cache

    @property
    def variables(self) -> tuple[str, ...]:
        return self.density.space.names

    @property
    def bounds(self) -> Bounds:
        return self.density.space.bounds

    @property
    def dimensions(self) -> int:
        return self.density.space.dimensions

    @property
    def latex(self) -> str:
        """The formula as it was read."""
        return self.density.latex

    @property
    def log_p(self) -> LogDensity:
        return self.density.log_p

    def log_density_of_rows(self, points: Array) -> Array:
        """Return log p at each point along the last axis; -inf wherever p is not positive."""
        return np.fmax(self.log_p.over(*np.moveaxis(points, -1, 0)), -np.inf)

    @property
    def normal(self) -> Normal | None:
        """The normal distribution that this is, if it is known to be one."""
        return self.density.normal

    @property
    def exact(self) -> Exact | Joint:
        """The exact answers. Raises `SamplingError` if there are none to be trusted."""
        if isinstance(answers := self.density.answers, str):
            raise SamplingError(answers)
        return answers

    @property
    def exact_or_none(self) -> Exact | Joint | None:
        return None if isinstance(answers := self.density.answers, str) else answers

    @property
    def marginals(self) -> tuple[Exact, ...] | None:
        """Each coordinate's exact distribution; None if there are none to be trusted."""
        exact = self.exact_or_none
        return exact.marginals if isinstance(exact, Joint) else (exact,) if exact else None

    @property
    def pilot(self) -> Pilot | None:
        """A short run that found the mass, for a density that has no search of its own."""
        return _pilot_of(self.density) if self.density.peaks is None else None

    @property
    def points(self) -> Array | None:
        """Rows that are spread like the target, as are the first few of them on their own.

        They come from the exact answers or else from the pilot run. With neither, this is None.
        """
        exact = self.exact_or_none
        if isinstance(exact, Joint):
            return exact.points
        if exact:
            return exact.quantile(even_points(1)[:256, :1])
        return pilot.points if (pilot := self.pilot) else None

    @property
    def peaks(self) -> list[Vector]:
        """Points worth a look, highest first. Raises `SamplingError` if there is no density."""
        return self.density.peaks or [_pilot_of(self.density).summit]

    @property
    def summit(self) -> Vector:
        return self.peaks[0]


@cached
def _pilot_of(density: Density) -> Pilot:
    if (points := density.known_points) is None:
        return pilot_run(density)
    heights = density.log_p.over(*points.T)
    first, third = np.quantile(points, [0.25, 0.75], axis=0)
    summit, spreads = points[heights.argmax()].tolist(), (third - first).tolist()
    return Pilot(points[heights > -np.inf], tuple(summit), tuple(spreads), len(points))


# The two public forms differ only in whether a point is a number or has an entry for each axis.


class LineTarget(Target):
    """A target in one variable. Its public name is `sampling_core.Target`."""

    @property
    def variable(self) -> str:
        return self.variables[0]

    @property
    def support(self) -> tuple[float, float]:
        return self.bounds[0]

    @overload
    def log_density(self, x: float) -> float: ...
    @overload
    def log_density(self, x: ArrayLike) -> Array | float: ...
    def log_density(self, x: ArrayLike) -> Array | float:
        """Return log p(x) as given, not normalised; -inf wherever p is not a positive number."""
        values = self.log_density_of_rows(as_array(x)[..., None])
        return values if values.ndim else float(values)

    @property
    def exact(self) -> Exact:
        return cast("Exact", super().exact)

    @property
    def exact_or_none(self) -> Exact | None:
        return cast("Exact | None", super().exact_or_none)

    @property
    def survey(self) -> Survey:
        """The places where the density does something. Integrating it may have found more."""
        exact = self.exact_or_none
        return Survey(exact.anchors if exact else np.unique(self.peaks), self.summit[0])


class JointTarget(Target):
    """A target in two or more variables."""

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
        return cast("Joint", super().exact)

    @property
    def exact_or_none(self) -> Joint | None:
        return cast("Joint | None", super().exact_or_none)


def target_of(
    density: Density, notes: tuple[str, ...] = (), prior: Target | None = None
) -> LineTarget | JointTarget:
    return (LineTarget if density.space.dimensions == 1 else JointTarget)(density, notes, prior)
