"""Put together a wide matrix that R, pandas or MATLAB printed in blocks of columns."""

import re

_COLUMNS = re.compile(r"^ *Columns? \d+(?: (?:through|to|and) \d+)?:? *$", re.MULTILINE)


def unwrapped(text: str) -> str:
    title, *parts = _COLUMNS.split(text)
    if not parts:
        return _under_headers(text)
    blocks = [[line for line in part.split("\n") if line.strip()] for part in parts]
    if len({len(block) for block in blocks}) > 1:
        return text
    return "\n".join([title, *map(" ".join, zip(*blocks, strict=True))])


def _under_headers(text: str) -> str:
    """Join blocks that each have an indented line of column labels over the same labelled rows."""
    lines = [line.rstrip(" \\") for line in text.split("\n") if line.strip()]
    lines = [line for line in lines if line and not re.match(r"\[\d+ rows x", line)]
    indents = [
        0 if re.match(r" *\[\d+,\]", each) else len(each) - len(each.lstrip(" ")) for each in lines
    ]
    height = next((at for at, each in enumerate(reversed(indents), 1) if each > indents[-1] + 1), 0)
    words = [line.split() or [""] for line in lines]
    blocks: list[list[list[str]]] = []
    while 2 < height <= len(words):
        block = words[-height:]
        if blocks and [row[0] for row in block[1:]] != [row[0] for row in blocks[0][1:]]:
            break
        blocks.insert(0, block)
        del words[-height:]
    headers = [" ".join(block[0]) for block in blocks]
    if len(blocks) < 2 or len(set(headers)) < len(headers):
        return text

    header = " ".join(headers)
    rows = []
    for first, *rest in zip(*(block[1:] for block in blocks), strict=True):
        width = 1  # of the label, which may have several words if a column has it too
        while width < 9 and all(each[: width + 1] == first[: width + 1] for each in rest):
            if first[0].isdigit() or f" {' '.join(first[: width + 1])} " not in f" {header} ":
                break
            width += 1
        rows.append(" ".join([*first, *(word for each in rest for word in each[width:])]))
    return "\n".join([*lines[: len(words)], header, *rows])
