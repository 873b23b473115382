"""Getting from the first point to the mass, and learning how to move about in it."""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.targets.pilot.frames import by_curvature, by_history
from sampling_core.targets.pilot.improper import divergence_from
from sampling_core.targets.pilot.walker import Frame, RunawayError, Walker

_MOST_EVALUATIONS = 150_000  # no round begins after so many
_MOST_ROUNDS = 24
_FEW_DIMENSIONS = 16  # with more, a round's points are too few to give a covariance
_GREATEST_DROP = 10.0  # in log density, through rounding a point
_BLUR = 1e-6  # far below the mass, changes of this share of log p may be only rounding
_SUSPECT_RIDGE = 1e5
_LONGEST_RIDGE = 1e10  # in its own widths; a longer one cannot be told from one without end


class Settled(NamedTuple):
    frames: list[Frame]
    """The axes, and then better directions if there are any."""
    centre: Array
    """The median of the last round's points."""
    is_still_climbing: bool = False
    divergence: str = ""
    """Why the density seems to be improper, as a phrase."""


def settle(walker: Walker) -> Settled:
    """Sweep in rounds, until two in a row find neither other heights nor better directions."""
    dimensions, last_call = len(walker.x), walker.probe.calls + _MOST_EVALUATIONS
    axes = best = Frame(None, [1.0] * dimensions)
    rivals: list[Frame] = []
    height = first_height = walker.log_p
    # Within the mass, the standard deviation of log p is about the root of half the dimension.
    usual_change = 2 + 2 * math.sqrt(dimensions)
    quiet_rounds, rise = 0, 0.0
    for number in range(_MOST_ROUNDS):
        frames = [*_distinct(axes, best), *rivals]
        visited, new_height = _round(walker, frames, is_climbing=rise > 5 * usual_change)
        height, rise = new_height, (new_height - height) / walker.temperature
        last_best, best = best, _roomiest(frames)
        gain = best.log_volume - last_best.log_volume
        is_quiet = number and abs(rise) < usual_change and gain < usual_change / 4
        quiet_rounds = quiet_rounds + 1 if is_quiet and walker.temperature == 1 else 0

        if walker.sees_clearly:
            if _ridge_length(walker, best, axes) > _SUSPECT_RIDGE and dimensions <= _FEW_DIMENSIONS:
                quiet_rounds = min(quiet_rounds, 1)  # use every round to see if it keeps growing
            is_time_to_look = number == 1 or quiet_rounds == 2
            if is_time_to_look and (divergence := divergence_from(walker, axes.widths)):
                return Settled(_distinct(axes, best), np.array(walker.x), divergence=divergence)
        if quiet_rounds == 2 or walker.probe.calls > last_call:
            break

        found = [by_history(visited, best)] if dimensions <= _FEW_DIMENSIONS else []
        if dimensions <= _FEW_DIMENSIONS or not is_quiet:  # it costs d² / 2 evaluations
            found.append(by_curvature(walker, best))
        rivals = [each for each in found if each]
        depth = 0.0 if is_quiet else min(-walker.log_p, walker.log_p - first_height)
        walker.temperature = max(1.0, float(f"{_BLUR * depth:.1g}"))

    is_still_climbing = rise > 5 * usual_change or walker.temperature > 1
    walker.temperature = 1.0
    return Settled(_distinct(axes, best), np.median(visited, axis=0), is_still_climbing)


def rounded(walker: Walker, settled: Settled) -> Settled:
    """Round the walker's place and all that it has learnt, each to a small share of a slice.

    Until now these carry rounding errors that differ by CPU, which later moves would magnify. From
    now on the run is plain arithmetic and comparisons, which come out the same on every CPU.
    """

    def coarse(widths: list[float]) -> list[float]:
        return [float(f"{each:.2g}") for each in widths]

    units = np.ldexp(1.0, np.frexp(coarse(settled.frames[0].widths))[1] - 8)
    x = tuple((np.round(walker.x / units) * units).tolist())
    if (log_p := walker.probe.at(x)) > walker.log_p - _GREATEST_DROP:
        walker.x, walker.log_p = x, log_p
    frames = []
    for frame in settled.frames:
        widths, directions = coarse(frame.widths), frame.directions
        if directions is not None:
            grid = units / np.array(widths)[:, None]
            directions = np.round(directions / grid) * grid
        frames.append(Frame(directions, widths))
    return settled._replace(frames=frames, centre=np.round(settled.centre / units) * units)


def _roomiest(frames: list[Frame]) -> Frame:
    """Prefer the axes, which come first, unless another frame's slices are clearly wider."""
    best = max(frames, key=lambda each: each.log_volume)
    return best if best.log_volume > frames[0].log_volume + 0.1 * len(best.widths) else frames[0]


def _distinct(axes: Frame, best: Frame) -> list[Frame]:
    return [axes] if best is axes else [axes, best]


def _round(walker: Walker, frames: list[Frame], *, is_climbing: bool) -> tuple[Array, float]:
    """Sweep through each frame in turn. Return the later points, and their mean log density."""
    visited, heights = [walker.x], [walker.log_p]
    dimensions = len(walker.x)
    for sweep in range(8 + 2 * dimensions if dimensions <= _FEW_DIMENSIONS else 4):
        # The first two sweeps replace each width. The later ones average its logarithm.
        weight = 1 / max(sweep, 1)
        for frame in frames:
            # Every other sweep runs backward, so that no coordinate always waits for the others.
            for index, old in list(enumerate(frame.widths))[:: (-1) ** sweep]:
                new = walker.climb(frame.direction(index), old)
                frame.widths[index] = old * (new / old) ** weight
            visited.append(walker.x)
            heights.append(walker.log_p)
        # Where single moves zigzag up a ridge, their sum points along it.
        if is_climbing and (travelled := np.subtract(walker.x, visited[len(visited) // 3])).any():
            walker.climb(travelled, 2.0)
        # These two spread an ordering or a simplex out, in which each coordinate is hemmed in.
        if dimensions > 3:
            walker.climb(np.ones(dimensions), min(frames[0].widths))
        if dimensions > 3 and walker.sees_clearly:
            walker.dilate(np.full(dimensions, np.mean(walker.x) * (sweep % 2)))
    later = len(visited) // 3 + 1
    return np.array(visited[later:]), float(np.mean(heights[later:]))


def _ridge_length(walker: Walker, frame: Frame, axes: Frame) -> float:
    """Return the longest slice, in widths along the axes. Raise if it seems to have no end."""
    reaches = np.abs(frame.matrix * np.array(frame.widths)[:, None] / axes.widths).max(axis=1)
    if reaches.max() > _LONGEST_RIDGE:
        raise RunawayError(
            f"it does not fall off {walker.in_words(frame.matrix[reaches.argmax()])}"
        )
    return float(reaches.max())
