"""The acceptance rate at stationarity.

It is the double integral of min(p(x) q(y|x), p(y) q(x|y)). The integrand is symmetric in x and
y, so the half with y > x is computed and doubled.
"""

import numpy as np
from scipy import special

from sampling_core.exact import panels
from sampling_core.exact.line.answers import Exact
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import RandomWalk
from sampling_core.proposals.protocol import Proposal

_ORDER = 3
_ORDER_FOR_FIXED = 24
_PROPOSAL_LEVELS = np.concatenate([[1e-12], special.ndtr(np.linspace(-4.8, 4.8, 25)), [1 - 1e-12]])
_MOST_PANELS = 240
_TRUSTED_ERROR = 1e-3
_NEGLIGIBLE = 3e-8  # a hundred weights this small would not change the last digit shown
_ROWS_AT_ONCE = 96  # keeps the temporary arrays in cache


def stationary_acceptance(exact: Exact, proposal: Proposal) -> float | None:
    """Return the long-run share of proposals accepted; None if the target is too intricate."""
    mesh = _mesh(exact)
    if mesh is None:
        return None

    # The chance of moving from x changes on the proposal's scale near the ends of the mesh and,
    # for a fixed proposal, wherever that proposal is.
    extra = proposal.quantiles(mesh[[0, -1]], _PROPOSAL_LEVELS).ravel()
    edges = np.union1d(mesh, extra[(mesh[0] < extra) & (extra < mesh[-1])])
    fixed = isinstance(proposal, FixedProposal)
    x, lengths = panels.nodes_and_weights(
        edges[:-1], edges[1:], _ORDER_FOR_FIXED if fixed else _ORDER
    )
    weights = lengths * exact.pdf(x)
    weights *= (np.diff(exact.cdf(edges)) / np.maximum(weights.sum(axis=1), 1e-300))[:, None]
    if fixed:
        return _by_sorting(weights.ravel(), (lengths * np.exp(proposal.log_q(x, x))).ravel())

    x, weights = x[weights > _NEGLIGIBLE], weights[weights > _NEGLIGIBLE]

    upward = [
        _chance_of_moving_up(exact, proposal, rows, mesh)
        for rows in np.array_split(x, 1 + len(x) // _ROWS_AT_ONCE)
    ]
    return min(1.0, 2 * float(weights @ np.concatenate(upward)))


def _by_sorting(p: Array, q: Array) -> float:
    """Sum min(p[i] q[j], p[j] q[i]) over all pairs. In rising order of p/q, the first is least."""
    order = np.argsort(np.arctan2(p, q))
    p, q = p[order], q[order]
    return min(1.0, float(p @ (2 * np.cumsum(q[::-1])[::-1] - q)))


def _chance_of_moving_up(exact: Exact, proposal: Proposal, x: Array, mesh: Array) -> Array:
    """Return, for each of the sorted `x`, the chance of proposing and accepting a larger y."""
    column = x[:, None]
    # Panels in y must resolve both the target and the proposal from this x.
    shared = mesh[np.searchsorted(mesh, x[0]) :]
    own = proposal.quantiles(x, _PROPOSAL_LEVELS)
    own = own[:, (own > column).any(axis=0)]
    edges = np.hstack([column, own, np.broadcast_to(shared, (len(x), len(shared)))])
    edges = np.sort(np.clip(edges, column, mesh[-1]), axis=1)
    y, weights = (
        each.reshape(len(x), -1)
        for each in panels.nodes_and_weights(edges[:, :-1], edges[:, 1:], _ORDER)
    )
    log_p = exact.table.log_p
    forward = proposal.log_q(y, column)
    backward = forward if isinstance(proposal, RandomWalk) else proposal.log_q(column, y)
    backward = backward + log_p(y) - log_p(column)
    # fmax turns NaN, where the density is undefined, into zero.
    chance: Array = np.vecdot(np.fmax(np.exp(np.minimum(forward, backward)), 0), weights)
    return chance


@cached
def _mesh(exact: Exact) -> Array | None:
    """Return few edges on which a low-order rule still integrates the target well."""
    edges = exact.normal_score_quantiles
    edges = np.union1d(
        edges, exact.anchors[(edges[0] < exact.anchors) & (exact.anchors < edges[-1])]
    )

    def error_of(left: Array, right: Array) -> Array:
        mass = exact.cdf(right) - exact.cdf(left)
        error: Array = np.abs(panels.integrate(exact.pdf, left, right, _ORDER) - mass)
        # No proposal lands in so narrow a panel, so an error there, as at a pole, does no harm.
        return np.where(right - left < 1e-9 * (exact.quartiles[2] - exact.quartiles[0]), 0, error)

    edges, errors = panels.bisect(edges, error_of, 1e-7, _MOST_PANELS)
    return edges if errors.sum() < _TRUSTED_ERROR else None
