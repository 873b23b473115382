"""The acceptance rate at stationarity in two or more dimensions, by quasi-Monte Carlo."""

import numpy as np

from sampling_core.exact.joint import even_points
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.proposals.block import Block
from sampling_core.proposals.families import Family
from sampling_core.proposals.moving import RandomWalk
from sampling_core.proposals.normal_acceptance import chance_of_jump, normal_acceptance
from sampling_core.proposals.protocol import Proposal
from sampling_core.targets.target import JointTarget


def joint_acceptance(target: JointTarget, block: Block, *, one_at_a_time: bool) -> float | None:
    """Return the mean of α over the target and the proposal, of a block or of single axes.

    It is None if it cannot be found accurately enough.
    """
    if target.dimensions > 2:
        assert target.normal  # no other target has exact answers in so many variables
        return normal_acceptance(target.normal, block, one_at_a_time=one_at_a_time)
    x = target.exact.points.T
    y = np.array([_proposed(each, x[axis], axis, len(x)) for axis, each in enumerate(block.axes)])
    moves = np.eye(len(x), dtype=bool) if one_at_a_time else np.ones((1, len(x)), dtype=bool)
    return float(
        np.mean([_mean_alpha(target, block, x, np.where(m[:, None], y, x), m) for m in moves])
    )


def _proposed(proposal: Proposal, x: Array, axis: int, dimensions: int) -> Array:
    if isinstance(proposal, RandomWalk):
        return x + proposal.step_size * _standard(proposal.family, axis, dimensions)
    return proposal.quantiles(x, even_points(dimensions)[:, [dimensions + axis]])[:, 0]


@cached
def _standard(family: Family, axis: int, dimensions: int) -> Array:
    return family.quantile(even_points(dimensions)[:, dimensions + axis])


def _mean_alpha(target: JointTarget, block: Block, x: Array, y: Array, moving: Array) -> float:
    symmetric = isinstance(block.axes[0], RandomWalk)
    if symmetric and (normal := target.normal):
        return float(chance_of_jump(((normal.precision @ (y - x)) * (y - x)).sum(axis=0)).mean())
    with np.errstate(all="ignore"):
        log_ratio = target.log_p.over(*y) - target.log_p.over(*x)
        for axis in () if symmetric else np.flatnonzero(moving):
            log_q = block.axes[axis].log_q
            log_ratio += log_q(x[axis], y[axis]) - log_q(y[axis], x[axis])
        return float(np.fmax(np.exp(np.minimum(log_ratio, 0)), 0).mean())
