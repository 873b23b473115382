"""Draws from a fixed proposal with both densities: the start of rejection and importance."""

from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import look_up
from sampling_core.foundations.parameters import DRAWS
from sampling_core.proposals.block import proposal_values
from sampling_core.proposals.catalogue import FIXED
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.targets.target import LineTarget

_BLOCK = 16_384  # temporary arrays of this length stay in cache


class Batch(NamedTuple):
    x: Array
    log_p: Array
    """-inf where the density is zero, negative or undefined."""
    log_q: Array
    undefined: Array
    """The points at which it was negative or undefined."""


def fixed_proposal(
    target: LineTarget, name: str, loc: float | None, scale: float | None
) -> FixedProposal:
    kind = look_up("fixed proposal", name, FIXED)
    pairs = zip(kind.parameters, (loc, scale), strict=True)
    given = {each.name: each.check(value) for each, value in pairs if value is not None}
    proposal = kind.build(target.support, proposal_values(kind, target, given))
    assert isinstance(proposal, FixedProposal)
    return proposal


def draw_batch(
    target: LineTarget, proposal: FixedProposal, n: int, generator: np.random.Generator
) -> Batch:
    x, log_p, log_q = np.empty((3, int(DRAWS.check(n))))
    for first in range(0, len(x), _BLOCK):
        block = slice(first, first + _BLOCK)
        noise = proposal.noise(generator, len(x[block]))
        x[block] = proposal.loc + proposal.scale * noise
        log_p[block] = target.log_p.over(x[block])
        log_q[block] = proposal.family.log_pdf.over(noise) - np.log(proposal.scale)
    undefined = np.isnan(log_p)
    log_p[undefined] = -np.inf
    return Batch(x, log_p, log_q, x[undefined])
