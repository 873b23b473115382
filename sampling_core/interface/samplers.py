"""The samplers, their settings and defaults, and what is needed to read their records."""

from sampling_core.running.lengths import usual_steps
from sampling_core.running.record import Trail
from sampling_core.running.settings import find_proposal, parameters_of, settle
from sampling_core.running.starts import chosen_starts
from sampling_core.samplers import metropolis_hastings, mistakes
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import MISTAKES, mistakes_that_show
from sampling_core.samplers.parts.conditionals import NormalConditional, conditionals_of
from sampling_core.samplers.parts.leapfrog import Ending
from sampling_core.samplers.parts.set_ups import FEWEST_TUNING_STEPS
from sampling_core.samplers.tempering import temperatures_of
