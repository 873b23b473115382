"""Turn a tree into a function, working in log space wherever a value could overflow.

A quantity in log space is a pair (sign, log of its size), so x^900 (1-x)^600 and exp(-x^2/2)
at x = 60 keep their value, and a product of two negative factors is still positive.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from sampling_core.notation.functions import OPERATIONS
from sampling_core.notation.tree import CONSTANTS, Apply, Name, Node, Number, free_names

# Each of these takes and gives floats, or takes and gives arrays.
Plain = Callable[[Any], Any]
SignedLog = Callable[[Any], tuple[Any, Any]]

# Degree 8 cannot overflow out to 1e30, the farthest that quadrature looks.
_HIGHEST_PLAIN_DEGREE = 8
_WITH_OWN_LOG = ("gamma", "beta", "cosh", "sinh", "expm1")


class Arithmetic(NamedTuple):
    """The operations of log space, on floats or on arrays."""

    operations: dict[str, Callable[..., Any]]
    copysign: Callable[[Any, Any], Any]
    gamma_sign: Callable[[Any], Any]
    log_beta: Callable[[Any, Any], Any]
    times_log: Callable[[Any, Any], Any]
    """exponent × log, taking 0 × ∞ as 0 because 0^0 is 1."""


FLOATS = Arithmetic(
    {name: function.on_floats for name, function in OPERATIONS.items()},
    math.copysign,
    lambda x: 1.0 if x > 0 else float(special.gammasgn(x)),
    lambda a, b: float(special.betaln(a, b)),
    lambda exponent, log: exponent * log,
)
ARRAYS = Arithmetic(
    {name: function.on_arrays for name, function in OPERATIONS.items()},
    np.copysign,
    lambda x: np.where(x > 0, 1.0, np.nan_to_num(special.gammasgn(x), nan=1.0)),
    special.betaln,
    lambda exponent, log: np.where(exponent == 0, 0.0, exponent * log),
)


def constant_value(node: Node) -> float:
    """Return the value of a tree without a variable; infinite or NaN if it has none."""
    if isinstance(node, Number):
        return node.value
    if isinstance(node, Name):
        return CONSTANTS[node.name]
    with np.errstate(all="ignore"):
        return float(OPERATIONS[node.name].on_arrays(*map(constant_value, node.arguments)))


def plain(node: Node, using: Arithmetic) -> Plain:
    """Compile the value of `node`."""
    if isinstance(node, Apply) and node.name == "log" and _can_overflow(node.arguments[0]):
        return logarithm(node.arguments[0], using)
    if not free_names(node):
        value = constant_value(node)
        return lambda _: value
    if not isinstance(node, Apply):
        return lambda x: x
    operation = using.operations[node.name]
    if len(node.arguments) == 1:
        if _is_variable(node.arguments[0]):
            return operation
        operand = plain(node.arguments[0], using)
        return lambda x: operation(operand(x))
    return _plain_pair(operation, node.arguments[0], node.arguments[1], using)


def _plain_pair(operation: Callable[..., Any], left: Node, right: Node, using: Arithmetic) -> Plain:
    # Binding numbers and the variable directly saves calls in the sampler's innermost loop.
    first, second = plain(left, using), plain(right, using)
    if isinstance(left, Number):
        number = left.value
        if _is_variable(right):
            return partial(operation, number)
        return lambda x: operation(number, second(x))
    if isinstance(right, Number):
        number = right.value
        if _is_variable(left):
            return lambda x: operation(x, number)
        return lambda x: operation(first(x), number)
    return lambda x: operation(first(x), second(x))


def _is_variable(node: Node) -> bool:
    return isinstance(node, Name) and node.name not in CONSTANTS


def logarithm(node: Node, using: Arithmetic) -> Plain:
    """Compile the log of `node`: -inf where it is zero, NaN where it is negative or undefined."""
    log = using.operations["log"]
    if not _can_overflow(node):
        value = plain(node, using)
        return lambda x: log(value(x))
    pair = signed_log(node, using)

    def evaluate(x: Any) -> Any:
        sign, size = pair(x)
        if using is ARRAYS:
            return np.where((sign > 0) | (size == -np.inf) & (sign < 0), size, np.nan)
        return size + log(sign)

    return evaluate


def signed_log(node: Node, using: Arithmetic) -> SignedLog:
    """Compile `node` to give (sign, log of size). Zero has sign ±1 and log -inf."""
    if free_names(node):
        return _signed_log(node, using)
    with np.errstate(all="ignore"):
        sign, size = _signed_log(node, ARRAYS)(0.0)
    constant = float(sign), float(size)
    return lambda _: constant


def _signed_log(node: Node, using: Arithmetic) -> SignedLog:
    if isinstance(node, Apply) and _can_overflow(node):
        match node.name, node.arguments:
            case "+" | "-", (left, right):
                return _sum(left, right, 1.0 if node.name == "+" else -1.0, using)
            case "*" | "/", (left, right):
                return _product(left, right, 1.0 if node.name == "*" else -1.0, using)
            case "^", (base, exponent):
                return _power(base, exponent, using)
            case "neg", (argument,):
                return _product(Number(-1), argument, 1.0, using)
            case "sqrt", (argument,):
                return _power(argument, Number(0.5), using)
            case "exp", (argument,):
                exponent_at = plain(argument, using)
                return lambda x: (1.0, exponent_at(x))
            case name, arguments if name in _WITH_OWN_LOG:
                return _special(node.name, [plain(each, using) for each in arguments], using)
            case "abs", (argument,):
                pair = signed_log(argument, using)
                return lambda x: (abs((both := pair(x))[0]), both[1])

    value, log, copysign = plain(node, using), using.operations["log"], using.copysign
    return lambda x: (copysign(1.0, result := value(x)), log(abs(result)))


def _sum(left: Node, right: Node, right_sign: float, using: Arithmetic) -> SignedLog:
    first, second = signed_log(left, using), signed_log(right, using)
    exp, log, larger = (using.operations[name] for name in ("exp", "log", "max"))
    copysign = using.copysign

    def evaluate(x: Any) -> tuple[Any, Any]:
        (sign_a, log_a), (sign_b, log_b) = first(x), second(x)
        shift = larger(larger(log_a, log_b), -1e308)  # finite even when both terms are zero
        total = sign_a * exp(log_a - shift) + right_sign * sign_b * exp(log_b - shift)
        return copysign(1.0, total), shift + log(abs(total))

    return evaluate


def _product(left: Node, right: Node, right_power: float, using: Arithmetic) -> SignedLog:
    first, second = signed_log(left, using), signed_log(right, using)

    def evaluate(x: Any) -> tuple[Any, Any]:
        (sign_a, log_a), (sign_b, log_b) = first(x), second(x)
        return sign_a * sign_b, log_a + right_power * log_b

    return evaluate


def _power(base: Node, exponent: Node, using: Arithmetic) -> SignedLog:
    base_at, exponent_at = signed_log(base, using), plain(exponent, using)
    power, times_log = using.operations["^"], using.times_log

    def evaluate(x: Any) -> tuple[Any, Any]:
        (sign, log), raised_to = base_at(x), exponent_at(x)
        return power(sign, raised_to), times_log(raised_to, log)

    return evaluate


def _special(name: str, arguments: list[Plain], using: Arithmetic) -> SignedLog:
    exp, expm1, log, log1p, log_gamma, larger = (
        using.operations[each] for each in ("exp", "expm1", "log", "log1p", "lgamma", "max")
    )
    sign, copysign = using.gamma_sign, using.copysign

    def gamma(x: Any) -> tuple[Any, Any]:
        a = arguments[0](x)
        return sign(a), log_gamma(a)

    def beta(x: Any) -> tuple[Any, Any]:
        a, b = arguments[0](x), arguments[1](x)
        return sign(a) * sign(b) * sign(a + b), using.log_beta(a, b)

    def cosh(x: Any) -> tuple[Any, Any]:
        a = abs(arguments[0](x))
        return 1.0, a + log1p(exp(-2 * a)) - math.log(2)

    def sinh(x: Any) -> tuple[Any, Any]:
        a = arguments[0](x)
        return copysign(1.0, a), abs(a) + log(-expm1(-2 * abs(a))) - math.log(2)

    def exp_minus_1(x: Any) -> tuple[Any, Any]:
        a = arguments[0](x)
        return copysign(1.0, a), larger(a, 0.0) + log(-expm1(-abs(a)))

    return dict(zip(_WITH_OWN_LOG, (gamma, beta, cosh, sinh, exp_minus_1), strict=True))[name]


def _can_overflow(node: Node) -> bool:
    return _degree(node) > _HIGHEST_PLAIN_DEGREE


def _degree(node: Node) -> float:
    """Bound how fast `node` can grow or shrink, as a power of 1e30."""
    if isinstance(node, Number):
        return abs(math.log10(abs(node.value))) / 30 if node.value else 0
    if isinstance(node, Name):
        return 1
    if node.name in {"exp", *_WITH_OWN_LOG}:
        return math.inf
    degrees = [_degree(argument) for argument in node.arguments]
    if node.name == "^":
        exponent = node.arguments[1]
        return (
            degrees[0] * max(1, abs(exponent.value)) if isinstance(exponent, Number) else math.inf
        )
    return sum(degrees) if node.name in {"*", "/"} else max(degrees)
