"""Find the one matrix that a pasted program results in."""

import re
from dataclasses import replace

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.arithmetic import shape_in_words
from sampling_core.pasted.program import Statement, work_out
from sampling_core.pasted.surroundings import about_title
from sampling_core.pasted.values import Numbers, Style, numbers, stacked


def matrix_of(text: str) -> tuple[Numbers, tuple[str, ...]]:
    """Return a square matrix, and notes on how it was read."""
    results, steps, titles = work_out(text)
    notes = tuple(note for title in titles for note in about_title(title))
    if not results:
        raise SamplingError("The text holds no numbers. Type one row to a line, such as 0.9 0.1.")
    matrices = [each for each in results if _is_matrix(each)]
    if len(matrices) > 1:
        raise SamplingError(
            f"There is a second matrix, {quote(matrices[1].text)}. Paste just one, or say how to "
            "combine them."
        )
    if not matrices and len(results) > 1 and not any(map(_has_several, steps)):
        return _square(_from_rows(results), "The rows make"), notes
    chosen = (matrices or results)[-1]
    matrix = _square(numbers(chosen.value, "The matrix"), f"{quote(chosen.text)} is")
    notes += _about_unused([each for each in results if each is not chosen])
    sources = {each.name for each in steps if _differs(each, matrix)} - {chosen.name}
    if chosen.name and sources:
        notes += (f"The text defines several matrices. The last, {quote(chosen.name)}, is used.",)
    return matrix, notes


def _about_unused(statements: list[Statement]) -> tuple[str, ...]:
    """Return a note on assignments that have no bearing on the matrix, and refuse anything else."""
    for each in statements:
        if not each.name:
            raise SamplingError(
                f"{quote(each.text)} stands beside the matrix. Remove one of the two."
            )
    names = ", ".join(quote(each.name) for each in statements[:3]) + ", …" * (len(statements) > 3)
    return (f"Not used, as no part of the matrix: {names}.",) if statements else ()


def _is_matrix(statement: Statement) -> bool:
    value = statement.value
    return isinstance(value, Numbers) and value.values.ndim == 2 and min(value.values.shape) > 1


def _has_several(statement: Statement) -> bool:
    return isinstance(statement.value, Numbers) and statement.value.values.size > 1


def _differs(statement: Statement, matrix: Numbers) -> bool:
    value = statement.value
    return (
        isinstance(value, Numbers)
        and _is_matrix(statement)
        and not np.array_equal(value.values, matrix.values)
    )


def _from_rows(rows: list[Statement]) -> Numbers:
    """Stack rows that have no brackets around them all. A word before a colon names one."""
    matrix = stacked([numbers(each.value, "The matrix") for each in rows], Style.LIST)
    is_named = all(each.name and re.match(r"[^=<]*:", each.text) for each in rows)
    return replace(matrix, rows=tuple(each.name for each in rows)) if is_named else matrix


def _square(given: Numbers, subject: str) -> Numbers:
    matrix = replace(given, values=np.atleast_2d(given.values), places=np.atleast_2d(given.places))
    if not 0 < len(matrix.values) == matrix.values.shape[1]:
        raise SamplingError(f"{subject} {shape_in_words(given)}. The matrix must be square.")
    return matrix
