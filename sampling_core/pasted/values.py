"""What a pasted expression can stand for, and how brackets put values together."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, quote

MOST_NUMBERS = 40_000

Names = tuple[str, ...]


class Style(Enum):
    """How the numbers were written, which decides what * and ^ mean."""

    LIST = auto()
    """Brackets and commas, which could be Python or MATLAB."""
    REPEATED = auto()
    """A Python list that * has repeated."""
    ARRAY = auto()
    """R, NumPy and Mathematica, which work entry by entry."""
    MAPPING = auto()
    """A dictionary, whose keys name the rows."""
    MATRIX = auto()
    """MATLAB and LaTeX, which multiply matrices."""


@dataclass(frozen=True, eq=False)
class Numbers:
    """A number, a vector or a matrix."""

    values: Array
    places: Array
    """The decimal places that each was written to; infinite for one that was worked out."""
    style: Style = Style.ARRAY
    rows: Names = ()
    columns: Names = ()
    """The names of the columns. A vector keeps the names of its entries here."""

    def rearranged(self, move: Callable[[Array], Array]) -> "Numbers":
        return Numbers(move(self.values), move(self.places), self.style)

    @property
    def transposed(self) -> "Numbers":
        turned = self.rearranged(lambda each: np.atleast_2d(each).T)
        return replace(turned, rows=self.columns, columns=self.rows)


class Items(NamedTuple):
    """A list that is not all numbers, such as the names of the states."""

    values: tuple["Value", ...]


Value = Numbers | Items | str


def computed(values: ArrayLike, style: Style = Style.ARRAY) -> Numbers:
    array = np.asarray(values, dtype=float)
    return Numbers(array, np.full(array.shape, math.inf), style)


def check_count(count: float) -> None:
    if not count <= MOST_NUMBERS:
        raise SamplingError(f"That would make more than {MOST_NUMBERS:,} numbers. Use fewer.")


def numbers(value: Value, user: str) -> Numbers:
    """Return `value` if it is numbers. `user` names the function that needs it, for the refusal."""
    if isinstance(value, Numbers):
        return value
    while isinstance(value, Items):
        value = next((each for each in value.values if not isinstance(each, Numbers)), "[]")
    raise SamplingError(f"{quote(user)} needs numbers, and {quote(value)} is not a number.")


def whole_numbers(value: Value, user: str, least: int = 0) -> list[int]:
    flat = numbers(value, user).values.ravel().tolist()
    if not flat or not all(least <= each <= 1e6 and each % 1 == 0 for each in flat):
        raise SamplingError(
            f"{quote(user)} needs a whole number from {least} to a million here, not "
            f"{quote(' '.join(f'{each:g}' for each in flat[:9]))}."
        )
    return [int(each) for each in flat]


def whole_number(value: Value, user: str, least: int = 0) -> int:
    first, *more = whole_numbers(value, user, least)
    if more:
        raise SamplingError(f"{quote(user)} needs one whole number here, not several.")
    return first


def names_in(value: Value) -> Names:
    """Return the names that a list gives. None and NULL give none."""
    if isinstance(value, Numbers):
        return tuple(f"{each:g}" for each in value.values.ravel() if not math.isnan(each))
    if isinstance(value, str):
        return (value,)
    return tuple(name for each in value.values for name in names_in(each))


def joined(parts: Sequence[Numbers], style: Style = Style.ARRAY) -> Numbers:
    """Put numbers and vectors end to end."""
    check_count(sum(each.values.size for each in parts))
    if any(min(each.values.shape, default=1) > 1 < each.values.ndim for each in parts):
        raise SamplingError(
            "A matrix stands inside a list of numbers. Paste the resulting numbers."
        )
    return Numbers(
        np.concatenate([np.empty(0), *(each.values.ravel() for each in parts)]),
        np.concatenate([np.empty(0), *(each.places.ravel() for each in parts)]),
        style,
    )


def stacked(parts: Sequence[Numbers], style: Style, kind: str = "Row") -> Numbers:
    """Put vectors and matrices one under another."""
    check_count(sum(each.values.size for each in parts))
    blocks = [each.rearranged(np.atleast_2d) for each in parts]
    if not blocks or not all(len(each.values) for each in blocks):
        raise SamplingError("A pair of brackets holds no numbers.")
    widths = [each.values.shape[1] for each in blocks for _ in each.values]
    usual = len(widths) if len(widths) in widths else max(widths, default=0)
    for number, width in enumerate(widths, 1):
        if width != usual and len(set(widths)) > 1:
            raise SamplingError(
                f"{kind} “{number}” has {width} number{'s' * (width != 1)}, but "
                f"{kind.lower()} “{widths.index(usual) + 1}” has {usual}."
            )
    headers = {each.columns for each in parts if each.columns}
    if len(headers) > 1:
        raise SamplingError(
            f"The {kind.lower()}s name their entries differently. Give each the same names, in "
            "the same order."
        )
    values, places = zip(*((each.values, each.places) for each in blocks), strict=True)
    return Numbers(np.vstack(values), np.vstack(places), style, (), next(iter(headers), ()))


def bracketed(rows: list[list[Value]], style: Style) -> Value:
    """Return the value of some brackets. `rows` were split at semicolons or line breaks."""
    every = [each for row in rows for each in row]
    if not all(isinstance(each, Numbers) for each in every):
        return listed(every)
    lines = [_side_by_side([numbers(each, "[") for each in row], style) for row in rows or [[]]]
    return lines[0] if len(lines) == 1 else stacked(lines, style)


def listed(values: Sequence[Value]) -> Items:
    """Return a list whose inner lists are flat, so that no list is more than two deep."""
    check_count(sum(map(size_of, values)))
    return Items(tuple(_flat(each) if isinstance(each, Items) else each for each in values))


def size_of(value: Value) -> int:
    if isinstance(value, Items):
        return 1 + sum(map(size_of, value.values))
    return 1 + value.values.size if isinstance(value, Numbers) else 1


def _flat(items: Items) -> Items:
    parts = (each.values if isinstance(each, Items) else (each,) for each in items.values)
    return Items(tuple(each for part in parts for each in part))


def _side_by_side(parts: list[Numbers], style: Style) -> Numbers:
    dimensions = {each.values.ndim for each in parts}
    if dimensions == {1}:  # the rows of a nested list
        return stacked(parts, Style.LIST if style is Style.MATRIX else style)
    if 2 not in dimensions:
        if 1 in dimensions and any(each.style is Style.LIST for each in parts if each.values.ndim):
            raise SamplingError("Some numbers are in inner brackets and some are not. Check them.")
        return joined(parts, style)
    if len(parts) > 1 and any(each.style is Style.LIST for each in parts):
        raise SamplingError("The brackets hold a second matrix. Paste just one.")
    columns = [each.rearranged(np.atleast_2d).transposed for each in parts]
    return stacked(columns, Style.MATRIX, "Column").transposed


def single(value: Value, user: str) -> float:
    values = numbers(value, user).values
    if values.size != 1:
        raise SamplingError(f"{quote(user)} needs one number here, not {values.size:,}.")
    return float(values.item())


def labelled(matrix: Numbers, rows: Value | None, columns: Value | None) -> Numbers:
    """Name the rows and the columns. None keeps the names that they have."""
    named = replace(
        matrix,
        rows=matrix.rows if rows is None else names_in(rows),
        columns=matrix.columns if columns is None else names_in(columns),
    )
    shape = np.atleast_2d(matrix.values).shape
    for names, count, kind in zip(
        (named.rows, named.columns), shape, ("rows", "columns"), strict=True
    ):
        if names and len(names) != count:
            raise SamplingError(f"There are {len(names)} names for {count} {kind}.")
    return named


def with_dimnames(matrix: Numbers, names: Value) -> Numbers:
    if not (isinstance(names, Items) and 1 <= len(names.values) <= 2):
        raise SamplingError("“dimnames” must be a list of the rows' and the columns' names.")
    return labelled(matrix, *(*names.values, None)[:2])
