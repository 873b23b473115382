"""Normal distributions, which have their answers in closed form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.arrays import Array
from sampling_core.notation import compiler
from sampling_core.notation.derivatives import derivative
from sampling_core.notation.terms import Term

_LEAST_EIGENVALUE = 1e-10  # of the precision, scaled to a unit diagonal


@dataclass(frozen=True, eq=False)
class Normal:
    mean: Array
    precision: Array
    """The inverse of the covariance."""
    log_peak: float
    """The log density at the mean, as typed."""

    @cached_property
    def covariance(self) -> Array:
        return np.linalg.inv(self.precision).astype(float)

    @property
    def log_normalizer(self) -> float:
        log_determinant = float(np.linalg.slogdet(self.precision)[1])
        return self.log_peak + (len(self.mean) * math.log(2 * math.pi) - log_determinant) / 2


def as_normal(log_p: Term, symbols: Sequence[str]) -> Normal | None:
    """Return the normal whose log density is the quadratic `log_p`; None if it is improper."""
    slopes = [derivative(log_p, symbol) for symbol in symbols]
    origin = np.zeros(len(symbols))
    with np.errstate(all="ignore"):
        curvatures = [derivative(slope, symbol) for slope in slopes for symbol in symbols]
        precision = -np.reshape(compiler.on_arrays(curvatures, symbols)(*origin), (len(origin), -1))
        scale = np.sqrt(np.diag(precision))
        balanced = precision / np.outer(scale, scale)
        if not np.isfinite(balanced).all() or np.linalg.eigvalsh(balanced)[0] < _LEAST_EIGENVALUE:
            return None
        mean = np.linalg.solve(precision, compiler.on_arrays(slopes, symbols)(*origin)) + 0.0
        log_peak = float(compiler.on_arrays(log_p, symbols)(*mean))
    resolved = (np.abs(mean) * scale < 1e11) & (scale > 1e-14) & (scale < 1e14)
    return Normal(mean, precision, log_peak) if resolved.all() and math.isfinite(log_peak) else None
