"""The density along a line that is new at each step."""

import numpy as np

from sampling_core.interface.basics import Array
from sampling_ui.player.marks import Curve
from sampling_ui.scenes.frame import is_slow
from sampling_ui.scenes.views.view import View

_STEPS_AT_ONCE = 256
_MOST_SLOW_CALLS = 20_000  # of a Python function, for one curve over the whole run
TOP = 255
"""A height is sent as one byte, and this stands for the curve's peak."""


def add_profiles(
    view: View, name: str, origins: Array, directions: Array, places: Array
) -> tuple[Curve, Array]:
    """Return the curve of p(origin + place · direction) with peak 1, and each step's log peak.

    A slow density gets a curve only for the first steps, and the stage says so. The log peaks of
    the later steps are NaN.
    """
    table, target = view.table, view.run.target
    steps = min(table.steps, _MOST_SLOW_CALLS // len(places)) if is_slow(target) else table.steps
    heights = np.zeros((steps + 1, len(places)), np.uint8)
    peaks = np.full(table.steps, np.nan)
    moves = np.ravel(directions.any(axis=0))
    for first in range(0, steps, _STEPS_AT_ONCE):
        block = slice(first, min(first + _STEPS_AT_ONCE, steps))
        axes = (
            origins[block, [i]] + places * directions[block, [i]] if moving else origins[block, [i]]
            for i, moving in enumerate(moves)
        )
        log_p = np.fmax(target.log_p.over(*axes), -1e300)
        peaks[block] = np.maximum(log_p.max(axis=1), -1e299)
        heights[1:][block] = TOP * np.exp(np.maximum(log_p - peaks[block, None], -10)) + 0.5
    table.columns |= {f"{name}_at": places, name: heights.ravel()}
    if steps == table.steps:
        return Curve(f"{name}_at", name, gain=1 / TOP, frames=True), peaks
    view.notes.append(f"p along the line is drawn up to step {steps}")
    gain = table.add(f"{name}_gain", np.where(np.isnan(peaks), np.nan, 1 / TOP))
    return Curve(f"{name}_at", name, gain=gain, frames=True), peaks
