"""The targets that have a name."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Protocol

from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError, look_up, quote
from sampling_core.foundations.parameters import Parameter, Slider
from sampling_core.notation.analysis import substitute
from sampling_core.notation.greek import with_letter
from sampling_core.notation.parser import parse
from sampling_core.targets.formula import Formula
from sampling_core.targets.space import Space
from sampling_core.targets.target import JointTarget, LineTarget, Target, target_of

_POSITIVE = (0.0, math.inf)


class SciPyLaw(Protocol):
    """A distribution from scipy.stats, whose many kinds have no class in common."""

    @property
    def logpdf(self) -> Callable[..., object]: ...


TargetLike = Target | str | SciPyLaw


@dataclass(frozen=True)
class BuiltIn:
    label: str
    formula: str
    parameters: tuple[Parameter, ...]
    support: tuple[float, float] = (-math.inf, math.inf)
    """Along every axis."""
    variables: tuple[str, ...] = ("x",)
    is_log: bool = False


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
        variables=("A",),
    ),
}


def _plane(label: str, log_density: str, *parameters: Parameter) -> BuiltIn:
    return BuiltIn(label, log_density, parameters, variables=("x", "y"), is_log=True)


def _knob(name: str, label: str, meaning: str, default: float, slider: Slider) -> Parameter:
    return Parameter(name, label, slider.low, slider.high, meaning, default, slider=slider)


_RHO = Parameter(
    "rho",
    "Correlation ρ",
    -0.9999,
    0.9999,
    "Both variances are 1.",
    0.8,
    slider=Slider(-0.99, 0.99, 0.01),
)
_DIMENSIONS = Parameter("dimensions", "Dimensions", 2, 50, "", 2, whole=True)

PLANE_TARGETS = {
    "correlated-normal": _plane(
        "Correlated normal", "-(x^2 - 2 rho * x * y + y^2) / (2 (1 - rho^2))", _RHO
    ),
    "banana": _plane(
        "Banana",
        "-x^2 / 2 - (y - bend * (x^2 - 1))^2 / (2 width^2)",
        _knob("bend", "Bend", "y follows bend · (x² − 1).", 0.5, Slider(0, 2, 0.1)),
        _knob("width", "Width", "The standard deviation of y, given x.", 0.5, Slider(0.1, 2, 0.1)),
    ),
    "donut": _plane(
        "Donut",
        "-(sqrt(x^2 + y^2) - radius)^2 / (2 width^2)",
        _knob("radius", "Radius", "From the centre to the ridge.", 2.5, Slider(0.5, 5, 0.1)),
        _knob(
            "width", "Width", "The standard deviation across the ring.", 0.3, Slider(0.1, 1, 0.05)
        ),
    ),
    # Neal (2003), Ann. Statist. 31, 705-767, with one x in place of nine.
    "funnel": _plane(
        "Neal's funnel",
        "-y^2 / (2 sd^2) - x^2 * exp(-y) / 2 - y / 2",
        _knob(
            "sd",
            "Standard deviation of y",
            "Given y, the variance of x is exp(y).",
            3.0,
            Slider(0.5, 4, 0.1),
        ),
    ),
    "mixture": BuiltIn(
        "Three modes",
        "0.5 exp(-((x + separation / 2)^2 + y^2) / 2)"
        " + 0.3 exp(-((x - separation / 2)^2 + y^2) / 2)"
        " + 0.2 exp(-(x^2 + (y - 0.75 separation)^2) / 2)",
        (
            _knob(
                "separation",
                "Separation",
                "Between the two lower normals. Each has standard deviation 1.",
                5.0,
                Slider(0, 16, 0.5),
            ),
        ),
        variables=("x", "y"),
    ),
    "squiggle": _plane(
        "Squiggle",
        "-x^2 / 4.5 - (y - sin(frequency * x))^2 / (2 width^2)",
        _knob("frequency", "Frequency", "y follows sin(frequency · x).", 2.0, Slider(0, 5, 0.1)),
        _knob("width", "Width", "The standard deviation of y, given x.", 0.4, Slider(0.1, 1, 0.05)),
    ),
}
ALL_TARGETS = TARGETS | PLANE_TARGETS


def target(name: str, **parameters: float) -> LineTarget | JointTarget:
    """Return a built-in target, such as `target("gamma", shape=3, rate=2)`.

    Raises:
        SamplingError: If the name or a parameter is unknown, or a value is out of range.
    """
    entry = look_up("target", name, ALL_TARGETS)
    if name == "correlated-normal" and "dimensions" in parameters:
        entry = _chain_of_normals(entry, int(_DIMENSIONS.check(parameters.pop("dimensions"))))
    known = {parameter.name: parameter for parameter in entry.parameters}
    for given in parameters:
        look_up(f"parameter of {name}", given, known)
    values = (each.check(parameters.get(each.name, each.default)) for each in entry.parameters)
    return _build(entry, tuple(zip(known, values, strict=True)))


def _chain_of_normals(pair: BuiltIn, dimensions: int) -> BuiltIn:
    """Extend the correlated normal, so that coordinates k apart have correlation ρᵏ."""
    if dimensions == 2:
        return pair
    names = tuple(f"x{number + 1}" for number in range(dimensions))
    links = (f"({after} - rho * {before})^2 / (2 (1 - rho^2))" for before, after in pairwise(names))
    return replace(pair, formula=" - ".join(["-x1^2 / 2", *links]), variables=names)


@cached
def _build(entry: BuiltIn, values: tuple[tuple[str, float], ...]) -> LineTarget | JointTarget:
    numbers = {with_letter(name): value for name, value in values}
    tree = substitute(parse(entry.formula, longest=math.inf).tree, numbers)
    space = Space(entry.variables, (entry.support,) * len(entry.variables))
    return target_of(Formula(tree, space, entry.is_log, is_built_in=True))


def as_target(given: TargetLike) -> Target:
    """Return the target that a user means by `given`, once it has passed its checks."""
    if isinstance(given, str):
        return target(given)
    found = given if isinstance(given, Target) else _from_python(given)
    found.density.check()
    return found


def _from_python(given: object) -> Target:
    if any(hasattr(given, method) for method in ("logpdf", "logpmf", "rvs")):
        # Imported here, since scipy.stats is slow to load and the app has no use for it.
        from sampling_core.targets.python.scipy_laws import density_of_law

        return target_of(density_of_law(given))
    if callable(given):
        raise SamplingError(
            "A function is not a target by itself. If it returns the log of a density, wrap it: "
            "sc.density(log_p), or sc.density(log_p, dimensions=2) if it takes an array of two."
        )
    raise SamplingError(
        f"There is no target called {quote(given)}. Give a built-in target's name, a frozen SciPy "
        "distribution, or what sc.target, sc.formula or sc.density returns."
    )


def one_dimensional(given: TargetLike) -> LineTarget:
    """Return the target, refusing one that has several variables."""
    found = as_target(given)
    if not isinstance(found, LineTarget):
        raise SamplingError(
            f"This needs a target in one variable, and that one has {found.dimensions}. "
            "Markov chain Monte Carlo can sample it."
        )
    return found
