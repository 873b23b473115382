"""What an expression can stand for while a text is being read: a tree, a vector or a law."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from sampling_core.foundations.errors import quote
from sampling_core.notation.tree import Node, Number


class CallError(Exception):
    """A refusal whose arguments are a cause and a fix. Its catcher adds the place in the text."""


@dataclass(frozen=True)
class Vector:
    """A row of values. A matrix is a vector of its rows."""

    items: tuple["Value", ...]
    first: int = 1
    """The index of its first item, which is 0 in Python."""
    is_list: bool = False
    """Whether it is only in square brackets, which in Python makes a list and not an array."""

    @property
    def is_matrix(self) -> bool:
        return any(isinstance(each, Vector) for each in self.items)


@dataclass(frozen=True)
class Frozen:
    """A SciPy distribution with its parameters, such as stats.norm(0, 1)."""

    law: str
    arguments: "Arguments"


Value = Node | Vector | Frozen


class Keyword(NamedTuple):
    name: str
    value: Value


Arguments = tuple[Value | Keyword, ...]


def single(value: Value) -> Node:
    """Return a value that must be one number."""
    if isinstance(value, Frozen):
        fix = f"Add .pdf(x), as in {value.law}(…).pdf(x)."
        fix += " For a vector's length, write sqrt(x^2 + y^2)." * (value.law == "norm")
        raise CallError(f"{quote(value.law)} is a distribution, and has no variable", fix)
    if isinstance(value, Vector):
        if len(value.items) == 1:
            return single(value.items[0])
        cause = f"there are {len(value.items)} values where one is needed"
        raise CallError(
            cause,
            "Combine them with sum or prod. For a range, write “on [0, 1]”; for a decimal, 0.5.",
        )
    return value


def for_each(build: Callable[..., Node], *values: Value) -> Value:
    """Apply an operation to numbers, or to each item of some vectors."""
    vectors = [each for each in values if isinstance(each, Vector)]
    if not vectors:
        return build(*map(single, values))
    if len(vectors) > 1 and any(each.is_matrix for each in vectors):
        raise CallError("arithmetic between matrices cannot be read", NO_MATRIX_ALGEBRA)
    if len(lengths := {len(each.items) for each in vectors}) > 1:
        cause = f"vectors of {' and '.join(map(str, sorted(lengths)))} values are combined"
        raise CallError(cause, "Give them the same length.")
    rows = (
        [each.items[at] if isinstance(each, Vector) else each for each in values]
        for at in range(lengths.pop())
    )
    return Vector(tuple(for_each(build, *row) for row in rows), vectors[0].first)


def whole_number(value: Value, most: int) -> int:
    """Return a length or a count."""
    number = single(value)
    if not (isinstance(number, Number) and float(number.value).is_integer()):
        raise CallError("a length must be a plain whole number", "Write it as one, such as 2.")
    if not 1 <= number.value <= most:
        raise CallError(f"a length of {number.value:g} is out of range", f"Use 1 to {most}.")
    return int(number.value)


NO_MATRIX_ALGEBRA = (
    "Write the products out; for a normal in two variables, use dmvnorm(x, mean, sigma)."
)
