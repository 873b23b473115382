"""Read a transition matrix from pasted text, and check that it is one."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampling_core.finite.blocks import unwrapped
from sampling_core.finite.expression import matrix_of
from sampling_core.finite.latex import from_latex, is_latex
from sampling_core.finite.layouts import undecorated
from sampling_core.finite.rounding import EXACT, sums_to_one
from sampling_core.finite.table import MAX_STATES, check_size, in_row_order, table_of
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.surroundings import (
    about_title,
    outside_brackets,
    without_comments,
    without_prompts,
)
from sampling_core.pasted.values import Numbers

MAX_LENGTH = 250_000
_MOST_LINES, _MOST_WORDS = 4000, 32_000
_BARE_ROW = re.compile(r"(?<![\w.])[0-9.][0-9.,/%e-]*+[ \t,;|\"]++-?[0-9.]|[0-9],[0-9.]")
_LABELLED_ROW = re.compile(r"(?:[\w ]+ )?\[[^\[\];]*\][\w ,]*")
_ONLY_BRACKETS = re.compile(
    r"(?P<title>(?:[^\[\]]{0,300}(?:[=:\n]|<-))?) ?(?:(?:np\.|numpy\.)?array\()?"
    r"\[(?:(?P<rows>(?:\s*+\[[^\[\]]*+\]\s*+,?)++)\s*+|(?P<cells>[^\[\]]*+))\]\)?[;,.\s]*+"
)


class MatrixReading(NamedTuple):
    matrix: Array
    names: tuple[str, ...]
    notes: tuple[str, ...]


def read_matrix(text: str, transpose: bool) -> MatrixReading:
    if not isinstance(text, str) or not text.strip():
        raise SamplingError("There is no matrix. Type one row to a line, such as 0.9 0.1.")
    if len(text) > MAX_LENGTH:
        raise SamplingError(f"The matrix is over {MAX_LENGTH:,} characters long. Shorten it.")
    if text.count("\n") > _MOST_LINES or len(re.findall(r"[^\s,;]+", text)) > _MOST_WORDS:
        raise SamplingError(f"There is too much here for a matrix of up to {MAX_STATES} states.")
    text = text.replace("\ufeff", "").replace("−", "-").replace("\r\n", "\n").replace("\r", "\n")
    text = undecorated(unwrapped(without_prompts(text)))
    text = from_latex(text) if is_latex(text) else text
    matrix, notes = _from_program(text) if _is_program(text) else table_of(text)
    names = matrix.rows
    if repeated := [name for name in names if names.count(name) > 1]:
        raise SamplingError(f"Two states are called {quote(repeated[0])}. Rename one.")
    matrix = matrix.transposed if transpose else matrix
    by_column = re.search(r"\bmatrix ?\( ?c ?\(", text) and "byrow" not in text and not transpose
    hint = " R fills a matrix by column unless it is given byrow = TRUE." if by_column else ""
    reading = checked(matrix.values, names, matrix.places, hint)
    return reading._replace(notes=notes + reading.notes)


def _is_program(text: str) -> bool:
    """Say whether the numbers stand in brackets, rather than in bare rows."""
    text = without_comments(text)
    outside = outside_brackets(text)
    in_rows = [line for line in outside.split("\n") if _BARE_ROW.search(line)]
    inside = len(re.findall("[0-9]", text)) - len(re.findall("[0-9]", outside))
    return len(in_rows) < 2 and inside > len(re.findall("[0-9]", "".join(in_rows)))


def _from_program(text: str) -> tuple[Numbers, tuple[str, ...]]:
    try:
        matrix, notes = matrix_of(text)
    except SamplingError:
        with suppress(SamplingError):
            if table := _table_in_brackets(text):
                return table
        raise
    check_size(size := len(matrix.values))
    names = matrix.rows or matrix.columns or tuple(str(i + 1) for i in range(size))
    headings = [list(matrix.columns)] if matrix.rows and matrix.columns else []
    matrix, more = in_row_order(replace(matrix, rows=names), headings)
    return matrix, notes + more


def _table_in_brackets(text: str) -> tuple[Numbers, tuple[str, ...]] | None:
    """Read plain brackets as a table, which may have labels or decimal commas."""
    text = without_comments(text).strip()
    if all(map(_LABELLED_ROW.fullmatch, text.split("\n"))):
        return table_of(re.sub(r"[\[\]]", " ", text))
    found = _ONLY_BRACKETS.fullmatch(text)
    if not found or re.search(r"\w\( ?[\d.]|\d, ?\d", found["title"]):
        return None
    if any(map(about_title, found["title"].split("\n"))):
        return None
    rows = [" ".join(each.split()) for each in re.findall(r"\[([^\]]*)\]", found["rows"] or "")]
    cells = found["cells"] or "\n".join(rows).replace("'", '"')
    return table_of(re.sub(r"\(([0-9./]+)\)", r"\1", cells))


def checked(
    values: Array, names: Sequence[str], decimals: Array | None = None, hint: str = ""
) -> MatrixReading:
    """Refuse what is not a transition matrix. Rows that are off by their rounding are rescaled."""
    for i, j in np.argwhere(~((values >= 0) & (values < 1e100)))[:1]:
        raise SamplingError(
            f"Row {quote(names[i])} has {values[i, j]:g} in column {quote(names[j])}. "
            "A probability must be a number from 0 to 1."
        )
    decimals = np.full_like(values, math.inf) if decimals is None else decimals
    sums = values.sum(axis=1)
    for i in np.flatnonzero(~sums_to_one(values, decimals))[:1]:
        cause = f"Row {quote(names[i])} sums to {sums[i]:.10g}, not 1."
        if sums_to_one(values.T, decimals.T).all():
            raise SamplingError(f"{cause} The columns do sum to 1: transpose the matrix.{hint}")
        raise SamplingError(f"{cause} A row holds the chances of every move from its state.")
    rounded = [
        f"{quote(names[i])} ({sums[i]:.10g})"
        for i in np.flatnonzero(abs(sums - 1) > EXACT).tolist()
    ]
    more = f" and {len(rounded) - 3} more" if len(rounded) > 3 else ""
    note = f"Rows that missed 1 by rounding were rescaled: {', '.join(rounded[:3])}{more}."
    return MatrixReading(values / sums[:, None], tuple(names), (note,) if rounded else ())
