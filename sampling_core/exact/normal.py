"""Normal distributions, which have their answers in closed form."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.notation import compiler
from sampling_core.notation.derivatives import derivative
from sampling_core.notation.terms import Term

_LEAST_EIGENVALUE = 1e-10  # of the precision, scaled to a unit diagonal
_MEAN_ERROR = 1e-4  # in standard deviations


@dataclass(frozen=True, eq=False)
class Normal:
    mean: Array
    precision: Array
    """The inverse of the covariance."""
    log_peak: float
    """The log density at the mean, as typed."""
    has_released_draws: bool = False
    """Whether seeds on it have been released, so that its points and defaults must not change."""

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
        gradient, height = (compiler.on_arrays(each, symbols) for each in (slopes, log_p))
        mean = np.linalg.solve(precision, gradient(*origin)) + 0.0
        # One step of Newton's method loses digits on a long ridge that is far from the origin.
        step = np.linalg.solve(precision, gradient(*mean))
        if step @ precision @ step > _MEAN_ERROR**2:
            mean = mean + step
        log_peak = float(height(*mean))
        # The curvature of 0.3x² − 0.1x² − 0.2x² is only rounding, which its values do not follow.
        far = np.maximum(1e6 / scale, np.abs(mean)) * np.array([[1.1], [1.7], [2.9]])
        for distances in far:
            falls = log_peak - height(*(mean + np.diag(distances)).T)
            if not np.allclose(falls, (distances * scale) ** 2 / 2, rtol=1e-3):
                return None
    resolved = (np.abs(mean) * scale < 1e11) & (scale > 1e-14) & (scale < 1e14)
    return Normal(mean, precision, log_peak) if resolved.all() and math.isfinite(log_peak) else None
