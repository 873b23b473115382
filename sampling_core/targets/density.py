"""A target: a formula, a support, and what follows from the two."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.arrays import Array, ArrayFunction, as_array
from sampling_core.errors import SamplingError
from sampling_core.exact.answers import Exact, solve
from sampling_core.exact.quadrature import IntegrationError
from sampling_core.exact.survey import Survey, survey
from sampling_core.notation import evaluate
from sampling_core.notation.analysis import landmarks
from sampling_core.notation.latex import to_latex
from sampling_core.notation.tree import Name, Node

# Every density is zero beyond this, so that no chain can run off to infinity.
_FARTHEST = 1e150


class LogDensity(NamedTuple):
    """log p, as samplers see it: -inf where p is zero, NaN where it is negative or undefined."""

    at: Callable[[float], float]
    over: ArrayFunction


@dataclass(frozen=True)
class Target:
    """A one-dimensional density, known up to a constant. Made by `target` or `formula`."""

    tree: Node = field(repr=False)
    variable: str
    support: tuple[float, float]
    is_log: bool = False

    @overload
    def log_density(self, x: float) -> float: ...
    @overload
    def log_density(self, x: ArrayLike) -> Array | float: ...
    def log_density(self, x: ArrayLike) -> Array | float:
        """Return log p(x) as typed, not normalised; -inf wherever p is not a positive number."""
        values = self.log_p.over(as_array(x))
        values = np.where(np.isnan(values), -np.inf, values)
        return values if values.ndim else float(values)

    @property
    def latex(self) -> str:
        """The formula as it was read."""
        left = f"p({to_latex(Name(self.variable))})"
        right = to_latex(self.tree)
        return rf"\ln {left} = {right} + c" if self.is_log else rf"{left} \propto {right}"

    @property
    def exact(self) -> Exact:
        """Answers by quadrature. Raises `SamplingError` if there are none to be trusted."""
        answer = _solved(self)
        if isinstance(answer, str):
            raise SamplingError(answer)
        return answer

    @property
    def exact_or_none(self) -> Exact | None:
        answer = _solved(self)
        return None if isinstance(answer, str) else answer

    @property
    def log_p(self) -> LogDensity:
        return _compiled(self)

    @property
    def survey(self) -> Survey:
        return _surveyed(self)


# Equal targets share their work through these caches, so moving a slider repeats none of it.
@lru_cache(maxsize=64)
def _compiled(target: Target) -> LogDensity:
    compile_with = evaluate.plain if target.is_log else evaluate.logarithm
    on_floats = compile_with(target.tree, evaluate.FLOATS)
    on_arrays = compile_with(target.tree, evaluate.ARRAYS)
    lower, upper = max(target.support[0], -_FARTHEST), min(target.support[1], _FARTHEST)
    infinity = math.inf

    def over(x: Array) -> Array:
        with np.errstate(all="ignore"):
            values = on_arrays(x)
        values = np.where(values < infinity, values, np.nan)  # a pole is undefined, too
        return np.where((lower <= x) & (x <= upper), values, -infinity)

    def at(x: float) -> float:
        if not lower <= x <= upper:
            return -infinity
        try:
            value: float = on_floats(x)
            if value < infinity:
                return value
        except (ArithmeticError, ValueError):
            pass
        return float(over(np.asarray(x)))  # NumPy tells zero from undefined, where math raises

    return LogDensity(at, over)


@lru_cache(maxsize=64)
def _surveyed(target: Target) -> Survey:
    return survey(target.log_p.over, target.support, landmarks(target.tree))


@lru_cache(maxsize=64)
def _solved(target: Target) -> Exact | str:
    """Return the exact answers, or the reason there are none."""
    try:
        return solve(target.log_p.over, target.support, target.survey)
    except IntegrationError as error:
        return str(error)
