"""The density along a line that is new at each step."""

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_ui.player.marks import Curve
from sampling_ui.scenes.views.table import ChainTable

_STEPS_AT_ONCE = 256
TOP = 255


def add_profiles(
    table: ChainTable, name: str, origins: Array, directions: Array, places: Array
) -> tuple[Curve, Array]:
    """Return the curve of p(origin + place · direction) with peak 1, and each step's log peak."""
    heights = np.zeros((table.steps + 1, len(places)), np.uint8)
    peaks = np.empty(table.steps)
    for first in range(0, table.steps, _STEPS_AT_ONCE):
        block = slice(first, first + _STEPS_AT_ONCE)
        axes = (origins[block, [i]] + places * directions[block, [i]] for i in table.axes)
        log_p = np.fmax(table.run.target.log_p.over(*axes), -1e300)
        peaks[block] = np.maximum(log_p.max(axis=1), -1e299)
        heights[1:][block] = TOP * np.exp(np.maximum(log_p - peaks[block, None], -10)) + 0.5
    table.columns |= {f"{name}_at": places, name: heights.ravel()}
    return Curve(f"{name}_at", name, gain=1 / TOP, frames=True), peaks
