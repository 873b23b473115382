"""Metropolis: for a symmetric proposal, the density ratio alone decides.

Metropolis, Rosenbluth, Rosenbluth, Teller and Teller (1953), J. Chem. Phys. 21, 1087-1092.
"""

from sampling_core.foundations.randomness import Randomness
from sampling_core.proposals.catalogue import MOVING
from sampling_core.proposals.protocol import Mover, Point
from sampling_core.samplers.parts.set_ups import with_proposal
from sampling_core.samplers.parts.steps import (
    Decision,
    LogDensityAt,
    State,
    acceptance_probability,
)
from sampling_core.samplers.sampler import Acceptance, Kernel, Plan, Sampler


def step(
    state: State[Point], log_p: LogDensityAt[Point], proposal: Mover[Point], random: Randomness
) -> tuple[State[Point], Decision[Point]]:
    x, log_p_x = state

    # Propose.
    y = proposal.draw(x, random.noise)

    # Weigh: α = min(1, p(y) / p(x)). The normalising constant cancels.
    log_p_y = log_p(y)
    alpha = acceptance_probability(log_p_y - log_p_x)

    # Decide. u is drawn even when α = 1, so another step size meets the same random numbers.
    u = random.uniform()
    accepted = u < alpha

    # Record. After a rejection the old state counts again.
    if accepted:
        state = y, log_p_y
    return state, Decision(x, y, log_p_x, log_p_y, 0.0, alpha, u, accepted)


def set_up(plan: Plan) -> Kernel:
    return with_proposal(step, plan)


SAMPLER = Sampler(
    "metropolis",
    "Metropolis",
    set_up,
    proposals={name: kind for name, kind in MOVING.items() if kind.symmetric},
    mistakes=("drop-rejected", "redraw-in-bounds", "no-hastings"),
    acceptance=Acceptance(highest=0.75),
)
