"""Every proposal by name: its parameters, the targets it suits, and its defaults for each."""

import math
import statistics
from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import truediv

import numpy as np

from sampling_core.foundations.caching import cached
from sampling_core.foundations.parameters import Parameter, Values, round_numbers
from sampling_core.proposals import families
from sampling_core.proposals.families import Family
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import LogNormalWalk, RandomWalk, TruncatedNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.proposals.units import has_released_defaults
from sampling_core.targets.extent import (
    conditional_spreads,
    quartiles,
    spreads,
    typical_points,
    window,
)
from sampling_core.targets.space import Bounds
from sampling_core.targets.target import Target

STEP_SIZE = Parameter("step_size", "Step size", 1e-15, 1e15, "")
LOC = Parameter("loc", "Location", -1e15, 1e15, "")
SCALE = Parameter("scale", "Scale", 1e-15, 1e15, "")
SCIPY_DEFAULTS = {"loc": 0.0, "scale": 1.0}


@dataclass(frozen=True)
class ProposalKind:
    label: str
    law: str
    """How a candidate is drawn, with {x} for the variable and the parameters by name."""
    parameters: tuple[Parameter, ...]
    build: Callable[[tuple[float, float], Values], Proposal]
    """Given the support along its axis."""
    fit: Callable[[Target, int], Values]
    """Parameter values that work along one axis of a target."""
    symmetric: bool = False
    needs_positive_support: bool = False
    needs_bounded_support: bool = False
    """Without a bound it still runs, but is no different from another proposal."""

    @property
    def is_fixed(self) -> bool:
        return self.parameters[0].name == LOC.name

    def suits(self, bounds: Bounds) -> bool:
        """Say whether this proposal is worth offering for a target with these bounds."""
        if self.needs_positive_support:
            return min(bounds)[0] >= 0
        return not self.needs_bounded_support or any(
            math.isfinite(b) for pair in bounds for b in pair
        )


def _power_of_ten_near(width: float) -> float:
    return float(f"1e{round(math.log10(min(max(width, 1e-15), 1e15)))}")


@cached
def _workable_share(target: Target) -> float:
    """Return the share of each spread to step by. It is halved while nearly all such steps fail.

    They do so across a thin ridge, or between narrow modes. On a normal, 1.76 / √D would be best.
    """
    share, least_accepted = (1.1, 0.08) if has_released_defaults(target) else (1.7, 0.13)
    share /= math.sqrt(target.dimensions)
    x = typical_points(target)[:256]
    steps = np.random.default_rng(0).standard_normal(x.shape) * spreads(target)
    here = target.log_density_of_rows(x)
    for _ in range(30):
        log_ratios = target.log_density_of_rows(x + share * steps) - here
        if np.exp(np.minimum(log_ratios, 0)).mean() > least_accepted:
            break
        share /= 2
    return share


def _round_step(size: float) -> Values:
    size = min(max(size, 1e-14), 1e14)
    return {"step_size": round_numbers(size / 2, size)[-1]}


def fit_one_at_a_time(kind: ProposalKind, target: Target) -> Values:
    """Fit a walk that moves one coordinate at a time, and so need not shrink with the dimension."""
    if has_released_defaults(target) or target.dimensions == 1:
        return kind.fit(target, 0)
    if kind.needs_positive_support:
        return _round_step(kind.fit(target, 0)["step_size"] * math.sqrt(target.dimensions))
    share = statistics.geometric_mean(map(truediv, conditional_spreads(target), spreads(target)))
    return _round_step(1.9 * share * spreads(target)[0])


def _fit_step(target: Target, axis: int) -> Values:
    if target.dimensions > 1:  # the nearest power of ten could be far too long a step there
        return _round_step(_workable_share(target) * spreads(target)[axis])
    first, _, third = quartiles(target, axis)
    return {"step_size": _power_of_ten_near(third - first)}


def _fit_log_step(target: Target, axis: int) -> Values:
    if target.dimensions > 1 and target.pilot:
        with np.errstate(divide="ignore", invalid="ignore"):
            first, third = np.log(np.quantile(typical_points(target), [0.25, 0.75], axis=0))
        size = 1.5 * float(np.fmin(third - first, 2).min()) / math.sqrt(target.dimensions)
        return _round_step(size)
    first, _, third = quartiles(target, axis)
    return {
        "step_size": min(1.0, _power_of_ten_near(2 * math.log(third / first) if first > 0 else 1))
    }


def _walk(label: str, law: str, meaning: str, family: Family) -> ProposalKind:
    return ProposalKind(
        label,
        law,
        (replace(STEP_SIZE, help=meaning),),
        lambda _, values: RandomWalk(family, values["step_size"]),
        _fit_step,
        symmetric=True,
    )


MOVING = {
    "normal": _walk(
        "Normal", "Normal({x}, sd {step_size})", "The standard deviation.", families.NORMAL
    ),
    "uniform": _walk(
        "Uniform", "Uniform({x} ± {step_size})", "The half-width.", families.CENTRED_UNIFORM
    ),
    "cauchy": _walk(
        "Cauchy",
        "Cauchy({x}, scale {step_size})",
        "The scale: half of all steps are shorter.",
        families.CAUCHY,
    ),
    "student-t": _walk(
        "Student's t",
        "t₃({x}, scale {step_size})",
        "The scale of a t with 3 degrees of freedom.",
        families.STUDENT_T,
    ),
    "lognormal": ProposalKind(
        "Log-normal",
        "{x} · exp(Normal(0, sd {step_size}))",
        (replace(STEP_SIZE, high=20, help="The standard deviation of the log."),),
        lambda _, values: LogNormalWalk(values["step_size"]),
        _fit_log_step,
        needs_positive_support=True,
    ),
    "truncated-normal": ProposalKind(
        "Truncated normal",
        "Normal({x}, sd {step_size}), truncated",
        (replace(STEP_SIZE, help="The standard deviation before truncation to the support."),),
        lambda support, values: TruncatedNormalWalk(values["step_size"], support),
        _fit_step,
        needs_bounded_support=True,
    ),
}


def _rounded(loc: float, scale: float) -> Values:
    """Round outward to numbers that are pleasant on a slider and in a link."""
    scale = min(max(scale, 1e-12), 1e12)
    digits = 1 - math.floor(math.log10(scale))
    unit = 10.0**-digits
    low = math.floor(loc / unit + 1e-6) * unit
    high = math.ceil((loc + scale) / unit - 1e-6) * unit
    return {
        "loc": min(max(round(low, digits), LOC.low), LOC.high),
        "scale": round(high - low, digits),
    }


def _centred_fit(share_of_window: float, share_of_spread: float) -> Callable[[Target, int], Values]:
    def fit(target: Target, axis: int) -> Values:
        if target.dimensions > 2 and not has_released_defaults(target):
            # A wide proposal loses acceptance on every axis, and those losses multiply.
            first, median, third = quartiles(target, axis)
            margin = 1 + 1 / target.dimensions
            return _rounded(median, margin * share_of_spread * (third - first))
        low, high = window(target, axis)
        return _rounded((low + high) / 2, share_of_window * (high - low))

    return fit


def _covering_fit(share_of_window: float) -> Callable[[Target, int], Values]:
    def fit(target: Target, axis: int) -> Values:
        low, high = window(target, axis)
        margin = (high - low) / 2
        lower, upper = target.bounds[axis]
        low, high = max(low - margin, lower), min(high + margin, upper)
        return _rounded(low, share_of_window * (high - low))

    return fit


def _fixed(
    label: str,
    law: str,
    loc: str,
    scale: str,
    family: Family,
    fit: Callable[[Target, int], Values],
) -> ProposalKind:
    return ProposalKind(
        label,
        law,
        (replace(LOC, help=loc), replace(SCALE, help=scale)),
        lambda _, values: FixedProposal(family, values["loc"], values["scale"]),
        fit,
    )


FIXED = {
    "cauchy": _fixed(
        "Cauchy",
        "Cauchy({loc}, scale {scale})",
        "The median.",
        "From the median to either quartile.",
        families.CAUCHY,
        _centred_fit(0.2, 0.45),
    ),
    "normal": _fixed(
        "Normal",
        "Normal({loc}, sd {scale})",
        "The mean.",
        "The standard deviation.",
        families.NORMAL,
        _centred_fit(0.35, 0.85),
    ),
    "student-t": _fixed(
        "Student's t",
        "t₃({loc}, scale {scale})",
        "The centre.",
        "The scale of a t with 3 degrees of freedom.",
        families.STUDENT_T,
        _centred_fit(0.25, 0.6),
    ),
    "uniform": _fixed(
        "Uniform",
        "Uniform(from {loc}, width {scale})",
        "The left end.",
        "The full width.",
        families.UNIT_UNIFORM,
        _covering_fit(1.0),
    ),
    "exponential": _fixed(
        "Exponential",
        "{loc} + Exponential(mean {scale})",
        "The left end.",
        "The mean distance from the left end; a scale, not a rate.",
        families.EXPONENTIAL,
        _covering_fit(0.4),
    ),
}
