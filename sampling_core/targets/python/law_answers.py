"""A SciPy law's exact answers: those on which quadrature and SciPy's own functions agree."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from warnings import catch_warnings

import numpy as np

from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import tabulate, untrusted
from sampling_core.exact.line.survey import survey
from sampling_core.foundations.arrays import ArrayFunction

_LEVELS = np.array([0.001, 0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.999])
_TOLERANCE = 1e-6  # in probability
_MOMENT_TOLERANCE = 1e-5  # as a share of the moment, or of the interquartile range


class Reference(NamedTuple):
    """What SciPy says of a law."""

    cdf: ArrayFunction
    quantile: ArrayFunction
    mean: Callable[[], float]
    sd: Callable[[], float]
    source: object
    """The SciPy object that these keep alive. It is listed so that the cache weighs it."""


@dataclass(frozen=True, eq=False)
class _Confirmed(Exact):
    """A moment is None unless SciPy agrees. It is asked only when needed, as it may be slow."""

    reference: Reference = field(repr=False)

    @cached_property
    def mean(self) -> float | None:
        return self._if_agreed(self._by_quadrature.mean, self.reference.mean)

    @cached_property
    def sd(self) -> float | None:
        return self._if_agreed(self._by_quadrature.sd, self.reference.sd)

    @cached_property
    def _by_quadrature(self) -> Exact:
        return Exact(self.table, self.support, self.anchors)

    def _if_agreed(self, found: float | None, ask_scipy: Callable[[], float]) -> float | None:
        if found is None:
            return None
        with np.errstate(all="ignore"), catch_warnings(action="ignore"):
            stated = np.asarray(ask_scipy()).item()
        if not math.isfinite(found):  # SciPy does not always tell infinite from undefined
            return None if math.isfinite(stated) else found
        first, _, third = self.quartiles
        scale = max(third - first, min(abs(found), abs(found - first)))
        return found if abs(found - stated) <= _MOMENT_TOLERANCE * scale else None


def checked_answers(
    log_p: ArrayFunction, support: tuple[float, float], hints: Sequence[float], reference: Reference
) -> Exact:
    """Integrate a normalised density. Raises `IntegrationError` unless SciPy confirms it."""
    anchors = survey(log_p, support, hints).anchors
    exact = _Confirmed(tabulate(log_p, support, anchors), support, anchors, reference)
    x = reference.quantile(_LEVELS)
    below = exact.cdf(x)
    errors = np.abs([below - _LEVELS, below - reference.cdf(x)])
    if not (abs(exact.log_normalizer) <= _TOLERANCE and errors.max() <= _TOLERANCE):
        raise untrusted("it disagrees with SciPy")
    return exact
