"""A density as a search sees it. A search goes to places where no chain would."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.density import Density

_NEARBY = 5.0
_FAILURES_KEPT = 200
_LEAST_TRIES = 500


class Probe:
    """Counts its evaluations, and gives -inf wherever the density has no value or fails.

    A Python function's failure matters only near the mass, which is not known until later.
    """

    def __init__(self, density: Density) -> None:
        self.density, self.calls = density, 0
        self.is_vectorised = density.term is not None
        self.first_failure: SamplingError | None = None
        self._last_failures: deque[tuple[Vector, SamplingError]] = deque(maxlen=_FAILURES_KEPT)
        self._at_point = density.log_p.at_point
        self._box: tuple[Array, Array] | None = None

    @property
    def keeps_failing(self) -> bool:
        """Whether a Python function has failed so often that it must be broken."""
        return len(self._last_failures) == _FAILURES_KEPT and self.calls > _LEAST_TRIES

    def confine(self, centre: Vector, widths: Sequence[float]) -> None:
        """Make `at` see no density more than a few of these widths from `centre`."""
        sides = _NEARBY * np.maximum(widths, 1e-6 * np.abs(centre))
        self._box = centre - sides, centre + sides

    def at(self, x: Vector) -> float:
        self.calls += 1
        if self._box and not ((self._box[0] <= x) & (x <= self._box[1])).all():
            return -math.inf
        try:
            value = self._at_point(x)
        except SamplingError as error:
            self.first_failure = self.first_failure or error
            self._last_failures.append((x, error))
            return -math.inf
        return value if value < math.inf else -math.inf

    def raise_failure_near(self, points: Array) -> None:
        """Raise the error of a recent failure among these rows, or just beyond them."""
        margin = np.ptp(points, axis=0) / 2
        low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
        for x, error in self._last_failures:
            if ((low <= x) & (x <= high)).all():
                raise error

    def over(self, rows: Array) -> Array:
        """Evaluate at each point along the last axis."""
        flat = rows.reshape(-1, rows.shape[-1])
        if self.is_vectorised:
            self.calls += len(flat)
            values = np.fmax(self.density.log_p.over(*flat.T), -np.inf)
        else:
            values = np.array([self.at(tuple(x)) for x in flat.tolist()])
        return values.reshape(rows.shape[:-1])
