"""Distribution functions and upper tails. Each takes the variable, then its parameters."""

from collections.abc import Callable
from typing import NamedTuple

from sampling_core.notation.tree import Name, Node, Number, free_names, node
from sampling_core.notation.values import CallError

Build = Callable[..., Node]


class Sides(NamedTuple):
    lower: Build
    upper: Build


def less(x: Node, location: Node) -> Node:
    return x if location == Number(0) else node("-", x, location)


def over(x: Node, scale: Node) -> Node:
    return x if scale == Number(1) else node("/", x, scale)


def logistic(x: Node) -> Node:
    return node("/", 1, node("+", 1, node("exp", node("neg", x))))


def _special(name: str, x: Node, *shapes: Node) -> Node:
    """Apply a special function. Its shapes must be constants, as it has a derivative in x only."""
    if any(map(free_names, shapes)):
        raise CallError("the shape of this distribution function varies", "Give it a number.")
    return node(name, x, *shapes)


def _student(x: Node, df: Node) -> Node:
    return node("ndtr", x) if df == Name("inf") else _special("student_cdf", x, df)


def _symmetric(lower: Build) -> Sides:
    return Sides(lower, lambda x, *shapes: lower(node("neg", x), *shapes))


def converted(sides: Sides, convert: Callable[..., tuple[Node, ...]]) -> Sides:
    """Return both functions with new parameters, which `convert` turns into the old ones."""
    return Sides(
        lambda *given: sides.lower(*convert(*given)), lambda *given: sides.upper(*convert(*given))
    )


def placed(sides: Sides) -> Sides:
    """Add a location and a scale, as the last two parameters."""
    return converted(sides, lambda x, *rest: (over(less(x, rest[-2]), rest[-1]), *rest[:-2]))


def _decay(x: Node) -> Node:
    return node("neg", node("max", x, 0))


NORMAL = placed(_symmetric(lambda x: node("ndtr", x)))
LOGISTIC = placed(_symmetric(logistic))
STUDENT = _symmetric(_student)
CAUCHY = placed(converted(STUDENT, lambda x: (x, Number(1))))
EXPONENTIAL = Sides(
    lambda x: node("neg", node("expm1", _decay(x))), lambda x: node("exp", _decay(x))
)
GAMMA = Sides(lambda x, a: _special("gamma_cdf", x, a), lambda x, a: _special("gamma_tail", x, a))
CHI_SQUARED = converted(GAMMA, lambda x, df: (node("/", x, 2), node("/", df, 2)))
BETA = Sides(
    lambda x, a, b: _special("beta_cdf", x, a, b),
    lambda x, a, b: _special("beta_cdf", node("-", 1, x), b, a),
)


def at_rate(sides: Sides) -> Sides:
    """Add a rate, as the last parameter."""
    return converted(sides, lambda x, *rest: (node("*", rest[-1], x), *rest[:-1]))
