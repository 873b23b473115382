"""Read a density with its conditions, as in "x + y, 0 < x < 1, 0 < y < 1, and 0 otherwise".

Its values and conditions are told apart, and set out as the rows of LaTeX's cases.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError
from sampling_core.notation.clauses import Clause, clauses_of
from sampling_core.notation.doubts import Doubt, Reading
from sampling_core.notation.refusals import DECIMALS
from sampling_core.notation.spans import STARTS_A_VALUE, TESTS, Spans, bracketed
from sampling_core.notation.tokens import Token, Tokens

_SOFT = {"NEWLINE", "GAP"}  # these pauses may also fall inside a product


@dataclass
class _Row:
    value: Tokens
    conditions: list[Tokens] = field(default_factory=list)
    is_last: bool = False
    """Whether it says "otherwise"."""


def with_cases(reading: Reading, tokens: Tokens) -> Tokens:
    spans = Spans(tokens)
    # One large brace may hold the cases together, and need not close.
    is_braced = spans[0].kind == "LBRACE" and spans.after(0) == len(spans)
    if is_braced and (0 in spans.partners or spans.has(TESTS)):
        spans = Spans(tokens[1 : spans.partners.get(0)] or tokens)
    settled = _inner_cases(reading, spans.tokens)
    settled = _as_cases(_rows(reading, clauses_of(reading, Spans(settled))))
    return [each for each in settled if each.kind not in {"NEWLINE", "GAP", "RETURN"}]


def _inner_cases(reading: Reading, tokens: Tokens) -> Tokens:
    settled: Tokens = []
    opened: list[int] = []
    for each in tokens:
        if each.kind == "END_CASES" and opened:
            first = opened.pop()
            inside = Spans([token for token in settled[first + 1 :] if token.kind != "NEWLINE"])
            for row in inside.split({"ROW"}):
                if column := next((token for token in row if token.value == "&"), None):
                    inside.tokens[inside.tokens.index(column)] = column._replace(kind="FOR")
            rows = _rows(reading, clauses_of(reading, inside))
            settled[first:] = _as_cases(rows, (settled[first], each))
        else:
            opened += [len(settled)] * (each.kind == "CASES")
            settled.append(each)
    return settled


def _rows(reading: Reading, clauses: list[Clause]) -> list[_Row]:
    rows: list[_Row] = []
    has_otherwise = False
    for clause in _with_shared_subjects(reading, clauses):
        tokens, last = clause.tokens, rows[-1] if rows else None
        if tokens[0].kind == "ELSE":
            if not last or len(rows) + bool(last.conditions) < 2:
                raise _refusal(
                    reading, tokens[0], "there is no condition before this word", "Add one."
                )
            last.is_last, has_otherwise = not last.conditions, bool(last.conditions)
            waiting = tokens[0]
        elif last and _is_condition(clause) and not has_otherwise:
            last.conditions.append(tokens)
        elif last and not last.conditions and not last.is_last:
            last.value += _joined(reading, clause)
        else:
            rows.append(_Row(list(tokens), is_last=has_otherwise))
            has_otherwise = False
    if has_otherwise:
        raise _refusal(reading, waiting, "no value follows this word", "Add one, such as 0.")
    for row in rows:
        if len(rows) > 1 and (
            row.is_last == bool(row.conditions) or row.is_last > (row is rows[-1])
        ):
            fix = "Give it one, or write “otherwise” after the last value."
            fix = DECIMALS if _is_beside_decimal_comma(reading.text, row.value) else fix
            raise _refusal(reading, row.value[0], "this value has no condition of its own", fix)
    return rows


def _is_condition(clause: Clause) -> bool:
    spans = Spans(clause.tokens)
    if "FOR" in clause.pause:
        return True
    if clause.has_condition:
        return False
    is_bracketed = spans[0].kind in {"LPAR", "NOT"} and spans[len(spans) - 1].kind == "RPAR"
    is_alone = spans.after(0) == len(spans) or spans.find({"AND", "OR", "NOT"})
    is_wrapped = (is_bracketed and is_alone) or bool(clause.pause - {"NEWLINE"})
    return bool(spans.find(TESTS) or (is_wrapped and spans.has(TESTS)))


def _joined(reading: Reading, clause: Clause) -> Tokens:
    """Return the tokens that continue a value after a pause, or refuse them as a second formula."""
    first = clause.tokens[0]
    if "NEWLINE" in clause.pause and first.kind in STARTS_A_VALUE:
        reading.notes.append(
            f"Line {reading.text.count(chr(10), 0, first.at) + 1} was read as a factor of the line "
            "before it. If that is meant, end that line with *."
        )
    if clause.pause <= _SOFT:
        return clause.tokens
    if _is_beside_decimal_comma(reading.text, clause.tokens):
        raise _refusal(reading, first, "the comma is inside a number", DECIMALS)
    fix = "Keep one formula. After it may come conditions such as x > 0, and values such as a = 2."
    raise _refusal(reading, first, "a second formula begins", fix)


def _is_beside_decimal_comma(text: str, tokens: Tokens) -> bool:
    commas = (tokens[0].at - 1, tokens[-1].end)
    return any(re.fullmatch(r"\d,\d", text[max(at - 1, 0) : at + 2]) for at in commas)


class _Shared(NamedTuple):
    before: Tokens
    names: tuple[Token, ...]
    after: Tokens


def _with_shared_subjects(reading: Reading, clauses: list[Clause]) -> Iterator[Clause]:
    """Write out "x, y > 0" and "0 < x, y < 1", in which several variables meet the same test."""
    at = 0
    while at < len(clauses):
        first = clauses[at]
        ends = (end for end in range(at + 1, len(clauses)) if len(clauses[end].tokens) > 1)
        end = next(ends, 0)
        shared = at > 0 and end > 0 and _shared(reading, clauses[at : end + 1])
        if not shared:
            yield first
            at += 1
            continue
        for name in shared.names:
            yield first._replace(tokens=[*shared.before, name, *shared.after], has_condition=False)
        at += len(shared.names)
        if shared.before:
            text, (x, *_, y) = reading.text, shared.names
            start, end = shared.before[0].at, shared.after[-1].end
            low, high = text[start : x.at], text[y.end : end]
            both = ", ".join(low + name.typed + high for name in shared.names)
            if len(shared.names) == 2:  # with a name between them, there is no other reading
                reading.doubts.append(
                    Doubt(start, end, both, f"{low}{x.typed} and {y.typed}{high}")
                )


def _shared(reading: Reading, clauses: list[Clause]) -> _Shared | None:
    (*before, first), (_, *after) = clauses[0].tokens, clauses[-1].tokens
    names = (first, *(each.tokens[0] for each in clauses[1:]))
    if any(each.pause != {"COMMA"} for each in clauses[1:]) or after[0].kind not in TESTS:
        return None
    if len({each.value for each in names}) < len(names) or not all(map(reading.is_variable, names)):
        return None
    is_constant = not any(map(reading.is_variable, [*before, *after]))
    signs = [each.value[0] for each in (*before, *after) if each.kind in TESTS]
    is_range = len(signs) == 2 and signs[0] == signs[1] and before and before[-1].kind in TESTS
    return _Shared(before, names, after) if is_constant and (is_range or not before) else None


def _as_cases(rows: list[_Row], ends: tuple[Token, Token] | None = None) -> Tokens:
    if not rows:
        return list(ends or ())
    if len(rows) == 1 and not rows[0].conditions:
        return bracketed(rows[0].value) if ends else rows[0].value
    tokens = [rows[0].value[0].made("CASES")]
    for row in rows:
        tokens += [*row.value, _after(row.value, "COLUMN")]
        for number, condition in enumerate(row.conditions):
            tokens += [condition[0].made("AND")] * (number > 0) + bracketed(condition)
        tokens += [_after(tokens, "ELSE")] * row.is_last + [_after(tokens, "ROW")]
    return [*tokens, _after(tokens, "END_CASES")]


def _after(tokens: Tokens, kind: str) -> Token:
    return Token(kind, "", tokens[-1].end, "")


def _refusal(reading: Reading, token: Token, cause: str, fix: str) -> FormulaError:
    return FormulaError(reading.text, token.at, cause, fix)
