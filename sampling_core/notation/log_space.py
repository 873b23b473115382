"""Turn a tree into terms, working in log space wherever a value could overflow.

A quantity in log space is a pair (sign, log of its size), so x^900 (1-x)^600 and exp(-x^2/2)
at x = 60 keep their value, and a product of two negative factors is still positive.
"""

import math
from typing import NamedTuple

from sampling_core.notation.terms import Term, apply, constant, variable
from sampling_core.notation.tree import CONSTANTS, Apply, Name, Node, Number

# Degree 8 cannot overflow out to 1e30, the farthest that quadrature looks.
_HIGHEST_PLAIN_DEGREE = 8
_WITH_OWN_LOG = ("exp", "gamma", "beta", "cosh", "sinh", "expm1")
_ONE = constant(1)


class SignedLog(NamedTuple):
    """Zero has sign ±1 and size -inf."""

    sign: Term
    size: Term


def plain(node: Node) -> Term:
    """Return the value of `node`."""
    if isinstance(node, Number):
        return constant(node.value)
    if isinstance(node, Name):
        return constant(CONSTANTS[node.name]) if node.name in CONSTANTS else variable(node.name)
    if node.name == "log":
        return logarithm(node.arguments[0])
    return apply(node.name, *map(plain, node.arguments))


def logarithm(node: Node) -> Term:
    """Return the log of `node`: -inf where it is zero, NaN where it is negative or undefined."""
    if not _can_overflow(node):
        return apply("log", plain(node))
    sign, size = signed_log(node)
    return size if sign.equals(1) else apply("if_positive", size, sign)


def signed_log(node: Node) -> SignedLog:
    if isinstance(node, Apply) and _can_overflow(node):
        match node.name, node.arguments:
            case "+", (left, right):
                return _sum(signed_log(left), signed_log(right))
            case "-", (left, right):
                return _sum(signed_log(left), _negative(signed_log(right)))
            case "*" | "/", (left, right):
                a, b = signed_log(left), signed_log(right)
                size = a.size + b.size if node.name == "*" else a.size - b.size
                return SignedLog(a.sign * b.sign, size)
            case "^", (base, exponent):
                return _power(signed_log(base), plain(exponent))
            case "sqrt", (argument,):
                return _power(signed_log(argument), constant(0.5))
            case "neg", (argument,):
                return _negative(signed_log(argument))
            case "abs", (argument,):
                sign, size = signed_log(argument)
                return SignedLog(apply("abs", sign), size)
            case name, arguments if name in _WITH_OWN_LOG:
                return _special(node.name, *map(plain, arguments))
    return _split(plain(node))


def _split(value: Term) -> SignedLog:
    return SignedLog(apply("copysign", 1, value), apply("log", apply("abs", value)))


def _negative(a: SignedLog) -> SignedLog:
    return SignedLog(-a.sign, a.size)


def _sum(a: SignedLog, b: SignedLog) -> SignedLog:
    shift = apply("shift", a.size, b.size)
    total = a.sign * apply("exp", a.size - shift) + b.sign * apply("exp", b.size - shift)
    if a.sign.equals(1) and b.sign.equals(1):
        return SignedLog(_ONE, shift + apply("log", total))
    sign, size = _split(total)
    return SignedLog(sign, shift + size)


def _power(base: SignedLog, exponent: Term) -> SignedLog:
    sign = _ONE if base.sign.equals(1) else apply("^", base.sign, exponent)
    if exponent.name == "constant" and exponent.value != 0:
        return SignedLog(sign, exponent * base.size)
    return SignedLog(sign, apply("times_log", exponent, base.size))


def _special(name: str, a: Term, b: Term = _ONE) -> SignedLog:
    def gamma_sign(x: Term) -> Term:
        return apply("gamma_sign", x)

    def log_of_1_minus_exp(x: Term) -> Term:
        return apply("log", -apply("expm1", x))

    size, sign = apply("abs", a), apply("copysign", 1, a)
    match name:
        case "exp":
            return SignedLog(_ONE, a)
        case "gamma":
            return SignedLog(gamma_sign(a), apply("lgamma", a))
        case "beta":
            sign = gamma_sign(a) * gamma_sign(b) * gamma_sign(a + b)
            return SignedLog(sign, apply("log_beta", a, b))
        case "cosh":
            return SignedLog(_ONE, size + apply("log1p", apply("exp", size * -2)) - math.log(2))
        case "sinh":
            return SignedLog(sign, size + log_of_1_minus_exp(size * -2) - math.log(2))
        case _:
            return SignedLog(sign, apply("max", a, 0) + log_of_1_minus_exp(-size))


def _can_overflow(node: Node) -> bool:
    return _degree(node) > _HIGHEST_PLAIN_DEGREE


def _degree(node: Node) -> float:
    """Bound how fast `node` can grow or shrink, as a power of 1e30."""
    if isinstance(node, Number):
        return abs(math.log10(abs(node.value))) / 30 if node.value else 0
    if isinstance(node, Name):
        return 1
    if node.name in _WITH_OWN_LOG:
        return math.inf
    degrees = [_degree(argument) for argument in node.arguments]
    if node.name == "^":
        exponent = node.arguments[1]
        return (
            degrees[0] * max(1, abs(exponent.value)) if isinstance(exponent, Number) else math.inf
        )
    return sum(degrees) if node.name in {"*", "/"} else max(degrees)
