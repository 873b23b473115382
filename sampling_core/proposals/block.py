"""Proposals in any dimension: an independent one-dimensional proposal along each axis."""

from dataclasses import dataclass

from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.foundations.randomness import Noise
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.catalogue import LOC, SCIPY_DEFAULTS, ProposalKind, fit_one_at_a_time
from sampling_core.proposals.protocol import Proposal
from sampling_core.proposals.units import (
    ASPECT,
    PLAIN_UNITS,
    UNITS,
    applies,
    fitted_units,
    units_of,
)
from sampling_core.targets.target import Target

LOC_Y = Parameter("loc_y", "Location in y", LOC.low, LOC.high, "", minor=True)


@dataclass(frozen=True)
class Block:
    axes: tuple[Proposal, ...]

    def draw(self, x: Vector, noise: Noise) -> Vector:
        axes = self.axes
        if len(axes) == 2:  # written out, as it is in the innermost loop
            return axes[0].draw(x[0], noise), axes[1].draw(x[1], noise)
        return tuple([axis.draw(each, noise) for axis, each in zip(axes, x, strict=True)])

    def log_hastings(self, x: Vector, y: Vector) -> float:
        return sum([axis.log_hastings(x[i], y[i]) for i, axis in enumerate(self.axes)])


def parameters_of(kind: ProposalKind, dimensions: int) -> tuple[Parameter, ...]:
    units = (each for each in UNITS if applies(each, dimensions))
    return (*kind.parameters, *units, *([LOC_Y] if kind.is_fixed and dimensions > 1 else []))


def proposal_values(
    kind: ProposalKind, target: Target, checked: Values, *, one_at_a_time: bool = False
) -> Values:
    """Fill in a proposal's defaults.

    They are fitted to the target, unless the proposal's size or place is given. The other settings
    then take plain values, such as 0 and 1.
    """
    if any(each.name in checked for each in kind.parameters):
        defaults = {**SCIPY_DEFAULTS, **PLAIN_UNITS, "loc_y": checked.get("loc", 0.0)}
        if kind.is_fixed and checked.get("rescale"):
            defaults |= {**kind.fit(target, 0), "loc_y": kind.fit(target, 1)["loc"]}
    else:
        fitted = fit_one_at_a_time(kind, target) if one_at_a_time else kind.fit(target, 0)
        # A log-normal step is relative already.
        units = PLAIN_UNITS if kind.needs_positive_support else fitted_units(target)
        defaults = {**fitted, **units}
        if kind.is_fixed and target.dimensions > 1:
            along_y = kind.fit(target, 1)
            defaults["loc_y"] = along_y["loc"]
            if target.dimensions == 2:
                aspect = float(f"{along_y['scale'] / defaults['scale']:.6g}")
                defaults["aspect"] = min(max(aspect, ASPECT.low), ASPECT.high)
    values = {**defaults, **checked}
    return {each.name: values[each.name] for each in parameters_of(kind, target.dimensions)}


def build_block(kind: ProposalKind, target: Target, values: Values) -> Block:
    size, axes = kind.parameters[-1], []
    for axis, unit in enumerate(_units(kind, target, values)):
        own = {size.name: min(values[size.name] * unit, size.high)}
        if kind.is_fixed:
            own["loc"] = _location(kind, target, values, axis, unit)
        axes.append(kind.build(target.bounds[axis], own))
    return Block(tuple(axes))


def _units(kind: ProposalKind, target: Target, values: Values) -> Vector:
    """Rescale a fixed proposal by its own fit to each axis, which must cover that axis's tails."""
    if not (kind.is_fixed and values.get("rescale")):
        return units_of(target, values)
    scales = [kind.fit(target, axis)["scale"] for axis in range(target.dimensions)]
    scales[1] *= values["aspect"]
    return tuple(each / scales[0] for each in scales)


def _location(kind: ProposalKind, target: Target, values: Values, axis: int, unit: float) -> float:
    """Place a fixed proposal. When rescaled, each axis is as far from its fit as the first."""
    if axis == 1:
        return values["loc_y"]
    if axis == 0 or not values["rescale"]:
        return values["loc"]
    return kind.fit(target, axis)["loc"] + unit * (values["loc"] - kind.fit(target, 0)["loc"])
