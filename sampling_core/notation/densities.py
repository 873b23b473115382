"""Take a parsed text as a density: settle whether it is a log, and what to tell its author."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation import logs
from sampling_core.notation.analysis import ABOUT_PI
from sampling_core.notation.laws import LAWS
from sampling_core.notation.main_statement import SAYS_LOG
from sampling_core.notation.parser import Parsed
from sampling_core.notation.tree import (
    ELSEWHERE,
    MINUS_INFINITY,
    Apply,
    Name,
    Node,
    Number,
    branches,
    factors,
    free_names,
    node,
    renamed,
    summands,
    walk,
)

_NORMALISER = re.compile(r"[cCkKAZN](_?\d)?|const(ant)?|norm")
AS_LOG = "If it is a log density, begin it with log p =, or name its function log_p."
_ARITHMETIC = {"+", "-", "*", "/", "neg", "^", "sqrt"}
_TAKES_ITS_VARIABLE = (
    "A named density takes its variable first, as in dbeta(p, 2, 5), or before a tilde, as in "
    "p ~ beta(2, 5)."
)


class ParsedDensity(NamedTuple):
    tree: Node
    is_log: bool
    notes: tuple[str, ...]


def as_density(
    parsed: Parsed, *, log: bool = False, variables: Collection[str] = ()
) -> ParsedDensity:
    """Read a parsed text as a density, and drop any constant that only normalises it.

    `variables`, and the names that the text declares, are never taken for such a constant.
    """
    tree, is_log, notes = _as_density_or_log(parsed, log)
    notes += tuple(_about_mixed_scales(tree, is_log))
    for name in _normalisers(tree, is_log, (*variables, *parsed.declared)):
        value = 0 if is_log and Name(name) in (term for _, term in _terms(tree)) else 1
        tree = _without(tree, name, Number(value))
        notes += (
            f"The constant {quote(name)} cancels when the density is normalised, so it needs no "
            f"value. Z is given for {name} = {value}.",
        )
    tree = logs.with_elsewhere(tree, is_log=is_log)
    return ParsedDensity(tree, is_log, (*notes, *_about_constant_laws(tree, is_log)))


def _as_density_or_log(parsed: Parsed, log: bool) -> ParsedDensity:
    """Settle whether the text gives a density, its log, or minus its log."""
    tree, title = parsed.tree, parsed.title
    if logs.is_negated_log_name(title) and not logs.is_made_as_density(tree):
        note = f"{quote(title)} was read as minus the log of the density."
        return ParsedDensity(_negated(tree), True, (note,))
    if log or title == SAYS_LOG or logs.is_log_name(title) or logs.is_made_as_log(tree):
        return ParsedDensity(tree, True, ())
    if logs.log_law_signs(tree) == {-1} and not logs.hints_at_log(title):
        raise SamplingError(
            "This is minus a log density. Change its sign, and it is read as a log density."
        )
    returns_logs = any(map(logs.hints_at_log, parsed.results))
    if (returns_logs or logs.hints_at_log(title)) and logs.could_be_log(tree):
        return ParsedDensity(tree, True, ())
    return ParsedDensity(tree, False, tuple(_about_the_look(tree, title)))


def _about_the_look(tree: Node, title: str) -> Iterator[str]:
    if title.lower() in {"ll", "lp", "ell"}:
        yield f"{quote(title)} was read as a density, although its name suggests a log. {AS_LOG}"
    elif logs.looks_like_log(tree) and not logs.has_log_law(tree):
        yield f"The formula was read as a density, although it looks like the log of one. {AS_LOG}"
    if re.fullmatch(r"F(_\w)?|cdf|CDF", title):
        yield (
            f"{quote(title)} was read as a density, although its name suggests a distribution "
            "function. If it is one, give its derivative; if not, call it f."
        )


def as_function(parsed: Parsed) -> ParsedDensity:
    """Take the text as it stands, as for the f of an expectation."""
    return ParsedDensity(logs.with_elsewhere(parsed.tree, is_log=False), False, ())


def _negated(tree: Node) -> Node:
    if isinstance(tree, Apply) and tree.name == "where":
        return node("where", tree.arguments[0], *map(_negated, tree.arguments[1:]))
    return tree if tree == ELSEWHERE else node("neg", tree)


def _terms(tree: Node) -> Iterator[tuple[int, Node]]:
    return (term for value in branches(tree) for term in summands(value))


def _about_mixed_scales(tree: Node, is_log: bool) -> Iterator[str]:
    values = list(branches(tree))
    if (
        is_log
        and values[1:]
        and Number(0) in values
        and not {ELSEWHERE, MINUS_INFINITY} & {*values}
    ):
        yield (
            "The formula was read as a log density, so where it is 0 the density is 1. For a "
            "density of zero, write -Inf."
        )
    if is_log and any(logs.is_law(term) for _, term in _terms(tree)):
        yield (
            "The formula was read as a log density, but it holds a named density that is not a "
            "log. If that is not meant, put log() around that density."
        )
    elif not is_log and logs.has_log_law(tree):
        yield (
            "The formula was read as a density, but one of its factors is a log density. "
            "Multiply densities, or add their logs."
        )


def _normalisers(tree: Node, is_log: bool, variables: Collection[str]) -> list[str]:
    """Return the names that only scale the whole density, such as the c of c·exp(-x²)."""
    names = free_names(tree)
    values = [each for each in branches(tree) if each not in (ELSEWHERE, MINUS_INFINITY)]
    values = [each for each in values if is_log or each != Number(0)]
    found = []
    for name in names:
        is_letter = re.fullmatch(r"[^\W\dxyztXY_]", name) and ("x" in names or variables)
        if name in variables or not (is_letter or _NORMALISER.fullmatch(name)):
            continue
        wanted = (Name(name), node("log", Name(name))) if is_log else (Name(name),)
        split = summands if is_log else factors
        places = [[each for each in split(value) if each[1] in wanted] for value in values]
        is_common = all(len(each) == 1 and each == places[0] for each in places)
        if is_common and sum(each == Name(name) for each in walk(tree)) == len(values):
            found.append(name)
    return found if variables or len(found) < len(names) else []


def _without(tree: Node, name: str, value: Number) -> Node:
    """Put a value in place of a name, and leave out a factor of 1 that it makes."""
    if not isinstance(tree, Apply):
        return renamed(tree, {name: value})
    if tree.name in {"*", "/", "+", "-"} and tree.arguments[1] == Name(name):
        return tree.arguments[0]
    if tree.name in {"*", "+"} and tree.arguments[0] == Name(name):
        return tree.arguments[1]
    return Apply(tree.name, tuple(_without(each, name, value) for each in tree.arguments))


def constant_laws(tree: Node, names: Collection[str]) -> list[Node]:
    """Return the terms in which a law that has no variable multiplies the rest."""
    return [
        term
        for sign, term in _terms(tree)
        for power, each in factors(term)
        if isinstance(each, Apply) and each.name in names and not free_names(each)
        if sign > 0 and power > 0
    ]


def _about_constant_laws(tree: Node, is_log: bool) -> Iterator[str]:
    terms = [] if is_log else constant_laws(tree, (*LAWS, "beta"))
    if any(not free_names(each) for each in terms):
        raise SamplingError(
            f"A named density in the formula has no variable, so it is only a number. "
            f"{_TAKES_ITS_VARIABLE}"
        )
    if terms:
        yield (
            "A named density in the formula has no variable, so it is only a constant factor. "
            f"{_TAKES_ITS_VARIABLE}"
        )


def check_has_variable(parsed: Parsed) -> None:
    """Refuse a text with no variable, unless it is plainly a flat density such as 1 or 1/(2π)."""
    if free_names(tree := parsed.tree):
        return
    operations = {each.name for each in walk(tree) if isinstance(each, Apply)}
    above = [each for power, part in factors(tree) if power > 0 for each in walk(part)]
    if operations & {"beta", *LAWS} or (isinstance(tree, Apply) and tree.name == "gamma"):
        advice = _TAKES_ITS_VARIABLE
    elif parsed.declared:
        return
    elif parsed.findings.has_substituted:
        advice = "Every name in it has been given a value. Leave the variable without one."
    elif Name("pi") in above:
        advice = ABOUT_PI
    elif not operations <= _ARITHMETIC or any(isinstance(each, Name) for each in above):
        advice = "Write it in a variable such as x. A flat density is written 1."
    else:
        return
    raise SamplingError(f"That has no variable, so it is only a number. {advice}")


def about_counts(tree: Node, variables: Collection[str]) -> Iterator[str]:
    """Say when a variable stands where a whole number usually does."""
    counted = {
        name
        for each in walk(tree)
        if isinstance(each, Apply) and each.name in {"factorial", "choose", "binomial"}
        for part in each.arguments[: 2 if each.name != "factorial" else 1]
        for name in free_names(part)
    }
    for name in (name for name in variables if name in counted):
        yield (
            f"{quote(name)} is taken as continuous, although it stands where a whole number "
            "usually does: factorials are read as the gamma function. The answers are for that "
            "smooth curve, not for counts."
        )
