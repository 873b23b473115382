"""Cut a pasted program into numbers, names, quoted text and signs."""

import re
from typing import NamedTuple

from sampling_core.foundations.errors import SamplingError

_MOST_TOKENS = 100_000
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ", "0123456789-T")
_PLAIN = str.maketrans("−–×·⋅∗÷“”‘’′\u00a0", "--****/\"\"''' ", "\ufeff\u200b")
_SET_UP = re.compile(
    r"^[ \t]*(?:(?:import|using) [\w., ]+|from [\w.]+ import [\w, *]+"
    r"|(?:library|require)\([\w\".]+\)"
    r"|clear(?: all)?|clc|close all|format \w+)[ \t]*(?:;|$)",
    re.MULTILINE,
)
_TOKEN = re.compile(
    r"(?P<space>[^\S\n]+|\.\.\. *\n|\\\n)"
    r"|(?P<number>(?:[0-9]+(?:\.(?![*/^'.])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
    r"(?:[Lf]\b| ?%(?![*^/a-z]+%))?)"
    r"|(?P<name>\.?[^\W\d][\w.$]*(?<!\.)(?:::[\w.]+)?)"
    r"""|(?P<text>"[^"\n]{0,200}"|(?<![\w)\]}.'])'[^'\n]{0,200}')"""
    r"|(?P<sign>%[^%\s]{1,4}%|<-|->|:=|\*\*|\.[*/^']|\.\.\.|//|[-+*/@=<>!]=|[\s\S])"
)


class MatrixToken(NamedTuple):
    kind: str
    """"number", "name", "text", "sign" or "end"."""
    text: str
    at: int
    spaced: bool
    """Whether a space comes before it."""


def prepared(text: str) -> str:
    """Replace typeset signs by their keyboard forms, and drop lines such as imports."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+|ᵀ", lambda raised: f"^{raised[0].translate(_RAISED)}", text)
    text = re.sub(r"(?<=[)\]}])\.\s*\Z|\A\s*+return ", "", text.translate(_PLAIN))
    return _SET_UP.sub("", _SET_UP.sub("", text))


def tokens_of(text: str) -> list[MatrixToken]:
    tokens, spaced = [], False
    for found in _TOKEN.finditer(text):
        if found.lastgroup != "space":
            tokens.append(MatrixToken(str(found.lastgroup), found[0], found.start(), spaced))
        spaced = found.lastgroup == "space" or found[0] == "\n"
        if len(tokens) > _MOST_TOKENS:
            raise SamplingError("There is too much here to work out. Paste the resulting numbers.")
    return [*tokens, MatrixToken("end", "", len(text), True)]


def number_and_places(written: str) -> tuple[float, float]:
    """Return a number such as 0.25, 25% or 2.5e-1, and the decimal places it was given to."""
    is_percent = written.endswith("%")
    plain = written.rstrip("% Lf")
    digits, _, exponent = plain.lower().partition("e")
    places = len(digits.partition(".")[2]) - int(exponent or 0) + 2 * is_percent
    return float(plain) / (100 if is_percent else 1), min(max(places, 0), 300)
