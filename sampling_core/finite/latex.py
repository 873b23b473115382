"""Rewrite a matrix in LaTeX as MATLAB would write it."""

import re

from sampling_core.foundations.errors import SamplingError
from sampling_core.pasted.surroundings import without_comments

_MATRIX = r"(?:[pbB]?(?:small)?matrix\*?|array|tabular)"
_GROUP = r"\s*(\{[^{}]*\}|\w)"
_REWRITES = (
    (r"\\(?:begin|end)\{(?:equation|align|displaymath|gather)\*?\}|\\label\{[^{}]*\}", " "),
    (r"\\\\(?:\[[^\[\]]{1,12}\])?|\\cr\b", ";"),
    (r"\$|\\[\[\](),;:! ]|\\(?:q?quad|hline|displaystyle|(?:top|mid|bottom)rule)\b|~", " "),
    (r"\\(?:math|text|bold|operator|bm)[a-z]*\s*\{([^{}]*)\}", r"\1"),
    (r"\\math[a-z]+ ", ""),
    (r"(?<=\d)(?:\{,\}|,)(?=\d)", "."),
    (r"\\(?:cdot|times)(?![a-z])", "*"),
    (r"\\[cvdl]?dots\b", "..."),
    (r"\\(?:top|intercal|prime)\b", "T"),
    (r"\\%", "%"),
    (r"\\left\s*(?:[(\[]|\\\{)", "("),
    (r"\\right\s*(?:[)\]]|\\\})", ")"),
    (r"\\begin\{(?:array|tabular)\}\s*\{[^{}]*\}", "["),
    (rf"\\begin\{{{_MATRIX}\}}(?:\[[lcr]\])?", "["),
    (rf"\\end\{{{_MATRIX}\}}", "]"),
    (r"\^\s*\{\s*T\s*\}", "^T"),
    (r"_\{(\w*)\}", r"_\1"),
)


def is_latex(text: str) -> bool:
    return (
        re.search(r"\\(?:begin\{|[dt]?frac|(?:p|k?border)matrix)|& ?[\d.]{1,20} ?\\\\", text)
        is not None
    )


def from_latex(text: str) -> str:
    if re.search(r"\\begin\{[vV]matrix", text):
        raise SamplingError("“vmatrix” writes a determinant. For a matrix, use pmatrix or bmatrix.")
    text = without_comments(text)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    for _ in range(3):  # from the inside out
        text = re.sub(rf"\\(?:[dts]|nice)?frac{_GROUP}{_GROUP}", _fraction, text)
    text = re.sub(r"\\(?:p|k?border)matrix\s*\{([^{}]*)\}", r"[\1]", text)
    text = re.sub(r"\\([A-Za-z]+)", r"\1", text).translate(str.maketrans("{}", "()"))
    text = text if "[" in text else f"[{text}]"
    text = re.sub(r"\[[^\[\]]*\]", lambda rows: " ".join(rows[0].split()).replace("&", ","), text)
    text = re.sub(r"\( ?(\[[^\[\]]*\]) ?\)", r"\1", re.sub(r"(?<=[(\]])\s+(?=[\[)])", "", text))
    # Side by side, two matrices are multiplied.
    return re.sub(r"\]\s*\[", "]*[", text.replace("&", " ")).rstrip(" \n.,")


def _fraction(found: re.Match[str]) -> str:
    parts = (each.strip("{} ") for each in found.groups())
    return "({}/{})".format(
        *(each if re.fullmatch(r"[\w.]+", each) else f"({each})" for each in parts)
    )
