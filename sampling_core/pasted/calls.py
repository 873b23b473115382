"""A call to one of the known functions, and how its arguments are matched."""

import re
from dataclasses import dataclass

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.values import (
    Numbers,
    Value,
    numbers,
    whole_number,
)

TYPE = re.compile(r"(?:\w+\.)?(?:float|double|u?int|bool|object)_?\d*")
_TYPE_CODES = ("f", "d", "f4", "f8")


@dataclass(frozen=True)
class FunctionCall:
    name: str
    """As written, such as "np.array". That of a method begins with a dot."""
    arguments: list[tuple[str, Value]]
    """Each with its keyword, or with an empty one."""

    def bound(self, *parameters: str, needed: int = 1) -> dict[str, Value]:
        """Match the arguments as R does: by keyword or its beginning, and then by position."""
        given: dict[str, Value] = {}
        for keyword, value in self.arguments:
            if keyword:
                fits = [each for each in parameters if each.startswith(keyword)]
                fits = [keyword] if keyword in parameters else fits
                if len(fits) != 1 or fits[0] in given:
                    raise self.refusal(f"with the argument {quote(keyword)}")
                given[fits[0]] = value
        unnamed = [value for keyword, value in self.arguments if not keyword]
        free = [each for each in parameters if each not in given]
        given |= dict(zip(free, unnamed, strict=False))
        if len(unnamed) > len(free) or any(each not in given for each in parameters[:needed]):
            raise self.refusal("with these arguments")
        return given

    def refusal(self, how: str) -> SamplingError:
        return SamplingError(
            f"{quote(self.name)} {how} is not worked out here. Paste the resulting numbers."
        )

    def numbers(self, value: Value) -> Numbers:
        return numbers(value, self.name)

    def is_true(self, value: Value) -> bool:
        return bool(whole_number(value, self.name))


def unchanged(call: FunctionCall) -> Value:
    return call.bound("x")["x"]


def typed(call: FunctionCall, given: Numbers, kind: Value) -> Numbers:
    if not (isinstance(kind, str) and (TYPE.fullmatch(kind) or kind in _TYPE_CODES)):
        raise call.refusal("with that second argument")
    kept = given.values if "int" not in kind else given.values.round()
    kept = given.values != 0 if "bool" in kind else kept
    if not np.array_equal(kept, given.values, equal_nan=True):
        raise call.refusal(f"with the type {quote(kind)}, which would change the numbers,")
    return given
