"""Find text that could mean two things because it was typed on one line, such as 1/2x.

The grammar's reading is the one that is used. Each rule here looks at one token of an expression
that has been parsed, and names the other reading if a person could well have meant it.
"""

import re
from collections.abc import Iterator
from itertools import islice

from sampling_core.notation.doubts import Doubt, Reading
from sampling_core.notation.spans import ENDS_A_VALUE, SIGNS, SIMPLE, STARTS_A_VALUE, TESTS, Spans
from sampling_core.notation.tokens import Tokens

_MOST_DOUBTS = 8  # in one expression; the rest are named once these are settled
# Densities and indicators, which nobody means to divide by.
_NEVER_BELOW = re.compile(r"[d~]\w+|.*p[dm]f|I")


def ambiguities(reading: Reading, tokens: Tokens) -> Iterator[Doubt]:
    line = _Line(reading, tokens)
    rules = ((at, _RULES.get(each.kind)) for at, each in enumerate(tokens) if each.typed)
    doubts = (rule(line, at) for at, rule in rules if rule)
    return islice(filter(None, doubts), _MOST_DOUBTS)


class _Line(Spans):
    def __init__(self, reading: Reading, tokens: Tokens) -> None:
        super().__init__(tokens)
        self.reading = reading
        self.tests = self.find(TESTS)
        self._openers = {end: at for at, end in self.partners.items()}

    def typed(self, first: int, end: int) -> str:
        return self.reading.text[self[first].at : self[end - 1].end]

    def varies(self, first: int, end: int) -> bool:
        return any(map(self.reading.is_variable, self.tokens[first:end]))

    def doubt(self, first: int, end: int, kept: tuple[int, int], other: tuple[int, int]) -> Doubt:
        """Return a doubt about a span. Its readings put brackets around `kept` or `other`."""
        text, start, stop = self.reading.text, self[first].at, self[end - 1].end

        def bracketing(a: int, b: int) -> str:
            return f"{text[start : self[a].at]}({self.typed(a, b)}){text[self[b - 1].end : stop]}"

        return Doubt(start, stop, bracketing(*kept), bracketing(*other))

    def atom_start(self, end: int) -> int:
        at = self._openers.get(end - 1, end - 1)
        power = self._openers.get(at - 1, at - 1) - 1
        if (self[power - 1].kind, self[power].kind) == ("FUNCTION", "POWER"):  # sin²(x)
            at = power
        while self[at - 1].kind in {"FUNCTION", "ROOT"}:
            at -= 1
        return at

    def factor_start(self, end: int) -> int:
        at = self.atom_start(end - (self[end - 1].kind == "BANG"))
        while self[sign := at - 1 - (self[at - 1].kind in SIGNS)].kind == "POWER":
            at = self.atom_start(sign)
        return at

    def is_factor(self, at: int) -> bool:
        """Say whether a factor starts here that could belong in a denominator or an exponent."""
        token, end = self[at], self.factor_end(at)
        if token.kind not in STARTS_A_VALUE - {"INDICATOR", "CASES"} or self.has(TESTS, at, end):
            return False
        is_exponential = token.kind == "EULER" or token.value.lower() == "exp"
        decays = is_exponential and self.has({"MINUS"}, at, min(end, at + 4))
        return not decays and not (token.kind == "FUNCTION" and _NEVER_BELOW.fullmatch(token.value))

    def run_end(self, at: int) -> int:
        """Return the end of the run of factors that starts here, with no space or sign between."""
        at = self.factor_end(at)
        while self.is_tight(at) and self.is_factor(at):
            at = self.factor_end(at)
        return at


def _after_slash(line: _Line, at: int) -> Doubt | None:
    """Doubt where a denominator ends, as in 1/2x, x²/2σ² and 1/(1+x)(2+x).

    A space after a plain number, as in 1/2 x, leaves no doubt.
    """
    below = line.factor_end(at + 1)
    if line[at + 1].value == "1" and line[below].kind in SIGNS and line.is_tight(below):  # 1/1+x²
        first, end = line.factor_start(at), line.run_end(below + 1)
        return line.doubt(first, end, (first, below), (at + 1, end))
    is_unbracketed_call = line[at + 1].kind == "FUNCTION" and line[below - 1].kind in SIMPLE
    if not line.is_factor(below) or line[at + 1].kind in SIGNS or is_unbracketed_call:
        return None
    if not (line.is_tight(below) or _is_unclear_despite_space(line, at, below)):
        return None
    first, end = line.factor_start(at), line.run_end(below)
    while line[first - 1].kind == "OVER":
        first = line.factor_start(first - 1)
    return line.doubt(first, end, (first, below), (at + 1, end))


def _is_unclear_despite_space(line: _Line, at: int, below: int) -> bool:
    following, varies = line[below], line.varies(at + 1, below)
    if following.kind in {"FUNCTION", "EULER"}:  # 1/x ln(x)
        return varies and following.value in {"ln", "log"}
    is_named_constant = following.kind == "NAME" and not line.varies(below, below + 1)
    is_after_name = line[at + 1].kind == "NAME" and following.kind == "LPAR"  # 1/π (1 + x²)
    return varies or is_named_constant or is_after_name or not line.is_tight(at + 1)


def _after_power(line: _Line, at: int) -> Doubt | None:
    """Doubt where an exponent ends, as in e^-2x, e^-x^2/2, x^1/2 and x^a-1(1-x)."""
    start = line.signs_end(at + 1)
    is_signed, first = start > at + 1, line.atom_start(at)
    is_bracketed = line[start].kind not in {"NAME", "NUMBER", "LBAR", "ROOT"} and not is_signed
    if is_bracketed or line[at - 1].kind == "FUNCTION" or not line[at - 1].typed:
        return None
    own = line.factor_end(start)
    is_exponential = line[first].kind == "EULER" or (
        not line.varies(first, at) and (is_signed or line.varies(start, own))
    )
    end = (_exponent_end if is_exponential else _degree_end)(line, first, start, own)
    return line.doubt(first, end, (at + 1, own), (at + 1, end)) if end > own else None


def _exponent_end(line: _Line, first: int, start: int, own: int) -> int:
    """Return how far the exponent of e, or of another constant, may have been meant to run."""
    end, is_e = own, line[first].kind == "EULER"
    while True:
        kind, is_fixed = line[end].kind, not line.varies(start, end)
        operand = end + (kind in {"OVER", "TIMES", "MINUS"})
        stop = line.factor_end(operand)
        inside = {each.kind for each in line.tokens[operand:stop]}
        if not line.is_factor(operand) or inside & {"FUNCTION", "EULER", "ROOT", "BANG"}:
            return end
        varies, is_tight = line.varies(operand, stop), line.is_tight(end) and line.is_tight(operand)
        is_variable = line.reading.is_variable(line[operand])
        if kind == "OVER":  # e^-x/2 and e^-1/x, but not e^-x/(1+x)
            goes_on = (is_tight or is_e) and (is_fixed or not varies)
        elif kind == "TIMES":  # e^-2*x
            goes_on = is_e and is_fixed and varies and (is_tight or is_variable)
        elif kind == "MINUS":  # e^-x-y
            goes_on = is_tight and is_e and is_variable and line[start - 1].kind == "MINUS"
        else:  # e^-2x, and even e^-2 x
            goes_on = is_tight or (is_e and is_fixed and is_variable)
        if not goes_on:
            return end
        end = stop


def _degree_end(line: _Line, first: int, start: int, own: int) -> int:
    """Return how far the power of a variable may have been meant to run."""
    sign, number = line[own], line[own + 1]
    if number.kind != "NUMBER" or not (line.is_tight(own) and line.is_tight(own + 1)):
        return own
    degree, is_signed = line[start].value, line[start - 1].kind == "MINUS"
    if sign.kind == "OVER" and line[start].kind == "NUMBER" and own == start + 1:
        is_fraction = degree == "1" or is_signed or (degree in {"3", "5"} and number.value == "2")
        return own + 2 * (is_fraction and line[own + 2].kind != "POWER")
    is_less_one = sign.kind in SIGNS and number.value == "1" and line[start].kind == "NAME"
    return own + 2 * (is_less_one and not line.varies(start, own))


def _after_function(line: _Line, at: int) -> Doubt | None:
    """Doubt where an argument without brackets ends, as in √2x, √1-x² and sin x/2."""
    is_root = line[at].kind == "ROOT"
    if line[at + 1].kind not in {"NAME", "NUMBER"}:
        return None
    own = at + 2 if is_root else line.factor_end(at + 1)
    while not is_root and line[own].kind == "NAME":
        own = line.factor_end(own)
    kind, is_fixed = line[own].kind, not line.varies(at + 1, own)
    if not line.is_tight(own):
        return None
    if is_root and is_fixed and kind == "NAME":
        end = line.run_end(own)
    elif (line[at + 1].value == "1" and kind in SIGNS) or (
        not is_root and kind == "OVER" and not line.varies(own, line.factor_end(own + 1))
    ):
        end = line.run_end(own + 1)
    else:
        return None
    return line.doubt(at, end, (at + 1, own), (at + 1, end))


def _number_or_power(line: _Line, at: int) -> Doubt | None:
    """Doubt whether 3e-3x means 0.003 x or 3 e^(-3x), unless it is inside another exponent."""
    found = re.fullmatch(r"(?!1e)([\d.]+)e([-−]\d+)", line[at].typed)
    if not (found and line.is_tight(at + 1) and line.varies(at + 1, at + 2)):
        return None
    if any(
        first < at < end and (line[first - 1].kind == "POWER" or line[first - 1].value == "exp")
        for first, end in line.partners.items()
    ):
        return None
    end = line.factor_end(at + 1)
    rest = line.typed(at + 1, end)
    kept, other = f"{line[at].typed}*{rest}", f"{found[1]}e^({found[2]}{rest})"
    return Doubt(line[at].at, line[end - 1].end, kept, other)


def _minus_or_power(line: _Line, at: int) -> Doubt | None:
    """Doubt e-x, e − x and ex, which may be powers of e that were flattened by copying a PDF."""
    is_signed = line[at + 1].kind == "MINUS"
    first = at + 1 + is_signed
    if is_signed:
        is_likely = line.is_tight(first) or line[at + 1].typed == "−"
    else:
        is_likely = line.is_tight(first) and line[first].kind == "NAME"
    if not (is_likely and line.is_factor(first) and line[at].typed == "e"):
        return None
    end = line.run_end(first)
    if not line.varies(first, end) or line[at - 1].kind == "POWER":
        return None
    rest = line.typed(first, end)
    readings = (f"e - {rest}", f"e^(-{rest})") if is_signed else (f"e*{rest}", f"e^({rest})")
    return Doubt(line[at].at, line[end - 1].end, *readings)


def _difference_or_power(line: _Line, at: int) -> Doubt | None:
    """Doubt 2x−3 and xα−1, which may be powers that were flattened by copying a PDF.

    A PDF puts spaces around a minus sign, unless it is in an exponent.
    """
    is_tight = line[at].typed == "−" and line.is_tight(at) and line.is_tight(at + 1)
    if not is_tight or line[at + 1].kind != "NUMBER" or re.search(r"[*²]|exp", line.reading.text):
        return None
    is_named = line[at - 1].kind == "NAME" and not line.varies(at - 1, at) and line.is_tight(at - 1)
    base_end = at - is_named
    first = line.atom_start(base_end)
    is_outermost = at in line.outer()
    if line[base_end - 1].kind not in {"NAME", "RPAR"} or not (is_named or is_outermost):
        return None
    base, exponent = line.typed(first, base_end), line.typed(base_end, at + 2)
    kept = f"{line.typed(first, at)} − {line[at + 1].typed}"
    doubt = Doubt(line[first].at, line[at + 1].end, kept, f"{base}^({exponent})")
    return doubt if line.varies(first, base_end) else None


def _gamma_or_product(line: _Line, at: int) -> Doubt | None:
    """Doubt whether gamma(1 - x) is a call or a product, if the text has given gamma a value."""
    if line[at].typed != "gamma" or "γ" not in line.reading.constants:
        return _after_function(line, at)
    end = line.atom_end(at)
    rest = line.typed(at + 1, end)
    return Doubt(line[at].at, line[end - 1].end, f"Γ{rest}", f"gamma*{rest}")


def _test_or_condition(line: _Line, at: int) -> Doubt | None:
    """Doubt whether exp(-x)*x > 0 is one comparison, or a density followed by its condition."""
    if line.tests != [at] or line.find({"IF", "QUESTION", "AND", "OR"}):
        return _indicator_or_condition(line, at)
    # 1/π x^2+y^2<1, where the space does not follow a plain coefficient.
    for space in (each for each in line.find(STARTS_A_VALUE, 0, at - 1) if not line.is_tight(each)):
        is_value = line[space - 1].kind in ENDS_A_VALUE and space - line.term_start(space) > 1
        if is_value and line.varies(space, at):
            return _condition_from(line, space, space, at)
    is_times = line[at - 2].kind == "TIMES"
    end, term = at - 1 - is_times, line.term_start(at)
    if not (line.varies(at - 1, at) and line.varies(0, end) and line[end - 1].kind in ENDS_A_VALUE):
        return None
    # Regions such as x*y < 1 and x*x + y*y < 1 are plain enough.
    is_spaced_after_sum = term > 0 and not is_times and not line.is_tight(at - 1)
    if not (is_spaced_after_sum or (term == 0 and end > 1)):
        return None
    return _condition_from(line, end, at - 1, at)


def _condition_from(line: _Line, value_end: int, start: int, test: int) -> Doubt:
    text, stop = line.reading.text, line[len(line) - 1].end
    kept = f"({line.typed(0, test)}){text[line[test - 1].end : stop]}"
    other = f"{line.typed(0, value_end)}, {text[line[start].at : stop]}"
    return Doubt(line[0].at, stop, kept, other)


def _indicator_or_condition(line: _Line, at: int) -> Doubt | None:
    """Doubt whether the bracket in 1 - x (x < 1) applies to the last term or to the whole sum."""
    last = line.atom_start(len(line))
    is_apart = line[last].kind == "LPAR" and line[last - 1].kind in ENDS_A_VALUE
    if not is_apart or line.is_tight(last) or at < last:
        return None
    if line.find(TESTS, last + 1, len(line) - 1)[:1] != [at] or not line.term_start(last):
        return None
    if line.has(TESTS, 0, last):  # each term has an indicator of its own
        return None
    value, test = line.typed(0, last), line.typed(last, len(line))
    return Doubt(line[0].at, line[len(line) - 1].end, f"{value}*{test}", f"{value}, {test[1:-1]}")


_RULES = {
    "OVER": _after_slash,
    "MINUS": _difference_or_power,
    "POWER": _after_power,
    "ROOT": _after_function,
    "FUNCTION": _gamma_or_product,
    "NUMBER": _number_or_power,
    "EULER": _minus_or_power,
    "COMPARISON": _test_or_condition,
}
