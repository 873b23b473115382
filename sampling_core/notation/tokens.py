"""Cut text into tokens. Every language's spelling of a sign becomes the same kind of token."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError, quote
from sampling_core.notation.comments import QUOTED, without_comments
from sampling_core.notation.greek import LETTERS


class Token(NamedTuple):
    kind: str
    value: str
    at: int
    typed: str

    @property
    def end(self) -> int:
        return self.at + len(self.typed)

    def made(self, kind: str, value: str = "") -> "Token":
        """Return a token that was not typed, to stand just before this one."""
        return Token(kind, value, self.at, "")


Tokens = list[Token]
NOTHING = Token("", "", 0, "")
INDEXED = re.compile(r"(?P<stem>.+)(\[(?P<square>\d+)\]|\((?P<round>\d+)\))")
THE_VARIABLE = "the variable"  # stands for the unnamed variable in "2x on [0, 1]"
_LOST_POWER = "\ue000"  # marks the minus sign of e−x, where copying has flattened the exponent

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
    "OVER_ALL": r"\over",
    "BANG": "!",
    "AND": r"& && and ∧ \land \wedge",
    "OR": r"or ∨ \lor \vee",
    "NOT": r"not ¬ \neg",
    "TILDE": r"~ ∼ \sim",
    "IN": r"∈ \in in",
    "REALS": r"ℝ \mathbb{R}",
    "INDICATOR": r"𝟙 𝟏 𝕀 \mathbb{1} \mathbb1 \mathbbm{1} \mathds{1} \mathbf{1} \mathbf1 \mathbb{I}",
    "UNDER": "_",
    "IF": "if",
    "ELSE": "else otherwise elsewhere Otherwise o.w o/w",
    "FOR": "for when whenever with",
    "RETURN": "return",
    "GAP": r"\quad \qquad",
    "QUESTION": "?",
    "COLON": ":",
    "COMMA": ",",
    "SEMICOLON": ";",
    "CASES": r"\begin{cases} \begin{dcases}",
    "END_CASES": r"\end{cases} \end{dcases}",
    "ROW": "\\\\",
    "EQUALS": r"= := &= ∝ \propto",
    "UPDATE": "+= -= *= /=",
    "LOST_POWER": _LOST_POWER,
    "ARROW": r"-> => → ↦ \mapsto \to",
    "AT": "@",
    "": r"$ \[ \] \( \) \, \; \: \! \left \right \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr "
    r"\biggl \biggr \displaystyle \rm \begin{equation} \end{equation} "
    r"\begin{equation*} \end{equation*} \right. \nonumber",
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
      (?P<newline>   \n )
    | (?P<space>     [^\S\n]+ | [\u200b-\u200d\u2061\u2062\ufeff\u0302\u0303] | \\[ ] )
    | (?P<full_stop> \.(?=\s*(\n | \Z | \$ | \\[e\])])) )
    | (?P<infinity>  float\(\s*["'][-+]?[iI]nf(inity)?["']\s*\) )
    | (?P<string>    {QUOTED} )
    | (?P<cases>     \\left\s*\\\{{\s*\\begin\{{(array\}}\s*\{{[lcr]*|matrix)\}} )
    | (?P<end_cases> \\end\{{(array|matrix)\}}\s*\\right\s*\. )
    | (?P<reals>     (?:∈ | \\in | in)\s*(?:R | ℝ | \\mathbb\{{R\}})(?![A-Za-z])
                     (?P<positive> [\^_]?\{{?[+⁺₊]\}}? )? )
    | (?P<transpose> ' | \.' | %\*% )
    | (?P<ellipsis>  … | \.\.\. | \\[lc]?dots | [ℕℤ] | \\mathbb\{{[NZ]\}} )
    | (?P<indicator> 1(?=_) | (?<=[)}}\s])1(?=\([^()]*[<>≤≥][^()]*\) | \\?\{{[^{{}}]*[<>≤≥]) )
    | (?P<number>    (?:[0-9]+\.?[0-9]* | \.[0-9]+) (?:[eE][-+−]?[0-9]+)? | [{_FRACTIONS}] )
    | (?P<or>        (?<=[\s)])\|\|(?=[\s(]) )
    | (?P<sign>      {_ANY_SIGN} )
    | (?P<raised>    [{_RAISED}]+ )
    | (?P<method>    (?<=\))\.[a-z]+ )
    | (?: \\(?:text|textrm|mbox|mathrm|mathit|mathcal|operatorname)\s*\{{\s*(?P<set>\w+)[\s.,]*\}}
        | \\(?P<command>[A-Za-z]+)
        | (?P<word> {_WORD}(?:(?:\.|::){_WORD})* | [Α-Ωα-ω∞] ) )
      (?: _\{{(?P<braced>[A-Za-z0-9]+(?:[,|]\ ?[A-Za-z])?)\}} | _(?P<bare>[0-9])
        | (?P<lowered>[{_LOWERED}]+)
        | \[(?:\s*(?::|\.\.\.)?\s*,\s*)?(?P<index>[0-9]{{1,3}})\] | (?<=[xyk])\[(?P<row>i)\]
        | \[\[(?P<element>[0-9])\]\] )?
    """,
    re.VERBOSE,
)


_ALLOWED = "Use numbers, a variable, + - * / ^, brackets and functions such as exp."
_NO_SUMS = "Sums, products and integrals over an index are not read: write the terms out."
_ABOUT_SIGNS = {
    "%": "For a comment, use #. For a remainder, write a - b*floor(a/b). For 30%, write 0.3.",
    '"': "The quotation never closes.",
    **dict.fromkeys("∑∏∫", _NO_SUMS),
}
_ARGUMENTS = re.compile(r"[(\[]|\s+\(.*,.*,")
_AFTER_ON = re.compile(r"\s+([(\[\w−-]|\\(?=left))")
# The e must stand alone or follow a short factor, and a letter must follow: e−1 is a number.
_FLATTENED = re.compile(
    r"(?<![A-Za-z_\d.])(?!1e)[\d.]*(?:[a-zA-Z]|xy|[ck]x)?e"
    r"(?P<minus>\s*[−–]|[−–]\s+)(?=[\d.]*([^\W\d]|[(|]))"
)


def tokens_of(text: str) -> Tokens:
    """Return the tokens. Whether a name is a function is not settled yet, nor what a bar means."""
    plain = _with_lost_powers(without_comments("".join(map(_plain, text))))
    if "\\)" not in plain:  # it opens no LaTeX, so it is R's short form of "function("
        plain = plain.replace("\\(", "@(")
    found: Tokens = []
    at = 0
    while at < len(plain):
        if not (match := _TOKEN.match(plain, at)):
            fix = _ABOUT_SIGNS.get(plain[at], _ALLOWED)
            raise FormulaError(text, at, f"{quote(text[at])} cannot be used", fix)
        found += (Token(*each, at, text[at : match.end()]) for each in _read(match))
        at = match.end()
    return _without_idle_breaks(found)


def _without_idle_breaks(tokens: Tokens) -> Tokens:
    """Drop the line breaks inside round brackets, where they mean nothing."""
    kept, opened = [], [""]
    for each in tokens:
        if each.kind in {"LPAR", "LSQB", "LBRACE"}:
            opened.append(each.kind)
        elif each.kind in {"RPAR", "RSQB", "RBRACE"} and opened[1:]:
            opened.pop()
        if each.kind != "NEWLINE" or opened[-1] != "LPAR":
            kept.append(each)
    return kept


def _with_lost_powers(text: str) -> str:
    """Mark the exponents that copying from a PDF has flattened, as in 3e−3x.

    Its typeset minus sign gives it away, in a text that has no other way to write a power.
    """
    if re.search(r"\^|\*\*|exp|\be\s*(=|<-)", text):
        return text

    def marked(found: re.Match[str]) -> str:
        minus = re.sub(r"\s", " ", found["minus"])
        return found[0].removesuffix(found["minus"]) + re.sub("[−–]", _LOST_POWER, minus)

    return _FLATTENED.sub(marked, text)


def _plain(character: str) -> str:
    """Undo the italic and full-width letters that word processors and PDFs give."""
    plain = unicodedata.normalize("NFKC", character)
    special = character in SIGNS or character in _RAISED + _LOWERED
    return character if special or len(plain) != 1 else plain


def _read(match: re.Match[str]) -> Iterator[tuple[str, str]]:
    text = match[0]
    if name := match["set"] or match["command"] or match["word"]:
        if name == "where" and not _ARGUMENTS.match(match.string, match.end()):
            name = "for"
        if name == "on" and (following := _AFTER_ON.match(match.string, match.end())):
            yield "FOR", name
            yield from [("NAME", THE_VARIABLE), ("IN", name)] * (following[1] in "([\\")
            return
        if name in SIGNS:
            yield from filter(lambda each: each[0], [SIGNS[name]])
            return
        lowered = unicodedata.normalize("NFKC", match["lowered"] or "")
        subscript = match["braced"] or match["bare"] or match["row"] or lowered
        # \beta and \gamma are letters, where beta and gamma may be functions.
        name = LETTERS.get(name.removeprefix("var"), name) if match["command"] else name
        index = match["index"] or match["element"]
        yield "NAME", name + (f"_{subscript}" if subscript else f"[{index}]" if index else "")
    elif match["reals"]:
        yield from [("COMPARISON", ">"), ("NUMBER", "0")] if match["positive"] else _IN_REALS
    elif match["infinity"]:
        yield from [("LPAR", "("), *[("MINUS", "-")] * ("-" in text), ("NAME", "Inf")]
        yield "RPAR", ")"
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


_IN_REALS = [("IN", "∈"), ("REALS", "ℝ")]
_KINDS = {
    group: group.upper()
    for group in "newline string cases end_cases transpose ellipsis indicator or method".split()  # noqa: SIM905
}
