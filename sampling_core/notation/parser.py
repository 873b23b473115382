"""Read text into a tree, or say where it cannot be read."""

from collections.abc import Mapping
from importlib.resources import files
from itertools import islice
from typing import NamedTuple

import lark
from lark.exceptions import UnexpectedToken, VisitError

from sampling_core.errors import FormulaError, SamplingError, quote
from sampling_core.notation.builder import Builder
from sampling_core.notation.headers import split_header
from sampling_core.notation.roles import with_roles
from sampling_core.notation.tokens import Token, tokens_of
from sampling_core.notation.tree import Name, Node, Number, node, walk

MAX_LENGTH = 500
MAX_DEPTH = 60
_MOST_NODES = 1200  # a chain of comparisons repeats its middle, and nesting could double that on
_WITH_VALUE = {"NAME", "NUMBER", "EULER", "FUNCTION", "METHOD", "KEY", "COMPARISON"}
_BRACKETS = {"LPAR": ")", "LSQB": "]", "LBRACE": "}", "LBAR": "|", "NTH_ROOT": "]"}
_CLOSING = {"RPAR", "RSQB", "RBRACE", "RBAR"}
_ONE_EXPRESSION = "A formula is a single expression: write each value in place of its name."
_FIXES = {
    "NUMBER": "Put an operator such as * in front of it.",
    "COMMA": "Write decimals with a point, as in 0.5.",
    "FOR": "Write decimals with a point, and join conditions with “and”.",
    "KEY": f"{_ONE_EXPRESSION} To compare, write ==.",
    "EQUALS": f"{_ONE_EXPRESSION} To compare, write ==.",
    "SEMICOLON": _ONE_EXPRESSION,
}

_GRAMMAR = files("sampling_core.notation").joinpath("grammar.lark").read_text("utf-8")
_PARSER = lark.Lark(_GRAMMAR, start="formula", parser="lalr")


class Parsed(NamedTuple):
    text: str
    tree: Node
    is_log: bool
    declared: tuple[str, ...]
    """The variables that its header lists."""
    names: Mapping[str, Token]
    """Where each name first appears."""


def parse(text: str, *, log: bool = False, longest: float = MAX_LENGTH) -> Parsed:
    """Read `text`, whatever names it uses. A header such as "log p(x) =" makes it a log."""
    if len(text) > longest:
        raise SamplingError(
            f"The formula is {len(text):,} characters long; shorten it to {MAX_LENGTH} or fewer."
        )
    header, body = split_header(text, tokens_of(text))
    if not (tokens := with_roles(text, body)):
        raise SamplingError("The formula is empty. Type a density, such as exp(-x^2/2).")
    log = log or header.is_log
    try:
        elsewhere = node("neg", Name("inf")) if log else Number(0)
        tree = Builder(text, elsewhere).transform(_recognise(text, tokens))
    except VisitError as error:
        raise error.orig_exc from None
    depths = [depth for _, depth in islice(walk(tree), _MOST_NODES)]
    if max(depths) > MAX_DEPTH or len(depths) == _MOST_NODES:
        raise SamplingError(
            f"The formula nests or chains more than {MAX_DEPTH} operations; simplify it."
        )
    names = {each.value: each for each in reversed(tokens) if each.kind == "NAME"}
    return Parsed(text, tree, log, header.variables, names)


def _recognise(text: str, tokens: list[Token]) -> lark.ParseTree:
    parser = _PARSER.parse_interactive("")
    done = 0
    try:
        for kind, value, at, _ in tokens:
            parser.feed_token(lark.Token(kind if kind in _WITH_VALUE else f"_{kind}", value, at))
            done += 1
        tree: lark.ParseTree = parser.feed_token(lark.Token("$END", ""))
    except UnexpectedToken as error:
        done -= error.expected == {"_POWER"}  # the fault is a number that follows a value
        raise _refusal(text, tokens[:done], tokens[done] if done < len(tokens) else None) from None
    return tree


def _refusal(text: str, read: list[Token], token: Token | None) -> SamplingError:
    """Say what is wrong with `token`, or with stopping where the text does."""
    unclosed: list[Token] = []
    for each in read:
        if each.kind in _BRACKETS:
            unclosed.append(each)
        elif each.kind in _CLOSING:
            unclosed.pop()
    at = token.at if token else len(text)
    if read and read[-1].kind == "FUNCTION":
        return FormulaError(text, at, "a function needs brackets", "Write it as in exp(-x).")
    if token is None and unclosed:
        last = unclosed[-1]
        cause = f"this {quote(last.typed)} never closes"
        return FormulaError(text, last.at, cause, f"Add a {quote(_BRACKETS[last.kind])}.")
    if token is None:
        cause = f"the text stops after {quote(read[-1].typed)}"
        return FormulaError(text, at, cause, "Add what should follow.")
    fix = _FIXES.get(token.kind, "Check for a missing number or a doubled sign.")
    if token.kind in _CLOSING and not unclosed:
        fix = "It closes a bracket that was never opened."
    elif token.kind in _CLOSING and token.value != (closing := _BRACKETS[unclosed[-1].kind]):
        fix = f"The {quote(unclosed[-1].typed)} before it needs a {quote(closing)} first."
    elif token.kind == "SEMICOLON" and unclosed:
        fix = "Separate arguments with commas, as in dnorm(x, mean = 0, sd = 1)."
    return FormulaError(text, at, f"{quote(token.typed)} is unexpected", fix)
