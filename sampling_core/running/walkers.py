"""Where the walkers of an ensemble begin.

They move along the lines between one another, so together they must span every direction.
"""

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, show_point
from sampling_core.foundations.vectors import Vector
from sampling_core.running.starts import chosen_starts, count_points
from sampling_core.targets.extent import spreads, typical_points
from sampling_core.targets.target import Target

_RADIUS = 0.1  # of the scatter around a point, in interquartile ranges
_TRIES, _SHRINKING = 200, 0.9


def check_count(walkers: int, target: Target) -> None:
    if walkers < (fewest := target.dimensions + 2):
        raise SamplingError(
            f"{walkers} walkers cannot explore {target.dimensions} dimensions, as they only move "
            f"along the lines between one another. Use at least {fewest}."
        )


def anywhere(walkers: int, target: Target, generator: np.random.Generator) -> Array:
    """Return a row for each walker, spread over the target's mass."""
    points = typical_points(target)
    return _scattered(generator.choice(points, walkers, len(points) < walkers), target, generator)


def around(x: Vector, walkers: int, target: Target, generator: np.random.Generator) -> Array:
    """Return a row for each walker, in a small ball. The first is x itself."""
    return np.vstack([x, _scattered(np.tile(x, (walkers - 1, 1)), target, generator)])


def as_given(start: ArrayLike, ensembles: int, walkers: int, target: Target) -> list[Array]:
    """Check a start for each walker of each ensemble."""
    if (given := count_points(start, target.dimensions)) != ensembles * walkers:
        raise SamplingError(
            f"The start has {given} points, for {ensembles * walkers} walkers. Give one point for "
            "all or one for each, or change their number with walkers=."
        )
    points = np.array(chosen_starts(start, ensembles * walkers, target, None))
    starts = np.split(points, ensembles)
    for rows in starts:
        if np.linalg.matrix_rank((rows - rows[0]) / spreads(target)) < target.dimensions:
            raise SamplingError(
                "The walkers' starts all lie on one point, line or plane, which they could never "
                "leave. Scatter them, or give a single point to scatter them around."
            )
    return starts


def _scattered(centres: Array, target: Target, generator: np.random.Generator) -> Array:
    """Move each row a little at random, but not to where the density is much lower."""
    lower, upper = np.transpose(target.bounds)
    lowest = target.log_density_of_rows(centres) - (1 + target.dimensions / 10)
    points, waiting = centres.copy(), np.arange(len(centres))
    radii = _RADIUS * np.array(spreads(target))
    for _ in range(_TRIES):
        offsets = radii * generator.standard_normal((len(waiting), len(radii)))
        tried = centres[waiting] + offsets
        tried -= 2 * offsets * ((tried < lower) | (tried > upper))  # away from a wall instead
        good = target.log_density_of_rows(tried) >= lowest[waiting]
        points[waiting[good]], waiting = tried[good], waiting[~good]
        if not len(waiting):
            return points
        radii = radii * _SHRINKING
    raise SamplingError(
        f"There is no room for the walkers around {show_point(centres[waiting[0]])}, as the "
        "density is zero nearly everywhere beside it. Give a start further inside the support."
    )
