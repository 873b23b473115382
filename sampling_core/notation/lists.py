"""Turn a list in brackets, such as [0, 0] or [1 0.5; 0.5 1], into a call that makes a vector."""

import re

from sampling_core.notation.spans import (
    ENDS_A_VALUE,
    SIGNS,
    STARTS_A_VALUE,
    TESTS,
    Spans,
    bracketed,
)
from sampling_core.notation.tokens import Token, Tokens
from sampling_core.notation.vectors import LIST, ROWS

_TAKES_LISTS = re.compile(r"mvn|multi(variate)?_normal|array|diag|sum|prod")
_REPEATED = ["NUMBER", "TIMES", "NUMBER"]  # as in Python's [1] * 7
_OF_INTERVALS = {"IN", "UNDER"}


def as_list(tokens: Tokens) -> Tokens:
    """Put square brackets around the values of "a, b = 2, 3"."""
    return bracketed(tokens, ("LSQB", "RSQB")) if Spans(tokens).find({"COMMA"}) else tokens


def with_lists(tokens: Tokens, *, is_assigned: bool) -> Tokens:
    """Rewrite each list in brackets as a call.

    A space separates entries only where a vector is expected. Elsewhere [x y] is a product.
    """
    spans = Spans(tokens)
    changed: dict[int, Tokens] = {}
    expected = {0} if is_assigned and spans.after(0) == len(spans) else set()
    for at, end in sorted(spans.partners.items()):
        before = spans[at - 1]
        if before.kind == "METHOD" or (before.kind == "NAME" and _TAKES_LISTS.search(before.value)):
            starts = [at + 1, *(each + 1 for each in spans.find({"COMMA", "EQUALS"}, at + 1, end))]
            expected |= {
                each for each in starts if spans[spans.after(each)].kind in {"COMMA", "RPAR"}
            }
        in_interval = before.kind in _OF_INTERVALS or (
            before.kind == "LBRACE" and spans[at - 2].kind in _OF_INTERVALS
        )
        is_square = (spans[at].kind, spans[end].kind) == ("LSQB", "RSQB")
        if in_interval or before.kind in {"NAME", "METHOD"}:
            continue
        if is_square or (at in expected and spans[at].kind == "LPAR"):
            changed |= _as_call(spans, at, end, by_spaces=is_square and at in expected)
    return [new for at, each in enumerate(tokens) for new in changed.get(at, [each])]


def _as_call(spans: Spans, at: int, end: int, *, by_spaces: bool) -> dict[int, Tokens]:
    """Return replacements for a bracket's tokens, by index. It is empty if this is not a list."""
    commas = spans.find({"COMMA"}, at + 1, end)
    rows = [
        each
        for each in spans.find({"SEMICOLON", "NEWLINE"}, at + 1, end)
        if spans[each - 1].kind in ENDS_A_VALUE and each + 1 < end
        if spans[each].kind == "SEMICOLON" or by_spaces or commas
    ]
    gaps = [
        each for each in spans.outer(at + 2, end) if (by_spaces or rows) and _is_gap(spans, each)
    ]
    is_repeated = end == at + 2 and [spans[end + n].kind for n in (-1, 1, 2)] == _REPEATED
    if not (commas or rows or gaps or is_repeated) or spans.find(TESTS, at + 1, end):
        return {}

    def opening(token: Token, name: str) -> Tokens:
        return [token.made("FUNCTION", name), token.made("LPAR")]

    first, last = spans[at], spans[end]
    changed = {each: [spans[each].made("COMMA"), spans[each]] for each in gaps}
    changed |= {each: [] for each in commas if spans[each + 1 + _breaks(spans, each)] is last}
    changed[at] = opening(first, ROWS) * bool(rows) + [first.made("FUNCTION", LIST)]
    changed[at].append(first._replace(kind="LPAR"))
    for each in rows:
        changed[each] = [spans[each].made("RPAR"), spans[each]._replace(kind="COMMA")]
        changed[each] += opening(spans[each], LIST)
    changed[end] = [last.made("RPAR")] * bool(rows) + [last._replace(kind="RPAR")]
    return changed


def _breaks(spans: Spans, at: int) -> int:
    return int(spans[at + 1].kind == "NEWLINE")


def _is_gap(spans: Spans, at: int) -> bool:
    """Say whether a space starts a new entry. As in MATLAB, [1 -2] has two and [1 - 2] has one."""
    kind = spans[at].kind
    starts = kind in STARTS_A_VALUE or (kind in SIGNS and spans.is_tight(at + 1))
    return starts and spans[at - 1].kind in ENDS_A_VALUE and not spans.is_tight(at)
