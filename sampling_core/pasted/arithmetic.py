"""Operators on pasted numbers. Where languages disagree on what one means, it is refused."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.surroundings import not_worked_out
from sampling_core.pasted.values import (
    Numbers,
    Style,
    Value,
    check_count,
    computed,
    joined,
    numbers,
    stacked,
    whole_number,
)

_ENTRY_BY_ENTRY: dict[str, Callable[[Array, Array], Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "**": np.power,
}
_LISTS = {Style.LIST, Style.REPEATED}
_LARGEST_SIDE = 200


def operate(sign: str, first: Value, second: Value) -> Numbers:
    left, right = numbers(first, sign), numbers(second, sign)
    shapes = left.values.ndim, right.values.ndim
    is_algebra = Style.MATRIX in (left.style, right.style)
    if sign in {"%*%", "@", "."} or (sign == "*" and is_algebra and 0 not in shapes):
        return product(left, right, sign)
    if sign == "%^%":
        return power(left, right, sign)
    if sign in {"^", "**"} and shapes[0] == 2:
        if left.style is Style.MATRIX or (sign == "^" and left.style in _LISTS):
            return power(left, right, sign)
        raise SamplingError(
            f"Here {quote(sign)} would raise each entry to the power, not the matrix. For the "
            "matrix's power, write %^% in R, matrix_power in NumPy or MatrixPower in Mathematica."
        )
    if sign == "*" and shapes == (2, 2):
        raise SamplingError(
            "Here “*” would multiply entry by entry. For the product of the matrices, write %*% "
            "in R, @ in NumPy or a dot in Mathematica."
        )
    if (as_lists := _on_lists(sign, left, right)) is not None:
        return as_lists
    if sign.removeprefix(".") not in _ENTRY_BY_ENTRY or (sign == "/" and shapes[1] == 2):
        raise not_worked_out(sign)
    return _entry_by_entry(sign, left, right)


def product(left: Numbers, right: Numbers, user: str) -> Numbers:
    a, b = left.values, right.values
    if not (a.ndim and b.ndim and a.shape[-1] == len(b)):
        raise _mismatch(user, left, right)
    _check_sides(left, right)
    style = Style.MATRIX if Style.MATRIX in (left.style, right.style) else Style.ARRAY
    return replace(computed(a @ b, style), rows=left.rows, columns=right.columns)


def power(base: Numbers, exponent: Value, user: str) -> Numbers:
    matrix, count = base.values, whole_number(exponent, user)
    if matrix.ndim != 2 or len(matrix) != matrix.shape[1]:
        raise SamplingError(f"{quote(user)} needs a square matrix, not {shape_in_words(base)}.")
    _check_sides(base)
    result = computed(np.linalg.matrix_power(matrix, count))
    return base if count == 1 else replace(base, values=result.values, places=result.places)


def shape_in_words(given: Numbers) -> str:
    if given.values.ndim == 2:
        return "a {} by {} matrix".format(*given.values.shape)
    return "one number" if given.values.size == 1 else f"a list of {given.values.size:,} numbers"


def _on_lists(sign: str, left: Numbers, right: Numbers) -> Numbers | None:
    """Repeat or join lists as Python does, or refuse if MATLAB's meaning would fit as well."""
    lists = [each for each in (left, right) if each.style in _LISTS and each.values.ndim]
    if sign == "*" and len(lists) == 1:
        times = (right if lists[0] is left else left).values
        if times.ndim or times % 1 or not times >= 0 or times == 1:
            return None
        if len(lists[0].values) == 1:
            check_count(float(times) * max(lists[0].values.size, 1))
            repeated = lists[0].rearranged(lambda each: np.repeat(each, int(times), axis=0))
            return replace(repeated, style=Style.REPEATED)
        meaning = "repeats the list in Python, and multiplies its numbers in MATLAB"
    elif sign == "+" and len(lists) == 2:
        if Style.REPEATED in (left.style, right.style) or left.values.shape != right.values.shape:
            join = joined if left.values.ndim == right.values.ndim == 1 else stacked
            return join(lists, Style.REPEATED)
        meaning = "joins the lists in Python, and adds their numbers in MATLAB"
    else:
        return None
    raise SamplingError(
        f"Here {quote(sign)} is ambiguous: it {meaning}. Paste the resulting numbers."
    )


def _entry_by_entry(sign: str, left: Numbers, right: Numbers) -> Numbers:
    if left.values.ndim and right.values.ndim and left.values.shape != right.values.shape:
        raise _mismatch(sign, left, right)
    if sign == "/" and not right.values.all():
        raise SamplingError("There is a division by zero.")
    values = _ENTRY_BY_ENTRY[sign.removeprefix(".")](left.values, right.values)
    # NaN would pass for a missing value.
    if (np.isnan(values) & ~np.isnan(left.values) & ~np.isnan(right.values)).any():
        raise SamplingError(f"The result of {quote(sign)} is not a number.")
    shaped = left if left.values.ndim else right
    style = Style.ARRAY if shaped.style in _LISTS and shaped.values.ndim < 2 else shaped.style
    return replace(computed(values, style), rows=shaped.rows, columns=shaped.columns)


def _check_sides(*matrices: Numbers) -> None:
    for each in matrices:
        if max(each.values.shape) > _LARGEST_SIDE:
            raise SamplingError(f"It takes too long to multiply {shape_in_words(each)}.")


def _mismatch(user: str, left: Numbers, right: Numbers) -> SamplingError:
    return SamplingError(
        f"{quote(user)} cannot combine {shape_in_words(left)} with {shape_in_words(right)}."
    )
