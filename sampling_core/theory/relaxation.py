"""Many walkers from one point, and the exact law of where they are after each step."""

import time
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.randomness import randomness_for
from sampling_core.proposals.moving import LogNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.samplers import metropolis_hastings
from sampling_core.targets.target import LineTarget
from sampling_core.theory.kernel import chances

_CELLS_PER_BIN = 4
_TAIL_CELLS = 40
_CELLS_TOWARD_ZERO = 160
_FEWEST_CELLS_PER_STEP = 2


class Relaxation(NamedTuple):
    """Each has a row for the start and for every step."""

    masses: Array
    """The probability of each bin."""
    distance: Array
    """The total-variation distance from the target."""


def walk(
    target: LineTarget, proposal: Proposal, starts: Array, steps: int, seed: int, seconds: float
) -> Array:
    """Return every walker's position, with a row for the start and for each step."""
    deadline = time.monotonic() + seconds
    log_p, random, step = (
        target.log_p.at,
        randomness_for(seed, 0, proposal.noise),
        metropolis_hastings.step,
    )
    states = [(x, log_p(x)) for x in starts.tolist()]
    positions = [starts]
    for _ in range(steps):
        if time.monotonic() > deadline:
            raise SamplingError(f"The walkers took over {seconds:g} seconds. Ask for fewer steps.")
        states = [step(state, log_p, proposal, random)[0] for state in states]
        positions.append(np.array([x for x, _ in states]))
    return np.array(positions)


def exact_law(
    target: LineTarget, proposal: Proposal, start: float, steps: int, bins: Array
) -> Relaxation:
    """Follow the Metropolis-Hastings kernel on a fine grid. `bins` are evenly spaced edges."""
    exact = target.exact
    if not bins[0] <= start <= bins[-1]:
        raise SamplingError("The start is too far from the target to draw both. Start nearer.")
    edges = _cells(target, proposal, bins)
    x, width = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    reach = np.diff(proposal.quantiles(np.array([exact.quartiles[1]]), np.array([0.25, 0.75])))
    if reach < _FEWEST_CELLS_PER_STEP * (bins[1] - bins[0]) / _CELLS_PER_BIN:
        raise SamplingError(
            "The steps are too small for the grid on which the exact law is computed. "
            "Increase the step size."
        )

    # A cell's mean density where the CDF resolves it, which is right even beside a pole.
    mass = np.diff(exact.cdf(edges))
    with np.errstate(all="ignore"):
        log_p = np.where(
            mass > 1e-9, np.log(mass / width), target.log_density(x) - exact.log_normalizer
        )
    alive = np.isfinite(log_p)
    x, width, log_p, mass = x[alive], width[alive], log_p[alive], mass[alive]

    # The start is a state of its own: walkers that have only been rejected are still exactly there.
    sources = np.append(x, start)[:, None]
    log_p_sources = np.append(log_p, target.log_density(start) - exact.log_normalizer)[:, None]
    forward = chances(proposal, sources[:, 0], x, width)
    with np.errstate(all="ignore"):
        to_start = np.exp(proposal.log_q(np.full_like(x, start), x))
        backward = np.vstack([forward[:-1].T, to_start])
        uphill = np.exp(np.minimum(log_p - log_p_sources, 700))
        moves = np.nan_to_num(np.minimum(forward, backward * uphill)) * width
    np.fill_diagonal(moves, 0)
    moves /= np.maximum(moves.sum(axis=1, keepdims=True), 1)
    kernel = np.column_stack([moves, np.zeros(len(sources))]) + np.diag(1 - moves.sum(axis=1))

    laws = [np.append(np.zeros(len(x)), 1.0)]
    for _ in range(steps):
        laws.append(laws[-1] @ kernel)
    in_bin = (bins[:-1] <= sources) & (sources < bins[1:])
    distance = np.abs(laws - np.append(mass, 0)).sum(axis=1) / 2 + (1 - mass.sum()) / 2
    return Relaxation(np.array(laws) @ in_bin, distance)


def _cells(target: LineTarget, proposal: Proposal, bins: Array) -> Array:
    """Return even cells across the bins, and widening ones out into each tail."""
    inner = np.linspace(bins[0], bins[-1], _CELLS_PER_BIN * (len(bins) - 1) + 1)
    outward = np.cumsum((inner[1] - inner[0]) * 1.2 ** np.arange(_TAIL_CELLS))
    edges = np.concatenate([bins[0] - outward[::-1], inner, bins[-1] + outward])
    edges = np.clip(edges, *target.support)
    distinct: Array = edges[np.append(True, np.diff(edges) > 1e-6 * (inner[1] - inner[0]))]
    if not isinstance(proposal, LogNormalWalk):
        return distinct
    # Its steps shrink with x, so toward zero the cells must shrink too.
    growth = np.exp(min(proposal.step_size / 3, 0.5))
    turn = distinct[
        min(np.searchsorted(distinct, (inner[1] - inner[0]) / (growth - 1)), len(distinct) - 1)
    ]
    small = turn / growth ** np.arange(_CELLS_TOWARD_ZERO, 0, -1)
    return np.unique([distinct[0], *small[small > distinct[0]], *distinct[distinct >= turn]])
