"""The distribution that a sampler with a deliberate mistake really settles on."""

import math
from collections.abc import Callable

import numpy as np
from scipy import interpolate, special

from sampling_core.exact.line.answers import Exact, solve
from sampling_core.exact.line.quadrature import IntegrationError
from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.caching import cached
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import LogNormalWalk, RandomWalk, TruncatedNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.running.run import Run
from sampling_core.targets.target import LineTarget

_LEVELS = (np.arange(1000) + 0.5) / 1000
_CELLS = 500


def mistaken_law(run: Run) -> Exact | None:
    """Return the law of a faulty run on a line; None if it has none, or none that is known."""
    if not (isinstance(run.target, LineTarget) and run.target.marginals and run.mistake):
        return None
    how = run.proposal.axes[0] if run.proposal else float(run.record.step_size[0, -1])
    return _law(run.target, run.mistake, how)


@cached
def _law(target: LineTarget, mistake: str, how: Proposal | float) -> Exact | None:
    if isinstance(how, float):
        log_p = _unadjusted_langevin(target, how)
    else:
        log_weight = _WEIGHTS[mistake](target, how)

        def log_p(x: Array) -> Array:
            with np.errstate(all="ignore"):
                values = target.log_p.over(x) + log_weight(x)
            return np.where(values < math.inf, values, np.nan)

    try:
        return solve(log_p, target.support, target.survey) if log_p else None
    except IntegrationError:
        return None


def _smooth(x: Array, values: Array) -> ArrayFunction:
    """Interpolate, and hold the last value beyond each end."""
    curve = interpolate.PchipInterpolator(x, values)
    return lambda at: np.asarray(curve(np.clip(at, x[0], x[-1])))


def _averaged(
    target: LineTarget, proposal: Proposal, of: Callable[[Array, Array], Array]
) -> ArrayFunction:
    """Return the log of the mean of `of`(x, y) over the proposals y from x."""
    exact = target.exact
    inner = np.linspace(*exact.window, 150)[1:-1]
    x = np.union1d(
        inner, exact.quantile(np.append(np.linspace(1e-6, 1 - 1e-6, 100), [1e-3, 0.999]))
    )
    x = x[np.isfinite(target.log_p.over(x))]
    with np.errstate(all="ignore"):
        means = np.fmax(of(x[:, None], proposal.quantiles(x, _LEVELS)), 0).mean(axis=1)
    chance = _smooth(x, np.maximum(means, 1e-9))
    return lambda at: np.log(chance(at))


def _chance_to_move(target: LineTarget, proposal: Proposal) -> ArrayFunction:
    def alpha(x: Array, y: Array) -> Array:
        log_ratio = target.log_p.over(y) - target.log_p.over(x)
        return np.exp(np.minimum(log_ratio + proposal.log_q(x, y) - proposal.log_q(y, x), 0))

    return _averaged(target, proposal, alpha)


def _chance_inside(target: LineTarget, proposal: Proposal) -> ArrayFunction:
    lower, upper = target.support
    return _averaged(target, proposal, lambda _, y: ((lower <= y) & (y <= upper)).astype(float))


def _bias(_: LineTarget, proposal: Proposal) -> ArrayFunction:
    """Return the log of q(x | m) / q(m | x) for a fixed m, which the Hastings factor takes out."""
    if isinstance(proposal, RandomWalk):
        return np.zeros_like
    if isinstance(proposal, FixedProposal):
        return proposal.log_pdf
    if isinstance(proposal, TruncatedNormalWalk):
        return lambda x: np.log(proposal.share_inside(x))
    assert isinstance(proposal, LogNormalWalk)
    return lambda x: -np.log(x)


_WEIGHTS = {
    "drop-rejected": _chance_to_move,
    "redraw-in-bounds": _chance_inside,
    "no-hastings": _bias,
}


def _unadjusted_langevin(target: LineTarget, size: float) -> ArrayFunction | None:
    """Solve for the stationary law on a grid, widened until next to nothing steps off it."""
    exact, (lower, upper) = target.exact, target.support
    low, high = exact.window
    # Where the density falls to zero the drift has no bound, and no grid can follow the chain.
    slopes = [target.log_p.with_gradient((at,))[1][0] for at in exact.quantile([1e-6, 1 - 1e-6])]
    if max(map(abs, slopes)) * size**2 / 2 > 4 * (high - low):
        return None
    for margin in (high - low) * np.array([0.5, 1.5, 4]):
        edges = np.linspace(max(low - margin, lower), min(high + margin, upper), _CELLS + 1)
        x, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
        if size < width:  # the error is of order ε², and too small to see
            return target.log_p.over
        centres = x + size**2 / 2 * np.array([target.log_p.with_gradient((at,))[1][0] for at in x])
        moves = np.exp(-np.minimum(((x - centres[:, None]) / size) ** 2 / 2, 600))
        moves *= np.isfinite(target.log_p.over(x)) * width / (size * math.sqrt(2 * math.pi))
        # A proposal with no density is still refused: there is no gradient there to go on with.
        balance = moves.T - np.diag(moves.sum(axis=1))
        # The small term settles cells that nothing enters or leaves.
        mass = np.maximum(np.linalg.solve(balance + 1 - 1e-12 * np.eye(_CELLS), np.ones(_CELLS)), 0)
        below = special.ndtr(
            (np.array([lower, edges[0], edges[-1], upper]) - centres[:, None]) / size
        )
        if mass @ (below @ [-1, 1, -1, 1]) < 1e-3:
            break
    else:
        return None
    inside = _smooth(x, mass / width * float(np.ptp(exact.cdf(edges[[0, -1]]))))

    def log_p(at: Array) -> Array:
        beyond = (at < edges[0]) | (at > edges[-1])
        tails = target.log_p.over(at) - exact.log_normalizer
        return np.where(beyond, tails, np.log(np.maximum(inside(at), 1e-300)))

    return log_p
