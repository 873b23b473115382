"""The headings and labels in front of pasted observations."""

import re

from sampling_core.bayes.cells import is_value, words_of
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.surroundings import (
    about_title,
    not_worked_out,
    outside_brackets,
)

_FAULT = re.compile(r"(?i:inf(inity)?$)|#[A-Z/0]+[!?]")
_NUMBERED_TITLE = re.compile(r"(?i:n ?= ?\d+|(?:table|figure|example|exercise|problem) [\d.]+)")
_FUNCTION_WORDS = {"log", "ln", "log2", "log10", "exp", "sqrt", "abs", "rep", "seq", "range"}


def split_headings(lines: list[str]) -> tuple[list[str], list[str]]:
    """Return the headings, and the lines that hold the numbers."""

    def is_label(line: str) -> bool:
        first = re.split(r"[\s,;]", line.lstrip(", "))[0]
        is_spoilt = _FAULT.match(first) or re.fullmatch(r"[lIOo]\.\d+", first)
        return bool(re.match(r"[^\W\d]|#", first)) and not (is_value(first) or is_spoilt)

    count = next((at for at, line in enumerate(lines[:4]) if not is_label(line)), 0)
    at, label = max(count - 1, 0), None
    if lines and is_label(lines[at]) and (count or len(lines) == 1):
        label = re.match(r"[^:=]*(?:[:=]|<-)|[^\s,;]+( \(.*?\))?[\s,;]", lines[at])
    if label and (len(lines) == 1 or _begins_the_row(label, lines[at + 1 :])):
        if label[0].strip() in _FUNCTION_WORDS:
            raise not_worked_out(label[0].strip())
        return [*lines[:at], label[0].removesuffix("<-").strip(":=,; \t")], [
            lines[at][label.end() :],
            *lines[at + 1 :],
        ]
    # Under a heading, "about 1.5" is a badly typed value rather than a second heading.
    if count > 1 and lines[at][0] != "#" and re.search(r"\s[-+]?[\d.,]+$", lines[at]):
        count -= 1
    return lines[:count], lines[count:]


def _begins_the_row(label: re.Match[str], below: list[str]) -> bool:
    """Say whether the numbers after a label are the first of those on the lines below."""
    cells = [
        cell for word in words_of(label.string[label.end() :]) for cell in word.split(",") if cell
    ]
    if label.string.startswith("#") or len(cells) < 2 or not all(map(is_value, cells)):
        return False
    return (
        label[0].endswith((":", "=", "<-"))
        or label.string.endswith(",")
        or len(cells) == len(words_of(below[0]))
    )


def about_heading(heading: str) -> tuple[str, ...]:
    """Refuse a heading that is a statement, and return a note for one that may hold data."""
    if heading.startswith("#") or _NUMBERED_TITLE.fullmatch(heading):
        return ()
    if re.search(r"(?:\w\(|(?:=|<-) ?[(\[]) ?-?\d[\d.]*(?:[ ,:;]|$)|^(?:c|rep|seq)\(\d", heading):
        raise SamplingError(
            f"{quote(heading)} stands before the observations, and is not part of them. Remove "
            "it, or put all the numbers in one list."
        )
    if re.search(
        r"(?<![\w.])\d+(?:\.\d+|[\s,;]+-?\d+)[\s,;]*(?:$|-?\d)|[:=] ?-?\d+,?$",
        outside_brackets(heading),
    ):
        return (f"{quote(heading)} was taken for a heading. Its numbers are not observations.",)
    return about_title(heading)
