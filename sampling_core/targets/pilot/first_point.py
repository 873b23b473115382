"""Finding one point of positive density, when the support may not have been declared."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.density import Density
from sampling_core.targets.pilot.probe import Probe

_NOT_FOUND = (
    "The density is zero, negative or undefined everywhere it was tried. Check its sign, set the "
    "support to where it is positive, or give a start at which it is."
)
# Beside a term such as -exp(500), rounding hides all the others, so a higher point is worth a wait.
_DEEPEST, _PATIENCE = -1e20, 2000
_BLOCK = 256
_RANDOM_BLOCKS = 8


def first_point(density: Density) -> Vector:
    """Raises `SamplingError` if none is found."""
    if isinstance(found := _searched(density), str):
        raise SamplingError(found)
    return found


def has_first_point(density: Density) -> bool:
    try:
        return bool(first_point(density))
    except SamplingError:
        return False


@cached
def _searched(density: Density) -> Vector | str:
    """Return the first candidate that has density, or else a sentence that says what to do."""
    if density.known_point:
        return density.known_point
    probe = Probe(density)
    best, height = None, -math.inf
    for block in _candidates(density):
        if probe.is_vectorised:
            block = block[np.isfinite(probe.over(block))]
        for x in map(tuple, block.tolist()):
            if (value := probe.at(x)) > _DEEPEST:
                return x
            if value > height:
                best, height = x, value
        if probe.keeps_failing or (best and probe.calls > _PATIENCE):
            break
    if best:
        return best
    if probe.first_failure:
        raise probe.first_failure
    return _NOT_FOUND


def _candidates(density: Density) -> Iterator[Array]:
    """Yield about 20,000 rows in blocks, with the likeliest first."""
    dimensions, random = density.space.dimensions, np.random.default_rng(0)
    lower, upper = np.transpose(density.space.bounds)

    def placed(rows: Array) -> Array:
        """Take each number as a distance from its coordinate's bound, if there is one."""
        distance = np.abs(rows)
        with np.errstate(invalid="ignore"):
            distance = np.where(
                upper - lower < np.inf, (upper - lower) / (1 + 1 / distance), distance
            )
            from_above = np.where(upper < np.inf, upper - distance, rows)
            return np.where(lower > -np.inf, lower + distance, from_above)

    # Equal coordinates suit positivity, a box, a simplex and a ball. Ramps suit an ordering.
    ramp = np.arange(1, dimensions + 1) / (dimensions + 1)
    level = 0.5 + 0.01 * ramp
    shapes = np.array([level, level[::-1], ramp, ramp[::-1], ramp - 0.49, 0.51 - ramp])
    shapes = np.vstack([shapes, -shapes[:4]])
    powers = np.array(sorted(range(-96, 97), key=abs)) / 8
    for some in (powers[:1], *np.array_split(powers[1:], 8)):
        yield placed(np.multiply.outer(10.0**some, shapes).reshape(-1, dimensions))

    # A formula's own numbers, such as the 3 in (x - 3)^2 < 0.01.
    marks = [_near_landmarks(density, axis) for axis in range(dimensions)]
    for _ in range(_RANDOM_BLOCKS * any(map(len, marks))):
        usual = placed(random.standard_normal((_BLOCK, dimensions))).T
        columns = (random.choice(m, _BLOCK) if m else u for m, u in zip(marks, usual, strict=True))
        yield np.transpose(list(columns))

    shape = _BLOCK, dimensions
    for _ in range(_RANDOM_BLOCKS):
        z = random.standard_normal(shape)
        yield placed(z * 10 ** random.uniform(-1, 2, (_BLOCK, 1)))
        yield np.round(z * 4)
        yield np.round(z * 2) * 10.0 ** random.integers(-1, 4, (_BLOCK, 1))
        yield placed(z * 10 ** random.uniform(-6, 6, shape))
        yield placed(np.abs(z) * 10 ** random.uniform(-3, 3, shape))
        yield placed(random.dirichlet(np.ones(dimensions + 1), _BLOCK)[:, 1:])

    # A narrow box far out, such as (100, 101) for every coordinate.
    for sizes in np.array_split(np.geomspace(0.1, 2000, 2 * _RANDOM_BLOCKS * _BLOCK), 16):
        yield np.multiply.outer(sizes, np.ones(dimensions))


def _near_landmarks(density: Density, axis: int) -> list[float]:
    """Return an axis's landmarks, points just beside them, and points halfway between them."""
    marks = sorted(density.landmarks(axis))
    beside = [each + side * 1e-3 * (abs(each) or 1) for each in marks for side in (-1, 1)]
    return [*marks, *beside, *((a + b) / 2 for a, b in pairwise(marks))]
