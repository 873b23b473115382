"""The standard distributions that proposals shift and scale."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.targets.density import LogDensity
from sampling_core.targets.typed import formula

STUDENT_T_DF = 3


@dataclass(frozen=True)
class Family:
    name: str
    draw: Callable[[np.random.Generator, int], Array]
    log_pdf: LogDensity
    quantile: ArrayFunction

    def __reduce__(self) -> str:
        """Pickle a family by its name in this module, so that runs can be pickled."""
        return self.name


def _unbounded(level: Array, quantile: Array) -> Array:
    """Give levels 0 and 1 their infinite quantiles, which tan and stdtrit miss."""
    return np.where(level <= 0, -np.inf, np.where(level >= 1, np.inf, quantile))


NORMAL = Family(
    "NORMAL",
    lambda generator, count: generator.standard_normal(count),
    formula("-x*x/2 - log(2 pi)/2", log=True).log_p,
    special.ndtri,
)
CAUCHY = Family(
    "CAUCHY",
    lambda generator, count: generator.standard_cauchy(count),
    formula("1 / (pi (1 + x*x))").log_p,
    lambda level: _unbounded(level, np.tan(np.pi * (level - 0.5))),
)
STUDENT_T = Family(
    "STUDENT_T",
    lambda generator, count: generator.standard_t(STUDENT_T_DF, count),
    formula("6 sqrt(3) / (pi (3 + x*x)^2)").log_p,
    lambda level: _unbounded(level, special.stdtrit(STUDENT_T_DF, level)),
)
EXPONENTIAL = Family(
    "EXPONENTIAL",
    lambda generator, count: generator.standard_exponential(count),
    formula("-x", (0, math.inf), log=True).log_p,
    lambda level: -np.log1p(-level),
)
UNIT_UNIFORM = Family(
    "UNIT_UNIFORM",
    lambda generator, count: generator.random(count),
    formula("1", (0, 1)).log_p,
    lambda level: level,
)
CENTRED_UNIFORM = Family(
    "CENTRED_UNIFORM",
    lambda generator, count: generator.uniform(-1, 1, count),
    formula("1/2", (-1, 1)).log_p,
    lambda level: 2 * level - 1,
)
