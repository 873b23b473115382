"""Tell a log density from a density: by its name, and by what it is made of."""

import re

from sampling_core.notation.greek import NAMES
from sampling_core.notation.laws import LAWS
from sampling_core.notation.tree import (
    ELSEWHERE,
    MINUS_INFINITY,
    Apply,
    Node,
    Number,
    branches,
    factors,
    free_names,
    summands,
    walk,
)

_OF_A_LOG = r"(p|f|g|h|q|l|pi|pdf|pmf|joint|target|(post|lik|dens|prob|prior|kern)\w*)"
_CLEARLY_LOG = re.compile(rf"(\w+_)?(log|ln)_?{_OF_A_LOG}(_\w+|\d*)", re.IGNORECASE)
_MAYBE_LOG = re.compile(
    r"(\w+_)?(log|ln)([_A-Z]\w*)?|\w+_(log|lpdf|ll|lp)|l|LL|LP|ell|"
    r"l_?([lpfg]|pi|(post|lik|dens|prior|prob|pdf|target|joint)\w*)"
)
_NEGATED = re.compile(r"nll|nlp|(neg(ative)?|minus|n)_?(ll|(log|ln)_?\w*)", re.IGNORECASE)


def _spelled(name: str) -> str:
    return NAMES.get(name, name).replace(".", "_")


def is_negated_log_name(name: str) -> bool:
    return bool(_NEGATED.fullmatch(_spelled(name)))


def is_log_name(name: str) -> bool:
    return bool(_CLEARLY_LOG.fullmatch(_spelled(name)))


def hints_at_log(name: str) -> bool:
    """Say whether a name may mean a log density.

    ll may also be a plain likelihood, and log_normal a log-normal density.
    """
    return bool(_MAYBE_LOG.fullmatch(_spelled(name))) or is_log_name(name)


def _operation(tree: Node) -> str:
    return tree.name if isinstance(tree, Apply) else ""


def _values(tree: Node) -> list[Node]:
    return [each for each in branches(tree) if each not in (ELSEWHERE, MINUS_INFINITY, Number(0))]


def is_law(tree: Node) -> bool:
    """Say whether it is a named density, a multiple of one, or a mixture of them."""
    terms = [term for value in _values(tree) for term in summands(value)]
    return bool(terms) and all(sign > 0 and _has_law_factor(term) for sign, term in terms)


def _has_law_factor(tree: Node) -> bool:
    def is_one(part: Node) -> bool:
        if isinstance(part, Apply) and part.name == "exp":
            return log_law_signs(part.arguments[0]) == {1}
        return _operation(part) in LAWS or (_operation(part) in {"+", "where"} and is_law(part))

    return any(power > 0 and free_names(part) and is_one(part) for power, part in factors(tree))


def log_law_signs(tree: Node) -> set[int]:
    """Return the signs with which logs of named densities are added up in it."""
    signs = set()
    for sign, term in (each for value in _values(tree) for each in summands(value)):
        varying = [(power, part) for power, part in factors(term) if free_names(part)]
        weights = [part for _, part in factors(term) if not free_names(part)]
        if len(varying) != 1 or varying[0][0] < 0 or not isinstance(part := varying[0][1], Apply):
            continue
        sign *= (-1) ** sum(_operation(each) == "neg" for each in weights)
        if part.name == "log" and is_law(part.arguments[0]):
            signs.add(sign)
        elif part.name in {"+", "-", "neg", "where"}:
            signs |= {sign * each for each in log_law_signs(part)}
    return signs


def is_made_as_log(tree: Node) -> bool:
    """Say whether only a log density is written like this."""
    has_minus_infinity = MINUS_INFINITY in branches(tree) and not is_made_as_density(tree)
    return has_minus_infinity or 1 in log_law_signs(tree)


def is_made_as_density(tree: Node) -> bool:
    """Say whether it is a named density, or has an exponential as a factor."""
    parts = (part for value in _values(tree) for _, part in factors(value))
    return is_law(tree) or any(_operation(part) == "exp" for part in parts)


def could_be_log(tree: Node) -> bool:
    """Say whether it could be a log density: a sum, or a product with a minus sign or a log."""
    values = _values(tree)
    is_sum = any(_operation(value) in {"+", "-", "neg"} for value in values)
    has_sign = any(_operation(part) == "neg" for each in values for _, part in factors(each))
    return (is_sum or has_sign or any(map(_has_log_factor, values))) and not is_made_as_density(
        tree
    )


def _has_log_factor(tree: Node) -> bool:
    parts = (part for power, part in factors(tree) if power > 0 and free_names(part))
    return any(_operation(part) in {"log", "log1p", "lgamma"} for part in parts)


def is_minus_a_log(tree: Node) -> bool:
    """Say whether it is like -log(x): a density on (0, 1), but more often the log of 1/x."""
    parts = [part for _, part in factors(tree)]
    signed = [each.arguments[0] for each in parts if isinstance(each, Apply) and each.name == "neg"]
    return bool(signed) and any(map(_has_log_factor, [tree, *signed]))


def looks_like_log(tree: Node) -> bool:
    """Say whether it is a sum such as 3 log(x) - 2x, in which a log is one of several terms."""
    for value in _values(tree):
        terms = [term for _, term in summands(value) if free_names(term)]
        if len(terms) > 1 and any(map(_has_log_factor, terms)):
            return True
    return False


def has_log_law(tree: Node) -> bool:
    return any(
        isinstance(each, Apply) and each.name == "log" and is_law(each.arguments[0])
        for value in _values(tree)
        for _, term in summands(value)
        for _, each in factors(term)
    )


def with_elsewhere(tree: Node, *, is_log: bool) -> Node:
    """Give a formula its value where none of its conditions holds: 0, or in a log -inf."""
    if tree == ELSEWHERE:
        return MINUS_INFINITY if is_log else Number(0)
    if not isinstance(tree, Apply) or ELSEWHERE not in walk(tree):
        return tree
    is_log = tree.name == "exp" or (is_log and tree.name in {"+", "-", "*", "/", "neg", "where"})
    return Apply(tree.name, tuple(with_elsewhere(each, is_log=is_log) for each in tree.arguments))
