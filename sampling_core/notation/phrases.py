"""Write out the ways of giving a range that are no comparison, such as "x between 0 and 1"."""

from sampling_core.notation.spans import ENDS_A_VALUE, TESTS, Spans
from sampling_core.notation.tokens import THE_VARIABLE, Token, Tokens

_ENDS = {"", "COMMA", "SEMICOLON", "NEWLINE", "AND", "GAP"}


def with_plain_ranges(tokens: Tokens) -> Tokens:
    for rewrite in (_bracketed_conditions, _between, _box):
        spans = Spans(tokens)
        tokens = next(filter(None, (rewrite(spans, at) for at in spans.outer())), tokens)
    return tokens


def _bracketed_conditions(spans: Spans, at: int) -> Tokens | None:
    """Rewrite the conditions in brackets of "x + y (0 < x < 1, 0 < y < 1)"."""
    is_apart = spans[at - 1].kind in ENDS_A_VALUE | {"COMMA", "GAP"} and not spans.is_tight(at)
    if spans[at].kind != "LPAR" or not is_apart or spans.partners.get(at) != len(spans) - 1:
        return None
    parts = spans.inside(at)
    is_call = spans[at - 1].kind == "NAME" and len(spans[at - 1].value) > 1
    if is_call or len(parts) < 2 or not all(Spans(each).find(TESTS) for each in parts):
        return None
    return [*spans.tokens[:at], spans[at]._replace(kind="FOR"), *spans.tokens[at + 1 : -1]]


def _between(spans: Spans, at: int) -> Tokens | None:
    """Rewrite "x between 0 and 1" as an interval."""
    if spans[at].value != "between" or not (ands := spans.find({"AND"}, at)):
        return None
    end = min(spans.find(_ENDS, ands[0] + 1), default=len(spans))
    low, high = spans.tokens[at + 1 : ands[0]], spans.tokens[ands[0] + 1 : end]
    interval = [spans[at].made("LSQB"), *low, spans[ands[0]].made("COMMA"), *high]
    closing = Token("RSQB", "", spans[end - 1].end, "")
    return [
        *spans.tokens[:at],
        spans[at]._replace(kind="IN"),
        *interval,
        closing,
        *spans.tokens[end:],
    ]


def _box(spans: Spans, at: int) -> Tokens | None:
    """Rewrite "(x, y) ∈ [0, 1]²" or "on [0, 1] × [0, 2]" as intervals, for up to 3 variables."""
    if spans[at].kind != "IN" or at + 1 not in spans.partners:
        return None
    sign = end = spans.after(at + 1)
    sides = [spans.tokens[at + 1 : sign]]
    if spans[sign].kind == "POWER":
        end = spans.after(sign + 1)
        power = "".join(each.value for each in spans.tokens[sign + 1 : end])
        sides *= {"2": 2, "{2}": 2, "3": 3, "{3}": 3}.get(power, 1)
    else:
        while spans[end].kind == "TIMES" and end + 1 in spans.partners:
            sides.append(spans.tokens[end + 1 : (end := spans.after(end + 1))])
    if len(sides) not in {2, 3}:
        return None
    listed = ["LPAR", *["NAME", "COMMA"] * (len(sides) - 1), "NAME", "RPAR"]
    if spans[at - 1].value == THE_VARIABLE:
        start, names = at - 1, [spans[at]._replace(kind="NAME", value=name) for name in "xyz"]
    elif [spans[at - back].kind for back in range(len(listed), 0, -1)] == listed:
        start = at - len(listed)
        names = spans.tokens[start + 1 : at : 2]
    else:
        return None
    tests: Tokens = []
    for name, side in zip(names, sides, strict=False):
        tests += [spans[sign].made("AND", "&&"), name, spans[at], *side]
    return [*spans.tokens[:start], *tests[1:], *spans.tokens[end:]]
