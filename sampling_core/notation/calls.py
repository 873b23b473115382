"""The functions that a formula can name, under each language's name for them."""

import re

from sampling_core.errors import SamplingError, quote, suggest
from sampling_core.notation.conventions import (
    DENSITIES,
    Arguments,
    Build,
    CallError,
    Signature,
    density,
    is_density,
)
from sampling_core.notation.functions import FUNCTIONS, OPERATIONS
from sampling_core.notation.tree import Node, Number, free_names, is_test, node, walk

_MODULES = re.compile(
    r"((np|numpy|jnp|torch|math|Math|scipy|sp|special|stats|st|ss|sps|base)(\.|::))+"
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
    "choose": "nchoosek comb binom",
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
        raise SamplingError(
            "An indicator or a condition needs a comparison, such as x > 0. "
            "Write decimals with a point, as in 0.5."
        )
    return given


def _logistic(x: Node) -> Node:
    return node("/", 1, node("+", 1, node("exp", node("neg", x))))


def _unclear_normal(*_: Node) -> Node:
    raise CallError("N could take a variance or a standard deviation", "Write dnorm(x, mean, sd).")


def _shorthands(names: str, parameters: str, build: Build) -> dict[str, Signature]:
    return dict.fromkeys(names.split(), Signature(parameters, build))


_SHORTHANDS = {
    **_shorthands("I indicator ind int as.integer", "condition", as_test),
    **_shorthands("float double as.numeric", "x", lambda x: x),
    **_shorthands("φ", "x", lambda x: node("normal", x, 0, 1)),
    **_shorthands("N Normal normal", "x mean=0 spread=1", _unclear_normal),
    **_shorthands("square", "x", lambda x: node("^", x, 2)),
    **_shorthands("sech", "x", lambda x: node("/", 1, node("cosh", x))),
    **_shorthands("sec", "x", lambda x: node("/", 1, node("cos", x))),
    **_shorthands("cot", "x", lambda x: node("/", 1, node("tan", x))),
    **_shorthands("expit plogis sigmoid", "x", _logistic),
    **_shorthands("heaviside", "x at_zero=0.5", lambda x, _: node(">", x, 0)),
    **_shorthands("lbeta betaln", "a b", lambda a, b: node("log", node("beta", a, b))),
    **_shorthands("lchoose", "n k", lambda n, k: node("log", node("choose", n, k))),
    **_shorthands("lfactorial", "x", lambda x: node("log", node("factorial", x))),
}
FUNCTION_NAMES = (*_OPERATION_OF, *_SHORTHANDS, *DENSITIES)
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
        if each in _OPERATION_OF or each in _SHORTHANDS or is_density(each):
            return each
    return None


def is_function(name: str) -> bool:
    return _known_as(name) is not None


def call(typed: str, arguments: Arguments) -> Node:
    """Return the tree of a call, or raise `CallError`."""
    name = _known_as(typed)
    if name is None:
        guess = suggest(typed, FUNCTION_NAMES).lstrip()
        raise CallError(
            f"there is no function called {quote(typed)}",
            guess or "There are exp, log, sqrt, abs, sin, gamma, and densities such as dnorm.",
        )
    if is_density(name):
        return density(name, arguments)
    if name in _SHORTHANDS:
        return _SHORTHANDS[name].bind(typed, arguments)
    operation = _OPERATION_OF[name]
    parameters = ("x", "a b", "test yes no")[OPERATIONS[operation].arity - 1]
    return Signature(parameters, lambda *given: node(operation, *given)).bind(typed, arguments)


def logarithm_to_base(arguments: Arguments) -> Node:
    def build(x: Node, base: Node) -> Node:
        *_, (last, _) = walk(x)
        if last == Number(0) or free_names(base):  # as in log(x + 0,5) and log(1,5 x)
            raise CallError(
                "the comma in log is unclear", "Write decimals with a point, as in 0.5."
            )
        return node("/", node("log", x), node("log", base))

    return Signature("x base", build).bind("log", arguments)
