"""The whitelist: everything a formula can do, once for floats and once for arrays."""

import math
import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import special


class Function(NamedTuple):
    on_floats: Callable[..., Any]
    """Fast, and free to raise where `on_arrays` would give an infinity or NaN."""
    on_arrays: Callable[..., Any]
    latex: str = ""
    """A command such as `\\sin`; empty where the function has a layout of its own."""
    arity: int = 1


OPERATORS = {
    "+": Function(operator.add, np.add, arity=2),
    "-": Function(operator.sub, np.subtract, arity=2),
    "*": Function(operator.mul, np.multiply, arity=2),
    "/": Function(operator.truediv, np.divide, arity=2),
    "^": Function(math.pow, np.power, arity=2),
    "neg": Function(operator.neg, np.negative),
    "<": Function(lambda a, b: float(a < b), lambda a, b: np.heaviside(b - a, 0), "<", 2),
    "<=": Function(lambda a, b: float(a <= b), lambda a, b: np.heaviside(b - a, 1), r"\le", 2),
    ">": Function(lambda a, b: float(a > b), lambda a, b: np.heaviside(a - b, 0), ">", 2),
    ">=": Function(lambda a, b: float(a >= b), lambda a, b: np.heaviside(a - b, 1), r"\ge", 2),
    "==": Function(lambda a, b: float(a == b), lambda a, b: 1.0 * (a == b), "=", 2),
    "!=": Function(lambda a, b: float(a != b), lambda a, b: 1.0 * (a != b), r"\ne", 2),
    "and": Function(
        lambda a, b: float(a != 0 != b), lambda a, b: 1.0 * np.logical_and(a, b), "", 2
    ),
    "or": Function(lambda a, b: float(bool(a or b)), lambda a, b: 1.0 * np.logical_or(a, b), "", 2),
    "not": Function(lambda a: float(not a), lambda a: 1.0 * np.logical_not(a)),
}

FUNCTIONS = {
    "exp": Function(math.exp, np.exp, r"\exp"),
    "expm1": Function(math.expm1, np.expm1, r"\operatorname{expm1}"),
    "log": Function(math.log, np.log, r"\ln"),
    "log1p": Function(math.log1p, np.log1p, r"\operatorname{log1p}"),
    "log2": Function(math.log2, np.log2, r"\log_{2}"),
    "log10": Function(math.log10, np.log10, r"\log_{10}"),
    "sqrt": Function(math.sqrt, np.sqrt),
    "abs": Function(abs, np.abs),
    "floor": Function(lambda x: float(math.floor(x)), np.floor),
    "ceil": Function(lambda x: float(math.ceil(x)), np.ceil),
    "sign": Function(lambda x: x and x / abs(x), np.sign, r"\operatorname{sign}"),
    "sin": Function(math.sin, np.sin, r"\sin"),
    "cos": Function(math.cos, np.cos, r"\cos"),
    "tan": Function(math.tan, np.tan, r"\tan"),
    "asin": Function(math.asin, np.arcsin, r"\arcsin"),
    "acos": Function(math.acos, np.arccos, r"\arccos"),
    "atan": Function(math.atan, np.arctan, r"\arctan"),
    "sinh": Function(math.sinh, np.sinh, r"\sinh"),
    "cosh": Function(math.cosh, np.cosh, r"\cosh"),
    "tanh": Function(math.tanh, np.tanh, r"\tanh"),
    "erf": Function(math.erf, special.erf, r"\operatorname{erf}"),
    "erfc": Function(math.erfc, special.erfc, r"\operatorname{erfc}"),
    "gamma": Function(math.gamma, special.gamma, r"\Gamma"),
    "lgamma": Function(math.lgamma, special.gammaln, r"\ln\Gamma"),
    "beta": Function(lambda a, b: float(special.beta(a, b)), special.beta, r"\mathrm{B}", 2),
    "min": Function(min, np.minimum, r"\min", 2),
    "max": Function(max, np.maximum, r"\max", 2),
    "factorial": Function(special.factorial, special.factorial),
    "choose": Function(special.binom, special.binom, arity=2),
    "ndtr": Function(special.ndtr, special.ndtr, r"\Phi"),
    "where": Function(
        lambda test, a, b: test if math.isnan(test) else a if test else b,
        lambda test, a, b: np.where(np.isnan(test), np.nan, np.where(test, a, b)),
        arity=3,
    ),
}


def _both(function: Callable[..., Any], latex: str, arity: int) -> Function:
    return Function(lambda *given: float(function(*given)), function, latex, arity)


# The other operations that log space, derivatives and distribution functions need. A formula cannot
# name these.
_INTERNAL = {
    "copysign": Function(math.copysign, np.copysign, arity=2),
    "digamma": Function(lambda x: float(special.digamma(x)), special.digamma),
    "gamma_sign": Function(
        lambda x: 1.0 if x > 0 else float(special.gammasgn(x)),
        lambda x: np.where(x > 0, 1.0, np.nan_to_num(special.gammasgn(x), nan=1.0)),
    ),
    "log_ndtr": Function(lambda x: float(special.log_ndtr(x)), special.log_ndtr),
    "log_beta": Function(lambda a, b: float(special.betaln(a, b)), special.betaln, arity=2),
    "student_cdf": _both(lambda x, df: special.stdtr(df, x), r"F_t", 2),
    "gamma_cdf": _both(lambda x, a: special.gammainc(a, np.maximum(x, 0)), r"F_\Gamma", 2),
    "gamma_tail": _both(lambda x, a: special.gammaincc(a, np.maximum(x, 0)), r"\bar F_\Gamma", 2),
    "beta_cdf": _both(lambda x, a, b: special.betainc(a, b, np.clip(x, 0, 1)), r"F_\mathrm{B}", 3),
    # The log of a quantity with this size and sign.
    "if_positive": Function(
        lambda size, sign: size + math.log(sign),
        lambda size, sign: np.where((sign > 0) | (size == -np.inf) & (sign < 0), size, np.nan),
        arity=2,
    ),
    # What to subtract from two logs before adding their exponentials. On arrays it is finite even
    # if both logs are -inf.
    "shift": Function(
        lambda a, b: a if a > b else b, lambda a, b: np.maximum(np.maximum(a, b), -1e308), arity=2
    ),
    # exponent × log, taking 0 × ∞ as 0 because 0^0 is 1.
    "times_log": Function(operator.mul, lambda a, b: np.where(a == 0, 0.0, a * b), arity=2),
    # The chain rule's product, in which 0 × ∞ is 0: a part that is flat or switched off adds
    # nothing to the derivative.
    "times": Function(
        operator.mul, lambda a, b: np.where((a == 0) | (b == 0), 0.0, a * b), arity=2
    ),
}

OPERATIONS = OPERATORS | FUNCTIONS | _INTERNAL
