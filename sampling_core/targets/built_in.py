"""The targets that have a name."""

import math
from dataclasses import dataclass
from functools import lru_cache

from sampling_core.errors import look_up
from sampling_core.notation.analysis import substitute
from sampling_core.notation.parser import parse
from sampling_core.parameters import Parameter, Slider
from sampling_core.targets.density import Target

_POSITIVE = (0.0, math.inf)


@dataclass(frozen=True)
class BuiltIn:
    label: str
    formula: str
    parameters: tuple[Parameter, ...]
    support: tuple[float, float] = (-math.inf, math.inf)
    variable: str = "x"


def _location(name: str, label: str, meaning: str) -> Parameter:
    return Parameter(name, label, -1e6, 1e6, meaning, 0.0, slider=Slider(-5, 5, 0.1))


def _size(name: str, label: str, meaning: str, default: float = 1.0) -> Parameter:
    return Parameter(name, label, 1e-3, 1e3, meaning, default, slider=Slider(0.1, 5, 0.1))


def _shape(name: str, label: str, meaning: str, default: float) -> Parameter:
    return Parameter(name, label, 0.1, 1e4, meaning, default, slider=Slider(0.5, 10, 0.1))


TARGETS = {
    "cauchy": BuiltIn(
        "Cauchy",
        "1 / (1 + ((x - median) / half_width)^2)",
        (
            _location("median", "Median", "Where the peak is."),
            _size("half_width", "Half-width", "From the median to either quartile."),
        ),
    ),
    "normal": BuiltIn(
        "Normal",
        "exp(-((x - mean) / sd)^2 / 2)",
        (
            _location("mean", "Mean", "Where the peak is."),
            _size("sd", "Standard deviation", "The width; its square is the variance."),
        ),
    ),
    "exponential": BuiltIn(
        "Exponential",
        "exp(-rate * x)",
        (_size("rate", "Rate", "A rate, not a scale: the mean is 1 / rate."),),
        _POSITIVE,
    ),
    "beta": BuiltIn(
        "Beta",
        "1 / beta(a, b) * x^(a - 1) * (1 - x)^(b - 1)",
        (
            _shape("a", "Shape a", "Larger values push the mass toward 1.", 2.0),
            _shape("b", "Shape b", "Larger values push the mass toward 0.", 2.0),
        ),
        (0.0, 1.0),
    ),
    "gamma": BuiltIn(
        "Gamma",
        "x^(shape - 1) * exp(-rate * x)",
        (
            _shape("shape", "Shape", "Below 1 the density is unbounded at 0.", 3.0),
            _size("rate", "Rate", "A rate, not a scale: the mean is shape / rate."),
        ),
        _POSITIVE,
    ),
    "student-t": BuiltIn(
        "Student's t",
        "(1 + x^2 / df)^(-(df + 1) / 2)",
        (_shape("df", "Degrees of freedom", "A mean needs more than 1, a variance 2.", 3.0),),
    ),
    "bimodal": BuiltIn(
        "Two modes",
        "(1 - weight) * exp(-(x + separation / 2)^2 / 2)"
        " + weight * exp(-(x - separation / 2)^2 / 2)",
        (
            Parameter(
                "separation",
                "Separation",
                0,
                1e3,
                "Between the means of two normals, each with standard deviation 1.",
                6.0,
                slider=Slider(0, 16, 0.5),
            ),
            Parameter(
                "weight",
                "Weight on the right",
                0,
                1,
                "The share of the mass that belongs to the right-hand normal.",
                0.5,
                slider=Slider(0, 1, 0.05),
            ),
        ),
    ),
    # The posterior of a gamma's shape A (rate 1) after one observation y, under the prior sin²(πA).
    "gamma-shape": BuiltIn(
        "Gamma-shape posterior",
        "y^(A - 1) * exp(-y) / gamma(A) * sin(pi * A)^2",
        (
            Parameter(
                "y",
                "Observation y",
                0.01,
                100,
                "One draw from a gamma distribution with unknown shape A and rate 1.",
                1.5,
                slider=Slider(0.1, 10, 0.1),
            ),
        ),
        _POSITIVE,
        variable="A",
    ),
}


def target(name: str, **parameters: float) -> Target:
    """Return a built-in target, such as `target("gamma", shape=3, rate=2)`.

    Raises:
        SamplingError: If the name or a parameter is unknown, or a value is out of range.
    """
    entry = look_up("target", name, TARGETS)
    known = {parameter.name: parameter for parameter in entry.parameters}
    for given in parameters:
        look_up(f"parameter of {name}", given, known)
    values = (each.check(parameters.get(each.name, each.default)) for each in entry.parameters)
    return _build(entry, tuple(zip(known, values, strict=True)))


@lru_cache(maxsize=64)
def _build(entry: BuiltIn, values: tuple[tuple[str, float], ...]) -> Target:
    return Target(substitute(parse(entry.formula), dict(values)), entry.variable, entry.support)


def as_target(given: Target | str) -> Target:
    return given if isinstance(given, Target) else target(given)
