"""Cut pasted text into a labelled grid of cells, in each way that people lay a matrix out."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

_DECIMAL = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
NUMBER = re.compile(rf"({_DECIMAL})(?:/({_DECIMAL}))?(%)?")

# What comes before the bracket in Python, NumPy and MATLAB: `T = np.array(`, or a title line.
_BEFORE_BRACKET = ("=", "(", ":", "\n")
_INNER_ROW = re.compile(r"\[([^\[\]]*)\]")
_BELOW_ONE = re.compile(r"0?[.,][0-9]+")
# R's [1,] and [,1]; a notebook's prompt; pandas' footer; MATLAB's continuation; a code fence.
_DECORATION = re.compile(
    r"\[[0-9]+,\]|\[,[0-9]+\]|^Out ?\[[0-9]+\]:|\[[0-9]+ rows x [0-9]+ columns\]"
    r"|\.\.\. ?\n(?= ?[0-9.])|^```.*|^>>>?",
    re.MULTILINE,
)
_RULE = re.compile(r":?-{2,}:?")


class Grid(NamedTuple):
    rows: list[list[str]]
    row_labels: list[str]
    """One for each row; empty where a row has none."""
    headings: list[list[str]]
    """The lines above the numbers: titles and column labels."""


def grids(text: str) -> Iterator[Grid]:
    """Yield each reading of `text`. Most make no sense; the caller picks the one that does."""
    text = text.replace("\ufeff", "").replace("−", "-").replace("\r\n", "\n").replace("\r", "\n")
    text = re.sub(r"[^\S\t\n]+", " ", text)
    text = _DECORATION.sub(" ", text)
    text = re.sub(r"(?<=[0-9]) (?=%)|(?<=[0-9]) (?=/ ?[0-9])", "", text)
    text = re.sub(r"(?<=[0-9]/) (?=[0-9])", "", text)
    for body in _bodies(text):
        lines = body.split("\n")
        for delimiter in "\t;,|":
            if delimiter in body:
                yield _label(_delimited(lines, delimiter), delimited=True)
        for rows in (lines, re.split(r"[;\n]", body)):
            yield _label([_words(row, ",") for row in rows])
            yield _label([_words(row, "") for row in rows])  # with decimal commas


def _bodies(text: str) -> Iterator[str]:
    before, _, rest = re.sub(r"(?m)(#|(?<![0-9])%).*$", "", text).partition("[")
    inside, closed, _ = rest.rpartition("]")
    if closed and f"\n{before}".rstrip(" \t").endswith(_BEFORE_BRACKET):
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


def _label(rows: list[list[str]], delimited: bool = False) -> Grid:
    """Set titles, column labels and row labels apart from the numbers."""
    rows = [row for row in rows if not all(not cell or _RULE.fullmatch(cell) for cell in row)]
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
    # Alone, "0 1" over two rows could as well be a third row.
    if top and (repeated_below or (_counts(top, len(rows) - 1) and top != ["0", "1"])):
        headings, rows = [*headings, top], rows[1:]
    firsts = [row[0] for row in rows]
    numbered = all(len(row) == len(rows) + 1 for row in rows) and (
        repeated_below or (_counts(firsts, len(rows)) and (headings or firsts != ["0", "1"]))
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
    """Say whether a cell is one number or several, either of which is no label."""
    return all(map(is_number, _words(cell, ",;") or [""]))


def _holds_probabilities(row: list[str]) -> bool:
    # A title may end in one number, but not in two, and has no 0.5 in it.
    return all(map(is_number, row[-2:])) or any(map(_BELOW_ONE.fullmatch, row))


def _counts(cells: list[str], size: int) -> bool:
    """Say whether the cells are 0, 1, 2, … or 1, 2, 3, …, and `size` of them."""
    return size > 1 and any(cells == [str(i + start) for i in range(size)] for start in (0, 1))
