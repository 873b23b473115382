"""Work out one expression, in the notation that R, Python, MATLAB and Mathematica share."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, takewhile

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.arithmetic import operate
from sampling_core.pasted.calls import TYPE, FunctionCall
from sampling_core.pasted.functions import function_called
from sampling_core.pasted.surroundings import is_operation, not_worked_out
from sampling_core.pasted.tokens import MatrixToken, number_and_places, tokens_of
from sampling_core.pasted.values import (
    Items,
    Numbers,
    Style,
    Value,
    bracketed,
    computed,
    labelled,
    numbers,
    single,
    size_of,
)
from sampling_core.pasted.vector_functions import sequence

CLOSERS = {"(": ")", "[": "]", "{": "}"}
SHORTENED = "The “...” stands for numbers that were left out. Paste all of them."

_DEEPEST = 30
_MOST_WORK = 2_000_000  # numbers made, over all the operations
_LEVELS = (("+", "-"), ("*", "/", ".*", "./", "@", "."), ("%*%", "%^%"))
_CONSTANTS = {
    **dict.fromkeys(("TRUE", "True", "true", "T"), 1.0),
    **dict.fromkeys(("FALSE", "False", "false", "F"), 0.0),
    **dict.fromkeys(("NA", "NaN", "nan", "np.nan", "None", "NULL", "null"), math.nan),
}


class Expressions:
    """A recursive-descent reader that evaluates each part of an expression as it reads it."""

    def __init__(self, text: str, look_up: Callable[[str], Value | None]) -> None:
        self.text, self.tokens, self.place = text, tokens_of(text), 0
        self._look_up = look_up
        self._spaces_separate = [False]  # for each open bracket
        self._work = 0

    @property
    def next(self) -> MatrixToken:
        return self.tokens[self.place]

    def ahead(self, count: int) -> MatrixToken:
        return self.tokens[min(self.place + count, len(self.tokens) - 1)]

    def take(self, *signs: str) -> str:
        """Step over the next token if it is one of `signs`, and return it."""
        if self.next.text not in signs:
            return ""
        self.place += 1
        return self.tokens[self.place - 1].text

    def skip_lines(self) -> None:
        while self.take("\n"):
            pass

    def expression(self) -> Value:
        first = self.place
        ends = [self._operations(0)]
        while self.take(":"):
            ends.append(self._operations(0))
        return ends[0] if len(ends) == 1 else self._range(ends, self.tokens[first : self.place])

    def unexpected(self) -> SamplingError:
        token = self.next
        rest = self.text[token.at :].partition("\n")[0].strip()
        if token.text in {"...", "…"}:
            return SamplingError(SHORTENED)
        if token.kind == "end":
            cause = "A bracket is never closed" if self._spaces_separate[1:] else "It ends too soon"
            return SamplingError(f"{cause}: the text stops at {quote(self.text.strip()[-20:])}.")
        if token.text in CLOSERS.values():
            return SamplingError(f"The bracket at {quote(rest)} comes too soon, or closes nothing.")
        if token.text in {",", ";", "\n"}:
            before = self.text[max(0, token.at - 20) : token.at + 1].strip()
            return SamplingError(f"A number is missing at the end of {quote(before)}.")
        if token.kind == "number":
            return SamplingError(f"A comma or a sign is missing before {quote(rest)}.")
        if token.kind == "sign" or is_operation(rest):
            return not_worked_out(rest)
        return SamplingError(
            f"The text {quote(rest)} cannot be read. Remove it, or put # before it."
        )

    def _range(self, ends: list[Value], written: list[MatrixToken]) -> Value:
        # R binds : more tightly than arithmetic and MATLAB less, so a range with arithmetic outside
        # parentheses is refused.
        depth, source = 0, self.text[written[0].at : self.next.at].strip()
        for before, token in pairwise([None, *written]):
            assert token
            depth += (token.text in CLOSERS) - (token.text in CLOSERS.values())
            is_unary = before is None or before.text == ":"
            is_arithmetic = token.kind == "sign" and token.text not in {":", ")"} and not is_unary
            if (is_arithmetic and not depth) or len(ends) > 3:
                raise SamplingError(
                    f"{quote(source)} is ambiguous: R and MATLAB work it out in different orders. "
                    "Add parentheses."
                )
        first, *step, last = (single(each, ":") for each in ends)
        return self._counted(sequence(first, last, *step or [math.copysign(1, last - first)]))

    def _operations(self, level: int) -> Value:
        if level == len(_LEVELS):
            return self._signed(self._postfixed)
        value = self._operations(level + 1)
        while True:
            if self.next.text in _LEVELS[level] and not self._begins_an_entry():
                sign = self.take(self.next.text)
                self.skip_lines()
                value = self._counted(operate(sign, value, self._operations(level + 1)))
            elif level == 1 and self._is_a_factor(value):
                at, right = self.next.at, self._operations(level + 1)
                if not (isinstance(right, Numbers) and right.values.ndim == 2):
                    raise SamplingError(
                        f"A sign is missing before {quote(self.text[at:].strip())}."
                    )
                value = self._counted(operate(".*", value, right))
            else:
                return value

    def _begins_an_entry(self) -> bool:
        """In MATLAB's brackets, 1 -2 is two numbers and 1 - 2 is one."""
        is_signed = self.next.text in "+-" and self.next.spaced and not self.ahead(1).spaced
        return is_signed and self._spaces_separate[-1]

    def _is_a_factor(self, value: Value) -> bool:
        """Say whether `value` is a number in front of a matrix, which multiplies it as in print."""
        is_number = isinstance(value, Numbers) and not value.values.ndim
        return is_number and self.next.text in CLOSERS and not self._spaces_separate[-1]

    def _signed(self, read: Callable[[], Value]) -> Value:
        sign = self.take("+", "-")
        value = read()
        if sign != "-":
            return value
        given = numbers(value, sign)
        return self._counted(replace(given, values=0 - given.values))

    def _postfixed(self) -> Value:
        value, raised = self._atom(), False
        while True:
            if self.take("'", ".'"):
                value = self._counted(numbers(value, "'").transposed)
            elif sign := self.take("^", "**", ".^"):
                if self.take("T", "t"):
                    value = self._counted(numbers(value, "^T").transposed)
                    continue
                if raised:
                    raise SamplingError(f"A second {quote(sign)} is ambiguous. Add parentheses.")
                value, raised = self._counted(operate(sign, value, self._signed(self._atom))), True
            elif self.next.kind == "name" and self.next.text.startswith("."):
                value = self._methods(value, self.take(self.next.text))
            elif self.next.text == "//" and self.ahead(1).kind == "name":
                self.take("//")
                value = self._applied(self.take(self.next.text), [("", value)])
            else:
                return value

    def _atom(self) -> Value:
        token = self.next
        if token.kind == "end" or (token.kind == "sign" and token.text not in CLOSERS):
            raise self.unexpected()
        self.place += 1
        if token.kind == "number":
            number, places = number_and_places(token.text)
            return Numbers(np.array(number), np.array(places, float))
        if token.kind == "text":
            return token.text[1:-1]
        return self._named(token.text) if token.kind == "name" else self._brackets(token.text)

    def _named(self, name: str) -> Value:
        opens = self.next.text in {"(", "["} and not (
            self.next.spaced and self._spaces_separate[-1]
        )
        is_r_function = opens and name in {"c", "t"}  # R finds these even if a number has the name
        if not is_r_function and (value := self._look_up(name)) is not None:
            if opens:
                raise not_worked_out(self.text[self.next.at - len(name) :].partition("\n")[0])
            return value
        owner, _, methods = name.partition(".")
        if methods and (value := self._look_up(owner)) is not None:
            return self._methods(value, f".{methods}")
        if opens and (self.next.text == "(" or (name[0].isupper() and not self.next.spaced)):
            function_called(name)  # refuses an unknown function before its arguments are read
            return self._applied(name, self._arguments())
        if name in _CONSTANTS:
            return computed(_CONSTANTS[name])
        if TYPE.fullmatch(name):
            return name
        if name == "for" or is_operation(name):
            raise not_worked_out(name)
        raise SamplingError(
            f"{quote(name)} is not a number, and nothing before it gives it a value."
        )

    def _methods(self, value: Value, chain: str) -> Value:
        *attributes, last = chain.split(".")[1:]
        for name in attributes:
            value = self._applied(f".{name}", [("", value)])
        function_called(f".{last}")
        arguments = self._arguments() if self.next.text == "(" else []
        return self._applied(f".{last}", [("", value), *arguments])

    def _applied(self, name: str, arguments: list[tuple[str, Value]]) -> Value:
        return self._counted(function_called(name)(FunctionCall(name, arguments)))

    def _arguments(self) -> list[tuple[str, Value]]:
        closer, arguments = CLOSERS[self.take("(", "[")], []
        self._open(spaces_separate=False)
        while not self.take(closer):
            arguments.append((self._key("="), self.expression()))
            self.skip_lines()
            if not self.take(",") and self.next.text != closer:
                raise self.unexpected()
            self.skip_lines()
        self._spaces_separate.pop()
        return arguments

    def _key(self, sign: str) -> str:
        if self.ahead(1).text != sign or self.next.kind == "sign":
            return ""
        key = self.next.text.strip("\"'")
        self.place += 2
        self.skip_lines()
        return key

    def _brackets(self, opener: str) -> Value:
        # NumPy wraps a long inner row, so a line break separates rows only in the outer brackets.
        is_inner = self._spaces_separate[-1]
        run = takewhile(lambda each: each.text not in "()[]{}", map(self.ahead, range(200)))
        has_bare_numbers = any(a.kind == b.kind == "number" for a, b in pairwise(run))
        self._open(spaces_separate=opener == "[" or has_bare_numbers)
        rows: list[list[Value]] = [[]]
        keys, separators = [], set()
        while not self.take(CLOSERS[opener]):
            keys.append(self._key(":") if opener == "{" else "")
            rows[-1].append(self.expression())
            separator = self._separator(CLOSERS[opener])
            separators.add(separator)
            if separator == ";" or (separator == "\n" and not is_inner):
                rows.append([])
        self._spaces_separate.pop()
        if opener == "(" and separators == {""}:
            return rows[0][0]
        style = Style.LIST if separators <= {"", ","} else Style.MATRIX
        value = bracketed([row for row in rows if row], Style.ARRAY if opener == "{" else style)
        if any(keys):
            value = self._mapping(numbers(value, "{"), Items(tuple(keys)))
        return self._counted(value)

    @staticmethod
    def _mapping(value: Numbers, keys: Items) -> Numbers:
        names = (keys, None) if value.values.ndim == 2 else (None, keys)
        return replace(labelled(value, *names), style=Style.MAPPING)

    def _separator(self, closer: str) -> str:
        """Step over what follows an entry, and return it; nothing after the last entry."""
        broke = self.take("\n")
        self.skip_lines()
        separator = self.take(",", ";")
        self.skip_lines()
        if separator or self.next.text == closer:
            return separator
        follows_a_row = self.next.text in CLOSERS and self.tokens[self.place - 1].text in "]}"
        if broke or follows_a_row or (self.next.spaced and self._spaces_separate[-1]):
            return broke or " "
        raise self.unexpected()

    def _open(self, *, spaces_separate: bool) -> None:
        self._spaces_separate.append(spaces_separate)
        if len(self._spaces_separate) > _DEEPEST:
            raise SamplingError(f"The brackets are more than {_DEEPEST} deep.")
        self.skip_lines()

    def _counted(self, value: Value) -> Value:
        self._work += size_of(value)
        if self._work > _MOST_WORK:
            raise SamplingError("There is too much here to work out. Paste the resulting numbers.")
        return value
