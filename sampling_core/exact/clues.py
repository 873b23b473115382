"""Parts of a formula that point to features which its value hides.

A narrow spike on top of a broad density leaves no trace in the sum a little way off, and neither
does a thin window cut by a comparison. The part of the formula that makes it still has a slope
that leads there. A clue is such a part, arranged to have a peak of about 0 at the feature.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sampling_core.arrays import Array
from sampling_core.notation import compiler
from sampling_core.notation.terms import Term, apply, in_order

_MOST_CLUES = 12
_SHARPNESS = 1e8  # a root is followed until the part is within the inverse of this of 0
_OF_DIFFERENCE = {"<", "<=", ">", ">=", "min", "max"}
_OF_ARGUMENT = {"log", "log1p", "sqrt", "^", "sign", "tanh", "atan", "erf", "erfc", "log_ndtr"}


class Clued(NamedTuple):
    """A log density with its clues."""

    evaluate: Callable[..., list[Array]]
    """Takes an array for each variable. Returns log p, which is never NaN, and then each clue."""
    operations: int
    """What one evaluation costs."""


def with_clues(log_p: Term, symbols: Sequence[str]) -> Clued:
    terms = [log_p, *_clues(log_p)]
    function = compiler.on_arrays(terms, symbols)

    def evaluate(*axes: Array) -> list[Array]:
        shape = np.broadcast(*axes).shape
        with np.errstate(all="ignore"):
            values = [np.broadcast_to(each, shape) for each in function(*axes)]
        return [np.where(each < np.inf, each, -np.inf) for each in values]

    return Clued(evaluate, 1 + sum(bool(each.arguments) for each in in_order(terms)))


def _clues(log_p: Term) -> list[Term]:
    terms = in_order([log_p])
    featureless, in_sight = _featureless(terms), _summands(log_p)
    clues = []
    for term in terms:
        parts = term.arguments
        if all(each in featureless for each in parts) and not _compares_variables(term):
            continue
        if term.name == "exp":
            clues.append(parts[0])
        elif term.name in _OF_DIFFERENCE:
            clues.append(_near_zero(parts[0] - parts[1]))
        elif term.name == "/" and parts[1] not in featureless:
            clues.append(_near_zero(parts[1]))
        elif term.name in _OF_ARGUMENT:
            if _sums_exponentials(parts[0]) or (term in in_sight and _never_undefined(term)):
                continue
            clues.append(_near_zero(parts[0] + float(term.name == "log1p")))
    if len(clues) > _MOST_CLUES:  # a posterior repeats its clues for each observation
        return [clues[round(at)] for at in np.linspace(0, len(clues) - 1, _MOST_CLUES)]
    return clues


def _near_zero(term: Term) -> Term:
    return apply("abs", term) * -_SHARPNESS


def _compares_variables(term: Term) -> bool:
    return term.name in _OF_DIFFERENCE and all(each.name != "constant" for each in term.arguments)


def _featureless(terms: Sequence[Term]) -> set[Term]:
    """Return the terms that are linear in one variable, or products of such terms.

    Their roots are landmarks, which are searched already.
    """
    linear_in: dict[Term, set[str]] = {}
    found = set()
    for term in terms:
        parts = term.arguments
        scales = term.name in {"*", "/"} and parts[1].name == "constant"
        scales |= term.name == "*" and parts[0].name == "constant"
        if not parts:
            linear_in[term] = {term.symbol} - {""}
        elif (scales or term.name in {"+", "-", "neg"}) and all(p in linear_in for p in parts):
            symbols = set().union(*(linear_in[each] for each in parts))
            if len(symbols) == 1:
                linear_in[term] = symbols
        is_product = term.name in {"*", "/", "^", "neg", "sqrt", "exp", "abs"}
        if term in linear_in or (is_product and all(each in found for each in parts)):
            found.add(term)
    return found


def _summands(log_p: Term) -> set[Term]:
    """Return the terms that are added up to make log p, and so show in it."""
    found, waiting = set(), [log_p]
    while waiting:
        term = waiting.pop()
        if term not in found and term.name in {"+", "-", "neg", "*", "where", "if_positive"}:
            waiting += term.arguments
        found.add(term)
    return found


def _never_undefined(term: Term) -> bool:
    """Say whether `term` is the log or the root of a sum of squares and exponentials."""

    def positive(part: Term) -> bool:
        if part.name == "*" and part.arguments[0] is part.arguments[1]:
            return True
        if part.name in {"+", "*", "/"}:
            return all(map(positive, part.arguments))
        return part.name in {"exp", "abs"} or (part.name == "constant" and part.value >= 0)

    return term.name in {"log", "log1p", "sqrt"} and positive(term.arguments[0])


def _sums_exponentials(term: Term) -> bool:
    """Each exponential has a clue of its own, so their sum needs none."""
    return term.name == "+" and all(each.name == "exp" for each in term.arguments)
