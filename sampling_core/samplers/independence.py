"""The independence sampler: the Metropolis-Hastings step, with a proposal that ignores x.

Then α = min(1, w(y) / w(x)) for the weight w = p / q, so it works best when q is like p.

Tierney (1994), Ann. Statist. 22, 1701-1728, section 2.3.
"""

from sampling_core.proposals.catalogue import FIXED
from sampling_core.samplers import metropolis_hastings
from sampling_core.samplers.sampler import Kernel, Plan, Sampler


def set_up(plan: Plan) -> Kernel:
    return metropolis_hastings.set_up(plan)


SAMPLER = Sampler(
    "independence",
    "Independence sampler",
    set_up,
    proposals=FIXED,
    mistakes=metropolis_hastings.SAMPLER.mistakes,
    corrects_asymmetry=True,
    builds_on=(metropolis_hastings,),
)
