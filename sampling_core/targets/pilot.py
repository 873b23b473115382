"""A short run that finds where a density has its mass, where there is no quadrature to say.

It changes one coordinate at a time by slice sampling, which adapts to any scale. Its random
numbers are always the same, so the defaults that come from it involve no seed.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sampling_core.exact.line.survey import NOWHERE_POSITIVE
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.targets.density import Density

_SETTLING, _KEPT = 50, 256
_MOST_DOUBLINGS = 60


class Pilot(NamedTuple):
    """Estimates, good enough to start and scale a sampler. None of them is ever called exact."""

    points: Array
    """Rows that are spread roughly like the density."""
    summit: Vector
    """The highest point that was seen."""
    cautions: tuple[str, ...] = ()


@cached
def pilot_run(density: Density) -> Pilot:
    log_p, random = density.log_p.at_point, np.random.default_rng(0)
    lower, upper = np.transpose(density.space.bounds)
    tries = (
        tuple(np.clip(size * random.standard_normal(len(lower)), lower + 0.5, upper - 0.5).tolist())
        for size in np.geomspace(0.1, 1e6, 200)
    )
    x = next((each for each in tries if math.isfinite(log_p(each))), None)
    if x is None:
        raise SamplingError(NOWHERE_POSITIVE)
    widths, rows = [1.0] * len(x), []
    for _ in range(_SETTLING + _KEPT):
        for axis, width in enumerate(widths):
            y = _slice_along(log_p, x, axis, width, random)
            widths[axis] = 0.8 * width + 0.6 * abs(y[axis] - x[axis])
            x = y
        rows.append(x)
    return Pilot(random.permutation(np.array(rows[_SETTLING:])), max(rows, key=log_p))


def _slice_along(
    log_p: Callable[[Vector], float],
    x: Vector,
    axis: int,
    width: float,
    random: np.random.Generator,
) -> Vector:
    height = log_p(x) - random.exponential()

    def is_inside(offset: float) -> bool:
        return log_p(with_coordinate(x, axis, x[axis] + offset)) >= height

    left, right = -width, width
    for _ in range(_MOST_DOUBLINGS):
        if not (is_inside(left) or is_inside(right)):
            break
        left, right = 2 * left, 2 * right
    while not is_inside(offset := random.uniform(left, right)):
        left, right = (offset, right) if offset < 0 else (left, offset)
    return with_coordinate(x, axis, x[axis] + offset)
