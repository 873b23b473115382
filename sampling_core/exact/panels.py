"""Gauss-Legendre rules on many panels at once, and the bisection that chooses the panels.

SciPy's adaptive routines return one number and forget their mesh. A CDF, quantiles and the
acceptance rate's double integral all reuse the mesh, so it is kept here.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from sampling_core.foundations.arrays import Array, ArrayFunction

_MOST_BISECTIONS = 48
_FINEST = 2.0**-42  # relative to a panel's position; below it the nodes would coincide


@cache
def _rule(order: int) -> tuple[Array, Array]:
    nodes, weights = special.roots_legendre(order)
    return (nodes + 1) / 2, weights / 2


def nodes_and_weights(left: Array, right: Array, order: int) -> tuple[Array, Array]:
    """Return the rule on each panel, along a new last axis."""
    nodes, weights = _rule(order)
    width = (right - left)[..., None]
    return left[..., None] + width * nodes, width * weights


def integrate(function: ArrayFunction, left: Array, right: Array, order: int) -> Array:
    """Return the integral over each panel."""
    nodes, weights = nodes_and_weights(left, right, order)
    integrals: Array = (function(nodes) * weights).sum(axis=-1)
    return integrals


def bisect(
    edges: Array, error_of: Callable[[Array, Array], Array], tolerance: float, most: int
) -> tuple[Array, Array]:
    """Halve panels, worst first, until each is within `tolerance` or there are `most` of them.

    Returns the new edges and each panel's remaining error.
    """
    errors = error_of(edges[:-1], edges[1:])
    for _ in range(_MOST_BISECTIONS):
        left, right = edges[:-1], edges[1:]
        bad = np.flatnonzero((errors > tolerance) & (right - left > _FINEST * np.abs(left)))
        room = (most - len(errors)) // 2  # half is kept back for panels that need many rounds
        if len(bad) == 0 or room <= 0:
            break
        bad = np.sort(bad[np.argsort(-errors[bad])[:room]])
        middle = (left[bad] + right[bad]) / 2
        errors[bad] = error_of(left[bad], middle)
        errors = np.insert(errors, bad + 1, error_of(middle, right[bad]))
        edges = np.insert(edges, bad + 1, middle)
    return edges, errors
