"""Read a transition matrix from pasted text, and check that it is one."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError, quote
from sampling_core.finite.layouts import NUMBER, Grid, grids, is_number

MAX_STATES = 100
MAX_LENGTH = 250_000
_MOST_LINES, _MOST_WORDS = 4000, 32_000
_EXACT = 1e-9
_MOST_ROUNDING = 0.03
_TRANSPOSED = re.compile(r"\][^\[\]]{0,40}?(\.?'|\.T|\.transpose\(\))[;\s]*$")
_TITLE = re.compile(
    r":$|\b(matrix|chain|markov|model|table|figure|example|exercise)\b", re.IGNORECASE
)


class Reading(NamedTuple):
    matrix: Array
    names: tuple[str, ...]
    notes: tuple[str, ...]


def read_matrix(text: str, transpose: bool) -> Reading:
    if not isinstance(text, str) or not text.strip():
        raise SamplingError("There is no matrix. Type one row to a line, such as 0.9 0.1.")
    if len(text) > MAX_LENGTH:
        raise SamplingError(f"The matrix is over {MAX_LENGTH:,} characters long. Shorten it.")
    if text.count("\n") > _MOST_LINES or len(re.findall(r"[^\s,;]+", text)) > _MOST_WORDS:
        raise SamplingError(f"There is too much here for a matrix of up to {MAX_STATES} states.")
    transpose ^= bool(_TRANSPOSED.search(text[-80:]))  # MATLAB's ]' and NumPy's .T
    grid = _best_reading(text)
    size = len(grid.rows)
    if size == 0:
        raise SamplingError("The text holds no numbers. Type one row to a line, such as 0.9 0.1.")
    check_size(size)
    names = _names(grid)
    for name, row in zip(names, grid.rows, strict=True):
        if bad := [cell for cell in row if not is_number(cell)]:
            cause = f"has {quote(bad[0])}, which is not a number" if bad[0] else "has an empty cell"
            raise SamplingError(f"Row {quote(name)} {cause}. Write each probability, zeros too.")
        if len(row) != size:
            raise SamplingError(
                f"Row {quote(name)} has {len(row)} number{'s' * (len(row) != 1)}, but there "
                f"{'is 1 row' if size == 1 else f'are {size} rows'}. The matrix must be square."
            )
    order, notes = _column_order(names, grid.headings) if any(grid.row_labels) else (None, ())
    cells = np.array([[_value(cell) for cell in row] for row in grid.rows])[:, order or slice(None)]
    values, decimals = np.moveaxis(cells.swapaxes(0, 1) if transpose else cells, -1, 0)
    reading = checked(values, names, decimals)
    return reading._replace(notes=notes + reading.notes)


def check_size(states: int) -> None:
    if states > MAX_STATES:
        raise SamplingError(f"There are {states:,} states; the limit is {MAX_STATES}.")


def checked(values: Array, names: Sequence[str], decimals: Array | None = None) -> Reading:
    """Refuse what is not a transition matrix. Rows that are off by their rounding are rescaled."""
    for i, j in np.argwhere(~((values >= 0) & (values < 1e100)))[:1]:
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


def _best_reading(text: str) -> Grid:
    ranked = []
    for grid in grids(text):
        ranked.append((sense := _sense(grid), grid))
        if sense[0] and sense[1] and len(grid.rows) > 1:
            break
    return max(ranked, key=lambda each: each[0])[1]


def _sense(grid: Grid) -> tuple[bool, bool, float, int]:
    """Rank a reading: square and numeric, then summing to 1, then the fewest oddities."""
    cells = [cell for row in grid.rows for cell in row]
    numeric = sum(map(is_number, cells))
    size = len(grid.rows)
    whole = 0 < numeric == len(cells) and all(len(row) == size for row in grid.rows)
    sums = whole and all(abs(sum(_value(cell)[0] for cell in row) - 1) < 0.1 for row in grid.rows)
    full_rows = sum(len(row) == size for row in grid.rows) / max(size, 1)
    return whole, sums, full_rows * (numeric > 1), numeric


def _names(grid: Grid) -> list[str]:
    size, names = len(grid.rows), grid.row_labels
    if not any(names):
        above = grid.headings[-1] if grid.headings else []
        labelled = len(above) == size and not _TITLE.search(" ".join(above))
        names = above if labelled else [str(i + 1) for i in range(size)]
    elif not all(names):
        raise SamplingError(
            f"One row begins with {quote(next(filter(None, names)))}, which is not a number. "
            "Correct it, or give every row a name."
        )
    if repeated := [name for name in names if names.count(name) > 1]:
        raise SamplingError(f"Two states are called {quote(repeated[0])}. Rename one.")
    return names


def _column_order(
    names: list[str], headings: list[list[str]]
) -> tuple[list[int] | None, tuple[str, ...]]:
    """Return each row's place among the column labels, or a note if that is unclear."""

    def words(label: str) -> list[str]:
        every = label.lower().split()
        return [word for word in every if word not in {"from", "to"}] or every

    wanted, partly = [words(name) for name in names], False
    for heading in reversed(headings[-3:]):
        # Read from the right, past any corner cell. The longest label that fits is the one meant.
        line = words(" ".join(heading))
        found: list[int] = []
        while fits := [
            i for i, each in enumerate(wanted) if i not in found and line[-len(each) :] == each
        ]:
            found.insert(0, max(fits, key=lambda i: len(wanted[i])))
            line = line[: -len(wanted[found[0]])]
        if len(found) == len(names):
            return [found.index(i) for i in range(len(names))], ()
        partly |= bool(found) or any(each[0] in line for each in wanted)
    note = "The column labels differ from the row labels; the columns are taken in the rows' order."
    return None, (note,) if partly else ()
