"""Contour lines as columns."""

from collections.abc import Sequence

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from sampling_core.interface.basics import Array


def contours(x: Array, y: Array, values: Array, levels: Sequence[float]) -> tuple[Array, list[int]]:
    """Return the closed loops at each level, as rows parted by NaN, and where each level begins.

    `values` has a row for each x. Loops that would leave the grid are closed just outside it.
    """
    floor = min(levels) - max(1.0, float(np.ptp(levels)))
    padded = np.pad(np.fmax(values, floor), 1, constant_values=floor)
    x, y = (np.pad(each, 1, "reflect", reflect_type="odd") for each in (x, y))
    generator = contourpy.contour_generator(x, y, padded.T, line_type="ChunkCombinedNan")
    loops = []
    for level in levels:
        points = generator.lines(level)[0][0]
        loops.append(np.empty((0, 2)) if points is None else np.vstack([points, [np.nan] * 2]))
    return np.vstack(loops), [0, *np.cumsum([len(each) for each in loops]).tolist()]


def ellipses(radii: Array, corners: int) -> tuple[Array, list[int]]:
    """Return circles about the origin in the form of `contours`, to be stretched into ellipses."""
    turn = np.linspace(0, 2 * np.pi, corners + 1)
    ring = np.vstack([np.column_stack([np.cos(turn), np.sin(turn)]), [np.nan] * 2])
    bounds = [len(ring) * index for index in range(len(radii) + 1)]
    return np.vstack([radius * ring for radius in radii]), bounds


def enclosing_levels(heights: Array, masses: Array, enclosed: ArrayLike) -> Array:
    """Return the heights whose contours enclose these masses, given the mass of each cell."""
    falling = np.argsort(-heights, axis=None)
    reached = np.searchsorted(np.cumsum(masses.flat[falling]), enclosed)
    return heights.flat[falling.take(reached, mode="clip")]
