"""Turn a tree into terms, working in log space wherever a value could overflow.

A quantity in log space is a pair (sign, log of its size), so x^900 (1-x)^600 and exp(-x^2/2)
at x = 60 keep their value, and a product of two negative factors is still positive.
"""

import math
from typing import NamedTuple

from sampling_core.notation.laws import LAWS, log_choose
from sampling_core.notation.terms import Term, apply, constant, variable
from sampling_core.notation.tree import CONSTANTS, Apply, Name, Node, Number, is_test

# Degree 8 cannot overflow out to 1e30, the farthest that quadrature looks.
_HIGHEST_PLAIN_DEGREE = 8
_ONLY_IN_LOGS = {"factorial", "choose", "ndtr", *LAWS}
_WITH_OWN_LOG = {"exp", "gamma", "beta", "cosh", "sinh", "expm1", *_ONLY_IN_LOGS}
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
    node = _switched(node)
    if node.name == "log":
        return logarithm(node.arguments[0])
    if node.name in _ONLY_IN_LOGS:
        sign, size = signed_log(node)
        return sign * apply("exp", size)
    return apply(node.name, *map(plain, node.arguments))


def logarithm(node: Node) -> Term:
    """Return the log of `node`: -inf where it is zero, NaN where it is negative or undefined."""
    if not _can_overflow(node):
        return apply("log", plain(node))
    sign, size = signed_log(node)
    return size if sign.equals(1) else apply("if_positive", size, sign)


def signed_log(node: Node) -> SignedLog:
    if isinstance(node, Apply) and _can_overflow(node):
        node = _switched(node)
        match node.name, node.arguments:
            case "where", (condition, yes, no):
                test, a, b = plain(condition), signed_log(yes), signed_log(no)
                sign = _ONE if _both_positive(a, b) else apply("where", test, a.sign, b.sign)
                return SignedLog(sign, apply("where", test, a.size, b.size))
            case "min" | "max", (left, right):
                a, b = signed_log(left), signed_log(right)
                gap = _sum(a, _negative(b))
                first = apply(">" if node.name == "max" else "<", gap.sign, 0)
                return SignedLog(*(apply("where", first, *pair) for pair in zip(a, b, strict=True)))
            case name, arguments if name in LAWS:
                return SignedLog(_ONE, LAWS[name].log_at(*map(plain, arguments)))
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


def _switched(product: Apply) -> Apply:
    """Turn a factor such as (x > 0) into a choice, so the rest may be undefined where it is 0."""

    def apart(part: Node) -> tuple[list[Node], Node]:
        if is_test(part):
            return [part], Number(1)
        if isinstance(part, Apply) and part.name in {"*", "/"}:
            tests, left = apart(part.arguments[0])
            more, right = apart(part.arguments[1]) if part.name == "*" else ([], part.arguments[1])
            return tests + more, Apply(part.name, (left, right)) if tests or more else part
        return [], part

    tests, rest = apart(product) if product.name in {"*", "/"} else ([], product)
    for test in tests:
        rest = product = Apply("where", (test, rest, Number(0)))
    return product


def _both_positive(a: SignedLog, b: SignedLog) -> bool:
    return a.sign.equals(1) and b.sign.equals(1)


def _split(value: Term) -> SignedLog:
    return SignedLog(apply("copysign", 1, value), apply("log", apply("abs", value)))


def _negative(a: SignedLog) -> SignedLog:
    return SignedLog(-a.sign, a.size)


def _sum(a: SignedLog, b: SignedLog) -> SignedLog:
    shift = apply("shift", a.size, b.size)
    total = a.sign * apply("exp", a.size - shift) + b.sign * apply("exp", b.size - shift)
    if _both_positive(a, b):
        return SignedLog(_ONE, shift + apply("log", total))
    sign, size = _split(total)
    return SignedLog(sign, shift + size)


def _power(base: SignedLog, exponent: Term) -> SignedLog:
    sign = _ONE if base.sign.equals(1) else apply("^", base.sign, exponent)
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
        case "factorial":
            return _special("gamma", a + 1)
        case "choose":
            return SignedLog(
                gamma_sign(a + 1) * gamma_sign(b + 1) * gamma_sign(a - b + 1), log_choose(a, b)
            )
        case "ndtr":
            return SignedLog(_ONE, apply("log_ndtr", a))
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
