"""A calculation as a graph of operations, in which a shared part is worked out only once."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sampling_core.notation.functions import OPERATIONS


@dataclass(frozen=True, eq=False, repr=False)
class Term:
    """A "constant", a "variable", or one of `OPERATIONS` applied to other terms."""

    name: str
    arguments: tuple["Term", ...] = ()
    value: float = 0.0
    """The value of a constant."""
    symbol: str = ""
    """The name of a variable."""

    def equals(self, value: float) -> bool:
        return self.name == "constant" and self.value == value

    def __add__(self, other: "Term | float") -> "Term":
        return apply("+", self, other)

    def __sub__(self, other: "Term | float") -> "Term":
        return apply("-", self, other)

    def __rsub__(self, other: float) -> "Term":
        return apply("-", other, self)

    def __mul__(self, other: "Term | float") -> "Term":
        return apply("*", self, other)

    def __truediv__(self, other: "Term | float") -> "Term":
        return apply("/", self, other)

    def __rtruediv__(self, other: float) -> "Term":
        return apply("/", other, self)

    def __neg__(self) -> "Term":
        return apply("neg", self)


def constant(value: float) -> Term:
    return Term("constant", value=float(value))


def variable(symbol: str) -> Term:
    return Term("variable", symbol=symbol)


def apply(name: str, *given: Term | float) -> Term:
    """Apply an operation, folding constants and dropping identities such as x + 0.

    No simplification changes a value at which the result is defined.
    """
    arguments = tuple(each if isinstance(each, Term) else constant(each) for each in given)
    if all(each.name == "constant" for each in arguments):
        with np.errstate(all="ignore"):
            return constant(OPERATIONS[name].on_arrays(*(each.value for each in arguments)))
    match name, arguments:
        case "+" | "-", (kept, other) if other.equals(0):
            return kept
        case "*" | "/" | "^" | "times", (kept, other) if other.equals(1):
            return kept
        case "*" | "times", (other, kept) if other.equals(1):
            return kept
        case "+", (other, kept) if other.equals(0):
            return kept
        case "where", (test, yes, no) if test.name == "constant" and not math.isnan(test.value):
            return yes if test.value else no
        case "times_log", (exponent, _) if exponent.equals(0):
            return exponent
        case "times_log", (exponent, size) if exponent.name == "constant":
            return exponent * size
        case "^", (base, exponent) if exponent.equals(2):
            return base * base
    return Term(name, arguments)


def in_order(results: Iterable[Term]) -> list[Term]:
    """Return every term that `results` need, each after its arguments. Not recursive."""
    done: dict[Term, None] = {}
    stack = list(results)[::-1]
    while stack:
        waiting = [each for each in stack[-1].arguments if each not in done]
        if waiting:
            stack += waiting[::-1]
        else:
            done[stack.pop()] = None
    return list(done)


def is_quadratic(result: Term) -> bool:
    """Say whether `result` is written as a polynomial of degree 2 at most."""
    degrees: dict[Term, int] = {}
    for term in in_order([result]):
        match term.name, [degrees[each] for each in term.arguments]:
            case "constant" | "variable", _:
                degrees[term] = int(term.name == "variable")
            case "+" | "-" | "neg", parts:
                degrees[term] = max(parts)
            case ("*", [left, right]) | ("/", [left, 0 as right]):
                degrees[term] = left + right
            case _:
                return False
    return degrees[result] <= 2
