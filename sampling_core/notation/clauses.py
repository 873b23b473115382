"""Cut a density and its conditions into clauses, even where only a space divides them.

A clause is one value or one condition. A pause is what can separate two clauses: a comma, a
semicolon, a line break, a wide LaTeX space, or a word such as "for".
"""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError, quote
from sampling_core.notation.doubts import Reading
from sampling_core.notation.spans import ENDS_A_VALUE, SIGNS, STARTS_A_VALUE, TESTS, Spans
from sampling_core.notation.tokens import Tokens

_PAUSES = {"COMMA", "SEMICOLON", "NEWLINE", "GAP", "FOR", "ROW"}
_LONGEST_BOUND = 16  # tokens before a condition's first test, as in -sqrt(2)/2 < x
_WIDE_SPACE = re.compile(r"\s\s|\t|\\[;: ]")


class Clause(NamedTuple):
    pause: frozenset[str]
    """The kinds of token that came before it. "if" counts as "FOR"."""
    tokens: Tokens
    has_condition: bool = False
    """Whether "for", "if" or "otherwise" follows it, so that it must be a value."""


def clauses_of(reading: Reading, spans: Spans) -> list[Clause]:
    """Return the clauses in order. The word "otherwise" is a clause of its own."""
    clauses: list[Clause] = []
    pause: set[str] = set()
    for kind, tokens in _between_pauses(spans):
        if not tokens:
            pause.add(kind)
            continue
        if clauses and (tokens[0].kind == "ELSE" or "FOR" in pause):
            last = clauses[-1]
            is_value = not Spans(last.tokens).find(TESTS) and "FOR" not in last.pause
            clauses[-1] = last._replace(has_condition=is_value)
        is_condition = bool(clauses) and not pause & {"NEWLINE", "SEMICOLON", "ROW"}
        is_condition |= "FOR" in pause
        parts = [tokens] if is_condition else _before_bracketed_condition(reading, tokens)
        if len(parts) == 1:
            parts = _apart(reading, Spans(tokens), is_condition=is_condition)
        for part in parts:
            clauses.append(Clause(frozenset(pause), part))
            pause = set()
    if "FOR" in pause or (pause and not clauses):
        final = spans[len(spans) - 1]
        cause = f"the text stops after {quote(final.typed)}"
        raise FormulaError(reading.text, final.end, cause, "Add what should follow.")
    return clauses


def _between_pauses(spans: Spans) -> Iterator[tuple[str, Tokens]]:
    """Yield the kind of each pause, and the tokens of each stretch between pauses."""
    stretch: Tokens = []
    choices = 0  # "a if c else b" is one value
    for at in spans.outer():
        token, kind = spans[at], spans[at].kind
        if kind == "IF" and _has_else(spans, at):
            choices += 1
        elif kind == "ELSE" and choices:
            choices -= 1
        elif _leads_to_condition(spans, at, stretch):
            yield from [("", stretch), ("FOR", [])]
            stretch = []
            continue
        elif kind in {*_PAUSES, "IF", "ELSE"} or _is_filler(spans, at, stretch):
            yield from [("", stretch)] * bool(stretch)
            stretch = []
            if kind == "ELSE":
                yield "", [token]
            else:
                yield {"IF": "FOR", "AND": "COMMA", "NAME": "COMMA"}.get(kind, kind), []
            continue
        if token.value == "zero" and spans[at + 1].kind == "ELSE":
            stretch.append(token._replace(kind="NUMBER", value="0"))
        else:
            stretch += spans.tokens[at : spans.after(at)]
    yield from [("", stretch)] * bool(stretch)


def _leads_to_condition(spans: Spans, at: int, stretch: Tokens) -> bool:
    """Say whether this is the sign in "exp(-x) | x > 0" or "2x and 0 < x < 1"."""
    kind = spans[at].kind
    is_sign = kind in {"AND", "COLON"} or (kind == "OR" and spans[at].value == "|")
    if not is_sign or len(stretch) != at or at < 2 or spans[0].kind == "NOT":
        return False
    return not spans.has({*TESTS, "QUESTION"}, 0, at) and bool(
        spans.find(TESTS, at, _next_pause(spans, at))
    )


def _next_pause(spans: Spans, at: int) -> int:
    stops = {*_PAUSES, "IF", "ELSE"}
    return next((each for each in spans.outer(at + 1) if spans[each].kind in stops), len(spans))


def _has_else(spans: Spans, at: int) -> bool:
    end = _next_pause(spans, at)
    return spans[end].kind == "ELSE" and spans[end + 1].kind not in {"", *_PAUSES}


def _is_filler(spans: Spans, at: int, stretch: Tokens) -> bool:
    """Say whether this is the "and" or the "is" of "and is 0 otherwise"."""
    if spans[at].value not in {"and", "is", "equals"}:
        return False
    end = _next_pause(spans, at)
    leads_to_value = not spans.find(TESTS, at, end) and spans[end].kind in {"ELSE", "FOR", "IF"}
    return not stretch or (leads_to_value and not _is_in_choice(stretch))


def _is_in_choice(stretch: Tokens) -> bool:
    spans = Spans(stretch)
    return len(spans.find({"IF"})) > len(spans.find({"ELSE"}))


def _apart(reading: Reading, spans: Spans, *, is_condition: bool) -> list[Tokens]:
    """Divide "exp(-x) x>0", "2x 0<x<1" and "x>0 y>0" at the space."""
    tests = spans.find(TESTS)
    if spans.find({"IF", "QUESTION"}) or not tests:
        return [spans.tokens]
    cuts = [0]
    for at in spans.outer(spans.after(0)):
        if spans[at - 1].kind not in ENDS_A_VALUE or spans[at - 2].kind == "UNDER":
            continue
        following = bisect(tests, at)
        if following and tests[following - 1] > cuts[-1]:
            is_cut = _starts_again(reading, spans, at)
        else:
            is_near = following < len(tests) and tests[following] - at <= _LONGEST_BOUND
            is_first_condition = is_condition and len(cuts) == 1
            is_cut = is_near and not is_first_condition
            is_cut = is_cut and _starts_condition(reading, spans, cuts[-1], at)
        cuts += [at] * is_cut
    return [spans.tokens[a:b] for a, b in pairwise([*cuts, len(spans)])]


def _before_bracketed_condition(reading: Reading, tokens: Tokens) -> list[Tokens]:
    """Divide "1 - x   (0 < x < 1)" at its wide space."""
    spans = Spans(tokens)
    *_, at = spans.outer()
    is_wide = at > 0 and _WIDE_SPACE.search(reading.text[spans[at - 1].end : spans[at].at])
    is_test = spans[at].kind == "LPAR" and spans[spans.signs_end(at + 1) + 1].kind in TESTS
    follows_value = spans[at - 1].kind in ENDS_A_VALUE and spans.has({"NAME"}, 0, at)
    if is_wide and is_test and follows_value and not spans.find(TESTS):
        return [tokens[:at], tokens[at:]]
    return [tokens]


def _subject_end(reading: Reading, spans: Spans, at: int) -> int:
    """Return the index of the test, if a variable or its absolute value is tested here; or 0."""
    is_bars = spans[at].kind == "LBAR" and spans.after(at) == at + 3
    end = at + (3 if is_bars else 1)
    return end if reading.is_variable(spans[at + is_bars]) and spans[end].kind in TESTS else 0


def _starts_range(reading: Reading, spans: Spans, at: int) -> bool:
    """Say whether a range such as -1 < x < 1 starts here."""
    test = min(spans.find(TESTS, at, min(at + _LONGEST_BOUND + 1, len(spans))), default=0)
    is_signed = spans[at].kind in SIGNS and spans.is_tight(at + 1)
    starts = is_signed or spans[at].kind in {"NAME", "NUMBER", "FRAC", "ROOT"}
    is_short = all(spans.is_tight(each) for each in range(at + 1, test))
    is_constant = not any(map(reading.is_variable, spans.tokens[at:test]))
    return bool(
        test and starts and is_short and is_constant and _subject_end(reading, spans, test + 1)
    )


def _starts_again(reading: Reading, spans: Spans, at: int) -> bool:
    """Say whether something new starts here, after a condition."""
    if spans.is_tight(at):
        return False
    if spans[at].kind == "NUMBER" and spans[at + 1].kind != "POWER":
        return True
    is_whole = spans.is_tight(at - 1) or spans[at - 1].value in {"0", "1", "inf"}
    has_subject = reading.is_variable(spans[at - 3]) or spans[at - 3].kind == "RBAR"
    if not (is_whole and has_subject and spans[at - 2].kind in TESTS):
        return False
    return bool(_subject_end(reading, spans, at)) or _starts_range(reading, spans, at)


def _starts_condition(reading: Reading, spans: Spans, first: int, at: int) -> bool:
    """Say whether a condition starts here, after the value that starts at `first`."""
    token, is_tight = spans[at], spans.is_tight(at)
    varies = any(map(reading.is_variable, spans.tokens[first:at]))
    is_wide = bool(_WIDE_SPACE.search(reading.text[spans[at - 1].end : token.at]))
    if token.kind not in STARTS_A_VALUE | SIGNS:
        return False
    # A product does not go on with a bare number.
    if token.kind == "NUMBER" and spans[at + 1].kind != "POWER":
        return not is_tight
    if not is_tight and _starts_range(reading, spans, at):
        return varies or token.kind in SIGNS
    if not _subject_end(reading, spans, at):
        return not is_tight and _starts_tested_expression(reading, spans, first, at)
    if is_tight and spans[at - 1].kind == "NUMBER":
        return False
    # "exp(-x) x > 0" makes no sense as one comparison, but "x^2 + x y < 1" does.
    term = spans.tokens[max(first, spans.term_start(at)) : at]
    subject = spans[at + (token.kind == "LBAR")].value
    has_function = varies and any(each.kind in {"FUNCTION", "EULER"} for each in term)
    return is_wide or has_function or (not is_tight and any(each.value == subject for each in term))


def _starts_tested_expression(reading: Reading, spans: Spans, first: int, at: int) -> bool:
    """Say whether this is the space in "24xy x+y<1" or "exp(-x^2) x^2<1"."""
    test = spans.find(TESTS, at, min(at + _LONGEST_BOUND + 1, len(spans)))[0]
    value, tested = (
        {each.value for each in spans.tokens[a:b] if reading.is_variable(each)}
        for a, b in ((first, at), (at, test))
    )
    is_compact = spans[at].kind not in SIGNS and all(map(spans.is_tight, range(at + 1, test)))
    is_one_term = at - first > 1 and spans.term_start(at) <= first
    has_function = spans.has({"FUNCTION", "EULER"}, first, at)
    return (
        bool(value and tested) and is_compact and is_one_term and (has_function or tested <= value)
    )
