"""Choose the part of the line to draw."""

import numpy as np

from sampling_core.foundations.arrays import Array, ArrayFunction

WINDOW_LEVELS = np.linspace(0.001, 0.999, 250)
_VISIBLE = 0.02  # as a share of the peak's height; a lower curve cannot be told from the axis


def find_window(x: Array, pdf: ArrayFunction, support: tuple[float, float]) -> tuple[float, float]:
    """Return the central 99.8% of the mass, cutting a tail that would squash the rest.

    `x` holds the quantiles at `WINDOW_LEVELS`.
    """
    height = pdf(x)
    peak = np.quantile(height, 0.8)  # not the maximum, which may be a pole
    body = x[(height >= _VISIBLE * peak) | (np.abs(WINDOW_LEVELS - 0.5) <= 0.4)]
    width = body[-1] - body[0]
    low = x[0] if body[0] - x[0] <= width else body[0]
    high = x[-1] if x[-1] - body[-1] <= width else body[-1]

    # An end of the support is worth showing when it is close.
    lower, upper = support
    near = 0.25 * (high - low)
    return float(lower if low - lower < near else low), float(
        upper if upper - high < near else high
    )
