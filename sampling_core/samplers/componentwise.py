"""Component-wise Metropolis-Hastings: one coordinate at a time, each with its own verdict.

Hastings (1970), Biometrika 57, 97-109, section 2.4.
"""

from typing import Any

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.proposals.block import Block
from sampling_core.proposals.catalogue import MOVING
from sampling_core.samplers.parts.steps import (
    Decision,
    LogDensityAt,
    State,
    acceptance_probability,
)
from sampling_core.samplers.sampler import Acceptance, Kernel, Plan, Sampler, kernel


def step(
    state: State[Vector], log_p: LogDensityAt[Vector], proposals: Block, random: Randomness
) -> tuple[State[Vector], Decision[Any]]:
    """Sweep once through the axes. Every field of the record has an entry for each."""
    x, log_p_x = state
    decisions = []
    for axis, proposal in enumerate(proposals.axes):
        # Propose a new value for this coordinate. The others stay as they now are.
        old = x[axis]
        new = proposal.draw(old, random.noise)
        y = with_coordinate(x, axis, new)

        # Weigh, and decide.
        log_p_y = log_p(y)
        log_hastings = proposal.log_hastings(old, new)
        alpha = acceptance_probability(log_p_y - log_p_x + log_hastings)
        u = random.uniform()
        accepted = u < alpha

        decisions.append((old, new, log_p_x, log_p_y, log_hastings, alpha, u, accepted))
        if accepted:
            x, log_p_x = y, log_p_y

    # Record one draw for the whole sweep.
    return (x, log_p_x), Decision._make(zip(*decisions, strict=True))


def set_up(plan: Plan) -> Kernel:
    assert plan.proposal
    log_p, noise = plan.target.log_p.at_point, plan.proposal.axes[0].noise
    return kernel(step, log_p, plan.proposal, lambda x, _: (x, log_p(x)), noise)


SAMPLER = Sampler(
    "componentwise",
    "Component-wise",
    set_up,
    proposals=MOVING,
    corrects_asymmetry=True,
    takes_axes_in_turn=True,
    acceptance=Acceptance(highest=0.75),
    cost=lambda plan: plan.target.dimensions,
)
