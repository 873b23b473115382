"""Errors, arrays, numeric parameters and the cache."""

from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.caching import CACHE, Cache, cached, weigh
from sampling_core.foundations.errors import FormulaError, look_up, quote, suggest
from sampling_core.foundations.parameters import (
    ANY_FINITE,
    BURN_IN,
    CHAINS,
    DRAWS,
    SEED,
    START,
    STEPS,
    Parameter,
    Slider,
    Values,
    round_numbers,
)
