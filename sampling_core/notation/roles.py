"""Settle what each token is from its neighbours, so that the grammar needs no lookahead.

That is what tells the call in exp(1-x)^2 from the product in x(1-x)^2, and an opening bar from a
closing one.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError
from sampling_core.notation.calls import ALWAYS_CALLED, is_function, without_module
from sampling_core.notation.greek import canonical, with_letter
from sampling_core.notation.law_calls import is_scipy_law
from sampling_core.notation.spans import ENDS_A_VALUE, TESTS, Spans
from sampling_core.notation.tokens import NOTHING, Token, Tokens

_OPENING = {"LPAR", "LSQB", "LBRACE", "NTH_ROOT", "CASES"}
_CLOSING = {"RPAR", "RSQB", "RBRACE", "END_CASES"}
_LEADING_CONSTANT = "[cCkKA]"
_CALLS = "|".join(ALWAYS_CALLED)


class Known(NamedTuple):
    """The names that the text has defined so far."""

    values: Collection[str]
    functions: Collection[str]
    vectors: Collection[str]


def with_roles(text: str, tokens: Tokens, known: Known) -> Tokens:
    # In LaTeX, x and y side by side are a product even if neither stands alone.
    is_latex = "\\" in text or "^{" in text
    tokens = list(_fraction_digits(with_round_indices(tokens, known.vectors)))
    alone = {
        each.value
        for each, after in _with_next(tokens)
        if each.kind == "NAME" and after.kind not in {*_OPENING, "EQUALS", "UNDER"}
    }
    letters = {each for each in (*alone, *known.values) if len(each) == 1}
    letters |= set("xy") if is_latex or alone - {"e"} == {"xy"} else set()
    spans = Spans([piece for pair in _with_next(tokens) for piece in _split(*pair, letters, known)])
    named = [_name(spans, at, alone | letters, known) for at in range(len(spans))]
    _check_unbracketed(text, named)
    _check_indices(text, Spans(named), known)
    return _bars(named)


def _check_unbracketed(text: str, tokens: Tokens) -> None:
    """Refuse sin 2(x + 1), where the bracket may or may not belong to the sine."""
    kinds = {"FUNCTION": "f", "NUMBER": "c", "LPAR": "("}
    shape = "".join("c" if each.value == "pi" else kinds.get(each.kind, ".") for each in tokens)
    if found := re.search(r"fc+\(", shape):
        cause = "it is unclear where the function's argument ends"
        raise FormulaError(text, tokens[found.start()].at, cause, "Put brackets around it.")


def _check_indices(text: str, spans: Spans, known: Known) -> None:
    """Refuse m[i] and x[-1], which would pass for products."""
    for at, each in enumerate(spans.tokens):
        if each.kind == "NAME" and spans[at + 1].kind == "LSQB" and spans.is_tight(at + 1):
            is_negative = [spans[at + n].kind for n in (2, 3, 4)] == ["MINUS", "NUMBER", "RSQB"]
            if is_negative or each.value in known.vectors:
                fix = "An index must be a plain whole number, as in m[2]."
                raise FormulaError(text, spans[at + 1].at, "this index cannot be read", fix)


def _with_next(tokens: Tokens) -> Iterator[tuple[Token, Token]]:
    return zip(tokens, [*tokens[1:], NOTHING], strict=False)


def with_round_indices(tokens: Tokens, vectors: Collection[str]) -> Tokens:
    """Join MATLAB's x(1) or x(:, 1) into one name, for each of these vectors."""
    spans, joined = Spans(tokens), list(tokens)
    for at in reversed(range(len(tokens))):
        if canonical(tokens[at].value) in vectors and (index := _round_index(spans, at)):
            end = spans.after(at + 1)
            typed = "".join(each.typed for each in tokens[at:end])
            joined[at:end] = [Token("NAME", f"{tokens[at].value}({index})", tokens[at].at, typed)]
    return joined


def round_indexed(tokens: Tokens) -> set[str]:
    """Return the names that appear as x(1), x(2) and so on, and otherwise only as a whole."""
    spans = Spans(tokens)
    indices: dict[str, set[str]] = {}
    for at, each in enumerate(tokens):
        is_whole = {spans[at - 1].kind, spans[at + 1].kind} <= {"LPAR", "COMMA", "RPAR"}
        is_whole &= spans[at - 1].kind != "RPAR" and spans[at + 1].kind != "LPAR"
        is_whole |= spans[at - 1].kind == "EQUALS" and spans[at + 1].kind in {
            "SEMICOLON",
            "NEWLINE",
        }
        if each.kind == "NAME" and not (is_whole or is_function(without_module(each.value))):
            indices.setdefault(canonical(each.value), set()).add(_round_index(spans, at))
    return {name for name, found in indices.items() if found >= {"1", "2"} and "" not in found}


def _round_index(spans: Spans, at: int) -> str:
    inside = "".join(each.value for each in spans.tokens[at + 1 : min(spans.after(at + 1), at + 7)])
    found = re.fullmatch(r"\((?::,)?(\d+)\)", inside)
    return found[1] if found and spans[at].kind == "NAME" else ""


def _fraction_digits(tokens: Tokens) -> Iterator[Token]:
    r"""In \frac12, each digit is an argument."""
    for before, each in zip([NOTHING, *tokens], tokens, strict=False):
        if before.kind == "FRAC" and re.fullmatch(r"\d\d", each.value):
            yield from (each._replace(value=digit) for digit in each.value)
        else:
            yield each


def _split(token: Token, after: Token, letters: set[str], known: Known) -> Iterator[Token]:
    """Take apart names that were run together, as in xe^{-x}, 2xy, xexp(-x), sinx and cx^2."""
    name = token.value
    is_known = is_function(name) or name in known.values or name in known.functions
    if token.kind != "NAME" or len(name) == 1 or is_known or with_letter(name) != name:
        yield token
        return
    variables = "|".join(["x", "y", *map(re.escape, sorted(letters))])
    if call := re.fullmatch(rf"({_CALLS}|pi)(\d*)({variables})", name):
        for group in (1, 2, 3):  # sinx, cos2x and pix
            kind, start = "NUMBER" if group == 2 else "NAME", token.at + call.start(group)
            yield from [Token(kind, call[group], start, call[group])] * bool(call[group])
        return
    factor = "|".join(["pi", "e", *map(re.escape, sorted(letters))])
    match = re.fullmatch(
        rf"(?P<lead>{_LEADING_CONSTANT})??(?P<run>(?:{factor})*?)({_CALLS})?", name
    )
    mistyped_exp = name.startswith("e") and after.kind in _OPENING
    is_power_of_e = name.endswith("e") and after.kind in {"POWER", "LOST_POWER"}
    is_product = match and (
        not letters.isdisjoint(match["run"]) or (match["lead"] and (is_power_of_e or match[3]))
    )
    if not match or mistyped_exp or not is_product:
        yield token
        return
    at = token.at
    for piece in filter(None, [match["lead"], *re.findall(factor, match["run"]), match[3]]):
        yield Token("NAME", piece, at, piece)
        at += len(piece)


def _name(spans: Spans, at: int, alone: set[str], known: Known) -> Token:
    token, after = spans[at], spans[at + 1]
    if token.kind == "TILDE":
        return token._replace(kind="NOT")
    if token.kind != "NAME":
        return token
    if after.kind == "EQUALS":
        return token._replace(kind="KEY")
    name = without_module(token.value)
    if after.kind == "UNDER" and name in {"I", "χ"}:
        return token._replace(kind="INDICATOR")
    if name != token.value and name.lower() in {"pi", "e"}:
        # The module's constant, whatever else the text calls by that name.
        return token._replace(kind="EULER" if name in "eE" else "NAME", value=f".{name.lower()}")
    letter = canonical(name)
    if after.kind == "LPAR" and letter in known.functions:
        return token._replace(kind="FUNCTION", value=letter)
    if after.kind == "LPAR" and is_scipy_law(name):
        in_stats = re.search(r"\b(stats|st)\.\w+$", token.value)
        if in_stats or spans[spans.after(at + 1)].kind == "METHOD":
            return token._replace(kind="FUNCTION", value=f"stats.{name}")
    if _is_called(spans, at, name, name in alone or letter in known.values):
        return token._replace(kind="FUNCTION", value=name)
    if name in ALWAYS_CALLED and letter not in known.values:
        return token._replace(kind="FUNCTION", value=name)
    is_euler = letter == "e" and letter not in known.values
    return token._replace(kind="EULER" if is_euler else "NAME", value=letter)


def _is_called(spans: Spans, at: int, name: str, is_value: bool) -> bool:
    """Say whether a name is called.

    A word in front of a bracket is a function, known or not, unless it is also used as a value.
    """
    if spans[at + 1].kind not in _OPENING:
        return False
    has_commas = len(spans.inside(at + 1)) > 1 and spans[at + 1].kind == "LPAR"
    if name in {"c", "C"} or (name == "beta" and is_value):
        return has_commas
    if name in {"gamma", "beta", *ALWAYS_CALLED} or (
        has_commas and (is_function(name) or name.isupper())
    ):
        return True
    letter = canonical(name)
    is_symbol = len(letter) == 1 or letter == "pi" or re.fullmatch(r".(_\w+|\d)|.*[\])]", letter)
    return not is_value and (is_function(name) or not is_symbol)


def _depths(tokens: Tokens) -> list[int]:
    """Return how many brackets each token is inside. A bracket is outside itself."""
    depth, depths = 0, []
    for each in tokens:
        depth -= each.kind in _CLOSING
        depths.append(depth)
        depth += each.kind in _OPENING
    return depths


def _bars(tokens: Tokens) -> Tokens:
    """Settle whether each bar opens or closes an absolute value, or means "or".

    Likewise, settle whether each "!" is a factorial or means "not".
    """
    settled = [NOTHING]
    depths = _depths(tokens)
    opened: list[int] = []
    for at, (token, depth) in enumerate(zip(tokens, depths, strict=True)):
        kind, after_value = token.kind, settled[-1].kind in ENDS_A_VALUE
        if kind == "BANG" and not after_value:
            kind = "NOT"
        elif kind == "BAR" and after_value and opened[-1:] == [depth]:
            kind = "RBAR"
            opened.pop()
        elif kind == "BAR" and after_value and _means_or(tokens[at + 1 :], depths[at + 1 :], depth):
            kind = "OR"
        elif kind == "BAR":
            kind = "LBAR"
            opened.append(depth)
        settled.append(token._replace(kind=kind))
    return settled[1:]


def _means_or(rest: Tokens, depths: list[int], depth: int) -> bool:
    """Say whether a test comes before any bar that could close this one."""
    for each, its_depth in zip(rest, depths, strict=True):
        if its_depth < depth or (each.kind == "BAR" and its_depth == depth):
            return False
        if each.kind in TESTS:
            return True
    return False
