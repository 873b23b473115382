"""Read a matrix that is laid out as rows of cells, with its titles, labels and remarks."""

import math
import re
from dataclasses import replace

import numpy as np

from sampling_core.finite.layouts import NUMBER, Grid, grids, is_number
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.expressions import SHORTENED
from sampling_core.pasted.surroundings import about_title, is_operation, not_worked_out
from sampling_core.pasted.tokens import number_and_places
from sampling_core.pasted.values import Numbers

MAX_STATES = 100
_LONGEST_NAME = 3  # words; a longer text after a row is a remark
_TITLE = re.compile(
    r"^#|[:=]$|\b(matrix|chain|markov|model|table|figure|example|exercise)\b", re.IGNORECASE
)


def table_of(text: str) -> tuple[Numbers, tuple[str, ...]]:
    """Return a square matrix with its columns in the order of its named rows, and any notes."""
    grid = _best_reading(text)
    if not (grid.rows and re.search("[0-9]", text)):
        raise SamplingError("The text holds no numbers. Type one row to a line, such as 0.9 0.1.")
    check_size(len(grid.rows))
    grid, notes = _remarks_settled(grid) if grid.remarks else (grid, ())
    _check_lines(grid)
    names = _names(grid)
    for heading in grid.headings:
        labels_columns = set(names) <= set(heading) and not is_operation(heading[-1][:1])
        if not labels_columns and heading[0] != "#":
            notes += about_title(" ".join(heading))
    _check_cells(grid, names)
    cells = np.array([[_value(cell) for cell in row] for row in grid.rows])
    matrix = Numbers(cells[..., 0], cells[..., 1], rows=tuple(names))
    matrix, more = in_row_order(matrix, grid.headings if any(grid.row_labels) else [])
    return matrix, notes + more


def check_size(states: int) -> None:
    if states > MAX_STATES:
        raise SamplingError(f"There are {states:,} states; the limit is {MAX_STATES}.")


def in_row_order(matrix: Numbers, headings: list[list[str]]) -> tuple[Numbers, tuple[str, ...]]:
    """Put the columns in the order of the rows, going by the labels above them."""
    order, notes = _column_order(list(matrix.rows), headings)
    if order:
        matrix = replace(matrix, values=matrix.values[:, order], places=matrix.places[:, order])
    return matrix, notes


def _value(cell: str) -> tuple[float, float]:
    """Return a cell's number and the decimal places it was given to; infinite for a fraction."""
    match = NUMBER.fullmatch(cell.replace(",", "."))
    assert match
    top, bottom, percent = match.groups()
    value, places = number_and_places(top + (percent or ""))
    if bottom:
        return value / float(bottom) if float(bottom) else math.nan, math.inf
    return value, places


def _best_reading(text: str) -> Grid:
    ranked = []
    for grid in grids(text):
        ranked.append((sense := _plausibility(grid), grid))
        if sense[0] and sense[1] and len(grid.rows) > 1:
            break
    return max(ranked, key=lambda each: each[0])[1]


def _plausibility(grid: Grid) -> tuple[bool, bool, float, int]:
    """Return a key that is larger for a more plausible reading.

    What counts most is being square and all numbers, then having rows that sum to 1, then the share
    of full rows, and last the count of numbers.
    """
    cells = [cell for row in grid.rows for cell in row]
    numeric = sum(map(is_number, cells))
    size = len(grid.rows)
    whole = 0 < numeric == len(cells) and all(len(row) == size for row in grid.rows)
    sums = whole and all(abs(sum(_value(cell)[0] for cell in row) - 1) < 0.1 for row in grid.rows)
    full_rows = sum(len(row) == size for row in grid.rows) / max(size, 1)
    return whole, sums, full_rows * (numeric > 1), numeric


def _remarks_settled(grid: Grid) -> tuple[Grid, tuple[str, ...]]:
    """Take the words after the rows for the states' names, or leave them out with a note."""
    size, remarks = len(grid.rows), list(grid.remarks)
    *titles, header = grid.headings or [[]]
    if len(header) < size or (_TITLE.search(" ".join(header)) and not any(grid.row_labels)):
        titles, header = grid.headings, []
    could_name = len(set(filter(None, remarks))) == size and all(
        len(each.split()) <= _LONGEST_NAME for each in remarks
    )
    heads_names = re.fullmatch(r"(?i:state|from|name|label)s?", " ".join(header[size:]))
    in_header = all(f" {each} " in f" {' '.join(header)} " for each in remarks)
    notes: tuple[str, ...] = ()
    if could_name and not any(grid.row_labels) and (not header or heads_names or in_header):
        grid = grid._replace(row_labels=remarks)
    else:
        for operation in filter(is_operation, remarks):
            raise not_worked_out(operation)
        first = quote(next(filter(None, remarks), ""))
        notes = (f"The words after the rows, such as {first}, were taken for remarks.",)

    # The heading above the remarks is not a state's label, so it is dropped.
    labels = {word for label in grid.row_labels for word in label.lower().split()}
    known = [at for at, cell in enumerate(header, 1) if labels & set(cell.lower().split())]
    header = header[: max([size, *known])]
    return grid._replace(headings=[*titles, header] if header else titles), notes


def _check_lines(grid: Grid) -> None:
    """Refuse text among or after the rows, and a second matrix."""
    for label, row in zip(grid.row_labels, grid.rows, strict=True):
        line = " ".join([label, *row]).strip()
        if "..." in row or "…" in row or label in {"...", "..", "…"}:
            raise SamplingError(SHORTENED)
        if not all(grid.row_labels) and is_operation(label):
            raise not_worked_out(line)
        if label.lower() in {"total", "sum"} and len(row) < len(grid.rows):
            raise SamplingError(f"The row {quote(label)} is no state's row. Remove it.")
        if label and not any(map(is_number, row)) and any(map(is_number, grid.rows[0])):
            raise SamplingError(
                f"The line {quote(line)} is not a row of numbers. Paste one matrix, with nothing "
                "after it but comments that begin with #."
            )
    widths = {len(row) for row in grid.rows}
    if (
        len(widths) == 1
        and (width := widths.pop()) > 1
        and len(grid.rows) in {2 * width, 3 * width}
    ):
        raise SamplingError(
            f"There are {len(grid.rows)} rows of {width} numbers, but the matrix must be square. "
            "If there is a second matrix, remove it."
        )


def _check_cells(grid: Grid, names: list[str]) -> None:
    size = len(grid.rows)
    for name, row in zip(names, grid.rows, strict=True):
        for at, cell in enumerate(row):
            if is_number(cell):
                continue
            number = NUMBER.match(cell)
            rest = " ".join([cell[number.end() if number else 0 :], *row[at + 1 :]])
            if is_operation(rest):
                raise not_worked_out(rest)
            cause = f"has {quote(cell)}, which is not a number." if cell else "has an empty cell."
            advice = "Correct it." if cell else "Write each probability, zeros too."
            raise SamplingError(f"Row {quote(name)} {cause} {advice}")
    for name, row in zip(names, grid.rows, strict=True):
        if len(row) != size:
            raise SamplingError(
                f"Row {quote(name)} has {len(row)} number{'s' * (len(row) != 1)}, but there "
                f"{'is 1 row' if size == 1 else f'are {size} rows'}. The matrix must be square."
            )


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
