"""Cut text into tokens. Every language's spelling of a sign becomes the same kind of token."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from sampling_core.errors import FormulaError, quote
from sampling_core.notation.greek import LETTERS


class Token(NamedTuple):
    kind: str
    value: str
    at: int
    typed: str


_SPELLINGS = {
    "PLUS": "+",
    "MINUS": "- − – — ‐ ‑ ‒",
    "TIMES": r"* .* × · ⋅ ∙ • ∗ \cdot \times \ast",
    "OVER": r"/ ./ ÷ ⁄ ∕ \div",
    "POWER": "^ ** .^ .** ˆ",
    "LPAR": "(",
    "RPAR": ")",
    "LSQB": r"[ \lbrack",
    "RSQB": r"] \rbrack",
    "LBRACE": r"{ \{ \lbrace",
    "RBRACE": r"} \} \rbrace",
    "BAR": r"| ∣ \vert \mid",
    "LBAR": r"\left| \lvert",
    "RBAR": r"\right| \rvert",
    "LFLOOR": r"⌊ \lfloor",
    "RFLOOR": r"⌋ \rfloor",
    "ROOT": r"√ \sqrt",
    "NTH_ROOT": r"\sqrt[",
    "FRAC": r"\frac \dfrac \tfrac",
    "BINOM": r"\binom \dbinom \tbinom",
    "CHOOSE": r"\choose",
    "BANG": "!",
    "AND": r"& && and ∧ \land \wedge",
    "OR": r"or ∨ \lor \vee",
    "NOT": r"not ~ ¬ \neg",
    "IN": r"∈ \in",
    "REALS": r"ℝ \mathbb{R}",
    "INDICATOR": r"𝟙 𝟏 𝕀 \mathbb{1} \mathbb1 \mathbbm{1} \mathds{1} \mathbf{1} \mathbf1 \mathbb{I}",
    "UNDER": "_",
    "IF": "if",
    "ELSE": "else otherwise elsewhere",
    "FOR": "for when",
    "GAP": r"\quad \qquad",
    "QUESTION": "?",
    "COLON": ":",
    "COMMA": ",",
    "SEMICOLON": ";",
    "CASES": r"\begin{cases} \begin{dcases}",
    "END_CASES": r"\end{cases} \end{dcases}",
    "ROW": "\\\\",
    "EQUALS": r"= := &= ∝ \propto",
    "ARROW": r"-> => → ↦ \mapsto \to",
    "AT": "@",
    "": r"$ \[ \] \( \) \, \; \: \! \left \right \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr "
    r"\biggl \biggr \displaystyle \rm \begin{equation} \end{equation} return",
}
_COMPARISONS = {
    "<": r"< \lt",
    ">": r"> \gt",
    "<=": r"<= ≤ ⩽ \le \leq \leqslant",
    ">=": r">= ≥ ⩾ \ge \geq \geqslant",
    "==": "==",
    "!=": r"!= ~= ≠ \ne \neq",
}
SIGNS = {each: (kind, each) for kind, every in _SPELLINGS.items() for each in every.split()} | {
    each: ("COMPARISON", sign) for sign, every in _COMPARISONS.items() for each in every.split()
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣʸᵗⁿᶿ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉"
_FRACTIONS = "½⅓⅔¼¾⅕⅙⅛"
_WORD = r"[A-Za-z](?:[A-Za-z0-9]|_(?![{(\[\\]))*"
_ANY_SIGN = "|".join(
    re.escape(each) + "(?![A-Za-z])" * each[-1].isascii() * each[-1].isalpha()
    for each in sorted(SIGNS, key=len, reverse=True)
    if not each.isascii() or not each.isalpha()
)
_TOKEN = re.compile(
    rf"""
      (?P<space>     [\s\u200b-\u200d\u2061\u2062\ufeff]+ | \\[ ] | \#.* )
    | (?P<full_stop> \.(?=\s*(\Z | \$ | \\[e\])])) )
    | (?P<indicator> 1(?=_) | (?<=[)}}\s])1(?=\([^()]*[<>≤≥][^()]*\)) )
    | (?P<number>    (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][-+−]?[0-9]+)? | [{_FRACTIONS}] )
    | (?P<assign>    <-(?=\s*function) | (?<=\s)<-(?=\s.*[A-Za-z]) )
    | (?P<or>        (?<=[\s)])\|\|(?=[\s(]) )
    | (?P<sign>      {_ANY_SIGN} )
    | (?P<raised>    [{_RAISED}]+ )
    | (?P<method>    (?<=\))\.[a-z]+ )
    | (?: \\(?:text|textrm|mbox|mathrm|mathit|mathcal|operatorname)\s*\{{\s*(?P<set>\w+)[\s.,]*\}}
        | \\(?P<command>[A-Za-z]+)
        | (?P<word> {_WORD}(?:(?:\.|::){_WORD})* | [Α-Ωα-ω∞] ) )
      (?: _\{{(?P<braced>[A-Za-z0-9]+)\}} | _(?P<bare>[0-9]) | (?P<lowered>[{_LOWERED}]+)
        | (?P<index>\[[0-9]\]) )?
    """,
    re.VERBOSE,
)


def tokens_of(text: str) -> list[Token]:
    """Return the tokens. Whether a name is a function is not settled yet, nor what a bar means."""
    plain = "".join(map(_plain, text))
    if "\\)" not in plain:  # it opens no LaTeX, so it is R's short form of "function("
        plain = plain.replace("\\(", "@(")
    found: list[Token] = []
    at = 0
    while at < len(plain):
        if not (match := _TOKEN.match(plain, at)):
            raise FormulaError(
                text,
                at,
                f"{quote(text[at])} cannot be used",
                "Use numbers, a variable, + - * / ^, brackets and functions such as exp.",
            )
        found += (Token(*each, at, text[at : match.end()]) for each in _read(match))
        at = match.end()
    return found


def _plain(character: str) -> str:
    """Undo the italic and full-width letters that word processors and PDFs give."""
    plain = unicodedata.normalize("NFKC", character)
    special = character in SIGNS or character in _RAISED + _LOWERED
    return character if special or len(plain) != 1 else plain


def _read(match: re.Match[str]) -> Iterator[tuple[str, str]]:
    text = match[0]
    if name := match["set"] or match["command"] or match["word"]:
        if name in SIGNS:
            yield from filter(lambda each: each[0], [SIGNS[name]])
            return
        lowered = unicodedata.normalize("NFKC", match["lowered"] or "")
        subscript = match["braced"] or match["bare"] or lowered
        # \beta and \gamma are letters, where beta and gamma may be functions.
        name = LETTERS.get(name.removeprefix("var"), name) if match["command"] else name
        yield "NAME", name + (f"_{subscript}" if subscript else match["index"] or "")
    elif match["sign"] and SIGNS[text][0]:
        yield SIGNS[text]
    elif match["number"]:
        value = str(unicodedata.numeric(text)) if text in _FRACTIONS else text.replace("−", "-")
        yield "NUMBER", value
    elif match["raised"]:
        # In e⁻ˣ², the 2 is a power of x.
        exponent = re.sub(r"(?<=[^\W\d])(?=\d)", "^", unicodedata.normalize("NFKC", text))
        yield from (each[:2] for each in tokens_of(f"^{{{exponent}}}"))
    elif kind := _KINDS.get(match.lastgroup or ""):
        yield kind, text


_KINDS = {"indicator": "INDICATOR", "assign": "EQUALS", "or": "OR", "method": "METHOD"}
