"""What a target needs from its density, whether that is a formula or a Python function."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np

from sampling_core.exact.joint import Joint
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import Cache
from sampling_core.foundations.vectors import Vector
from sampling_core.notation.terms import Term
from sampling_core.targets.space import Space

FARTHEST = 1e150
"""Every density is zero beyond this, so that no chain can run off to infinity."""


class LogDensity(Protocol):
    """A log density as the functions that samplers and quadrature call.

    All give -inf where the density is zero, and NaN where it is negative or undefined.
    """

    def over(self, *axes: Array) -> Array:
        """Evaluate on an array for each coordinate. They are broadcast together."""

    def at_rows(self, rows: Array) -> Array:
        """Evaluate on a two-dimensional array, which has a row for each point."""

    @property
    def unguarded(self) -> Callable[..., Array]:
        """As `over`, for points within the bounds. It may leave poles infinite, and may warn."""

    @property
    def at(self) -> Callable[[float], float]:
        """log p of a one-dimensional density, at a number."""

    @property
    def at_point(self) -> Callable[[Vector], float]:
        """log p at a point, in any dimension."""

    @property
    def with_gradient(self) -> Callable[[Vector], tuple[float, Vector]]:
        """log p and its gradient at a point. A slope that has no finite value is given as 0."""


def over_by_rows(at_rows: Callable[[Array], Array], axes: Sequence[Array]) -> Array:
    """Do the work of `LogDensity.over`, for a density that is evaluated on rows."""
    points = np.stack(np.broadcast_arrays(*axes), axis=-1, dtype=float)
    return at_rows(points.reshape(-1, len(axes))).reshape(points.shape[:-1])


class Density(ABC):
    """A log density on a space. Only that is needed for sampling, and the rest is optional.

    Equal densities share their work through caches, so a density must be hashable.
    """

    space: Space
    own_cache: Cache | None = None
    """Where results about this density are kept, if the shared cache must not keep it alive."""
    known_point: Vector | None = None
    """A point of positive density, for a pilot run that could not find one by itself."""

    def knowing(self, point: Vector) -> "Density":
        """Return the same density with this `known_point`, if its support can be hard to find."""
        return self

    @property
    @abstractmethod
    def log_p(self) -> LogDensity: ...

    @property
    @abstractmethod
    def latex(self) -> str: ...

    @property
    @abstractmethod
    def answers(self) -> Exact | Joint | str:
        """The exact answers, or a sentence that says why there are none."""

    @property
    def normal(self) -> Normal | None:
        """The normal distribution that this is, if it is known to be one."""
        return None

    @property
    def term(self) -> Term | None:
        """The operations that compute log p, if they can be looked into."""
        return None

    @property
    def peaks(self) -> list[Vector] | None:
        """Points worth a look, highest first. None leaves finding the mass to a pilot run."""
        return None

    @property
    def known_points(self) -> Array | None:
        """Rows that are known to be spread like the density. They make a pilot run needless."""
        return None

    @property
    def cautions(self) -> tuple[str, ...]:
        """What every run on this density should say about it."""
        return ()

    def check(self) -> None:
        """Raise `SamplingError` if this cannot be a log density. It is called before each run."""
        return

    def landmarks(self, axis: int) -> Sequence[float]:
        """Return the places along an axis where the density may do something sharp."""
        return ()

    def about_gradient(self, points: Array) -> tuple[str, ...]:
        """Return what a run that uses the gradient should say about it.

        Raises:
            SamplingError: If the gradient disagrees with the density at `points`, which are rows.
        """
        return ()
