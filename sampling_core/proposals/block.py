"""Proposals in any dimension: an independent one-dimensional proposal along each axis."""

from dataclasses import dataclass

from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.foundations.randomness import Noise
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.catalogue import LOC, SCIPY_DEFAULTS, ProposalKind
from sampling_core.proposals.protocol import Proposal
from sampling_core.targets.extent import spreads
from sampling_core.targets.target import Target

ASPECT = Parameter(
    "aspect",
    "Aspect",
    1e-15,
    1e15,
    "The step or scale along y, as a multiple of that along x.",
    minor=True,
)
LOC_Y = Parameter("loc_y", "Location in y", LOC.low, LOC.high, "", minor=True)
_ALIKE = 5.0  # spreads within this factor of each other get steps of one size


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


def fitted_aspect(target: Target) -> float:
    first, second = (spreads(target) * 2)[:2]
    ratio = min(max(second / max(first, 1e-300), 1e-12), 1e12)
    return 1.0 if 1 / _ALIKE < ratio < _ALIKE else float(f"{ratio:.1g}")


def units_of(target: Target, values: Values) -> Vector:
    """Return each axis's multiple of the step size."""
    return tuple(values["aspect"] if axis == 1 else 1.0 for axis in range(target.dimensions))


def parameters_of(kind: ProposalKind, dimensions: int) -> tuple[Parameter, ...]:
    if dimensions == 1:
        return kind.parameters
    return (*kind.parameters, ASPECT, *([LOC_Y] if kind.is_fixed else []))


def proposal_values(kind: ProposalKind, target: Target, checked: Values) -> Values:
    """Fit the proposal to the target, unless its size or place is given: the rest is then plain."""
    if any(each.name in checked for each in kind.parameters):
        defaults = {**SCIPY_DEFAULTS, "aspect": 1.0, "loc_y": checked.get("loc", 0.0)}
    else:
        defaults = {**kind.fit(target, 0), "aspect": 1.0}
        if kind.is_fixed and target.dimensions > 1:
            along_y = kind.fit(target, 1)
            aspect = float(f"{along_y['scale'] / defaults['scale']:.6g}")
            defaults |= {
                "aspect": min(max(aspect, ASPECT.low), ASPECT.high),
                "loc_y": along_y["loc"],
            }
        elif not kind.needs_positive_support:  # a log-normal step is relative already
            defaults["aspect"] = fitted_aspect(target)
    values = {**defaults, **checked}
    return {each.name: values[each.name] for each in parameters_of(kind, target.dimensions)}


def build_block(kind: ProposalKind, target: Target, values: Values) -> Block:
    axes = []
    for axis, support in enumerate(target.bounds):
        own = dict(values)
        if axis == 1:
            size = kind.parameters[-1]
            own[size.name] = min(values[size.name] * values["aspect"], size.high)
            own["loc"] = values.get("loc_y", 0.0)
        axes.append(kind.build(support, own))
    return Block(tuple(axes))
