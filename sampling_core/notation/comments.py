"""Blank out what a pasted text holds besides its mathematics: comments, prompts and imports.

Each is replaced by as many spaces, so that a place in the result is the same place in the text.
"""

import re

QUOTED = r""" "[^"\n]*" | (?<![\w)\].'])'[^'\n]*' """

_SKIPPED = re.compile(
    rf"""
      (?P<always>
          r?\"\"\"[\s\S]*?\"\"\" | r?'''[\s\S]*?''' | /\*[\s\S]*?\*/ | \#.* | ^[ \t]*```\w* | `+
        | ^[ \t]*%\{{[\s\S]*?%\}}
        | (?<![^\n;])[ \t]*(
              (import | from[ ]+[\w.]+[ ]+import)[ ]+[\w., *]+ | (library | require)\([\w."']+\)
            | @[\w.]+[ \t]*$ )
        | \b(const | let | var | real | double)[ ](?=[A-Za-z]\w*[ ]*=[^=])
        | \bfor[ ]all[ ](real[ ])?\w\b(?=[ ]*[.,;]?[ ]*$) | (?<=\bfor[ ])all\b
        | \\(label | tag)\{{[^{{}}]*\}} | (?<=\\\\)\[[\d.]+(pt | e[mx] | mm)\]
        | ^In[ ]\[\d+\]: | ^[ ]+\.\.\.:
        | (where | for[ ]some)[ ](\w[ ]is[ ]a[ ](normali[sz]ing[ ])?constant | constant[ ]\w\b)
        | ,[ ]*\.\.\.(?=\)) )
    | (?P<continued> (?<![,\s])[ \t]*\.\.\.[ \t]*(%.*)?\n | (?<!\\)\\[ \t]*\n
        | (?<=,)[ \t]*\.\.\.[ \t]*\n(?=[^()\[\]\n]*[(\[)\]]) )
    | (?P<string> {QUOTED} | %\*% )
    | (?P<marked> (% | //).* )
    """,
    re.VERBOSE | re.MULTILINE,
)
_PHRASE = re.compile(r"\\(?:text|textrm|mbox)\s*\{([^{}]*\w[ ,]+\w[^{}]*)\}")
_OTHERWISE = re.compile(r"\(((?:and )?(?:0|zero) (?:otherwise|elsewhere))\)")
_ALL_OTHER = re.compile(r"for (all )?other (values( of \w)?|\w)\b")
_PROMPTS = {">>>": r">>>|\.\.\.", ">>": ">>", ">": r"[>+]"}
# Only in MATLAB and LaTeX is a percent sign always a comment.
_PERCENT_COMMENTS = re.compile(r"\.[*/^]|@\(|^\s*function\s+[\w\[]|\\[a-z]{2}", re.MULTILINE)


def without_comments(text: str) -> str:
    text = re.sub(r"\r(?!\n)|[\u2028\u2029]", "\n", text).replace("\r", " ")
    if first := next((each for each in _PROMPTS if text.lstrip().startswith(each)), None):
        text = re.sub(rf"(?m)^ *(?:{_PROMPTS[first]})", lambda found: _blank(found[0]), text)
    text = _PHRASE.sub(lambda found: f"{found[1]} ".rjust(len(found[0])), text)

    text = _OTHERWISE.sub(r",\1 ", text)
    text = _ALL_OTHER.sub(lambda found: "otherwise".ljust(len(found[0])), text)

    def replacement(found: re.Match[str]) -> str:
        if found["continued"]:
            return " " * len(found[0])
        if found["always"] or (found["marked"] and _is_comment(text, found)):
            return _blank(found[0])
        return found[0]

    return _SKIPPED.sub(replacement, text)


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _is_comment(text: str, found: re.Match[str]) -> bool:
    """Tell the comment in "exp(-x) % a tail" from the remainder in "x % 2"."""
    before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
    if not before.strip() or before.rstrip().endswith((";", "{", "}")):
        return True
    if found[0].startswith("%%") or before[-1].isdigit():
        return False
    if found[0][0] == "%" and _PERCENT_COMMENTS.search(text):
        return True
    remark = found[0].lstrip("%/ \t")
    if re.search(r"\b(?!(?:if|else|and|or|for|not)\b)[^\W\d]+ +(?!(?:if|else|and|or|for)\b)"
                 r"[^\W\d]{2}", remark):  # fmt: skip
        return True
    # A remainder's divisor is a number, or has only names that the formula uses elsewhere.
    elsewhere = text[: found.start()] + text[found.end() :]
    words = set(re.findall(r"[^\W\d]\w*", remark)) - {"pi", "np", "math", "if", "else"}
    is_spaced = found[0].lstrip("%/")[:1].isspace() and "def " not in text
    is_new = (not re.search(rf"\b{word}\b", elsewhere) for word in words if is_spaced or word[2:])
    return not remark or any(is_new)
