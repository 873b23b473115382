"""The signs that a name is one coordinate among several, and not a constant without a value."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeGuard

from sampling_core.notation.laws import LAWS
from sampling_core.notation.tree import (
    Apply,
    Name,
    Node,
    branches,
    factors,
    free_names,
    summands,
    walk,
)

_NUMBERED = re.compile(r"(?P<stem>.*?[^\W\d_])(?P<mark>[_\[]?)(?P<number>\d+)\]?")
_AXES = ("xyzwt", "XYZW")


class Numbered(NamedTuple):
    """A name such as x1, x_1 or x[1]. Those of one stem sort by their numbers."""

    stem: str
    mark: str
    number: int
    name: str

    def with_number(self, number: int) -> str:
        return f"{self.stem}{self.mark}{number}{']' * (self.mark == '[')}"


def numbered_among(names: Sequence[str]) -> list[Numbered]:
    """Return the names that end in a number, in order, so that x10 follows x9."""
    matches = filter(None, map(_NUMBERED.fullmatch, names))
    return sorted(Numbered(m["stem"], m["mark"], int(m["number"]), m[0]) for m in matches)


def are_of_one_vector(names: Sequence[str]) -> bool:
    found = numbered_among(names)
    return len(found) == len(names) and len({(each.stem, each.mark) for each in found}) == 1


def first_missing(entries: Sequence[Numbered]) -> str | None:
    """Return the first name that is skipped in counting from 0 or from 1."""
    for number, each in enumerate(entries, min(entries[0].number, 1)):
        if each.number != number:
            return each.with_number(number)
    return None


def leading_series(names: Sequence[str]) -> Sequence[str]:
    """Return the first names, as far as they go together as x, y, z or a, b, c or x1, x2, x3 do."""
    return next(names[:end] for end in range(len(names), 0, -1) if _is_series(names[:end]))


def _is_series(names: Sequence[str]) -> bool:
    if len(names) == 1 or are_of_one_vector(names):
        return True
    if any(len(name) > 1 for name in names):
        return False
    is_alphabetical = all(ord(second) == ord(first) + 1 for first, second in pairwise(names))
    return is_alphabetical or any(set(names) <= set(axes) for axes in _AXES)


def subjects_of_laws(tree: Node) -> set[str]:
    """Return the names that a named density is a density of, as m is in dnorm(m, 0, 10)."""
    laws = (each for each in walk(tree) if isinstance(each, Apply) and each.name in LAWS)
    subjects = (free_names(each.arguments[0]) for each in laws)
    return {names[0] for names in subjects if len(names) == 1}


def squared_alone(tree: Node) -> set[str]:
    """Return the names that have a term of their own with a power in it, as w in exp(-x^2 - w^2).

    Such a term confines a variable. In a constant, it would only scale the density.
    """
    exponents = [each.arguments[-1] for each in walk(tree) if _is_exponential(each)]
    terms = (term for each in (*exponents, *branches(tree)) for term in _expanded(each))
    return {
        names[0]
        for term in terms
        if len(names := free_names(term)) == 1
        if any(isinstance(each, Apply) and each.name == "^" for _, each in factors(term))
    }


def _is_exponential(tree: Node) -> TypeGuard[Apply]:
    if not isinstance(tree, Apply):
        return False
    return tree.name == "exp" or (tree.name == "^" and tree.arguments[0] == Name("e"))


def _expanded(tree: Node) -> Iterator[Node]:
    """Yield the terms of a sum, and those of each sum in it that only a number multiplies."""
    for _, term in summands(tree):
        varying = [(power, each) for power, each in factors(term) if free_names(each)]
        if len(varying) == 1 and varying[0][0] == 1 and varying[0][1] != term:
            yield from _expanded(varying[0][1])
        else:
            yield term
