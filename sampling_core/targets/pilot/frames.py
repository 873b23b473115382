"""Directions in which a correlated density can be crossed in a few moves.

Both ways of finding them are Gaussian elimination, whose result changes smoothly with its input.
Eigenvectors would not: where two eigenvalues are equal, rounding would decide between them.
"""

import math
import sys

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.targets.pilot.walker import Frame, Walker

_STEP = 1 / 128  # of a slice's width
_GRID = 2.0**-14
_NEGLIGIBLE = 1e-4  # a correlation


def by_curvature(walker: Walker, frame: Frame) -> Frame | None:
    """Return directions that are conjugate where the walker is; None if the frame's already are."""
    # Far below the mass, log p is large and its rounding is coarse, so the steps must be longer.
    share = min(max(_STEP, 1e-3 * math.sqrt(abs(walker.log_p))), 1.0)
    steps = float(f"{share:.1g}") * np.array(frame.widths)[:, None] * frame.matrix
    ahead, behind = walker.probe.over(walker.x + np.array([steps, -steps]))
    signs = np.where(np.isfinite(ahead), 1.0, -1.0)  # beside a wall, step away from it
    steps, once = signs[:, None] * steps, np.where(signs > 0, ahead, behind)
    rows, columns = np.triu_indices(len(steps))
    twice = walker.probe.over(walker.x + steps[rows] + steps[columns])
    with np.errstate(invalid="ignore", over="ignore"):
        second = (once[rows] - walker.log_p) + (once[columns] - twice)
    rounding = 1000 * sys.float_info.epsilon * (1 + abs(walker.log_p))
    curvature = np.zeros((len(steps),) * 2)
    curvature[rows, columns] = curvature[columns, rows] = np.where(np.isfinite(second), second, 0)
    mixing = _eliminating(curvature * np.outer(signs, signs), rounding)
    return _mixed(frame, mixing)


def by_history(visited: Array, frame: Frame) -> Frame | None:
    """Return directions along which these points are uncorrelated. Kinks and walls need these."""
    widths = np.array(frame.widths)
    own = np.linalg.solve(frame.matrix.T, (visited - visited.mean(axis=0)).T).T / widths
    # Reversed, so that each direction takes in the earlier ones, as in `by_curvature`.
    unmixing = _eliminating((own.T @ own)[::-1, ::-1], 0.0)[::-1, ::-1]
    return _mixed(frame, np.tril(np.linalg.inv(unmixing).T))


def _mixed(frame: Frame, mixing: Array) -> Frame | None:
    """Add to each direction these multiples of the others, each taken at its own width."""
    # Rounded, so that the density's rounding errors go no farther. The next round refines them.
    mixing, widths = np.round(mixing / _GRID) * _GRID, np.array(frame.widths)
    if np.array_equal(mixing, np.eye(len(widths))):
        return None
    return Frame((mixing * widths / widths[:, None]) @ frame.matrix, list(frame.widths))


def _eliminating(matrix: Array, rounding: float) -> Array:
    """Return the unit lower triangular L that makes L · matrix · Lᵀ diagonal.

    An entry is left alone if it is lost in `rounding`, or if no positive definite matrix has it.
    """
    matrix, lower = matrix.copy(), np.eye(len(matrix))
    for k in range(len(matrix) - 1):
        pivot, column = matrix[k, k], matrix[k + 1 :, k]
        if pivot <= rounding:
            continue
        largest = math.sqrt(pivot) * np.sqrt(np.maximum(np.diag(matrix)[k + 1 :], 0))
        sizes = np.abs(column)
        matters = (sizes > np.maximum(_NEGLIGIBLE * largest, rounding)) & (sizes < 1.5 * largest)
        factors = np.where(matters, column / pivot, 0)
        matrix[k + 1 :] -= np.outer(factors, matrix[k])
        matrix[:, k + 1 :] -= np.outer(matrix[:, k], factors)
        lower[k + 1 :] -= np.outer(factors, lower[k])
    return lower
