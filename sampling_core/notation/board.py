"""Laws as they are written on the board or in Stan: p ~ beta(2, 8), and N(x | 0, 1).

Each becomes a call of one of `conventions.ON_THE_BOARD`, with the variable first.
"""

import re

from sampling_core.foundations.errors import FormulaError, quote, suggest
from sampling_core.notation.calls import without_module
from sampling_core.notation.conventions import ON_THE_BOARD
from sampling_core.notation.doubts import Doubt
from sampling_core.notation.law_calls import STAN_LOG, board_name, is_density
from sampling_core.notation.lists import as_list
from sampling_core.notation.spans import ENDS_A_VALUE, SIGNS, Spans
from sampling_core.notation.tokens import Tokens

_PAUSES = {"COMMA", "SEMICOLON", "NEWLINE", "GAP", "FOR", "IF"}
_WEIGHTED = re.compile(r"[^L+]+L(\+[^L+]+L)+|L")
_LAWS = f"There are {', '.join(ON_THE_BOARD)}. Or write a density, such as dgeom(y, p)."
_UNCLEAR = {("gamma", 2): ("rate", "scale"), ("exponential", 1): ("rate", "mean")}


def without_tilde(text: str, tokens: Tokens) -> Tokens:
    """Write "x ~ 0.3 N(0, 1) + 0.7 N(4, 1)" as "0.3 N(x | 0, 1) + 0.7 N(x | 4, 1)"."""
    spans = Spans(tokens)
    tilde = spans.find({"TILDE"})[0]
    variable = as_list(tokens[1 : tilde - 1]) if spans[0].kind == "LPAR" else tokens[:1]
    end = min(spans.find(_PAUSES, tilde), default=len(spans))
    result, shape, at = [], "", tilde + 1
    while at < end:
        token, is_call = spans[at], spans[at + 1].kind in {"LPAR", "LSQB"}
        if token.value == "T" and spans[at + 1].kind == "LSQB":
            fix = "Write the range as a condition, as in x ~ normal(0, 1), x > 0."
            raise FormulaError(text, token.at, "Stan's truncation is not read", fix)
        following = spans.after(at + is_call) if token.kind == "NAME" else spans.after(at)
        if token.kind == "NAME" and board_name(token.value) and (is_call or following == end):
            given = tokens[at + 2 : following - 1] if is_call else []
            if is_call and at + 1 not in spans.partners:
                raise FormulaError(text, spans[at + 1].at, "this bracket never closes", "Close it.")
            closing = spans[following - 1]._replace(kind="RPAR")
            result += [token, token.made("LPAR"), *variable, token.made("BAR"), *given, closing]
            shape += "L"
        elif token.kind == "NAME" and is_call and following == end:
            guess = suggest(token.value, ON_THE_BOARD).lstrip()
            cause = f"there is no law called {quote(token.typed)}"
            raise FormulaError(text, token.at, cause, guess or _LAWS)
        else:
            result += tokens[at:following]
            shape += "+" if token.kind in SIGNS else "."
        at = following
    if not _WEIGHTED.fullmatch(shape):
        fix = "Write one, as in x ~ normal(0, 2), or a weighted sum. A range may follow a comma."
        raise FormulaError(text, spans[tilde].at, "what follows “~” is not a law", fix)
    return result + tokens[end:]


def with_board_laws(text: str, tokens: Tokens, doubts: list[Doubt]) -> Tokens:
    """Turn the bar or semicolon after a law's variable into a comma."""
    spans = Spans(tokens)
    changed: dict[int, Tokens] = {}
    for at, end in spans.partners.items():
        law, name = spans[at - 1], board_name(spans[at - 1].value)
        is_named = is_density(without_module(law.value)) or STAN_LOG.fullmatch(law.value)
        if law.kind != "NAME" or not (name or is_named) or not (mark := _mark(spans, at, end)):
            continue
        # This is the function exp, with a stray bar in its argument.
        if law.value == "exp" and spans[mark].typed:
            continue
        changed[mark] = [spans[mark]._replace(kind="COMMA")] * (mark + 1 < end)
        if not name or (is_named and spans[mark].typed):
            continue
        changed[at - 1] = [law._replace(kind="FUNCTION", value=f"~{name}")]
        *earlier, last = spans.split({"COMMA"}, mark + 1, end)
        kept, other = _readings(law.value, name, len(earlier) + 1, last)
        if kept:
            keyword = [last[0].made("NAME", kept), last[0].made("EQUALS")]
            changed[end - len(last)] = [*keyword, last[0]]
        if other:
            start, typed = text[law.at : last[0].at], text[last[0].at : spans[end].end]
            readings = (f"{start}{each} = {typed}" for each in (kept, other))
            doubts.append(Doubt(law.at, spans[end].end, *readings))
    return [new for at, each in enumerate(tokens) for new in changed.get(at, [each])]


def _mark(spans: Spans, at: int, end: int) -> int:
    """Return where the variable ends in these brackets; 0 if they hold ordinary arguments."""
    marks = spans.find({"BAR", "SEMICOLON", "COMMA"}, at + 1, end)
    if spans[at].kind != "LPAR" or not marks or spans[marks[0] - 1].kind not in ENDS_A_VALUE:
        return 0
    kinds = [spans[each].kind for each in marks]
    is_absolute_value = kinds[0] == "BAR" and kinds.count("BAR") % 2 == 0
    return 0 if kinds[0] == "COMMA" or is_absolute_value else marks[0]


def _readings(typed: str, law: str, count: int, last: Tokens) -> tuple[str, str]:
    """Return what the last parameter is taken to be, and what else it could be.

    Books differ: N(0, 4) may give a variance or a standard deviation. There is no doubt if the law
    has Stan's lower-case name, or if the value is 1.
    """
    if not last or Spans(last).find({"EQUALS"}) or [each.value for each in last] == ["1"]:
        return "", ""
    written = "".join(each.value for each in last)
    is_small = last[0].kind == "NUMBER" and float(last[0].value) < 1
    if (typed, count) == ("dnorm", 2) and (is_small or re.fullmatch("tau|τ|prec.*", written)):
        return "sd", "precision"  # as BUGS and JAGS write it
    if typed.islower():
        return "", ""
    if (law, count) == ("normal", 2):
        if re.fullmatch(r".*(\^2|\^{2}|\*\*2)|(sigma|σ|s)_?2|v|var.*", written):
            return "variance", ""
        if re.fullmatch("sigma|σ|sd", written):
            return "sd", ""
        return ("variance", "sd") if typed == "N" else ("sd", "variance")
    return _UNCLEAR.get((law, count), ("", ""))
