"""A one-dimensional target, and what follows from its formula and support."""

from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.exact.clues import with_clues
from sampling_core.exact.joint import even_points
from sampling_core.exact.line.answers import Exact, solve
from sampling_core.exact.line.quadrature import IntegrationError
from sampling_core.exact.line.second_look import confirmed
from sampling_core.exact.line.survey import Survey, survey
from sampling_core.foundations.arrays import Array, as_array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.base import Density

_MOST_CLUES = 400


class Target(Density):
    """A one-dimensional density, known up to a constant. Made by `target` or `formula`."""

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
        """Return log p(x) as typed, not normalised; -inf wherever p is not a positive number."""
        values = self.log_density_of_rows(as_array(x)[..., None])
        return values if values.ndim else float(values)

    @property
    def exact(self) -> Exact:
        answer = _solved(self)
        if isinstance(answer, str):
            raise SamplingError(answer)
        return answer

    @property
    def exact_or_none(self) -> Exact | None:
        answer = _solved(self)
        return None if isinstance(answer, str) else answer

    @property
    def marginals(self) -> tuple[Exact, ...] | None:
        return (exact,) if (exact := self.exact_or_none) else None

    @property
    def points(self) -> Array | None:
        exact = self.exact_or_none
        return exact.quantile(even_points(1)[:256, :1]) if exact else None

    @property
    def survey(self) -> Survey:
        """With the anchors of the exact answers, which may have found more."""
        survey, exact = _surveyed(self), self.exact_or_none
        return survey._replace(anchors=exact.anchors) if exact else survey

    @property
    def peaks(self) -> list[Vector]:
        anchors, summit = _surveyed(self)
        falling = anchors[np.argsort(-self.log_density_of_rows(anchors[:, None]))]
        return [(x,) for x in (summit, *falling.tolist())]


@cached
def _surveyed(target: Target) -> Survey:
    return survey(target.log_p.over, target.support, target.landmarks(0))


@cached
def _solved(target: Target) -> Exact | str:
    """Return the exact answers, or the reason there are none."""
    try:
        first = solve(target.log_p.over, target.support, _surveyed(target))
        return confirmed(first, with_clues(target.log_p.term, target.variables, _MOST_CLUES))
    except IntegrationError as error:
        return str(error)
