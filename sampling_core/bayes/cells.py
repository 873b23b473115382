"""Read one value of the pasted observations: a number, a truth value or a missing value."""

import re

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote

_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?L?")
MISSING = {"", ".", "na", "nan", "n/a", "#n/a", "<na>", "np.nan", "none", "null"}
_TRUTHS = {"true": "1", "false": "0"}


def is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell)) or cell.lower() in MISSING | _TRUTHS.keys()


def value_of(cell: str) -> float:
    if not is_value(cell):
        raise SamplingError(
            f"Among the observations, {quote(cell)} is not a number. Correct it, or write NA."
        )
    return np.nan if cell.lower() in MISSING else float(_TRUTHS.get(cell.lower(), cell).rstrip("L"))


def words_of(line: str) -> list[str]:
    """Split at every separator but a comma with no space after it, which may be a decimal one."""
    line = " ".join(line.split()).rstrip(", ")
    return re.split(r" ?; ?| ?, | ,| ", line) if line else []
