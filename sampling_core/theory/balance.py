"""The flow of probability between two points, each way."""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.errors import SamplingError
from sampling_core.proposals.protocol import Proposal
from sampling_core.samplers.parts.steps import acceptance_probability
from sampling_core.targets.target import LineTarget


class Flow(NamedTuple):
    p: float
    """The normalised density where the move begins."""
    q: float
    alpha: float

    @property
    def amount(self) -> float:
        return self.p * self.q * self.alpha


def flow(target: LineTarget, proposal: Proposal, x: float, y: float, *, hastings: bool) -> Flow:
    """Return p(x)·q(y|x)·α(x, y) in its parts, with α as the sampler computes it."""
    log_p_x, log_p_y = target.log_p.at(x), target.log_p.at(y)
    for point, log_p in ((x, log_p_x), (y, log_p_y)):
        if not (math.isfinite(log_p) and np.isfinite(proposal.log_q(*np.full((2, 1), point)))):
            raise SamplingError(
                f"The chain is never at {point:g}: the target or the proposal has no density "
                "there. Pick a point under both curves."
            )
    correction = proposal.log_hastings(x, y) if hastings else 0.0
    return Flow(
        float(target.exact.pdf(x)),
        math.exp(proposal.log_q(np.array([y]), np.array([x]))[0]),
        acceptance_probability(log_p_y - log_p_x + correction),
    )
