"""The Metropolis-Hastings kernel on a grid, and the autocorrelation time that follows from it."""

import math

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.proposals.moving import LogNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.targets.target import LineTarget

_CELLS = 256
_FEWEST_CELLS_PER_STEP = 1.5
_ENDS = (1e-7, 1 - 1e-7)


def chances(proposal: Proposal, sources: Array, x: Array, width: Array) -> Array:
    """Return q from each source, averaged over each cell so that a box's edge may fall inside."""
    with np.errstate(all="ignore"):
        q = sum(np.exp(proposal.log_q(x + s * width, sources[:, None])) for s in (-0.25, 0.25)) / 2
    return np.broadcast_to(q, (len(sources), len(x)))


def has_heavy_tails(target: LineTarget) -> bool:
    """Say whether the tails reach too far for a grid. A walk's τ is then huge, or infinite."""
    exact = target.exact
    return bool(np.ptp(exact.quantile(_ENDS)) > 5 * np.ptp(exact.window))


@cached
def _grid(target: LineTarget, geometric: bool) -> tuple[Array, Array, Array]:
    """Return the middle, width and mass of each cell that has any."""
    low, high = target.exact.quantile(_ENDS)
    edges = (np.geomspace if geometric else np.linspace)(
        max(low, 1e-300) if geometric else low, high, _CELLS + 1
    )
    mass = np.diff(target.exact.cdf(edges))
    alive = mass > 1e-12
    return ((edges[1:] + edges[:-1]) / 2)[alive], np.diff(edges)[alive], mass[alive] / mass.sum()


def autocorrelation_time(target: LineTarget, proposal: Proposal) -> float:
    """Return τ for the mean of x. It is NaN if the steps are too short for the grid."""
    x, width, mass = _grid(target, isinstance(proposal, LogNormalWalk))
    middle = int(np.searchsorted(np.cumsum(mass), 0.5))
    reach = np.ptp(proposal.quantiles(x[[middle]], np.array([0.25, 0.75])))
    if reach < _FEWEST_CELLS_PER_STEP * width[middle]:
        return math.nan
    flow = mass[:, None] * chances(proposal, x, x, width) * width
    flow = np.minimum(flow, flow.T)
    np.fill_diagonal(flow, 0)
    # Poisson's equation, (I − P) g = x − E x, scaled by √π on both sides to make it symmetric.
    root = np.sqrt(mass)
    generator = (np.diag(flow.sum(axis=1)) - flow) / np.outer(root, root)
    centred = root * (x - mass @ x)
    try:
        summed = np.linalg.solve(generator + np.outer(root, root), centred)
    except np.linalg.LinAlgError:  # parts of the target that the steps cannot connect
        return math.inf
    tau = float(2 * centred @ summed / (centred @ centred) - 1)
    return tau if 0 < tau < 1e12 else math.inf
