"""Integrate any non-negative function with the quadrature that finds a target's Z."""

import math
from collections.abc import Sequence

from sampling_core.exact.line.quadrature import DivergenceError, IntegrationError, tabulate
from sampling_core.exact.line.survey import survey
from sampling_core.foundations.arrays import ArrayFunction
from sampling_core.foundations.errors import SamplingError


def log_integral(
    log_f: ArrayFunction, support: tuple[float, float], hints: Sequence[float]
) -> float | None:
    """Return log ∫ exp(log_f): -inf for zero, inf if it diverges, None if it is not trusted."""
    if not support[0] < support[1]:
        return -math.inf
    try:
        return tabulate(log_f, support, survey(log_f, support, hints).anchors).log_normalizer
    except SamplingError:  # nowhere positive
        return -math.inf
    except DivergenceError:
        return math.inf
    except IntegrationError:
        return None
