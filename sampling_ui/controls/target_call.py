"""The call that makes a page's target in Python. It is written out only when it is shown."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sampling_core.interface.targets import ALL_TARGETS, Bounds
from sampling_ui.controls.constants import sampled_text


class Call(NamedTuple):
    """A call of one of `sampling_core`'s functions. A keyword that is None is left out."""

    function: str
    arguments: Sequence[object]
    keywords: Mapping[str, object]


def target_call(settings: Mapping[str, str], bounds: Bounds) -> Call:
    """Return the call for the target that these settings of the main page stand for."""
    if (name := settings["target"]) in ALL_TARGETS:
        values = {each.name: float(settings[each.name]) for each in ALL_TARGETS[name].parameters}
        return Call("target", [name], values)
    keywords = {"support": support_of(bounds), "log": settings["log"] == "1" or None}
    return Call("formula", [sampled_text(settings, "density")], keywords)


def support_of(bounds: Bounds) -> object:
    """Return one pair wherever one is enough. Two variables always need a pair each."""
    return bounds if len(bounds) == 2 or len(set(bounds)) > 1 else bounds[0]
