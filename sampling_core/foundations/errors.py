"""The errors that refuse bad input, and helpers for wording their messages."""

import difflib
from collections.abc import Iterable, Mapping
from typing import TypeVar

Entry = TypeVar("Entry")

_LONGEST_QUOTE = 40


class SamplingError(ValueError):
    """A refusal of input. The message names the cause and, where there is one, the fix."""


class FormulaError(SamplingError):
    """A refusal that points at a place in a formula."""

    def __init__(self, text: str, at: int, cause: str, fix: str) -> None:
        super().__init__(text, at, cause, fix)
        self.text, self.at, self._cause, self._fix = text, at, cause, fix

    def __str__(self) -> str:
        line = self.text.count("\n", 0, self.at) + 1
        start = self.text.rfind("\n", 0, self.at) + 1
        before = self.text[max(start, self.at - 12) : self.at].strip()
        whole = f"line {line}" if "\n" in self.text.strip() else "the formula"
        place = f"At character {self.at - start + 1} of {whole}"
        return f"{place}{f', after {quote(before)}' if before else ''}, {self._cause}. {self._fix}"


def quote(value: object) -> str:
    """Quote what a user gave, cut short enough to sit in a sentence."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a number that large"
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f"“{text}”"


def show_point(x: Iterable[float], digits: int = 6) -> str:
    """Write a point as 1.5, or as (1.5, 2)."""
    parts = [f"{each:z.{digits}g}" for each in x]
    return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"


def suggest(name: object, known: Iterable[str]) -> str:
    """Return " Did you mean …?" if `name` is close to a known name, else nothing."""
    by_lower_case = {each.lower(): each for each in known}
    close = difflib.get_close_matches(str(name).lower()[:_LONGEST_QUOTE], list(by_lower_case), n=1)
    return f" Did you mean {quote(by_lower_case[close[0]])}?" if close else ""


def look_up(kind: str, name: object, entries: Mapping[str, Entry]) -> Entry:
    """Return `entries[name]`, or refuse the name and list the choices."""
    if isinstance(name, str) and name in entries:
        return entries[name]
    raise SamplingError(
        f"There is no {kind} called {quote(name)}.{suggest(name, entries)} "
        f"Choose from: {', '.join(entries)}."
    )
