"""Read a transition matrix from pasted text, and check that it is one."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError, quote
from sampling_core.finite.layouts import NUMBER, Grid, grids, is_number

MAX_STATES = 100
MAX_LENGTH = 250_000
_EXACT = 1e-9
_MOST_ROUNDING = 0.03


class Reading(NamedTuple):
    matrix: Array
    names: tuple[str, ...]
    notes: tuple[str, ...]


def read_matrix(text: str, transpose: bool) -> Reading:
    if not isinstance(text, str) or not text.strip():
        raise SamplingError("There is no matrix. Type one row to a line, such as 0.9 0.1.")
    if len(text) > MAX_LENGTH:
        raise SamplingError(f"The matrix is over {MAX_LENGTH:,} characters long. Shorten it.")
    grid = max(grids(text), key=_sense)
    size = len(grid.rows)
    if size == 0:
        raise SamplingError("The text holds no numbers. Type one row to a line, such as 0.9 0.1.")
    check_size(size)
    names, order = _names(grid)
    for name, row in zip(names, grid.rows, strict=True):
        if bad := [cell for cell in row if not is_number(cell)]:
            cause = f"has {quote(bad[0])}, which is not a number" if bad[0] else "has an empty cell"
            raise SamplingError(f"Row {quote(name)} {cause}. Write each probability, zeros too.")
        if len(row) != size:
            raise SamplingError(
                f"Row {quote(name)} has {len(row)} number{'s' * (len(row) != 1)}, but there "
                f"{'is 1 row' if size == 1 else f'are {size} rows'}. The matrix must be square."
            )
    cells = np.array([[_value(cell) for cell in row] for row in grid.rows])[:, order]
    values, decimals = np.moveaxis(cells.swapaxes(0, 1) if transpose else cells, -1, 0)
    return checked(values, names, decimals)


def check_size(states: int) -> None:
    if states > MAX_STATES:
        raise SamplingError(f"There are {states:,} states; the limit is {MAX_STATES}.")


def checked(values: Array, names: Sequence[str], decimals: Array | None = None) -> Reading:
    """Refuse what is not a transition matrix. Rows that are off by their rounding are rescaled."""
    for i, j in np.argwhere(~(values >= 0) | np.isinf(values))[:1]:
        raise SamplingError(
            f"Row {quote(names[i])} has {values[i, j]:g} in column {quote(names[j])}. "
            "A probability must be a number from 0 to 1."
        )
    decimals = np.full_like(values, math.inf) if decimals is None else decimals
    sums = values.sum(axis=1)
    for i in np.flatnonzero(~_sum_to_one(values, decimals))[:1]:
        cause = f"Row {quote(names[i])} sums to {sums[i]:.10g}, not 1."
        if _sum_to_one(values.T, decimals.T).all():
            raise SamplingError(f"{cause} The columns do sum to 1: transpose the matrix.")
        raise SamplingError(f"{cause} A row holds the chances of every move from its state.")
    rounded = [
        f"{quote(names[i])} ({sums[i]:.10g})"
        for i in np.flatnonzero(abs(sums - 1) > _EXACT).tolist()
    ]
    more = f" and {len(rounded) - 3} more" if len(rounded) > 3 else ""
    note = f"Rows that missed 1 by rounding were rescaled: {', '.join(rounded[:3])}{more}."
    return Reading(values / sums[:, None], tuple(names), (note,) if rounded else ())


def _sum_to_one(values: Array, decimals: Array) -> NDArray[np.bool_]:
    # Each entry may be off by half of the row's last decimal place. One place is too coarse.
    places = np.where(np.isinf(decimals), 0, decimals).max(axis=1)
    rounding = np.count_nonzero(values, axis=1) * 0.499 * 10.0**-places
    allowed = np.where(places >= 2, np.minimum(rounding, _MOST_ROUNDING), 0)
    near: NDArray[np.bool_] = abs(values.sum(axis=1) - 1) <= np.maximum(allowed, _EXACT)
    return near


def _value(cell: str) -> tuple[float, float]:
    """Return a cell's number and the decimal places it was given to; infinite for a fraction."""
    match = NUMBER.fullmatch(cell.replace(",", "."))
    assert match
    top, bottom, percent = match.groups()
    value = float(top) / (100 if percent else 1)
    if bottom:
        return value / float(bottom) if float(bottom) else math.nan, math.inf
    digits, _, exponent = top.lower().partition("e")
    places = len(digits.partition(".")[2]) - int(exponent or 0) + (2 if percent else 0)
    return value, min(max(places, 0), 17)


def _sense(grid: Grid) -> tuple[bool, bool, float, int]:
    """Rank a reading: square and numeric, then summing to 1, then the fewest oddities."""
    cells = [cell for row in grid.rows for cell in row]
    numeric = sum(map(is_number, cells))
    size = len(grid.rows)
    whole = 0 < numeric == len(cells) and all(len(row) == size for row in grid.rows)
    sums = whole and all(abs(sum(_value(cell)[0] for cell in row) - 1) < 0.1 for row in grid.rows)
    full_rows = sum(len(row) == size for row in grid.rows) / max(size, 1)
    return whole, sums, full_rows * (numeric > 1), numeric


def _names(grid: Grid) -> tuple[list[str], list[int]]:
    """Return the states' names, and the order that puts the columns in the rows' order."""
    size, names = len(grid.rows), grid.row_labels
    order, columns = list(range(size)), grid.heading[-size:]
    if not any(names):
        names = columns if len(grid.heading) == size else [str(i + 1) for i in order]
    elif not all(names):
        labelled = next(filter(None, names))
        raise SamplingError(
            f"One row begins with {quote(labelled)}, which is not a number. "
            "Correct it, or give every row a name."
        )
    elif sorted(columns) == sorted(names):
        order = [columns.index(name) for name in names]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise SamplingError(f"Two states are called {quote(repeated[0])}. Rename one.")
    return names, order
