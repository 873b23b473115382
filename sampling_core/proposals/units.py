"""One step size serves every axis, since each axis has a unit: its multiple of that size."""

from sampling_core.foundations.caching import cached
from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.extent import spreads
from sampling_core.targets.target import Target

ASPECT = Parameter(
    "aspect",
    "Aspect",
    1e-15,
    1e15,
    "The step or scale along the second axis, as a multiple of that along the first.",
    minor=True,
)
RESCALE = Parameter(
    "rescale",
    "Fit the step to each variable",
    0,
    1,
    "The size that you set is for the first variable. The others get theirs in proportion to "
    "their spread.",
    whole=True,
    is_flag=True,
    minor=True,
)
UNITS = (ASPECT, RESCALE)
PLAIN_UNITS = {"aspect": 1.0, "rescale": 0}
"""With these, a step size means the same along every axis."""

# Spreads within such a factor of one another get steps of one size. The first keeps a proposal
# round in the picture of a formula in two variables. The second serves every other target.
_ALIKE_ON_PLANE, _ALIKE = 5.0, 1.3


def has_released_defaults(target: Target) -> bool:
    """Say whether seeds on this target have been released, which fixes how its defaults are fitted.

    Other targets get defaults that also allow for many dimensions and for estimated spreads.
    """
    return normal.has_released_draws if (normal := target.normal) else not target.pilot


def applies(parameter: Parameter, dimensions: int) -> bool:
    """Say whether a parameter means anything with so many dimensions."""
    return dimensions >= {ASPECT: 2, RESCALE: 3}.get(parameter, 1)


def fitted_units(target: Target) -> Values:
    """Return the settings that give each axis a step in proportion to the target's spread."""
    if target.dimensions != 2:
        return {"aspect": 1.0, "rescale": int(target.dimensions > 2)}
    aspect = (
        aspect_between(target, 0, 1) if has_released_defaults(target) else _proportions(target)[1]
    )
    return {"aspect": aspect, "rescale": 0}


def aspect_between(target: Target, across: int, up: int) -> float:
    """Return the ratio of two axes' spreads as a round number, which is 1 if they are alike."""
    ratio = _ratio(spreads(target)[up], spreads(target)[across])
    return 1.0 if 1 / _ALIKE_ON_PLANE < ratio < _ALIKE_ON_PLANE else float(f"{ratio:.1g}")


def units_of(target: Target, values: Values) -> Vector:
    """Return each axis's multiple of the step size."""
    units = _proportions(target) if values.get("rescale") else (1.0,) * target.dimensions
    return tuple(unit * values["aspect"] if axis == 1 else unit for axis, unit in enumerate(units))


@cached
def _proportions(target: Target) -> Vector:
    widths = spreads(target)
    if max(widths) < _ALIKE * min(widths):
        return (1.0,) * len(widths)
    return tuple(float(f"{_ratio(each, widths[0]):.2g}") for each in widths)


def _ratio(spread: float, to: float) -> float:
    return min(max(spread / max(to, 1e-300), 1e-12), 1e12)
