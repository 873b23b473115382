"""`density`: a target from a user's own Python function. Only Python code can make one."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import new_cache
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.density import Density
from sampling_core.targets.pilot import pilot_run
from sampling_core.targets.python.arguments import check_callable, latex_of_call, space_of
from sampling_core.targets.python.black_box import BlackBox
from sampling_core.targets.python.differences import check_gradient, spreads_of
from sampling_core.targets.python.missing_log import about_missing_log, check_is_log
from sampling_core.targets.space import Space
from sampling_core.targets.target import JointTarget, LineTarget, target_of

_NO_ANSWERS = (
    "There are no exact answers for a Python function, because it can only be tried point by "
    "point. A formula in one or two variables has them: see sc.formula."
)
_BY_DIFFERENCES = (
    "No gradient was given, so it was estimated by central differences, at {calls} more calls of "
    "log_p each time. The sampler is still valid, but it is quicker with sc.density(…, gradient=…)."
)


def density(
    log_p: Callable[[Any], Any],
    dimensions: int | None = None,
    gradient: Callable[[Any], Any] | None = None,
    support: Sequence[float] | Sequence[Sequence[float] | None] | None = None,
    names: Iterable[str] | None = None,
) -> LineTarget | JointTarget:
    """Make a target from a function that returns the log of a density, up to a constant.

    Args:
        log_p: Takes a NumPy array, or in one dimension a float. It returns a number, which is
            -inf where the density is zero.
        dimensions: From 1 to 100. By default, what `names` or `support` imply, or else 1.
        gradient: Takes the same, and returns the slope of `log_p` along each coordinate. Without
            it, samplers that need a gradient use central differences.
        support: (lower, upper) for all coordinates, or such a pair for each. Neither function is
            called outside it.
        names: One for each coordinate. By default x; or x and y; or x1, x2, x3 and so on.

    Raises:
        SamplingError: If an argument is refused. The functions are first called in sampling.
    """
    space = space_of(dimensions, support, names)
    check_callable(log_p, "log_p", space)
    if gradient is not None:
        check_callable(gradient, "gradient", space)
    return target_of(PythonFunction(log_p, gradient, space))


class PythonFunction(Density):
    """A density that can only be called. No two are equal, since a function may read anything."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        gradient: Callable[[Any], Any] | None,
        space: Space,
        known_point: Vector | None = None,
    ) -> None:
        self.space, self._function, self._gradient = space, function, gradient
        self.own_cache, self.known_point = new_cache(), known_point
        self._box = BlackBox(function, gradient, space, lambda: self._spreads)

    def knowing(self, point: Vector) -> "PythonFunction":
        return PythonFunction(self._function, self._gradient, self.space, point)

    def __reduce__(self) -> tuple[type["PythonFunction"], tuple[object, ...]]:
        return PythonFunction, (self._function, self._gradient, self.space, self.known_point)

    def __repr__(self) -> str:
        return f"PythonFunction({getattr(self._function, '__name__', '…')}, {self.space.names})"

    @property
    def log_p(self) -> BlackBox:
        return self._box

    @property
    def latex(self) -> str:
        return latex_of_call(self.space, getattr(self._function, "__name__", None))

    @property
    def answers(self) -> str:
        return _NO_ANSWERS

    @property
    def cautions(self) -> tuple[str, ...]:
        return about_missing_log(self._box.unchecked, self.space)

    def check(self) -> None:
        # A notebook's cell may have redefined the data, or mended what made the density zero.
        if not self._box.is_as_before():
            self.own_cache = new_cache()
            self._box = BlackBox(self._function, self._gradient, self.space, lambda: self._spreads)
            vars(self).pop("_spreads", None)
        check_is_log(self._box.unchecked, self.space)

    def about_gradient(self, points: Array) -> tuple[str, ...]:
        if self._gradient is None:
            return (_BY_DIFFERENCES.format(calls=2 * self.space.dimensions),)
        check_gradient(self._box.at_point, self._box.given_slopes, points, self.space)
        return ()

    @cached_property
    def _spreads(self) -> Vector:
        return spreads_of(pilot_run(self).points)
