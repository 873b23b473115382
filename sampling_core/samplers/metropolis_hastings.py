"""Metropolis-Hastings: any proposal will do, once its bias is divided out.

Hastings (1970), Biometrika 57, 97-109.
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

    # Weigh: α = min(1, p(y) / p(x) · q(x | y) / q(y | x)).
    log_p_y = log_p(y)
    log_hastings = proposal.log_hastings(x, y)
    alpha = acceptance_probability(log_p_y - log_p_x + log_hastings)

    # Decide.
    u = random.uniform()
    accepted = u < alpha

    # Record. After a rejection the old state counts again.
    if accepted:
        state = y, log_p_y
    return state, Decision(x, y, log_p_x, log_p_y, log_hastings, alpha, u, accepted)


def set_up(plan: Plan) -> Kernel:
    return with_proposal(step, plan)


SAMPLER = Sampler(
    "metropolis-hastings",
    "Metropolis-Hastings",
    set_up,
    proposals=MOVING,
    mistakes=("drop-rejected", "redraw-in-bounds", "no-hastings"),
    corrects_asymmetry=True,
    acceptance=Acceptance(highest=0.75),
)
