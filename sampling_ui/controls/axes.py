"""The settings that each variable has, and how many variables a link's settings are for."""

import math
from collections.abc import Mapping
from contextlib import suppress

from sampling_core import SamplingError
from sampling_core.interface.formulas import MOST_VARIABLES, PAIRS, read_formula
from sampling_core.interface.targets import ALL_TARGETS, PLANE_TARGETS, Space


def nameless_space(dimensions: int) -> Space:
    """Return a space whose variables are called as in a link's settings: x, y, z, x4 and so on."""
    names = (*"xyz", *(f"x{number}" for number in range(4, dimensions + 1)))[:dimensions]
    return Space(names, ((-math.inf, math.inf),) * dimensions)


def _keys(stem: str) -> tuple[str, ...]:
    space = nameless_space(MOST_VARIABLES)
    return tuple(space.key(stem, axis) for axis in range(MOST_VARIABLES))


STARTS, LOWERS, UPPERS = _keys("start"), _keys("lower"), _keys("upper")
PAIR = ("across", "up")
SAME_SUPPORT = "same_support"
OF_A_FORMULA = (SAME_SUPPORT, *LOWERS, *UPPERS, *PAIR)
"""The settings that come and go with a typed density."""
LAST_COUNT = "variables"
"""While a typed formula is refused, this setting holds the number of variables that it had."""

# The fewest variables that a target has, if a link to it has this setting.
_FEWEST = {key: axis for keys in (STARTS, LOWERS, UPPERS) for axis, key in enumerate(keys, 1)}
_FEWEST |= dict.fromkeys(("aspect", "aspect_1"), 2)
_FEWEST |= dict.fromkeys(("rescale", "rescale_1", SAME_SUPPORT, *PAIR), 3)
_COUNTS = {str(count): count for count in range(1, MOST_VARIABLES + 1)}


def typed_variables(settings: Mapping[str, str]) -> tuple[str, ...] | None:
    """Return the variables of the typed density, or None if there is none that can be read.

    The text is read as it was typed, so that no constant's slider can change the controls.
    """
    if settings.get("target") == "formula" and "density" in settings:
        with suppress(SamplingError):
            names = read_formula(settings["density"], log=settings.get("log") == "1").variables
            if len(names) == 1 and (settings.get(LOWERS[1]) or settings.get(UPPERS[1])):
                return next((pair for pair in PAIRS if names[0] in pair), names)  # flat in y
            return names
    return None


def count_variables(settings: Mapping[str, str]) -> int:
    """Return the number of variables that these settings are for, even if their formula is bad."""
    if (name := settings.get("target")) in ALL_TARGETS:
        return 2 if name in PLANE_TARGETS else 1
    if LAST_COUNT not in settings and (names := typed_variables(settings)):
        return len(names)
    implied = (_FEWEST.get(name, 1) for name, text in settings.items() if text)
    return max(_COUNTS.get(settings.get(LAST_COUNT, ""), 1), 1, *implied)
