"""Recognise the header that begins a function, such as `p(x) =`, `def f(x):` or `@(x)`."""

import re
from enum import Enum, auto
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError
from sampling_core.notation.greek import canonical
from sampling_core.notation.spans import Spans
from sampling_core.notation.tokens import Token, Tokens

# A header is recognised by its shape, written with one character for each token.
_KINDS = {"NAME": "n", "LPAR": "(", "RPAR": ")", "EQUALS": "=", "COLON": ":", "ARROW": ">"}
_KINDS |= {"AT": "@", "COMMA": ",", "BAR": "|", "SEMICOLON": ";", "LBRACE": "{", "RBRACE": "}"}
_KINDS |= {"LSQB": "[", "RSQB": "]", "NEWLINE": "/", "TIMES": "*", "POWER": "^"}
_KINDS |= {"TILDE": "~", "UPDATE": "+"}
_WORDS = {"function": "f", "def": "d", "lambda": "l", "log": "g", "ln": "g"}
_WORDS |= dict.fromkeys(("tilde", "widetilde", "hat", "bar"), "t")
ANY_NAME = "[nlgt]"


class BodyStyle(Enum):
    """Where a function's body ends."""

    FORMULA = auto()
    """After one expression, with its conditions."""
    BRACES = auto()
    """At its closing brace, or else after one statement."""
    INDENTED = auto()
    UNTIL_END = auto()


class FunctionParameter(NamedTuple):
    name: str
    default: Tokens


class Header(NamedTuple):
    token: Token
    """Its name, or its first token if it has none."""
    name: str
    parameters: tuple[FunctionParameter, ...]
    style: BodyStyle
    end: int
    """The index at which the body starts."""
    says_log: bool = False
    """Whether it is written as in log p(x) =."""
    output: str = ""
    """The name that holds a MATLAB function's result."""


_NAMED = rf"(?:(?P<name>{ANY_NAME})=/?)?"
_WITH_BRACKETS = (
    (re.compile(rf"{_NAMED}[f@](?=\()"), "", BodyStyle.BRACES),
    (
        re.compile(rf"f(\[?(?P<output>{ANY_NAME})(,[nlgt])*\]?=)?(?P<name>n)(?=\()"),
        "",
        BodyStyle.UNTIL_END,
    ),
    (re.compile(r"d(?P<name>n)(?=\()"), r"(>[^:/]*)?:", BodyStyle.INDENTED),
    (re.compile(rf"{_NAMED}(?=\()"), ">", BodyStyle.BRACES),
    (
        re.compile(
            r"(?P<log>g\(?)?(t\{?|n\{)?(?P<name>[nl])\}?(\^?\*|\^\{\*\})?(?=\()",
        ),
        r"\)?=",
        BodyStyle.FORMULA,
    ),
)
_WITHOUT_BRACKETS = (
    (re.compile(rf"{_NAMED}l(?P<list>{ANY_NAME}([,=][^:/;]*)?):"), BodyStyle.BRACES),
    (re.compile(rf"{_NAMED}(?P<list>[nl](,[nl])*)>"), BodyStyle.BRACES),
    (re.compile(r"(?P<log>g\(?)(?P<name>n)\)?=(?P<list>)"), BodyStyle.FORMULA),
    (re.compile(r"(t|n)\{(?P<name>n)\}=(?P<list>)"), BodyStyle.FORMULA),
)


def shape_of(tokens: Tokens) -> str:
    return "".join(
        _WORDS.get(each.value, "n") if each.kind == "NAME" else _KINDS.get(each.kind, ".")
        for each in tokens
    )


def header_at(text: str, spans: Spans, shape: str, at: int) -> Header | None:
    """Return the header that starts at this index, if one does."""
    for pattern, style in _WITHOUT_BRACKETS:
        if match := pattern.match(shape, at):
            return _header(text, spans, match, style, match.span("list"), match.end())
    for pattern, closing, style in _WITH_BRACKETS:
        if not (match := pattern.match(shape, at)) or match.end() not in spans.partners:
            continue
        first, end = match.end() + 1, spans.partners[match.end()]
        # In "p(x) = x(1 - x) = …", the second = follows a product.
        is_product = (
            shape[at - 1 : at] == "=" and style is BodyStyle.FORMULA and "." in shape[first:end]
        )
        if (rest := re.compile(closing).match(shape, end + 1)) and not is_product:
            return _header(text, spans, match, style, (first, end), rest.end())
    return None


def _header(
    text: str,
    spans: Spans,
    match: re.Match[str],
    style: BodyStyle,
    listed: tuple[int, int],
    end: int,
) -> Header:
    groups = {name: spans[match.start(name)] for name, got in match.groupdict().items() if got}
    first, last = listed
    given: list[Tokens] = []
    if style is BodyStyle.FORMULA:
        # What follows a bar or a semicolon is not a variable, but may be given a value.
        last = min([last, *spans.find({"BAR", "SEMICOLON"}, first, last)])
        rest = spans.split({"COMMA"}, last + 1, listed[1])
        given = [each for each in rest if [token.kind for token in each[:2]] == ["NAME", "EQUALS"]]
        given = [each for each in given if each[2:] and each[2].kind != "NAME"]
    parts = [
        [each for each in part if each.kind != "NEWLINE"]
        for part in (*spans.split({"COMMA"}, first, last), *given)
    ]
    # A star marks Python's *args and **kwargs.
    named = [part for part in parts if part and part[0].kind not in {"TIMES", "POWER"}]
    parameters = tuple(_parameter(text, part, style) for part in named)
    name, output = (canonical(groups[key].value) if key in groups else "" for key in _NAMING)
    token = groups.get("name", spans[match.start()])
    return Header(token, name, parameters, style, end, "log" in groups, output)


_NAMING = ("name", "output")


def _parameter(text: str, tokens: Tokens, style: BodyStyle) -> FunctionParameter:
    name, *rest = Spans(tokens).split({"EQUALS"})
    if style is BodyStyle.FORMULA and [each.kind for each in tokens] == ["NAME", "EQUALS", "NAME"]:
        return FunctionParameter(canonical(tokens[2].value), [])  # as in P(X = x)
    is_annotated = style is BodyStyle.INDENTED and len(name) > 1 and name[1].kind == "COLON"
    if not name or name[0].kind != "NAME" or (len(name) > 1 and not is_annotated):
        cause = "the header's variable is not a plain name"
        fix = "For a density in σ², say, call that v and write the formula in v."
        raise FormulaError(text, tokens[0].at, cause, fix)
    return FunctionParameter(canonical(name[0].value), tokens[len(name) + 1 :] if rest else [])
