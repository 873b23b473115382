"""Say why an expression cannot be parsed."""

from sampling_core.foundations.errors import FormulaError, quote
from sampling_core.notation.spans import CLOSING, ENDS_A_VALUE, OPENING, Spans
from sampling_core.notation.tokens import Token, Tokens
from sampling_core.notation.values import NO_MATRIX_ALGEBRA

DECIMALS = "Write decimals with a point, as in 0.5."
WHOLE_NUMBERS = "Only continuous variables can be sampled: give a range, such as x > 0."

_CLOSERS = {"LPAR": ")", "LSQB": "]", "LBRACE": "}", "LBAR": "|", "NTH_ROOT": "]"}
_CLOSERS |= {"LFLOOR": "⌋", "CASES": r"\end{cases}"}
_OPERATORS = {"PLUS", "MINUS", "TIMES", "OVER", "POWER", "COMPARISON", "AND", "OR"}
_ONE_EQUALS = "Keep one formula after the first =. To compare, write ==."
_FIXES = {
    "NUMBER": "Put an operator such as * in front of it.",
    "KEY": _ONE_EQUALS,
    "EQUALS": _ONE_EQUALS,
    "UPDATE": "Start a new line for it.",
    "COLON": "Ranges and slices are not read. For a condition, write “for x > 0”.",
    "TRANSPOSE": f"Transposes and matrix products are not read. {NO_MATRIX_ALGEBRA}",
    "AT": f"Matrix products are not read. {NO_MATRIX_ALGEBRA}",
    "ELLIPSIS": f"Write every term out. {WHOLE_NUMBERS}",
    "METHOD": "Call a function instead, as in sum(x) or dnorm(x, 0, 1).",
    "ELSE": "It needs a condition before it, as in “x if x > 0 else 0”.",
    "IF": "Put the whole choice in brackets, or use ifelse(test, a, b).",
    "FOR": "Inside brackets, write a condition as ifelse(test, a, 0).",
    "UNDER": "A subscript is a letter or a digit, as in x_1.",
    "ARROW": "A function cannot stand inside an expression: give it a line of its own.",
    "ROW": "Rows belong between \\begin{cases} and \\end{cases}.",
}
_NOT_READ = {
    "function": "A function cannot stand inside an expression: give it a line of its own.",
    **dict.fromkeys(
        ("\\sum", "\\prod", "\\int"),
        "Sums, products and integrals over an index are not read: write the terms out.",
    ),
}


def check_readable(text: str, tokens: Tokens) -> None:
    """Refuse what the grammar would take for something else, such as a sentence for a product."""
    words = 0
    for at, each in enumerate(tokens):
        if each.kind == "STRING":
            cause = f"{quote(each.typed[0])} cannot be used"
            raise FormulaError(text, each.at, cause, "A formula holds no text in quotation marks.")
        if each.kind == "NAME" and (fix := _NOT_READ.get(each.typed.partition("_")[0])):
            raise FormulaError(text, each.at, f"{quote(each.typed)} cannot be read here", fix)
        words = words + 1 if each.kind == "NAME" and each.typed.lower() in _PROSE else 0
        words *= each.typed != "Be"  # the beta law
        if words and (words > 1 or at == 0) and each.typed.lower() != "a" and len(tokens) > 2:
            fix = "Keep only the formula and its conditions, or put # in front of a remark."
            raise FormulaError(text, each.at, "there are words that are no part of a formula", fix)


_PROSE = set(
    "a an the let suppose consider is be has have of by given density random".split()  # noqa: SIM905
)


def unexpected(text: str, tokens: Tokens, done: int) -> FormulaError:
    """Say what is wrong with the token after the first `done`, or with stopping there."""
    spans = Spans(tokens)
    before, token = spans[done - 1], spans[done]
    unclosed: Tokens = []
    for each in tokens[:done]:
        if each.kind in OPENING:
            unclosed.append(each)
        elif each.kind in CLOSING and unclosed:
            unclosed.pop()
    if before.kind == "FUNCTION":
        at = token.at if token.kind else before.end
        return FormulaError(text, at, "a function needs brackets", "Write it as in exp(-x).")
    never_closed = [each for each in unclosed if each.typed]
    if not token.typed and never_closed:
        last = never_closed[-1]
        cause = f"this {quote(last.typed)} never closes"
        return FormulaError(text, last.at, cause, f"Add a {quote(_CLOSERS[last.kind])}.")
    if not token.typed:
        last = next((each for each in reversed(tokens[:done]) if each.typed), tokens[0])
        cause = f"the text stops after {quote(last.typed)}"
        return FormulaError(text, last.end, cause, "Add what should follow.")
    fix = _fix(spans, done, never_closed[-1] if never_closed else None)
    return FormulaError(text, token.at, f"{quote(token.typed)} is unexpected", fix)


def _fix(spans: Spans, at: int, opened: Token | None) -> str:
    before, token = spans[at - 1], spans[at]
    if token.kind in CLOSING and not opened:
        return "It closes a bracket that was never opened."
    if token.kind in CLOSING and opened and token.value[-1:] != _CLOSERS[opened.kind][-1]:
        return f"The {quote(opened.typed)} before it needs a {quote(_CLOSERS[opened.kind])} first."
    if spans.is_decimal_comma(at) and (spans[at - 2].kind, spans[at + 2].kind) == ("LPAR", "RPAR"):
        return f"{DECIMALS} For a range, write “on (0, 1)”."
    if spans.is_decimal_comma(at):
        return DECIMALS
    if token.kind == "OVER" == before.kind:
        return "For whole-number division, write floor(a/b). For a comment, use #."
    if token.kind == "NUMBER" and spans.is_tight(at):
        return "Put an operator in front of it: ^ if it is a power, or * if it is a factor."
    if token.typed in {"~", "∼", "\\sim"}:
        return (
            "Only a plain name can stand before it. For σ², call that v and write the model in v."
        )
    if token.kind in _FIXES:
        return _FIXES[token.kind]
    if before.kind not in ENDS_A_VALUE:
        doubled = " Check for a doubled sign." * ({before.kind, token.kind} <= _OPERATORS)
        return f"A number or a name is missing before it.{doubled}"
    if token.kind == "SEMICOLON" and opened:
        return "Separate arguments with commas, as in dnorm(x, mean = 0, sd = 1)."
    if token.kind == "COMMA":
        return "Only a function's arguments and a vector's entries are separated by commas."
    return "It cannot follow a value."
