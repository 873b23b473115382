"""Looking for a mode that the pilot run missed, at the places that a formula's own numbers name."""

import numpy as np

from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.errors import show_point
from sampling_core.targets.pilot.probe import Probe

_TRIES, _MOST_CHECKED, _COMPARED = 2048, 8, 64
_LOWER, _VALLEY = 5.0, 3.0  # in log density
_ALONG = np.linspace(0, 1, 33)[:, None]
_MOST_SHOWN = 6  # coordinates of a point


def about_other_modes(probe: Probe, points: Array, heights: Array) -> list[str]:
    """Warn of a high place that lies beyond all the `points`, on the far side of a valley."""
    density, random = probe.density, np.random.default_rng(0)
    centre, low, high = np.median(points, axis=0), points.min(axis=0), points.max(axis=0)
    marks = [(at, *density.landmarks(axis)) for axis, at in enumerate(centre)]
    places = np.transpose([random.choice(each, _TRIES) for each in marks])
    # Modes often lie on a diagonal, which random choices would miss in many dimensions.
    ends = [[min(each) for each in marks], [max(each) for each in marks]]
    places = np.vstack([places, ends])
    places = places[((places < low) | (places > high)).any(axis=1)]
    if not len(places):
        return []
    highest = places[np.argsort(-probe.over(places))[:_MOST_CHECKED]]
    for place in np.unique(highest, axis=0):
        if is_another_mode(probe.over, points, place):
            return [warning_of_two_modes(points[heights.argmax()], place)]
    return []


def is_another_mode(log_p: ArrayFunction, points: Array, place: Array) -> bool:
    """Say whether `place` is about as high as the `points`, with a valley on the way to them."""
    usual, height = np.median(log_p(points[:_COMPARED])), log_p(place[None]).item()
    if not height > usual - _LOWER:
        return False
    # The way to the nearest point is the least likely to cut across the bend of a curved ridge.
    widths = np.maximum(np.ptp(points, axis=0), 1e-100)
    nearest = points[np.square((points - place) / widths).sum(axis=1).argmin()]
    between = log_p(nearest + _ALONG * (place - nearest))
    return bool(between.min() < min(height, between[0]) - _VALLEY)


def warning_of_two_modes(found: Array, other: Array) -> str:
    first, second = (
        show_point(x, 2) if len(x) <= _MOST_SHOWN else f"{show_point(x[:_MOST_SHOWN], 2)[:-1]}, …)"
        for x in (found, other)
    )
    return (
        f"The density seems to have separate modes, near {first} and near {second}. A chain may "
        "stay in the one where it starts, and the default starts are all in the first. Compare "
        "runs that start in each, or try tempering."
    )
