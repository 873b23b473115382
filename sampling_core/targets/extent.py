"""Roughly where a target lives, even one that has no exact answers."""

import numpy as np

from sampling_core.targets.density import Target

_NEAR = 5.0


def window(target: Target) -> tuple[float, float]:
    """Return an interval worth plotting."""
    if exact := target.exact_or_none:
        return exact.window
    # An improper density may rise for ever, so prefer the origin's neighbourhood to the summit.
    lower, upper = target.support
    for centre in (min(max(0.0, lower), upper), target.survey.summit):
        low, high = max(lower, centre - _NEAR), min(upper, centre + _NEAR)
        if np.isfinite(target.log_p.over(np.linspace(low, high, 101))).any():
            break
    return low, high


def quartiles(target: Target) -> tuple[float, float, float]:
    """Return the quartiles, or those of the window where the target has none."""
    if exact := target.exact_or_none:
        return exact.quartiles
    low, high = window(target)
    return (3 * low + high) / 4, (low + high) / 2, (low + 3 * high) / 4
