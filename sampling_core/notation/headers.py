"""What stands before a formula proper: `p(x) =`, `f <- function(x)`, `lambda x:`, `@(x)`."""

import re
from typing import NamedTuple

from sampling_core.errors import FormulaError, quote
from sampling_core.notation.greek import with_letter
from sampling_core.notation.tokens import Token

# A header is recognised by its shape, written with one character for each token.
_KINDS = {"NAME": "n", "LPAR": "(", "RPAR": ")", "EQUALS": "=", "COLON": ":", "ARROW": ">"}
_KINDS |= {"AT": "@", "COMMA": ",", "BAR": "|", "SEMICOLON": "|", "LBRACE": "{", "RBRACE": "}"}
_WORDS = {"function": "f", "def": "d", "lambda": "l", "log": "g", "ln": "g"}
_HEADERS = tuple(
    map(
        re.compile,
        (
            r"[f@]\((?P<list>[^()]*)\)",
            r"f(n=)?n\((?P<list>[^()]*)\)",
            r"dn\((?P<list>[^()]*)\)(>n)?:",
            r"l(?P<list>[nl](,[nl])*):",
            r"\(?(?P<list>[nl](,[nl])*)\)?>",
            r"(?P<log>g\(?)?(n|n\{n\})(\((?P<list>[^()|]*)[^()]*\))?\)?=",
        ),
    )
)
_NAMED_AS_LOG = re.compile(
    r"(log|ln)[_.]?(p|f|pi|pdf|joint|target|(post|lik|dens|prob|prior|kern)\w*)", re.IGNORECASE
)


class Header(NamedTuple):
    variables: tuple[str, ...] = ()
    is_log: bool = False


def split_header(text: str, tokens: list[Token]) -> tuple[Header, list[Token]]:
    """Return what the headers declare, and the tokens of the formula itself."""
    shape = "".join(
        _WORDS.get(each.value, "n") if each.kind == "NAME" else _KINDS.get(each.kind, ".")
        for each in tokens
    )
    header, at = Header(), 0
    while match := next(filter(None, (each.match(shape, at) for each in _HEADERS)), None):
        if match[0] == "n=":
            _check_not_used(text, tokens[at], tokens[match.end() :])
        first, end = match.span("list")
        if match[0].endswith("=") and first >= 0 and "." in shape[first:end]:
            cause = "the header's variable is not a plain name"
            fix = "For a density in σ², say, call that v and write the formula in v."
            raise FormulaError(text, tokens[first].at, cause, fix)
        named = tokens[at + (shape[at] in "df")].value
        header = Header(
            tuple(
                with_letter(tokens[i].value)
                for i in range(first, end)
                if shape[i] in "nl" and (i == first or shape[i - 1] == ",") and shape[i + 1] != "="
            )
            or header.variables,
            header.is_log or shape[at] == "g" or bool(_NAMED_AS_LOG.fullmatch(named)),
        )
        at = match.end()
    body = tokens[at:]
    while body and (body[-1].kind in {"SEMICOLON", "COMMA"} or (at and body[-1].value == "end")):
        body.pop()
    return header, body


def _check_not_used(text: str, name: Token, rest: list[Token]) -> None:
    if any(each.kind == "NAME" and each.value == name.value for each in rest):
        raise FormulaError(
            text,
            name.at,
            f"{quote(name.typed)} is given a value",
            "A formula is a single expression: write that value in place of the name.",
        )
