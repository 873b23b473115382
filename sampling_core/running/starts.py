"""Where each chain begins."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, show_point
from sampling_core.foundations.parameters import START
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.block import Block
from sampling_core.targets.extent import all_quartiles, spreads, typical_points, window
from sampling_core.targets.pilot.first_point import has_first_point
from sampling_core.targets.target import Target

_TRIES = 64
_DEEPEST = 8.0  # in log density, below that of a typical point
# For each chain, an angle and a quantile in that direction. On a line, only its cosine counts.
_SPREAD = [
    (math.pi * quarters / 4, level)
    for pair, level in (((5, 1), 0.995), ((3, 7), 0.9), ((4, 0), 0.97), ((2.1, 6.1), 0.7))
    for quarters in pair
]


def helped_by_start(target: Target, start: ArrayLike | None) -> Target:
    """Let the pilot run begin at the user's start, if it can find no point of density by itself."""
    is_given = start is not None and not (isinstance(start, str) and start == "spread")
    if not is_given or target.density.peaks is not None or has_first_point(target.density):
        return target
    x = _as_points(start, max(count_points(start, target.dimensions), 1), target.dimensions)[0]
    if not math.isfinite(target.log_p.at_point(x)):
        raise SamplingError(
            f"The density is zero, negative or undefined at the start, {show_point(x)}, and "
            "everywhere else that it was tried. Check its sign, or start where it is positive."
        )
    return replace(target, density=target.density.knowing(x))


def chosen_starts(
    start: ArrayLike, chains: int, target: Target, proposal: Block | None
) -> list[Vector]:
    """Check a start for all chains, or one for each."""
    starts = _as_points(start, chains, target.dimensions)
    for x in starts:
        _check(x, target, proposal)
    return starts * (chains // len(starts))


def count_points(start: object, dimensions: int) -> int:
    """Return the number of whole points in a start, without checking them."""
    return len(_entries(start)) // dimensions


def _entries(start: object) -> list[object]:
    try:
        return list(np.ravel(np.array(start, dtype=object)))
    except ValueError:
        raise SamplingError("The rows of the start are not all of one length.") from None


def _as_points(start: object, chains: int, dimensions: int) -> list[Vector]:
    values = [START.check(each) for each in _entries(start)]
    if len(values) not in {dimensions, chains * dimensions}:
        whom = f"{chains} chain{'s' * (chains > 1)}"
        raise SamplingError(
            f"There are {len(values)} starts for {whom}. Give one number for all, or one for each."
            if dimensions == 1
            else f"The start has {len(values)} number{'s' * (len(values) != 1)}, for {whom} in "
            f"{dimensions} dimensions. Give one point for all, or one for each."
        )
    return [tuple(values[at : at + dimensions]) for at in range(0, len(values), dimensions)]


def _check(x: Vector, target: Target, proposal: Block | None) -> None:
    log_p = target.log_p.at_point(x)
    if not math.isfinite(log_p):
        cause = "zero" if log_p == -math.inf else "negative, infinite or undefined"
        outside = "".join(
            f", outside the support ({lower:g} to {upper:g})"
            for each, (lower, upper) in zip(x, target.bounds, strict=True)
            if not lower <= each <= upper
        )
        raise SamplingError(
            f"The density is {cause} at the start, {show_point(x)}{outside}. Start where it is "
            f"positive, such as {show_point(_good_start(target), 12)}, or leave the start empty "
            "for a random one."
        )
    if proposal and not _usable(np.array([x]), target, proposal)[0]:
        raise SamplingError(
            f"The proposal can never return to the start, {show_point(x)}, so the chain could "
            "never leave it. Start where the proposal has density, or leave the start empty for a "
            "random one."
        )


def _good_start(target: Target) -> Vector:
    """Return a round point near the median, or failing that the highest point."""
    first, median, third = all_quartiles(target)
    rounded = (tuple(float(f"{each:z.{digits}f}") for each in median) for digits in range(13))
    central = (x for x in rounded if ((first <= x) & (x <= third)).all())
    return next((x for x in central if math.isfinite(target.log_p.at_point(x))), target.summit)


def random_start(target: Target, proposal: Block | None, generator: np.random.Generator) -> Vector:
    """Draw from a normal around the median, with sd half the interquartile range.

    That is N(0, 1) for the standard Cauchy. A point where the chain cannot start is redrawn.
    """
    first, median, third = all_quartiles(target)
    candidates = [median + (third - first) / 2 * generator.standard_normal((_TRIES, len(median)))]
    if len(median) > 1:
        # Such a normal can miss a thin ridge by far, so keep only its points near the mass.
        typical = typical_points(target)
        floor = np.median(target.log_p.over(*typical[:_TRIES].T)) - _DEEPEST
        near = candidates[0][target.log_p.over(*candidates[0].T) > floor]
        candidates = [near, generator.choice(typical, _TRIES)]
    if proposal:
        # A proposal that covers little of the target may reach none of those, so try its own draws.
        levels = generator.uniform(1e-6, 1 - 1e-6, (len(median), _TRIES))
        axes = (each.quantiles(median[[i]], levels[i])[0] for i, each in enumerate(proposal.axes))
        candidates.append(np.transpose(list(axes)))
    points = np.vstack([*candidates, first, third, target.summit])
    usable = points[_usable(points, target, proposal)]
    if len(usable) == 0:
        raise SamplingError(
            "The proposal never lands where the target has density. Move its location toward "
            f"{show_point(median)}, or increase its scale."
        )
    return tuple(usable[0].tolist())


def spread_starts(chains: int, target: Target, proposal: Block | None) -> list[Vector]:
    """Start each chain far out in a direction of its own, but where the target has mass."""
    points = typical_points(target)[:2048]
    low, high = np.transpose([window(target, axis) for axis in range(target.dimensions)])
    fit = _usable(points, target, proposal) & ((low <= points) & (points <= high)).all(axis=1)
    if not fit.any():
        return [random_start(target, proposal, np.random.default_rng(0))] * chains
    points, starts = points[fit], []
    for angle, level in _SPREAD[:chains]:
        direction = np.resize([math.cos(angle), math.sin(angle)], target.dimensions)
        order = np.argsort(points @ (direction / spreads(target)))
        starts.append(tuple(points[order[int(level * len(order))]].tolist()))
    return starts


def _usable(points: Array, target: Target, proposal: Block | None) -> NDArray[np.bool_]:
    usable = np.isfinite(target.log_p.over(*points.T))
    with np.errstate(all="ignore"):
        for x, axis in zip(points.T, proposal.axes if proposal else (), strict=False):
            usable &= np.isfinite(axis.log_q(x, x))
    return usable
