"""What stands around pasted numbers: prompts, comments and titles."""

import re

from sampling_core.foundations.errors import SamplingError, quote

_PROMPT = re.compile(r" *(?:>>>?|>(?= |$)|julia>|octave:\d+>|In ?\[\d+\]:=?) ?")
_CONTINUED = re.compile(r" *(?:\+|\.\.\.:?)(?: |$)")
# A > before such a row is Markdown's quotation mark, not a prompt.
_ROW = re.compile(r"[\d%][\s,;]+-?[\d.]+ ?%?[\s;]*$")
_OUTPUT_MARK = re.compile(r"##(?= |$)|#>")  # of knitr and reprex
_COMMENT = re.compile(
    r"""(?P<kept>"[^"\n]*"|%(?:[*^/<>$%]{1,2}(?<!%)|[oxT]>?|in)%|\\%|(?<=\d)%)"""
    r"|\(\*[^*]*+\*\)|/\*[^*]*+\*/|#(?!N/A).*|(?P<percent>%.*)"
    r"|(?P<slashes>//.*)"
)
_OPERATION = (
    r"(?:transposed?|inverse|inverted|(?<!-)squared|cubed|(?:square|cube|power) of|"
    r"to the (?:power|\d+)|(?:divided|multiplied) by|times \d+)\b"
)
_ON_A_LETTER = r"(?-i:\b[A-Z](?:[\^²³ᵀ]|'(?!\w)|\.T\b| ?[-+*] ?[A-Z]\b)|^\d+[A-Z]$)"
_UNFINISHED = re.compile(
    r"(?:[\d)] ?[*/^×·@]|^[\d./()]+ ?(?:x|times)|\w [*/×·@]|%[*^]%|[(\[{]|= ?\d+/\d+"
    r"|\b(?:transpose|inverse|square|cube|power) of|\b(?:multiplied|divided) by"
    r"|^(?:the )?(?:transpose|inverse|inv|expm|solve)):?$",
    re.IGNORECASE,
)
_NAMES_AN_OPERATION = re.compile(
    rf"\b{_OPERATION}|[^\W\d] ?[*×÷] ?\d|{_ON_A_LETTER}|[^\W\d] ?/ ?\d+\)?$", re.IGNORECASE
)


def without_prompts(text: str) -> str:
    """Of a console's transcript, return what it printed or, if nothing, what was typed."""
    lines = re.sub(r"(?m)^```.*|\x1b\[[\d;]*m", "", text).split("\n")  # fences and colours
    if all(_OUTPUT_MARK.match(line) for line in lines if line.strip()):
        return "\n".join(line[2:] for line in lines)
    # A label such as "< 5" means that "> 5" is a label too, not a prompt.
    if re.search(r"(?m)^[<≤] ?\d", text):
        return "\n".join(lines)
    every, printed, unanswered, depth = [], [], "", 0
    for line in lines:
        prompt = _PROMPT.match(line) or (_CONTINUED.match(line) if unanswered else None)
        every.append(line[prompt.end() :] if prompt else line)
        if depth > 0 or (prompt and every[-1].strip() and not _ROW.search(line[-40:])):
            unanswered = every[-1]
            depth += len(re.findall(r"[(\[{]", line)) - len(re.findall(r"[)\]}]", line))
        elif every[-1].strip():
            printed.append(every[-1])
            unanswered = ""
    if not printed or len(printed) == sum(bool(line.strip()) for line in every):
        return "\n".join(every)
    if unanswered:
        raise SamplingError(
            f"The command {quote(unanswered.strip())} comes after the printed numbers, and what it "
            "printed is missing. Paste either the commands or their last result."
        )
    return "\n".join(printed)


def without_comments(text: str) -> str:
    """Remove the comments of R, Python, MATLAB, LaTeX, Mathematica and C."""

    def replaced(found: re.Match[str]) -> str:
        comment, before = found[0], text[max(0, found.start() - 20) : found.start()]
        if found["percent"]:
            # Keep a % that is a percent sign, as in "50 % 50 %", or Python's remainder.
            after_a_number = re.search(r"\d $", before)
            is_sign = after_a_number and ("%" in comment[1:] or not re.search(r"[^\W\d]", comment))
            is_operator = re.search(r"[)\]] ?$", before) and re.fullmatch(r"% ?[\d.]+\s*", comment)
            return comment.partition("#")[0] if is_sign or is_operator else ""
        if found["slashes"]:
            # Keep a // that is Python's division, or Mathematica's way to apply a function.
            is_division = re.match(r"// ?[\d.]+\s*(?:$|[,;)\]/])", comment)
            is_applied = re.search(r"[)\]}\w] *$", before) and re.fullmatch(
                r"(?:// ?[A-Z]\w* *)+;?\s*", comment
            )
            return comment if is_division or is_applied else ""
        return comment if found["kept"] else ""

    return _COMMENT.sub(replaced, text)


def outside_brackets(text: str) -> str:
    """Return the text with each outer pair of brackets emptied. They need not match in kind."""
    parts, depth = [], 0
    for part in re.split(r"([()\[\]{}])", text):
        depth = max(depth - (part in {")", "]", "}"}), 0)
        if not depth:
            parts.append(part)
        depth += part in {"(", "[", "{"}
    return "".join(parts)


def about_title(title: str) -> tuple[str, ...]:
    """Refuse a title that begins an operation, and return a note for one that mentions one."""
    title = " ".join(title.split())
    if _UNFINISHED.search(title[-60:]) and not title.startswith(("#", "*")):
        raise not_worked_out(title)
    if _NAMES_AN_OPERATION.search(title):
        return (f"{quote(title)} was taken for a title. The numbers are used as they stand.",)
    return ()


def is_operation(text: str) -> bool:
    """Say whether text that follows some numbers asks for something to be done to them."""
    pattern = rf"(?i:{_OPERATION}|times$|raised)|[*/^×÷·@'’²³ᵀ]|%[*^]%|\.[T']|[-+x] ?[\d.]+$"
    return re.match(pattern, text) is not None


def not_worked_out(operation: str) -> SamplingError:
    return SamplingError(
        f"The operation {quote(operation)} is not worked out here. Paste the resulting numbers."
    )
