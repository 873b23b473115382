"""A SciPy distribution as a `Density`. `scipy_laws.py` makes one of each kind that SciPy has."""

import math
import warnings
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from sampling_core.exact.joint import Joint, of_normal
from sampling_core.exact.line.answers import Exact
from sampling_core.exact.line.quadrature import IntegrationError
from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.vectors import Vector, with_coordinate
from sampling_core.targets.density import FARTHEST, Density, over_by_rows
from sampling_core.targets.python.arguments import latex_of_point, latex_text
from sampling_core.targets.python.differences import Changes, central_differences
from sampling_core.targets.python.law_answers import Reference, checked_answers
from sampling_core.targets.space import Space

_NARROWEST, _LARGEST = 1e-12, 1e14
_FINEST = 1e-11  # a width as a share of its location; that leaves some 50,000 floats within it
_NOTICEABLE_MASS = 1e-3
_BY_DIFFERENCES = (
    "SciPy gives no gradient, so it was estimated by central differences. The sampler is still "
    "valid."
)


@dataclass(frozen=True)
class Law(Density):
    """Laws with equal keys are the same distribution, and share their work through the cache."""

    key: Hashable = field(repr=False)
    space: Space = field(repr=False)
    label: str = field(compare=False)
    remake: Callable[[], Density] | None = field(
        default=None, kw_only=True, compare=False, repr=False
    )
    """Makes it again from SciPy's own object, which can be pickled where these fields cannot."""

    def __reduce__(self) -> tuple[Any, ...]:
        return self.remake, ()

    @property
    def latex(self) -> str:
        return rf"{latex_of_point(self.space)} \sim {latex_text(self.label)}"


@dataclass(frozen=True)
class LineLaw(Law):
    logpdf: ArrayFunction = field(compare=False, repr=False)
    reference: Reference = field(compare=False, repr=False)
    centres: tuple[float, ...] = field(compare=False, repr=False)
    """Places where the density may have a peak or a kink."""
    is_slow: bool = field(default=False, compare=False, repr=False)

    @cached_property
    def log_p(self) -> "LawDensity":
        first, _, third = _quartiles(self)
        return LawDensity(self, lambda rows: self.logpdf(rows[:, 0]), (third - first,))

    @property
    def answers(self) -> Exact | str:
        if self.is_slow:
            return (
                f"There are no exact answers for {self.label}: SciPy computes its density too "
                "slowly to integrate it."
            )
        return _solved(self)

    @cached_property
    def peaks(self) -> list[Vector] | None:
        if isinstance(exact := self.answers, str):
            return None
        places = np.append(exact.anchors, _quartiles(self))
        heights = self.log_p.over(places)
        return [(places.item(at),) for at in np.argsort(-heights) if heights[at] > -math.inf]

    @property
    def known_points(self) -> Array:
        count = 16 if self.is_slow else 256
        levels = (np.random.default_rng(0).permutation(count) + 0.5) / count
        with _calling_scipy(self.label):
            return self.reference.quantile(levels)[:, None]

    @property
    def cautions(self) -> tuple[str, ...]:
        return _about_mass_on_walls(self)

    def landmarks(self, axis: int) -> Sequence[float]:
        return (*self.centres, _quartiles(self)[1])

    def check(self) -> None:
        first, median, third = _quartiles(self)
        check_resolved(self.label, median, third - first)

    def about_gradient(self, points: Array) -> tuple[str, ...]:
        return (_BY_DIFFERENCES,)


@dataclass(frozen=True)
class JointLaw(Law):
    logpdf: ArrayFunction = field(compare=False, repr=False)
    """Takes points as rows."""
    extent: Array = field(compare=False, repr=False)
    """Three rows: a low, a middle and a high value of each coordinate, roughly its quartiles."""
    gradient: ArrayFunction | None = field(default=None, compare=False, repr=False)
    as_normal: Normal | None = field(default=None, compare=False, repr=False)

    @cached_property
    def log_p(self) -> "LawDensity":
        spreads = tuple((self.extent[2] - self.extent[0]).tolist())
        return LawDensity(self, self.logpdf, spreads, self.gradient)

    @property
    def normal(self) -> Normal | None:
        return self.as_normal

    @property
    def answers(self) -> Joint | str:
        return _solved_jointly(self)

    @property
    def peaks(self) -> list[Vector] | None:
        return None if isinstance(self.answers, str) else [tuple(self.extent[1].tolist())]

    def landmarks(self, axis: int) -> Sequence[float]:
        return (self.extent.item(1, axis),)

    def about_gradient(self, points: Array) -> tuple[str, ...]:
        return () if self.gradient else (_BY_DIFFERENCES,)


class LawDensity:
    """The functions of a `LogDensity`. SciPy takes about as long for many points as for one.

    A law has a density throughout its support, so where SciPy's arithmetic fails, far out in a tail
    or exactly on a pole, the density counts as zero and not as undefined.
    """

    def __init__(
        self,
        law: Law,
        of_rows: ArrayFunction,
        spreads: Vector,
        gradient: ArrayFunction | None = None,
    ) -> None:
        self._label, self._of_rows = law.label, of_rows
        self._spreads, self._gradient = spreads, gradient
        self._lower, self._upper = np.clip(np.transpose(law.space.bounds), -FARTHEST, FARTHEST)

    def over(self, *axes: Array) -> Array:
        return over_by_rows(self.at_rows, axes)

    unguarded = over

    def at(self, x: float) -> float:
        return self.at_point((x,))

    def at_point(self, x: Vector) -> float:
        return self.at_rows(np.array([x], float)).item()

    def with_gradient(self, x: Vector) -> tuple[float, Vector]:
        if (value := self.at_point(x)) == -math.inf:
            return value, (0.0,) * len(x)
        if self._gradient:
            return value, tuple(self._gradient(np.array(x)).tolist())
        return value, central_differences(self._beside, x, value, self._spreads)

    def _beside(self, x: Vector, changes: Changes) -> list[float]:
        rows = np.array([with_coordinate(x, axis, at) for axis, at in changes])
        values: list[float] = self.at_rows(rows).tolist()
        return values

    def at_rows(self, rows: Array) -> Array:
        inside = ((self._lower <= rows) & (rows <= self._upper)).all(axis=1)
        values = np.full(len(rows), -math.inf)
        if inside.any():
            with _calling_scipy(self._label):
                values[inside] = self._where_computable(rows[inside])
        return np.where(values < math.inf, values, -math.inf)

    def _where_computable(self, rows: Array) -> Array:
        """One point that overflows fails the whole call, so narrow it down by halving."""
        try:
            return np.ravel(self._of_rows(rows))
        except ArithmeticError:
            if len(rows) == 1:
                return np.array([-math.inf])
        return np.concatenate([self._where_computable(half) for half in np.array_split(rows, 2)])


def check_resolved(label: str, middle: float, width: float) -> None:
    """Refuse a law whose bulk is too narrow, too wide or too far out to be sampled in floats."""
    if math.isnan(middle + width):
        raise SamplingError(
            f"SciPy cannot compute the quartiles of {label}. Check its parameters, and that its "
            "density integrates to 1."
        )
    if not max(_NARROWEST, _FINEST * abs(middle)) <= width <= _LARGEST - abs(middle):
        raise SamplingError(
            f"{label} is about {width:.3g} wide and lies at {middle:.6g}, which is too extreme to "
            "compute with. Shift, rescale or transform it, so that its width is nearer to 1."
        )


@contextmanager
def _calling_scipy(label: str) -> Iterator[None]:
    """Silence SciPy's warnings about extreme points, and make a refusal of any error."""
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
            yield
    except (SamplingError, IntegrationError):
        raise
    except Exception as error:
        raise SamplingError(
            f"{label} could not be evaluated. It raised {type(error).__name__} ({error})."
        ) from error


@cached
def _quartiles(law: LineLaw) -> Vector:
    with _calling_scipy(law.label):
        return tuple(np.ravel(law.reference.quantile(np.array([0.25, 0.5, 0.75]))).tolist())


@cached
def _about_mass_on_walls(law: LineLaw) -> tuple[str, ...]:
    """A strong pole can hold real mass between an end of the support and the next float."""
    lower, upper = law.space.bounds[0]
    with _calling_scipy(law.label):
        below = law.reference.cdf(np.nextafter([lower], upper)).item() if lower > -math.inf else 0
        above = (
            1 - law.reference.cdf(np.nextafter([upper], lower)).item() if upper < math.inf else 0
        )
    if not below + above > _NOTICEABLE_MASS:
        return ()
    return (
        f"About {100 * (below + above):.2g}% of {law.label} lies closer to an end of its support "
        "than floating point can tell apart, so the draws miss it. Sample a transformed variable, "
        "such as the log of the distance to that end.",
    )


@cached
def _solved(law: LineLaw) -> Exact | str:
    try:
        with _calling_scipy(law.label):
            support = law.space.bounds[0]
            return checked_answers(law.log_p.over, support, law.landmarks(0), law.reference)
    except IntegrationError:
        return (
            f"There are no exact answers for {law.label}, because quadrature of its density could "
            "not be confirmed by SciPy's own distribution function."
        )


@cached
def _solved_jointly(law: JointLaw) -> Joint | str:
    if law.normal:
        return of_normal(law.normal)
    return f"There are no exact answers for {law.label}."
