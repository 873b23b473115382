"""Put brackets into powers that are not written as the grammar reads them."""

import re
from itertools import pairwise

from sampling_core.notation.doubts import Doubt
from sampling_core.notation.spans import OPENING, STARTS_A_VALUE, Spans
from sampling_core.notation.tokens import Token, Tokens

_PREFIXES = {"FUNCTION", "FRAC", "ROOT"}
_MATLAB_HEADER = re.compile(r"@\s*\(|^\s*function\s+[\w\[\] ]+=", re.MULTILINE)


def with_matlab_powers(text: str, tokens: Tokens, doubts: list[Doubt]) -> Tokens:
    """MATLAB takes a chain of powers from the left: x.^2.^0.5 is (x.^2).^0.5."""
    spans, is_matlab = Spans(tokens), bool(_MATLAB_HEADER.search(text))
    if not is_matlab and ".^" not in text:
        return tokens
    openings, closings = [0] * len(tokens), [0] * len(tokens)
    in_chain: set[int] = set()
    for start, token in enumerate(tokens):
        if token.kind not in STARTS_A_VALUE or spans[start - 1].kind in _PREFIXES:
            continue
        powers, at = [], spans.atom_end(start)
        while spans[at].kind == "POWER" and at not in in_chain:
            powers.append(at)
            at = spans.atom_end(spans.signs_end(at + 1))
        in_chain.update(powers)
        # In 2.^x, the point has been taken for part of the number.
        if is_matlab or any(".^" in text[tokens[at].at - 1 : tokens[at].end] for at in powers):
            for each in powers[1:]:
                openings[start] += 1
                closings[each] += 1
            if len(powers) == 2 and spans[powers[0] + 1].kind == "MINUS" and at <= len(spans):
                # MATLAB therefore reads e.^-x.^2 as (e.^-x).^2, which is seldom what was meant.
                cuts = (token.at, spans[powers[0]].end, spans[powers[1]].at, spans[at - 1].end)
                base, first, second = (text[a:b] for a, b in pairwise(cuts))
                readings = f"({base}{first}){second}", f"{base}({first}{second})"
                doubts.append(Doubt(cuts[0], cuts[-1], *readings))
    return [
        new
        for each, opening, closing in zip(tokens, openings, closings, strict=True)
        for new in (*[each.made("RPAR")] * closing, *[each.made("LPAR")] * opening, each)
    ]


def with_lost_powers(text: str, tokens: Tokens, doubts: list[Doubt]) -> Tokens:
    """Restore an exponent that copying from a PDF has flattened, as in 3e−3x.

    The exponent is taken to run on until the next space.
    """
    spans, ends = Spans(tokens), []
    for at in (at for at, each in enumerate(tokens) if each.kind == "LOST_POWER"):
        end = certain = _product_end(spans, at + 1)
        while spans[end].kind in {"OVER", "MINUS"} and _is_plain(spans, end + 1):
            is_sum = spans[end].kind == "MINUS" and spans[end + 1].kind == "NAME"
            if not spans.is_tight(end) or spans[_product_end(spans, end + 1)].kind == "EULER":
                break
            end = _product_end(spans, end + 1)
            certain = end if is_sum else certain
        ends.append(spans[end - 1])
        # The exponent may really be longer, if a bracket follows without a space, or shorter, if it
        # took in a division or a subtraction.
        is_open = spans.is_tight(end) and spans[end].kind == "LPAR"
        if other := spans.after(end) if is_open else certain * (certain < end):
            first, stop = spans[at].at, spans[max(end, other) - 1].end
            cuts = (spans[each - 1].end for each in (end, other))
            readings = (f"e^({text[first:cut]}){text[cut:stop]}" for cut in cuts)
            doubts.append(Doubt(spans[at - 1].at, stop, *readings))
    settled = []
    for each in tokens:
        if each.kind == "LOST_POWER":
            settled += [each.made("POWER"), each.made("LPAR"), each._replace(kind="MINUS")]
        else:
            settled += [each, *[Token("RPAR", "", each.end, "")] * sum(each is end for end in ends)]
    return settled


def _is_plain(spans: Spans, at: int) -> bool:
    return spans[at].kind in {"NAME", "NUMBER"} and spans.is_tight(at)


def _product_end(spans: Spans, first: int) -> int:
    """Pass 3x or 2(x + 1). In e−x(1 + x), the bracket is a factor of its own."""
    end = spans.factor_end(first)
    while spans.is_tight(end):
        follows_number = end == first + 1 and spans[first].kind == "NUMBER"
        if not (spans[end].kind == "NAME" or (follows_number and spans[end].kind in OPENING)):
            break
        end = spans.factor_end(end)
    return end
