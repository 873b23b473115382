"""A short run that finds where a density has its mass, where there is no quadrature to say.

It finds a first point (`first_point.py`), climbs to the mass and learns in which directions to
move there (`settling.py`), and then collects points by slice sampling (`collecting.py`). On the way
it looks for signs that the density is improper (`improper.py`), and at the end for a mode that it
missed (`other_modes.py`).

Its random numbers are always the same, so the defaults that come from it involve no seed. Its work
is bounded by a count of evaluations. A slice move depends on the density only through comparisons,
and what is learnt from its values is rounded, so another CPU seldom sends the run another way.
"""

from typing import NamedTuple

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.density import Density
from sampling_core.targets.pilot.collecting import collect, multiplied
from sampling_core.targets.pilot.first_point import first_point
from sampling_core.targets.pilot.improper import warning_that
from sampling_core.targets.pilot.other_modes import about_other_modes
from sampling_core.targets.pilot.probe import Probe
from sampling_core.targets.pilot.settling import rounded, settle
from sampling_core.targets.pilot.walker import RunawayError, Walker

_UNSETTLED = (
    "The pilot run that looks for the target's mass was still climbing when it stopped, so the "
    "default start and step sizes may be far off. Check that the density has a peak, or write it "
    "in variables that lie nearer to 0 and depend less on one another."
)
_WIDTH = 3.7  # of a slice as the walker measures it, in interquartile ranges of a normal


class Pilot(NamedTuple):
    """Estimates, good enough to start and scale a sampler. None of them is ever called exact."""

    points: Array
    """Rows that are spread roughly like the density, in no order."""
    summit: Vector
    """The highest of the points. The density's own highest point may be well above it."""
    conditional_spreads: Vector
    """Roughly the interquartile range of each coordinate while the others are held fixed."""
    evaluations: int
    cautions: tuple[str, ...] = ()
    is_improper: bool = False


@cached
def pilot_run(density: Density) -> Pilot:
    """Raises `SamplingError` if no point of positive density is found, or if a function fails."""
    start, probe = first_point(density), Probe(density)
    walker = Walker(probe, start)
    try:
        settled = settle(walker)
    except RunawayError as runaway:
        # There is no mass to find. The samplers still need a start and a scale, to show as much.
        probe.confine(start, [1.0] * len(start))
        walker = Walker(probe, start)
        settled = settle(walker)._replace(divergence=str(runaway))

    frames, centre, is_still_climbing, divergence = rounded(walker, settled)
    if divergence:
        probe.confine(walker.x, frames[0].widths)
    points, heights = collect(walker, frames, centre)
    probe.raise_failure_near(points)
    if probe.is_vectorised and not divergence:
        points, heights = multiplied(probe, points, heights)
    cautions = [warning_that(divergence)] if divergence else [_UNSETTLED] * is_still_climbing
    if probe.is_vectorised and not cautions:
        cautions = about_other_modes(probe, points, heights)
    return Pilot(
        points,
        tuple(points[heights.argmax()].tolist()),
        tuple(width / _WIDTH for width in frames[0].widths),
        probe.calls,
        tuple(cautions),
        bool(divergence),
    )
