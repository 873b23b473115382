"""Settle what each token is from its neighbours, so that the grammar needs no lookahead.

That is what tells the call in exp(1-x)^2 from the product in x(1-x)^2, and an opening bar from a
closing one.
"""

import re
from collections.abc import Iterator

from sampling_core.errors import FormulaError
from sampling_core.notation.calls import ALWAYS_CALLED, is_function, without_module
from sampling_core.notation.greek import with_letter
from sampling_core.notation.tokens import Token

_OPENING = {"LPAR", "LSQB", "LBRACE", "NTH_ROOT", "CASES"}
_CLOSING = {"RPAR", "RSQB", "RBRACE", "END_CASES"}
_ENDS_A_VALUE = {*_CLOSING, "NAME", "EULER", "NUMBER", "RBAR", "RFLOOR", "BANG"}
_TESTS = {"COMPARISON", "IN"}
_PAUSES = {"COMMA", "SEMICOLON", "GAP", "FOR", "IF"}
_CONSTANTS = {"π": "pi", "∞": "inf", "infty": "inf", "Inf": "inf", "Infinity": "inf", "ⅇ": "e"}
_NOTHING = Token("", "", 0, "")


def with_roles(text: str, tokens: list[Token]) -> list[Token]:
    # In LaTeX, x and y side by side are a product even if neither stands alone.
    is_latex = "\\" in text or "^{" in text
    tokens = list(_fraction_digits(_matlab_indices(tokens)))
    alone = {
        each.value
        for each, after in _with_next(tokens)
        if each.kind == "NAME" and after.kind not in {*_OPENING, "EQUALS", "UNDER"}
    }
    letters = {each for each in alone if len(each) == 1} | (set("xy") if is_latex else set())
    pieces = [piece for pair in _with_next(tokens) for piece in _split(*pair, letters)]
    named = [_name(each, after, alone | letters) for each, after in _with_next(pieces)]
    _check_unbracketed(text, named)
    return _pauses(_gaps(text, _bars(named)))


def _check_unbracketed(text: str, tokens: list[Token]) -> None:
    """Refuse sin 2(x + 1), where the bracket may or may not belong to the sine."""
    kinds = {"FUNCTION": "f", "NUMBER": "c", "LPAR": "("}
    shape = "".join("c" if each.value == "pi" else kinds.get(each.kind, ".") for each in tokens)
    if found := re.search(r"fc+\(", shape):
        cause = "it is unclear where the function's argument ends"
        raise FormulaError(text, tokens[found.start()].at, cause, "Put brackets around it.")


def _gaps(text: str, tokens: list[Token]) -> list[Token]:
    """A wide space between a formula and a closing condition, as in 2x   0 < x < 1, is a gap."""
    kinds = {
        "NAME": "n",
        "NUMBER": "c",
        "MINUS": "-",
        "LPAR": "(",
        "RPAR": ")",
        "LBAR": "-",
        "RBAR": "-",
    }
    shape = "".join("<" if each.kind in _TESTS else kinds.get(each.kind, ".") for each in tokens)
    for at in range(1, len(tokens)):
        before, token = tokens[at - 1 : at + 1]
        if (
            re.search(r"\s\s|\\[;: ]", text[before.at + len(before.typed) : token.at])
            and before.kind in _ENDS_A_VALUE
            and token.kind != "MINUS"
            and re.fullmatch(r"[^<]*n[^<]*", shape[:at])
            and re.fullmatch(r"-?[nc]-?<.*|\(-?[nc]-?<[^()]*\)", shape[at:])
        ):
            return [*tokens[:at], token._replace(kind="GAP"), *tokens[at:]]
    return tokens


def _with_next(tokens: list[Token]) -> Iterator[tuple[Token, Token]]:
    return zip(tokens, [*tokens[1:], _NOTHING], strict=False)


def _matlab_indices(tokens: list[Token]) -> list[Token]:
    """Read x(1) and x(2) as coordinates, if x appears in no other way."""
    places = [at for at, each in enumerate(tokens) if each[:2] == ("NAME", "x")]
    uses = ["".join(each.value for each in tokens[at : at + 4]) for at in places]
    if set(uses) != {"x(1)", "x(2)"}:
        return tokens
    joined = list(tokens)
    for at, use in zip(reversed(places), reversed(uses), strict=True):
        joined[at : at + 4] = [Token("NAME", f"x[{use[2]}]", tokens[at].at, use)]
    return joined


def _fraction_digits(tokens: list[Token]) -> Iterator[Token]:
    r"""In \frac12, each digit is an argument."""
    for before, each in zip([_NOTHING, *tokens], tokens, strict=False):
        if before.kind == "FRAC" and re.fullmatch(r"\d\d", each.value):
            yield from (each._replace(value=digit) for digit in each.value)
        else:
            yield each


def _split(token: Token, after: Token, letters: set[str]) -> Iterator[Token]:
    """Take apart names that were run together, as in xe^{-x}, 2xy and xexp(-x)."""
    name = token.value
    factor = "|".join(["pi", "e", *map(re.escape, sorted(letters))])
    match = re.fullmatch(rf"((?:{factor})+?)({'|'.join(ALWAYS_CALLED)})?", name)
    mistyped_exp = name.startswith("e") and after.kind in _OPENING
    whole = token.kind != "NAME" or len(name) == 1 or is_function(name) or with_letter(name) != name
    if whole or not match or mistyped_exp or letters.isdisjoint(match[1]):
        yield token
        return
    at = token.at
    for piece in filter(None, [*re.findall(factor, match[1]), match[2]]):
        yield Token("NAME", piece, at, piece)
        at += len(piece)


def _name(token: Token, after: Token, alone: set[str]) -> Token:
    if token.kind != "NAME":
        return token
    if after.kind == "EQUALS":
        return token._replace(kind="KEY")
    name = without_module(token.value)
    if after.kind == "UNDER" and name in {"I", "χ"}:
        return token._replace(kind="INDICATOR")
    if name != token.value and name.lower() in {"pi", "e"}:
        name = name.lower()
    letter = _CONSTANTS.get(with_letter(name), with_letter(name))
    is_symbol = len(letter) == 1 or letter == "pi" or re.fullmatch(r".(_\w+|\d|\[\d\])", letter)
    # A word in front of a bracket is a function, known or not, unless it also stands on its own.
    called = after.kind in _OPENING and (
        name in {"gamma", "beta"} or (name not in alone and (is_function(name) or not is_symbol))
    )
    if called or name in ALWAYS_CALLED:
        return token._replace(kind="FUNCTION", value=name)
    return token._replace(kind="EULER" if letter == "e" else "NAME", value=letter)


def _depths(tokens: list[Token]) -> list[int]:
    """Return how many brackets each token is inside. A bracket is outside itself."""
    depth, depths = 0, []
    for each in tokens:
        depth -= each.kind in _CLOSING
        depths.append(depth)
        depth += each.kind in _OPENING
    return depths


def _bars(tokens: list[Token]) -> list[Token]:
    """A bar opens or closes an absolute value, or means "or". A "!" is a factorial or "not"."""
    settled = [_NOTHING]
    depths = _depths(tokens)
    opened: list[int] = []
    for at, (token, depth) in enumerate(zip(tokens, depths, strict=True)):
        kind, after_value = token.kind, settled[-1].kind in _ENDS_A_VALUE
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


def _means_or(rest: list[Token], depths: list[int], depth: int) -> bool:
    """Say whether a test comes before any bar that could close this one."""
    for each, its_depth in zip(rest, depths, strict=True):
        if its_depth < depth or (each.kind == "BAR" and its_depth == depth):
            return False
        if each.kind in _TESTS:
            return True
    return False


def _pauses(tokens: list[Token]) -> list[Token]:
    """Tidy the punctuation around a condition, after the formula or in a row of cases."""
    settled = [_NOTHING]
    in_cases = in_condition = False
    for at, (token, depth) in enumerate(zip(tokens, _depths(tokens), strict=True)):
        kind, before = token.kind, settled[-1].kind
        if kind in {"CASES", "ROW", "END_CASES"}:
            in_cases, in_condition = kind != "END_CASES", False
        elif in_cases and token.value == "&" and not in_condition:
            kind, in_condition = "COLUMN", True
        if kind in {"COLUMN", "ROW", "END_CASES", "RBRACE"} and before in {"COMMA", "SEMICOLON"}:
            settled.pop()
        if kind in _PAUSES and before in {"FOR", "COLUMN"}:
            continue
        if kind in _PAUSES - {"IF"} and depth == 0:
            kind = "FOR" if any(each.kind in _TESTS for each in tokens[at:]) else kind
        if kind != "GAP":
            settled.append(token._replace(kind=kind))
    return settled[1:]
