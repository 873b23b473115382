"""Derivatives of terms, by the chain rule. They are taken in log space, like the density."""

import math
from collections.abc import Callable

from sampling_core.notation.laws import LAWS
from sampling_core.notation.terms import Term, apply, constant, in_order
from sampling_core.notation.tree import TESTS

Partials = tuple[Term | float, ...]


def _bell(a: Term) -> Term:
    return apply("exp", -(a * a)) * (2 / math.sqrt(math.pi))


def _density(law: str, x: Term, *parameters: Term) -> Term:
    return apply("exp", LAWS[law].log_at(x, *parameters))


def _of_log_beta(a: Term, b: Term) -> tuple[Term, Term]:
    both = apply("digamma", a + b)
    return apply("digamma", a) - both, apply("digamma", b) - both


# Each entry takes an operation's result and its arguments, and returns the derivative by each
# argument.
_PARTIALS: dict[str, Callable[..., Partials]] = {
    "+": lambda _, a, b: (1, 1),
    "-": lambda _, a, b: (1, -1),
    "*": lambda _, a, b: (b, a),
    "/": lambda result, a, b: (1 / b, -result / b),
    "^": lambda result, a, b: (
        apply("times", b, apply("^", a, b - 1)),
        apply("times", result, apply("log", a)),
    ),
    "neg": lambda _, a: (-1,),
    "exp": lambda result, a: (result,),
    "expm1": lambda _, a: (apply("exp", a),),
    "log": lambda _, a: (1 / a,),
    "log1p": lambda _, a: (1 / (a + 1),),
    "log2": lambda _, a: (1 / math.log(2) / a,),
    "log10": lambda _, a: (1 / math.log(10) / a,),
    "sqrt": lambda result, a: (0.5 / result,),
    "abs": lambda _, a: (apply("sign", a),),
    "sin": lambda _, a: (apply("cos", a),),
    "cos": lambda _, a: (-apply("sin", a),),
    "tan": lambda result, a: (result * result + 1,),
    "asin": lambda _, a: (1 / apply("sqrt", 1 - a * a),),
    "acos": lambda _, a: (-1 / apply("sqrt", 1 - a * a),),
    "atan": lambda _, a: (1 / (a * a + 1),),
    "sinh": lambda _, a: (apply("cosh", a),),
    "cosh": lambda _, a: (apply("sinh", a),),
    "tanh": lambda result, a: (1 - result * result,),
    "erf": lambda _, a: (_bell(a),),
    "erfc": lambda _, a: (-_bell(a),),
    "gamma": lambda result, a: (result * apply("digamma", a),),
    "lgamma": lambda _, a: (apply("digamma", a),),
    "beta": lambda result, a, b: tuple(result * each for each in _of_log_beta(a, b)),
    "log_beta": lambda _, a, b: _of_log_beta(a, b),
    "log_ndtr": lambda result, a: (apply("exp", a * a / -2 - result) / math.sqrt(2 * math.pi),),
    # The shapes of these are always constants.
    "student_cdf": lambda _, x, df: (_density("student", x, df), 0),
    "gamma_cdf": lambda _, x, a: (_density("gamma_rate", x, a, constant(1)), 0),
    "gamma_tail": lambda _, x, a: (-_density("gamma_rate", x, a, constant(1)), 0),
    "beta_cdf": lambda _, x, a, b: (_density("beta_law", x, a, b), 0, 0),
    "where": lambda _, test, a, b: (0, apply("!=", test, 0), apply("not", test)),
    "min": lambda _, a, b: (apply("<=", a, b), apply(">", a, b)),
    "max": lambda _, a, b: (apply(">=", a, b), apply("<", a, b)),
    "times_log": lambda _, a, b: (b, a),
    "times": lambda _, a, b: (b, a),
    "if_positive": lambda _, size, sign: (1, 0),
}
# These have slope zero wherever they are smooth. "shift" is here because a sum in log space does
# not depend on the shift that it uses.
_FLAT = {"floor", "ceil", "sign", "copysign", "gamma_sign", "shift", *TESTS}


def derivative(result: Term, symbol: str) -> Term:
    """Return the derivative of `result` by the variable `symbol`."""
    slopes: dict[Term, Term] = {}  # a term that is missing has slope zero
    for term in in_order([result]):
        if term.symbol == symbol:
            slopes[term] = constant(1)
        elif term.name not in _FLAT and any(each in slopes for each in term.arguments):
            partials = _PARTIALS[term.name](term, *term.arguments)
            parts = [
                apply("times", partial, slopes[argument])
                for partial, argument in zip(partials, term.arguments, strict=True)
                if argument in slopes and partial != 0
            ]
            slopes[term] = sum(parts, constant(0))
    return slopes.get(result, constant(0))
