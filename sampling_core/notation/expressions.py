"""Work out the value of one expression's tokens."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

import lark
from lark.exceptions import UnexpectedToken, VisitError

from sampling_core.foundations.errors import FormulaError
from sampling_core.notation.ambiguities import ambiguities
from sampling_core.notation.board import with_board_laws
from sampling_core.notation.builder import Builder
from sampling_core.notation.doubts import Reading
from sampling_core.notation.lists import with_lists
from sampling_core.notation.phrases import with_plain_ranges
from sampling_core.notation.pieces import with_cases
from sampling_core.notation.powers import with_lost_powers, with_matlab_powers
from sampling_core.notation.refusals import check_readable, unexpected
from sampling_core.notation.roles import with_roles
from sampling_core.notation.scope import Scope
from sampling_core.notation.tokens import Token, Tokens
from sampling_core.notation.values import CallError, Value

_WITH_VALUE = {"NAME", "NUMBER", "EULER", "FUNCTION", "METHOD", "KEY", "COMPARISON"}
_GRAMMAR = files("sampling_core.notation").joinpath("grammar.lark").read_text("utf-8")
_PARSER = lark.Lark(_GRAMMAR, start="formula", parser="lalr")


def evaluate(tokens: Tokens, scope: Scope, *, is_assigned: bool = False) -> Value:
    found, text = scope.findings, scope.findings.text
    found.spend(len(tokens))
    check_readable(text, tokens)
    reading = Reading(text, scope, found.doubts, found.notes)
    settled = with_lists(
        with_board_laws(text, with_plain_ranges(tokens), found.doubts), is_assigned=is_assigned
    )
    settled = with_lost_powers(text, with_roles(text, settled, scope.known), found.doubts)
    settled = with_matlab_powers(text, with_cases(reading, settled), found.doubts)
    recognised = _recognise(text, settled or tokens)
    for each in settled:
        if each.kind == "NAME":
            found.names.setdefault(each.value, each)
    with placed_at(text, tokens[0]):
        try:
            value = Builder(scope).transform(recognised)
        except VisitError as error:
            raise error.orig_exc from None
    found.doubts += ambiguities(reading, settled)
    return value


@contextmanager
def placed_at(text: str, token: Token) -> Iterator[None]:
    """Give a place in the text to a refusal that has none."""
    try:
        yield
    except CallError as error:
        raise FormulaError(text, token.at, *error.args) from None


def _recognise(text: str, tokens: Tokens) -> lark.ParseTree:
    parser = _PARSER.parse_interactive("")
    done = 0
    try:
        for kind, value, at, _ in tokens:
            parser.feed_token(lark.Token(kind if kind in _WITH_VALUE else f"_{kind}", value, at))
            done += 1
        tree: lark.ParseTree = parser.feed_token(lark.Token("$END", ""))
    except UnexpectedToken as error:
        done -= error.expected == {"_POWER"}  # the fault is a number that follows a value
        raise unexpected(text, tokens, done) from None
    return tree
