"""Read observations as they are pasted. Where the text could mean two things, say so."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.bayes.cells import MISSING, is_value, value_of, words_of
from sampling_core.bayes.headings import about_heading, split_headings
from sampling_core.foundations.arrays import as_array
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.arithmetic import shape_in_words
from sampling_core.pasted.program import work_out
from sampling_core.pasted.surroundings import (
    about_title,
    outside_brackets,
    without_comments,
    without_prompts,
)
from sampling_core.pasted.values import Numbers, numbers

MOST_OBSERVATIONS = 10_000
_LONGEST = 300_000
_LARGEST = 1e15
_PLAIN = str.maketrans("−–—‐‑‒", "------", "\ufeff\u200b\"“”'’")
_CODE = re.compile(
    r"(?:[\w.$]+\s*(?:=|<-)\s*)?(?:(?P<function>[\w.]+)\(\s*(?=c\(|\[))?(?:c?\(|\[|\{)(?P<inside>[^(){}]*?)[)\]}]"
    r"(?:,\s*dtype=[\w.]*(?:float|double|object)\w*)?\)?;?"
)
_CONSTRUCTORS = {"array", "asarray", "Series", "tensor", "list", "tuple", "numeric", "c"}
_R_INDEX = re.compile(r"^[ \t]*\[\d+\](?=[ \t]+(?![*+] |\*)\S)", re.MULTILINE)
_NOT_DATA = re.compile(r"^((Name: .*)?dtype: \w+|```\w*)$", re.MULTILINE)  # of pandas, Markdown
_DATA = re.compile(r"\d|(?i:true|false)")
_RANGE = re.compile(r"(?:[\w.]+ ?(?:=|<-) ?)?-?(?!0\d)\d+ ?: ?-?(?!0\d)\d+;?")
_GROUPED = {",": r"[-+]?[1-9]\d{0,2}(,\d{3})+", ".": r"[-+]?[1-9]\d{0,2}(\.\d{3})+"}


class Observations(NamedTuple):
    values: tuple[float, ...]
    missing: int = 0
    header: str = ""

    @property
    def notes(self) -> tuple[str, ...]:
        count = (
            f"{self.missing:,} missing values were" if self.missing > 1 else "1 missing value was"
        )
        left_out = f"{count} left out, and {len(self.values):,} used."
        return about_heading(self.header) + (left_out,) * bool(self.missing)


class _Pasted(NamedTuple):
    values: ArrayLike
    header: str = ""


def read_observations(given: str | ArrayLike) -> Observations:
    """Read pasted text or take numbers, of which NaN is missing."""
    pasted = _read_text(given) if isinstance(given, str) else _Pasted(given)
    values = as_array(pasted.values)
    if values.size > max(values.shape, default=1):
        raise SamplingError(f"The observations have shape {values.shape}. Give a single column.")
    known = values[~np.isnan(values)]
    if not len(known):
        raise SamplingError("There are no observations. Paste a row or a column of numbers.")
    if len(known) > MOST_OBSERVATIONS:
        raise SamplingError(
            f"There are {len(known):,} observations; the limit is {MOST_OBSERVATIONS:,}."
        )
    for value in known[np.abs(known) > _LARGEST][:1]:
        raise SamplingError(f"The observation {value:g} is beyond ±{_LARGEST:g}. Rescale the data.")
    return Observations(tuple(known.tolist()), values.size - len(known), pasted.header)


def _read_text(text: str) -> _Pasted:
    if len(text) > _LONGEST:
        raise SamplingError(f"The observations are over {_LONGEST:,} characters long.")
    if power := re.search(r"(?<!\d)\d++[⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", text):
        value_of(power[0])
    program = without_prompts("\n".join(text.lstrip("\ufeff").splitlines()))
    text = re.sub(r"(?<=\d)[\u00a0\u202f](?=\d{3}(?!\d))", "", program.translate(_PLAIN))
    text = "\n".join(unicodedata.normalize("NFKC", text).splitlines())
    is_series = "dtype: " in text
    text = re.sub(r"np\.(?:float|int)\d+\(([^()]*)\)", r"\1", _NOT_DATA.sub("", text)).strip()
    text, printed_by_r = _R_INDEX.subn("", text)
    if (cells := _plain_list(text)) is not None:
        return _Pasted(list(map(value_of, cells)))
    if not (printed_by_r or is_series) and _is_program(text):
        return _worked_out(re.sub(r"(?m)^Out ?\[\d+\]:", "", program))
    return _read_lines(text, printed_by_r=bool(printed_by_r), is_series=is_series)


def _plain_list(text: str) -> list[str] | None:
    """Return the values of a list in brackets, if there is nothing else to the text."""
    code = _CODE.fullmatch(text)
    if not code or (code["function"] or "c").rpartition(".")[2] not in _CONSTRUCTORS:
        return None
    if "]" in code["inside"] and not code["inside"].lstrip().startswith("["):
        return None
    cells = _in_code(code["inside"])
    return cells if all(map(is_value, cells)) else None


def _is_program(text: str) -> bool:
    """Say whether the numbers stand in brackets or a range, rather than bare at the end."""
    text = without_comments(text).strip()
    outside = outside_brackets(text)
    if len(_DATA.findall(outside)) == len(_DATA.findall(text)):
        return _RANGE.fullmatch(text) is not None
    *before, last = re.split(r"[\s,;]+", outside.rstrip(" \t\n,;"))
    follows_a_sign = before and before[-1].endswith((*"+-*/^%=", "by", "times"))
    return bool(follows_a_sign) or not is_value(last)


def _worked_out(program: str) -> _Pasted:
    if commas := re.search(r"(?<![\d.,])(\d++,\d++)[ ;]++\d++,\d", program):
        _check_not_a_decimal([commas[1]])
    results, _, titles = work_out(program)
    lists = [each for each in results if isinstance(each.value, Numbers) and each.value.values.ndim]
    if len(lists) > 1:
        raise SamplingError(
            f"There is a second list of numbers, {quote(lists[1].text)}. Paste just one."
        )
    if not results:
        return _Pasted([])
    chosen = (lists or results)[-1]
    found = numbers(chosen.value, "The observations")
    if found.values.size > max(found.values.shape, default=1):
        raise SamplingError(
            f"The observations are {shape_in_words(found)}: several columns. Give just one."
        )
    for other in (each for each in results if each is not chosen):
        raise SamplingError(f"{quote(other.text)} is no part of the observations. Remove it.")
    doubtful = [each for each in titles if about_title(each)]
    return _Pasted(found.values, [*doubtful, ""][0])


def _read_lines(text: str, *, printed_by_r: bool, is_series: bool) -> _Pasted:
    lines = [line for each in text.splitlines() if (line := each.strip(" \t;")).strip(", ")]
    headings, lines = split_headings(lines)
    header = headings[-1] if headings else ""
    doubtful = [each for each in headings if about_heading(each)]
    rows = [row for line in lines if (row := words_of(line))]
    words = [word for row in rows for word in row]
    columns_named = len(header.split(",")) > 1 and all("," in word for word in words)
    if len(words) > 1 and not columns_named and (cells := _with_points(words)):
        rows = _regrouped(cells, rows)
    else:
        _check_not_a_decimal(words)
        rows = [[cell for word in row for cell in word.split(",")] for row in rows]
    wrapped = printed_by_r or all(line.endswith(",") for line in lines[:-1])
    # A printed series or data frame numbers its rows, in a column that has no name.
    if not wrapped:
        rows = _one_column(
            rows,
            may_be_numbered=is_series or len(header.strip(",;").replace(",", " ").split()) == 1,
        )
    return _Pasted([value_of(cell) for row in rows for cell in row], [*doubtful, header][0])


def _regrouped(cells: list[str], rows: list[list[str]]) -> list[list[str]]:
    each = iter(cells)
    return [[next(each) for _ in row] for row in rows]


def _in_code(inside: str) -> list[str]:
    """In a program's list a comma separates, unless the spacing suggests decimal commas."""
    if inside.count("[") > 1 and re.search(r"[^\s\[\],][\s,]+[^\s\[\],]", inside):
        raise SamplingError("The observations are a table of several columns. Give just one.")
    words = words_of(inside.replace("[", " ").replace("]", " ").replace("...\n", " "))
    if len(words) > 1 and all(re.fullmatch(r"[-+]?\d+(,\d+)?", word) for word in words):
        _check_not_a_decimal([word for word in words if "," in word][:1])
    return [cell for word in words for cell in word.split(",")]


def _with_points(words: list[str]) -> list[str] | None:
    """Return the words as numbers with decimal points, or None if their commas separate values."""
    commas = [word for word in words if "," in word]
    pointed = any("." in word for word in words if word.lower() not in MISSING)

    def all_are(pattern: str) -> bool:
        return all(re.fullmatch(pattern, word) for word in commas)

    if not commas:
        return words
    if all_are(_GROUPED[","] + r"(\.\d+)?"):
        if not pointed and all(word.count(",") == 1 for word in commas):
            raise SamplingError(
                f"{quote(commas[0])} is ambiguous: its comma could mark decimals or thousands. "
                f"Write {commas[0].replace(',', '.')} or {commas[0].replace(',', '')}."
            )
        return [word.replace(",", "") for word in words]
    grouped = (re.fullmatch(_GROUPED["."] + r"(,\d+)?", word) for word in words if "." in word)
    if all_are(r"[-+]?[\d.]*,\d+([eE][-+]?\d+)?") and (not pointed or all(grouped)):
        if len(commas) == len(words) > 3 and _counts_up([word.split(",")[0] for word in words]):
            _check_not_a_decimal(commas[:1])
        return [word.replace(".", "").replace(",", ".") for word in words]
    if pointed and all_are(r"[-+]?\d+,\d+"):
        _check_not_a_decimal(commas[:1])
    return None


def _check_not_a_decimal(words: list[str]) -> None:
    """Refuse a lone word such as 1,5, and a row in which 1,05 shows decimal commas."""
    pattern = r"^[-+]?\d+,\d+$" if len(words) == 1 else "(?!)"
    for word in words:
        if found := re.search(rf"{pattern}|(?<![\d.])\d+,0\d+", word):
            raise SamplingError(
                f"{quote(found[0])} is ambiguous: it could be one number with a decimal comma, or "
                f"two numbers. Write {found[0].replace(',', '.')}, or put a space after the comma."
            )


def _counts_up(cells: list[str]) -> bool:
    return any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))


def _one_column(rows: list[list[str]], *, may_be_numbered: bool) -> list[list[str]]:
    """Drop a column of row numbers, and refuse any other table."""
    widest = max(rows, key=len, default=[])
    if len(rows) == 1 or len(widest) < 2:
        return rows
    if (
        may_be_numbered
        and len(widest) == 2
        and len(rows) > 2
        and _counts_up([row[0] for row in rows])
    ):
        return [row[1:] or [""] for row in rows]
    for cell in widest:
        value_of(cell)
    raise SamplingError(
        f"The observations look like a table, with rows such as {quote(' '.join(widest))}. "
        "Paste one column or, if every number is an observation, put [ ] around them all."
    )
