"""Find the parts of a formula that lead to narrow features, which its values alone would hide.

A narrow spike on top of a broad density leaves no trace in the sum a short distance away, and
neither does a thin window cut by a comparison. But the part of the formula that makes the feature,
such as the spike's exponent, still has a slope that leads there. A clue is such a part, arranged to
have a peak at the feature. The quadrature searches for the peaks of the clues as well as those of
the density.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.notation import compiler
from sampling_core.notation.terms import Term, apply, constant, in_order

_SHARPNESS = 1e8  # the search follows a part of the formula until it is within 1e-8 of 0
_SAFE_EXPONENT = 20.0
_MOST_SHOWN = 4
_MOST_PAIRED = 6
_COMPARISONS = {"<", "<=", ">", ">=", "==", "min", "max"}
_SINGULAR_AT_ZERO = {"log", "log1p", "sqrt", "^"}
_STEPS = {"tanh", "atan", "erf", "erfc", "ndtr", "log_ndtr"}
_GAMMAS = {"lgamma", "log_beta"}
# What things cost, where an addition costs 1.
_COST_OF_A_CLUE, _COST_OF_A_GAMMA = 10, 20


class Clued(NamedTuple):
    """A log density, with what its formula tells about where to look."""

    evaluate: Callable[..., Array]
    """Takes an array for each variable. Returns log p, never NaN, stacked on top of the clues."""
    operations: int
    """What one evaluation costs."""
    log_scale: float
    """The largest |log| of its constants. The density may change shape on scales that extreme."""
    has_gammas: bool
    """Whether it has log gammas, whose differences are lost to rounding far out."""


def with_clues(log_p: Term, symbols: Sequence[str], most: int) -> Clued:
    terms = in_order([log_p := _shared(log_p)])
    clues = list(_clues(log_p, terms))
    if len(clues) > most:  # a posterior repeats its clues for each observation
        clues = [clues[round(at)] for at in np.linspace(0, len(clues) - 1, most)]
    function = compiler.on_arrays([log_p, *clues], symbols)

    def evaluate(*axes: Array) -> Array:
        values = np.empty((1 + len(clues), *np.broadcast(*axes).shape))
        with np.errstate(all="ignore"):
            for row, each in enumerate(function(*axes)):
                values[row] = each
        values[0] = np.where(values[0] < np.inf, values[0], -np.inf)
        return values

    gammas = sum(each.name in _GAMMAS for each in terms)
    operations = sum(bool(each.arguments) for each in terms)
    operations += _COST_OF_A_CLUE * len(clues) + _COST_OF_A_GAMMA * gammas
    logs = [abs(math.log(abs(each.value))) for each in terms if 0 < abs(each.value) < math.inf]
    return Clued(evaluate, operations, max(logs, default=0.0), gammas > 0)


def _shared(result: Term) -> Term:
    """Rebuild a term so that its equal parts are one object."""
    distinct: dict[object, Term] = {}
    rebuilt: dict[Term, Term] = {}
    for term in in_order([result]):
        parts = tuple(rebuilt[each] for each in term.arguments)
        key = term.name, parts, term.value.hex(), term.symbol
        rebuilt[term] = distinct.setdefault(key, Term(term.name, parts, term.value, term.symbol))
    return rebuilt[result]


def _clues(log_p: Term, terms: Sequence[Term]) -> Iterator[Term]:
    linear, products = _linear_and_products(terms)
    in_sight, never_negative = _summands(log_p), _never_negative(terms)
    gaps, shown = [], []
    for term in terms:
        if not term.arguments:
            continue
        first, last = term.arguments[0], term.arguments[-1]
        if term.name == "exp" and first not in linear:
            yield from _of_exponential(first)
        elif term.name in _COMPARISONS or term.name == "sign":
            last = constant(0) if term.name == "sign" else last
            gap = last if first.equals(0) else first - last
            sides = [linear.get(each) for each in (first, last)]
            is_landmark = None not in sides and len(set().union(*filter(None, sides))) < 2
            if is_landmark or gap in products or gap in never_negative:
                continue
            if term.name == "==":
                yield _until_negative(apply("abs", gap))
            else:
                gaps.append(gap)
                yield from (_until_negative(gap), _until_negative(-gap))
        elif term.name in _STEPS and first not in linear:
            yield -apply("abs", first)
        elif term.name == "/" or term.name in _SINGULAR_AT_ZERO:
            part = last if term.name == "/" else first
            if part in products or _has_its_own_clues(part):
                continue
            pole = _until_negative(apply("abs", part + float(term.name == "log1p")))
            if term.name == "/" or term not in in_sight:
                yield pole
            elif term.name in {"log", "log1p"}:
                shown.append(pole)
            # It may be defined only on a small region.
            if term.name != "/" and part not in never_negative:
                yield _until_negative(-part)
    # A peak that falls off as a power is visible in log p itself, unless it sits on a steep slope.
    # So its clue is followed only if there are few: a posterior has one for each observation.
    if len(shown) <= _MOST_SHOWN:
        yield from shown
    if 1 < len(gaps) <= _MOST_PAIRED:
        yield _until_negative(_second_smallest([apply("abs", each) for each in gaps]))


def _until_negative(term: Term) -> Term:
    """Return a clue that rises to 0 as `term` falls to 0, and is level from there on."""
    return apply("max", term, 0) * -_SHARPNESS


def _second_smallest(sizes: Sequence[Term]) -> Term:
    """Return the second smallest, which is near 0 where two comparisons are both about to flip.

    That happens at a thin window, whose two sides are close together.
    """
    least = second = constant(math.inf)
    for size in sizes:
        least, second = apply("min", least, size), apply("min", second, apply("max", least, size))
    return second


def _of_exponential(exponent: Term) -> Iterator[Term]:
    """Yield the clues of exp(exponent). A log of a sum is no clue itself, since its terms are."""
    if exponent.name == "-" and exponent.arguments[1].name == "shift":
        exponent = exponent.arguments[0]  # the shift only keeps a sum from overflowing
    else:
        # It may overflow on both sides of a ridge, and leave no slope that leads there.
        yield _until_negative(apply("abs", exponent) - _SAFE_EXPONENT)
    is_sum = exponent.name == "+" and exponent.arguments[0].name == "shift"
    if not (is_sum or exponent.name == "constant"):
        yield exponent


def _has_its_own_clues(term: Term) -> bool:
    if term.name == "abs":
        return _has_its_own_clues(term.arguments[0])
    if term.name == "+":
        return all(each.name == "exp" for each in term.arguments)
    return term.name in {"copysign", "sqrt", "and", "or", "not", *_COMPARISONS}


def _linear_and_products(terms: Sequence[Term]) -> tuple[dict[Term, set[str]], set[Term]]:
    """Return the terms that are linear in one variable, and the products of such terms.

    The first result maps each term to its variable. Neither kind needs a clue: their roots are the
    formula's landmarks, around which the search already looks.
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


def _never_negative(terms: Sequence[Term]) -> set[Term]:
    found = set()
    for term in terms:
        parts = term.arguments
        if (
            term.name in {"exp", "abs", "sqrt"}
            or (term.name == "constant" and term.value >= 0)
            or (term.name == "*" and parts[0] is parts[1])
            or (term.name in {"+", "*", "/"} and all(each in found for each in parts))
        ):
            found.add(term)
    return found


def _summands(log_p: Term) -> set[Term]:
    """Return the terms that are added up to make log p, whose peaks are therefore visible in it."""
    found, waiting = set(), [log_p]
    while waiting:
        term = waiting.pop()
        if term not in found and term.name in {"+", "-", "neg", "*", "/", "where", "if_positive"}:
            waiting += term.arguments
        found.add(term)
    return found
