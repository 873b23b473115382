"""Parts of a formula that point to features which its value hides.

A narrow spike on top of a broad density leaves no trace in the sum a little way off, and neither
does a thin window cut by a comparison. The part of the formula that makes it still has a slope
that leads there. A clue is such a part, arranged to have a peak at the feature.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sampling_core.arrays import Array
from sampling_core.notation import compiler
from sampling_core.notation.terms import Term, apply, in_order

_OPERATIONS_PER_CLUE = 10  # what following one costs, for each place
_SHARPNESS = 1e8  # a root is followed until the part is within the inverse of this of 0
_OF_DIFFERENCE = {"<", "<=", ">", ">=", "==", "min", "max"}
_OF_ARGUMENT = {"log", "log1p", "sqrt", "^", "sign", "tanh", "atan", "erf", "erfc", "log_ndtr"}


class Clued(NamedTuple):
    """A log density with its clues."""

    evaluate: Callable[..., Array]
    """Takes an array for each variable. Returns log p and then each clue, stacked; never NaN."""
    operations: int
    """What one evaluation costs."""


def with_clues(log_p: Term, symbols: Sequence[str], most: int) -> Clued:
    clues = _clues(log_p)
    if len(clues) > most:  # a posterior repeats its clues for each observation
        clues = [clues[round(at)] for at in np.linspace(0, len(clues) - 1, most)]
    terms = [log_p, *clues]
    function = compiler.on_arrays(terms, symbols)

    def evaluate(*axes: Array) -> Array:
        values = np.empty((len(terms), *np.broadcast(*axes).shape))
        with np.errstate(all="ignore"):
            for row, each in enumerate(function(*axes)):
                values[row] = each
        values[~(values < np.inf)] = -np.inf
        return values

    operations = sum(bool(each.arguments) for each in in_order(terms))
    return Clued(evaluate, operations + _OPERATIONS_PER_CLUE * len(clues))


def _clues(log_p: Term) -> list[Term]:
    terms = in_order([log_p])
    linear, products = _linear_and_products(terms)
    in_sight, clues = _summands(log_p), []
    for term in terms:
        if not term.arguments:
            continue
        first, last = term.arguments[0], term.arguments[-1]
        if term.name == "exp" and first not in linear:
            clues += _component(first)
        elif term.name in _OF_DIFFERENCE:
            difference = last if first.equals(0) else first - last
            is_landmark = first in linear and last in linear and len(linear[first] | linear[last]) < 2
            if not (is_landmark or difference in products):
                clues.append(_near_zero(difference))
        elif term.name == "/" and last not in products:
            clues.append(_near_zero(last))
        elif term.name in _OF_ARGUMENT and first not in products:
            # A sign's size is dealt with apart from it, and each exponential has its own clue.
            covered = first.name == "copysign" or _sums_exponentials(first)
            if not (covered or (term in in_sight and _never_undefined(term))):
                clues.append(_near_zero(first + float(term.name == "log1p")))
    return clues


def _component(exponent: Term) -> list[Term]:
    """Return the log of one part of a sum, without the shift that keeps the sum from overflowing.

    A part that is itself a sum gives nothing, since its own parts are clues.
    """
    if exponent.name == "-" and exponent.arguments[1].name == "shift":
        exponent = exponent.arguments[0]
    is_sum = exponent.name == "+" and exponent.arguments[0].name == "shift"
    return [] if is_sum or exponent.name == "constant" else [exponent]


def _near_zero(term: Term) -> Term:
    return apply("abs", term) * -_SHARPNESS


def _linear_and_products(terms: Sequence[Term]) -> tuple[dict[Term, set[str]], set[Term]]:
    """Return the terms that are linear in one variable, each with it, and the products of those.

    Their roots are landmarks, which are searched already.
    """
    linear: dict[Term, set[str]] = {}
    products = set()
    for term in terms:
        parts = term.arguments
        scales = term.name in {"*", "/"} and parts[1].name == "constant"
        scales |= term.name == "*" and parts[0].name == "constant"
        if not parts:
            linear[term] = {term.symbol} - {""}
        elif (scales or term.name in {"+", "-", "neg"}) and all(each in linear for each in parts):
            symbols = set().union(*(linear[each] for each in parts))
            if len(symbols) == 1:
                linear[term] = symbols
        is_product = term.name in {"*", "/", "^", "neg", "sqrt", "exp", "abs"}
        if term in linear or (is_product and all(each in products for each in parts)):
            products.add(term)
    return linear, products


def _summands(log_p: Term) -> set[Term]:
    """Return the terms that are added up to make log p, and so show in it."""
    found, waiting = set(), [log_p]
    while waiting:
        term = waiting.pop()
        if term not in found and term.name in {"+", "-", "neg", "*", "/", "where", "if_positive"}:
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
