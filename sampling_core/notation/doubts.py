"""A place in a text that can be read in two ways."""

import re
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from sampling_core.notation.tokens import Token

_LONGEST_SHOWN = 60


class Doubt(NamedTuple):
    """A stretch of the text, from `at` to `end`, with the reading that was kept and the other.

    Either reading can be pasted over the stretch, and is then unambiguous.
    """

    at: int
    end: int
    kept: str
    other: str

    def message(self, text: str) -> str:
        typed, kept, other = map(shortened, (text[self.at : self.end], self.kept, self.other))
        return f"“{typed}” was read as {kept}. If you meant {other}, write that."

    def replaced(self, text: str, reading: str) -> str:
        return text[: self.at] + reading + text[self.end :]


def shortened(text: str) -> str:
    text = " ".join(text.split())
    half = _LONGEST_SHOWN // 2
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:half]}…{text[-half:]}"


@dataclass(frozen=True)
class Reading:
    """What the passes over one expression share."""

    text: str
    constants: Container[str]
    """The names that have a fixed value."""
    doubts: list[Doubt]
    notes: list[str]

    def is_variable(self, token: Token) -> bool:
        return token.kind == "NAME" and re.split(r"[\[(]", token.value)[0] not in self.constants
