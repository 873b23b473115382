"""Every sampler, in the order that the app offers them."""

from importlib import import_module

from sampling_core.samplers.sampler import Sampler

_FILES = (
    "metropolis",
    "metropolis_hastings",
    "independence",
    "componentwise",
    "gibbs",
    "slice_sampling",
    "mala",
    "hmc",
    "nuts",
    "adaptive",
    "differential_evolution",
    "stretch",
    "tempering",
    "annealing",
)
_ALL: list[Sampler] = [import_module(f"{__package__}.{file}").SAMPLER for file in _FILES]
SAMPLERS = {each.name: each for each in _ALL}
