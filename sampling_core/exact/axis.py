"""Lay out the first panels along an axis. `lines.py` then refines them.

A panel is a short interval on which one quadrature rule is applied. Panels spread out from anchors,
which are the peaks, the finite bounds and zero. A panel is stored as an interval of s, and stands
for the places anchor + scale · (eˢ − 1). Its nodes are therefore evenly spaced near the anchor, and
geometrically spaced far from it.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.arrays import Array

# The values of s at which the first panels are cut.
_RUNGS = np.array([0, 1.0, 2.2, 4.5, 10, 26, 90])
_WIDEST = 2.0**60
_APART = 30  # in widths; a peak nearer than this to an anchor does not get one of its own
_NEAREST_TO_ZERO = 1e-100
_FIRST_FROM_BOUND = 6.0  # the value of s from which eˢ − 1 grows like eˢ


class Panels(NamedTuple):
    line: NDArray[np.intp]
    anchor: Array
    scale: Array
    """Negative to the left of the anchor."""
    start: Array
    width: Array

    def pick(self, which: NDArray[np.intp] | NDArray[np.bool_] | slice) -> "Panels":
        return Panels(self.line[which], *(each[which] for each in self[1:]))

    def split(self, parts: NDArray[np.intp]) -> "Panels":
        """Cut each panel into equal parts. `parts` gives the number for each panel."""
        parent = np.repeat(np.arange(len(parts)), parts)
        place = np.arange(len(parent)) - (np.cumsum(parts) - parts)[parent]
        whole = self.pick(parent)
        width = whole.width / parts[parent]
        return whole._replace(start=whole.start + place * width, width=width)

    def places(self, shares: Array) -> tuple[Array, Array]:
        """Return the places at these fractions of each panel's width, and the log of dx/ds there.

        Both have a row for each fraction and a column for each panel.
        """
        s = self.start + shares[:, None] * self.width
        return self.anchor + self.scale * np.expm1(s), s + np.log(np.abs(self.scale))


class FittedAxis(NamedTuple):
    bounds: tuple[float, float]
    centre: float
    width: float
    """The width of the highest peak, which is at `centre`. It is the unit of the moments."""
    panels: Panels
    """The panels of one line, from left to right."""

    def mean_square(self, mean: float, sd: float) -> float:
        """Return E(1 + z²), where z is the distance from the centre in widths."""
        return 1 + (sd**2 + (mean - self.centre) ** 2) / self.width**2


def lay_out(
    bounds: tuple[float, float],
    peaks: Sequence[tuple[float, float]],
    hints: Sequence[float],
    reach: float,
) -> FittedAxis:
    """Cover an axis out to `reach`, given each peak's place and width, highest first."""
    lower, upper = bounds
    centre, width = peaks[0][0], min(peaks[0][1], _WIDEST, upper - lower)
    scales = {b: max(abs(b) * 2.0**-52, _NEAREST_TO_ZERO) for b in bounds if math.isfinite(b)}
    # Floats are finest around zero, and only a panel that is anchored there can use that.
    for place, size in [(0.0, max(width, min(abs(centre), 1))), *peaks]:
        scale = max(min(size, _WIDEST, upper - lower), abs(place) * 2.0**-40)
        if lower < place < upper and all(abs(place - each) > _APART * scale for each in scales):
            scales[place] = scale
        elif place == 0 and lower < 0 < upper:
            scales.setdefault(0.0, scale)

    far = max(reach * min(max(width, 1), 2.0**20), 4 * max(map(abs, scales)))
    anchors = sorted(scales)
    limits = [max(lower, -far), *((a + b) / 2 for a, b in pairwise(anchors)), min(upper, far)]
    rows = []
    for anchor, ends in zip(anchors, pairwise(limits), strict=True):
        for end in (each for each in ends if each != anchor):
            scale = math.copysign(scales[anchor], end - anchor)
            last = math.log1p((end - anchor) / scale)
            if anchor in bounds:
                near = math.log1p(min(abs(centre - anchor) + width, abs(end - anchor)) / abs(scale))
                first, rungs = min(_FIRST_FROM_BOUND, last / 2), near + np.append(-_RUNGS, _RUNGS)
            else:
                first, rungs = 0.0, _RUNGS
            cuts = [math.log1p(d) for hint in hints if (d := (hint - anchor) / scale) > 0]
            edges = np.unique(np.clip([first, last, *rungs, *cuts], first, last))
            ladder = [(anchor, scale, a, b - a) for a, b in pairwise(edges)]
            rows += ladder if scale > 0 else ladder[::-1]
    return FittedAxis(
        bounds, centre, width, Panels(np.zeros(len(rows), np.intp), *np.array(rows).T)
    )
