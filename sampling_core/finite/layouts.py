"""Cut pasted text into a labelled grid of cells, in each way that people lay a matrix out."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

_DECIMAL = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
NUMBER = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?(%)?")

# What surrounds the numbers in Python, NumPy and MATLAB: `T = np.array(` and its closing.
_WRAPPED = re.compile(r"[^\[\]]*(?:[=(:\n]|^)\s*\[(.*)\][^\[\]]*", re.DOTALL)
_INNER_ROW = re.compile(r"\[([^\[\]]*)\]")
_TITLE = re.compile(r":$|\b(matrix|transitions?|chain)\b", re.IGNORECASE)
_BELOW_ONE = re.compile(r"0?[.,][0-9]+")
_RULE = re.compile(r":?-{2,}:?")


class Grid(NamedTuple):
    rows: list[list[str]]
    row_labels: list[str]
    """One for each row; empty where a row has none."""
    heading: list[str]
    """The line above the numbers: column labels, a title, or nothing."""


def grids(text: str) -> Iterator[Grid]:
    """Yield each reading of `text`. Most make no sense; the caller picks the one that does."""
    text = text.replace("\ufeff", "").replace("−", "-").replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(r"[^\S\t\n]+", " ", text)
    text = re.sub(r"(?<=[0-9]) (?=%)|(?<=[0-9]) (?=/ ?[0-9])", "", text)
    text = re.sub(r"(?<=[0-9]/) (?=[0-9])", "", text)
    for body in _bodies(text):
        lines = body.split("\n")
        for delimiter in "\t;,|":
            if delimiter in body:
                yield _label(_delimited(lines, delimiter))
        for rows in (lines, re.split(r"[;\n]", body)):
            yield _label([_words(row, ",") for row in rows])
            yield _label([_words(row, "") for row in rows])  # with decimal commas


def _bodies(text: str) -> Iterator[str]:
    if wrapped := _WRAPPED.fullmatch(re.sub(r"(?m)(#|(?<![0-9])%).*$", "", text)):
        inside = wrapped[1]
        if "]" in inside and not inside.lstrip().startswith("["):
            inside = f"[{inside}]"  # rows in brackets, with none around them all
        # NumPy wraps long rows, so inside brackets a line break means nothing.
        rows = [" ".join(row.split()) for row in _INNER_ROW.findall(inside)]
        yield "\n".join(rows) or inside
    yield text


def _delimited(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]
    except csv.Error:
        return []


def _words(row: str, separators: str) -> list[str]:
    return [word.strip('"') for word in re.findall(rf'"[^"]*"|[^\s{separators}]+', row)]


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell.replace(",", ".")) is not None


def _label(rows: list[list[str]]) -> Grid:
    """Set titles, column labels and row labels apart from the numbers."""
    rows = [row for row in rows if not all(not cell or _RULE.fullmatch(cell) for cell in row)]
    while rows and all(not row[0] for row in rows):
        rows = [row[1:] for row in rows]
    for row in rows:
        while not row[-1]:
            row.pop()

    first = next((i for i, row in enumerate(rows) if _holds_probabilities(row)), 0)
    heading, rows = [cell for cell in rows[first - 1] if cell] if first else [], rows[first:]
    if _TITLE.search(" ".join(heading)):
        heading = []
    top = [cell for cell in rows[0] if is_number(cell)] if rows else []
    # "0 1" over two rows could as well be a third row, unless the rows are numbered too.
    if _counts(top, len(rows) - 1) and (top != ["0", "1"] or len(rows[-1]) > 2):
        heading, rows = top, rows[1:]
    numbered = all(len(row) == len(rows) + 1 for row in rows) and (
        _counts([row[0] for row in rows], len(rows))
        and (heading or rows[0][0] == "1" or len(rows) > 2)
    )

    labels, cells = [], []
    for row in rows:
        # A label may have several words, and a number among them, as in "State 2".
        width = next((i for i, cell in enumerate(row) if is_number(cell)), 1)
        if numbered or (
            width and len(row) - width > len(rows) and row[width].rstrip(":").isdigit()
        ):
            width += 1
        labels.append(" ".join(row[:width]).strip().removesuffix(":"))
        cells.append(row[width:])
    return Grid(cells, labels, heading)


def _holds_probabilities(row: list[str]) -> bool:
    # A title may end in one number, but not in two, and has no 0.5 in it.
    return all(map(is_number, row[-2:])) or any(map(_BELOW_ONE.fullmatch, row))


def _counts(cells: list[str], size: int) -> bool:
    """Say whether the cells are 0, 1, 2, … or 1, 2, 3, …, and `size` of them."""
    return size > 1 and any(cells == [str(i + start) for i in range(size)] for start in (0, 1))
