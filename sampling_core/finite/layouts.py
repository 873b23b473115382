"""Cut pasted text into a labelled grid of cells, in each way that people lay a matrix out."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple
from unicodedata import normalize

from sampling_core.pasted.surroundings import without_comments

_DECIMAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
NUMBER = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?(%)?")

_BELOW_ONE = re.compile(r"0?[.,][0-9]+")
# This matches R's [1,] and [,1], a notebook's prompt, pandas' footer and MATLAB's continuation.
_DECORATION = re.compile(
    r"(?<!\S)(?:\[[0-9]+,\]|\[,[0-9]+\])|^Out ?\[[0-9]+\](?://\w+)?[:=]"
    r"|\[[0-9]+ rows x [0-9]+ columns\]"
    r"|\.\.\. ?\n(?= ?[0-9.])",
    re.MULTILINE,
)
_RULE = re.compile(r":?-{2,}:?|:-:?|-:")
_REMARK = re.compile(r"(?:[(\[\"“*_]+|<?[-–—=]+>? ?|[←→] ?)?[^\W\d]")


class Grid(NamedTuple):
    rows: list[list[str]]
    row_labels: list[str]
    """One for each row; empty where a row has none."""
    headings: list[list[str]]
    """The lines above the numbers: titles and column labels."""
    remarks: tuple[str, ...] = ()
    """The words after each row's numbers, if any row has some."""


def undecorated(text: str) -> str:
    """Remove what a program prints around a matrix, and make spaces and digits plain."""
    text = re.sub(
        r"(?<!\w)[¼-¾⅐-⅞](?!\w)|[０-９．]",
        lambda part: normalize("NFKC", part[0]).replace("⁄", "/"),
        text,
    )
    return _DECORATION.sub(" ", re.sub(r"[^\S\t\n]+", " ", text))


def grids(text: str) -> Iterator[Grid]:
    """Yield each reading of `text`. Most make no sense; the caller picks the one that does."""
    text = re.sub(r"\A\s*\w+ ?= ?(?=[0-9.]+[ ,\t][ 0-9.])", "", text)
    # A comment above the numbers may label the columns, and # may be part of a state's name.
    comments = re.findall(r"(?m)^ ?[#%]+(.*)", re.split(r"(?m)^[^#%\n]*[0-9]", text)[0])
    above = [["#", *_words(line, ",;")] for line in comments]
    for body in dict.fromkeys([without_comments(text), text]):
        tables = list(_tables(body))
        for rows, delimited in tables:
            grid = _label(rows, delimited)
            yield grid if body == text else grid._replace(headings=above + grid.headings)
        for rows, delimited in tables:
            if grid_with_remarks := _with_remarks(rows, delimited):
                yield grid_with_remarks._replace(headings=above + grid_with_remarks.headings)


def _tables(text: str) -> Iterator[tuple[list[list[str]], bool]]:
    """Yield the cells for each way to split the text, and whether a single delimiter split them."""
    # In "1 0 / 2" at the very end, the division is meant for the whole matrix.
    text = re.sub(r"(?<=[0-9]) (?=%)|(?<=[0-9]) (?=/ ?[0-9])(?!(?<=\s0 )/ ?[0-9.]+\s*$)", "", text)
    text = re.sub(r"(?<=[0-9]/) (?=[0-9])", "", text)
    lines = text.split("\n")
    for delimiter in "\t;,|":
        if delimiter in text:
            yield _filled(_delimited(lines, delimiter)), True
    for rows in (lines, re.split(r"[;\n]", text)):
        yield _filled([_words(row, ",") for row in rows]), False
        yield _filled([_words(row, "") for row in rows]), False  # with decimal commas


def _filled(rows: list[list[str]]) -> list[list[str]]:
    return [row for row in rows if not all(not cell or _RULE.fullmatch(cell) for cell in row)]


def _with_remarks(rows: list[list[str]], delimited: bool) -> Grid | None:
    """Set apart the words that follow each row's numbers, if that leaves a square."""
    kept, remarks = [], []
    for row in rows:
        numeric = [*map(is_number, row), False]
        ends = (at for at in range(2, len(row)) if numeric[at - 2 : at + 1] == [True, True, False])
        end = next(ends, len(row))
        remarks.append(" ".join(filter(None, row[end:])).removeprefix("| "))
        if remarks[-1] and not _REMARK.match(remarks[-1]):
            return None
        kept.append(row[:end])
    grid = _label(kept, delimited) if any(remarks) else None
    if grid is None or any(len(row) != len(grid.rows) for row in grid.rows):
        return None
    return grid._replace(remarks=tuple(remarks[-len(grid.rows) :]))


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


def _label(rows: list[list[str]], delimited: bool) -> Grid:
    """Set titles, column labels and row labels apart from the numbers."""
    indent = min((next(i for i, cell in enumerate(row) if cell) for row in rows), default=0)
    rows = [row[indent:] for row in rows]
    for row in rows:
        while not row[-1]:
            row.pop()

    first = next((i for i, row in enumerate(rows) if _holds_probabilities(row)), 0)
    headings, rows = [[cell for cell in row if cell] for row in rows[:first]], rows[first:]
    top = [cell for cell in rows[0] if is_number(cell)] if rows else []
    repeated_below = (
        bool(top) and top == [row[0] for row in rows[1:]] and len(rows[-1]) == len(top) + 1
    )
    # Without row labels, a line "0 1" above two rows could be a third row instead of a heading.
    if top and (repeated_below or (_counts_up(top, len(rows) - 1) and top != ["0", "1"])):
        headings, rows = [*headings, top], rows[1:]
    firsts = [row[0] for row in rows]
    numbered = all(len(row) == len(rows) + 1 for row in rows) and (
        repeated_below or (_counts_up(firsts, len(rows)) and (headings or firsts != ["0", "1"]))
    )

    labels, cells = [], []
    for row in rows:
        # A label may have several words, and a number among them, as in "State 2".
        width = next((i for i, cell in enumerate(row) if _is_numbers(cell)), 1)
        if delimited:
            width = 1 if numbered else min(width, 1)
        elif numbered or (
            width and len(row) - width > len(rows) and row[width].rstrip(":").isdigit()
        ):
            width += 1
        labels.append(" ".join(row[:width]).strip().removesuffix(":"))
        cells.append(row[width:])
    return Grid(cells, labels, headings)


def _is_numbers(cell: str) -> bool:
    """Say whether a cell holds only numbers, in which case it is not a label."""
    return all(map(is_number, _words(cell, ",;") or [""]))


def _holds_probabilities(row: list[str]) -> bool:
    # A title may end in one number, but not in two, and has no 0.5 in it.
    return all(map(is_number, row[-2:])) or any(map(_BELOW_ONE.fullmatch, row))


def _counts_up(cells: list[str], size: int) -> bool:
    """Say whether the cells are 0, 1, 2, … or 1, 2, 3, …, and `size` of them."""
    return size > 1 and any(cells == [str(i + start) for i in range(size)] for start in (0, 1))
