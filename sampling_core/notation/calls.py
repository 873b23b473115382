"""The functions that a formula can name, under each language's name for them."""

import re
from difflib import get_close_matches

from sampling_core.foundations.errors import quote, suggest
from sampling_core.notation.conventions import DENSITIES
from sampling_core.notation.cumulative import Build, logistic
from sampling_core.notation.functions import FUNCTIONS, OPERATIONS
from sampling_core.notation.law_calls import board_name, density, is_density, is_scipy_law
from sampling_core.notation.refusals import DECIMALS
from sampling_core.notation.signatures import Signature
from sampling_core.notation.tree import Name, Node, Number, free_names, is_test, node, walk
from sampling_core.notation.values import (
    NO_MATRIX_ALGEBRA,
    Arguments,
    CallError,
    Frozen,
    Value,
    Vector,
)
from sampling_core.notation.vectors import VECTOR_FUNCTIONS, call_on_vectors, joined_by

_MODULES = re.compile(
    r"((np|numpy|jnp|jax|torch|math|Math|scipy|sp|special|stats|st|ss|sps|base|mvtnorm)(\.|::))+"
)
_OTHER_NAMES = {
    "log": "ln",
    "log2": "log_2",
    "log10": "log_10",
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "abs": "fabs absolute",
    "ceil": "ceiling",
    "sign": "sgn",
    "gamma": "Γ",
    "lgamma": "gammaln loggamma",
    "beta": "B",
    "choose": "nchoosek comb binom C",
    "ndtr": "Φ Phi",
    "min": "pmin minimum fmin",
    "max": "pmax maximum fmax",
    "where": "ifelse if_else",
    "^": "pow power",
    "and": "logical_and",
    "or": "logical_or",
}
_OPERATION_OF = {name: name for name in FUNCTIONS} | {
    other: name for name, others in _OTHER_NAMES.items() for other in others.split()
}


def as_test(given: Node) -> Node:
    if not is_test(given):
        raise CallError("an indicator or a condition needs a comparison", "Write one, as in x > 0.")
    return given


def _square(x: Node) -> Node:
    return node("^", x, 2)


def _log_mix(weight: Node, a: Node, b: Node) -> Node:
    first, second = (
        node("*", weight, node("exp", a)),
        node("*", node("-", 1, weight), node("exp", b)),
    )
    return node("log", node("+", first, second))


def _unclear_normal(*_: Node) -> Node:
    raise CallError("N could take a variance or a standard deviation", "Write dnorm(x, mean, sd).")


def _shorthands(names: str, parameters: str, build: Build) -> dict[str, Signature]:
    return dict.fromkeys(names.split(), Signature(parameters, build))


_SHORTHANDS = {
    **_shorthands("I indicator ind int as.integer", "condition", as_test),
    **_shorthands("float double as.numeric", "x", lambda x: x),
    **_shorthands("φ", "x", lambda x: node("normal", x, 0, 1)),
    **_shorthands("N Normal normal", "x mean=0 spread=1", _unclear_normal),
    **_shorthands("square", "x", _square),
    **_shorthands("sech", "x", lambda x: node("/", 1, node("cosh", x))),
    **_shorthands("sec", "x", lambda x: node("/", 1, node("cos", x))),
    **_shorthands("cot", "x", lambda x: node("/", 1, node("tan", x))),
    **_shorthands("expit sigmoid inv_logit", "x", logistic),
    **_shorthands("logit qlogis", "p", lambda p: node("log", node("/", p, node("-", 1, p)))),
    **_shorthands("isfinite is.finite", "x", lambda x: node("!=", node("abs", x), Name("inf"))),
    **_shorthands("isinf is.infinite", "x", lambda x: node("==", node("abs", x), Name("inf"))),
    **_shorthands("clip", "x low high", lambda x, a, b: node("min", node("max", x, a), b)),
    **_shorthands("inv", "x", lambda x: node("/", 1, x)),
    **_shorthands("hypot", "x y", lambda *both: node("sqrt", node("+", *map(_square, both)))),
    **_shorthands("log1m", "x", lambda x: node("log1p", node("neg", x))),
    **_shorthands("log1p_exp", "x", lambda x: node("log", node("+", 1, node("exp", x)))),
    **_shorthands("log_mix", "weight a b", _log_mix),
    **_shorthands("heaviside", "x at_zero=0.5", lambda x, _: node(">", x, 0)),
    **_shorthands("lbeta betaln", "a b", lambda a, b: node("log", node("beta", a, b))),
    **_shorthands("lchoose", "n k", lambda n, k: node("log", node("choose", n, k))),
    **_shorthands("lfactorial", "x", lambda x: node("log", node("factorial", x))),
}
FUNCTION_NAMES = (
    *_OPERATION_OF,
    *_SHORTHANDS,
    *DENSITIES,
    *filter(str.isidentifier, VECTOR_FUNCTIONS),
)
_NAMED = _OPERATION_OF, _SHORTHANDS, VECTOR_FUNCTIONS
_NOT_DENSITIES = {
    r"r(norm|unif|exp|gamma|beta|binom|pois|t|cauchy)|rand[ni]?|.*random\..*|.*\.rvs|sample": (
        "It draws random numbers. Give the density, such as dnorm(x, 0, 1)."
    ),
    r"(.*\.)?(plot|curve|hist|print|show|seq|linspace|arange|disp|cat|lines|seed)": (
        "Delete the lines that are no part of the density."
    ),
    r"(.*\.)?(solve|det|dot|crossprod|chol|transpose|inv|matmul)": NO_MATRIX_ALGEBRA,
    r"(.*\.)?(integrate|integral|quad|trapz)": "The density need not be normalised: leave it out.",
    r"[pq](norm|t|gamma|beta|exp|cauchy|chisq|unif|lnorm|weibull|binom|pois)|.*(cdf|\.sf|\.ppf)": (
        "Not every distribution function or quantile is read: write this one out."
    ),
    r"[sl]?apply|Vectorize|vectorize|map": "Give the function for one value of the variable.",
}
# These cannot be variables, so they need no brackets: ln x, sin² x.
ALWAYS_CALLED = (
    *(name for name in FUNCTIONS if name not in {"gamma", "beta", "choose", "factorial", "where"}),
    *("ln", "log_2", "log_10", "arcsin", "arccos", "arctan"),
)


def without_module(name: str) -> str:
    return name[match.end() :] if (match := _MODULES.match(name)) else name


def _known_as(name: str) -> str | None:
    """Return the name in the case that it is listed in. A single letter's case matters."""
    for each in (name, name.lower()) if len(name) > 1 else (name,):
        if any(each in names for names in _NAMED) or is_density(each):
            return each
    return None


def is_function(name: str) -> bool:
    return _known_as(name) is not None


def call(typed: str, arguments: Arguments) -> Value:
    """Return the value of a call, or raise `CallError`."""
    name = _known_as(typed)
    if name is None and is_scipy_law(law := typed.removeprefix("stats.")):
        return Frozen(law, arguments)
    if name is None:
        raise CallError(f"there is no function called {quote(typed)}", _instead_of(typed))
    if is_density(name):
        return density(name, arguments)
    if name in VECTOR_FUNCTIONS:
        return call_on_vectors(name, arguments)
    if name in _SHORTHANDS:
        return _SHORTHANDS[name].bind(typed, arguments)
    if name == "log" and len(arguments) == 2:
        return Signature("x base", _logarithm_to_base).bind(typed, arguments)
    if name in {"min", "max"} and len(arguments) == 1 and isinstance(arguments[0], Vector):
        return joined_by(name, arguments[0])
    operation = _OPERATION_OF[name]
    parameters = ("x", "a b", "test yes no")[OPERATIONS[operation].arity - 1]
    return Signature(parameters, lambda *given: node(operation, *given)).bind(typed, arguments)


def _instead_of(typed: str) -> str:
    for names, fix in _NOT_DENSITIES.items():
        if re.fullmatch(names, typed):
            return fix
    if law := board_name(typed) or board_name(typed.removeprefix("d")):
        return f"For that law, write x ~ {law}(…)."
    guess = suggest(typed, ALWAYS_CALLED if len(typed) < 5 else ())
    guess = guess or suggest(typed, get_close_matches(typed, FUNCTION_NAMES, cutoff=0.78))
    return guess.lstrip() or "Write it out with exp, log, sqrt, abs, gamma and the like."


def _logarithm_to_base(x: Node, base: Node) -> Node:
    *_, last = walk(x)
    if last == Number(0) or free_names(base):  # as in log(x + 0,5) and log(1,5 x)
        raise CallError("the comma in log is unclear", DECIMALS)
    return node("/", node("log", x), node("log", base))
