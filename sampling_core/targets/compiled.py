"""A formula compiled to the functions of a `LogDensity`, which says what each of them gives."""

import math
from collections.abc import Callable
from functools import cached_property
from operator import le

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.vectors import Vector
from sampling_core.notation import compiler
from sampling_core.notation.derivatives import derivative
from sampling_core.notation.terms import Term, in_order
from sampling_core.targets.density import FARTHEST
from sampling_core.targets.space import Space

_FEW_ROWS = 16  # so few are quicker one at a time than through NumPy


class CompiledDensity:
    """Each function tries plain floats first. If `math` raises, it asks NumPy for the value."""

    def __init__(self, term: Term, space: Space) -> None:
        self.term = term
        self._symbols = space.names
        self._bounds = [(max(low, -FARTHEST), min(high, FARTHEST)) for low, high in space.bounds]
        self.unguarded = compiler.on_arrays(term, space.names)

    @property
    def nbytes(self) -> int:
        """Its terms and its code, with room for the gradient's."""
        return 4000 + 1500 * self.operations

    @cached_property
    def operations(self) -> int:
        """What one evaluation costs."""
        return 1 + sum(bool(each.arguments) for each in in_order([self.term]))

    def over(self, *axes: Array) -> Array:
        with np.errstate(all="ignore"):
            values: Array = self.unguarded(*axes)
        values = np.where(values < math.inf, values, np.nan)  # a pole is undefined, too
        for x, (lower, upper) in zip(axes, self._bounds, strict=True):
            values = np.where((lower <= x) & (x <= upper), values, -math.inf)
        return values

    def at_rows(self, rows: Array) -> Array:
        if len(rows) <= _FEW_ROWS:
            return np.array(list(map(self.at_point, map(tuple, rows.tolist()))), float)
        return self.over(*rows.T)

    @cached_property
    def at(self) -> Callable[[float], float]:
        on_floats, infinity = compiler.on_floats(self.term, self._symbols), math.inf
        ((lower, upper),) = self._bounds

        def at(x: float) -> float:
            if not lower <= x <= upper:
                return -infinity
            try:
                value: float = on_floats(x)
                if value < infinity:
                    return value
            except (ArithmeticError, ValueError):
                pass
            return float(self.over(np.asarray(x)))

        return at

    @cached_property
    def at_point(self) -> Callable[[Vector], float]:
        on_floats, infinity = compiler.on_floats(self.term, self._symbols), math.inf
        inside = self._inside

        def at_point(x: Vector) -> float:
            if not inside(x):
                return -infinity
            try:
                value: float = on_floats(*x)
                if value < infinity:
                    return value
            except (ArithmeticError, ValueError):
                pass
            return float(self.over(*np.array(x)))

        return at_point

    @cached_property
    def with_gradient(self) -> Callable[[Vector], tuple[float, Vector]]:
        terms = [self.term, *(derivative(self.term, symbol) for symbol in self._symbols)]
        on_floats = compiler.on_floats(terms, self._symbols)
        on_arrays = compiler.on_arrays(terms[1:], self._symbols)
        inside, flat, finite = self._inside, (0.0,) * len(self._symbols), math.isfinite

        def with_gradient(x: Vector) -> tuple[float, Vector]:
            if not inside(x):
                return -math.inf, flat
            try:
                values = on_floats(*x)
                if finite(sum(values)):
                    return values[0], values[1:]
            except (ArithmeticError, ValueError):
                pass
            if not finite(value := self.at_point(x)):
                return value, flat
            with np.errstate(all="ignore"):
                slopes = on_arrays(*np.array(x))
            return value, tuple(float(each) if finite(each) else 0.0 for each in slopes)

        return with_gradient

    @property
    def _inside(self) -> Callable[[Vector], bool]:
        bounds = self._bounds
        if len(bounds) == 2:  # written out, as it is in the innermost loop
            (left, right), (bottom, top) = bounds
            return lambda x: left <= x[0] <= right and bottom <= x[1] <= top
        if len(bounds) == 1:
            ((left, right),) = bounds
            return lambda x: left <= x[0] <= right
        lower, upper = zip(*bounds, strict=True)
        return lambda x: all(map(le, lower, x)) and all(map(le, x, upper))
