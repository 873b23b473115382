"""Turn what the grammar recognised into a value. There is one method for each rule."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import Any

from lark import Token, v_args
from lark.visitors import Transformer_NonRecursive

from sampling_core.foundations.errors import FormulaError, SamplingError, quote
from sampling_core.notation import calls
from sampling_core.notation.greek import canonical
from sampling_core.notation.law_calls import board_name
from sampling_core.notation.refusals import DECIMALS
from sampling_core.notation.scope import Scope, variables_in
from sampling_core.notation.tree import (
    ELSEWHERE,
    Apply,
    Name,
    Node,
    Number,
    free_names,
    is_test,
    node,
    walk,
)
from sampling_core.notation.values import (
    Arguments,
    CallError,
    Frozen,
    Keyword,
    Value,
    Vector,
    for_each,
)
from sampling_core.notation.vectors import REDUCTIONS

Interval = Callable[[Value], Value]


def _rule(operation: str) -> Callable[..., Value]:
    return lambda builder, *parts: builder.apply(operation, *parts)


def _logical(operation: str) -> Callable[..., Value]:
    return lambda builder, *parts: builder.apply(
        operation, *(for_each(_as_truth, each) for each in parts)
    )


def _as_truth(side: Node) -> Node:
    """Refuse "dnorm(a) and dexp(b)", which would be 1 wherever both are positive."""
    if set(free_names(side)) - {"T", "F"} and not any(map(is_test, walk(side))):
        raise CallError("“and” or “or” joins something that is no test", "To multiply, write *.")
    return side


def _interval(below: str, above: str) -> Callable[..., Interval]:
    return lambda builder, low, high: lambda x: builder.compare(low, below, x, above, high)


@v_args(inline=True)
class Builder(Transformer_NonRecursive[Token, Value]):
    def __init__(self, scope: Scope) -> None:
        super().__init__(visit_tokens=False)
        self._scope, self._findings = scope, scope.findings

    add, subtract, multiply, divide = _rule("+"), _rule("-"), _rule("*"), _rule("/")
    negate, raised, root, absolute = _rule("neg"), _rule("^"), _rule("sqrt"), _rule("abs")
    floor, factorial, choose = _rule("floor"), _rule("factorial"), _rule("choose")
    logical_and, logical_or, logical_not = _logical("and"), _logical("or"), _rule("not")
    test_first = _rule("where")
    closed_interval, open_interval = _interval("<=", "<="), _interval("<", "<")
    left_open_interval, right_open_interval = _interval("<", "<="), _interval("<=", "<")

    def apply(self, operation: str, *parts: Value) -> Value:
        is_python = operation in {"+", "*"} and self._findings.is_python
        if is_python and any(isinstance(each, Vector) and each.is_list for each in parts):
            cause = "a list is added to or multiplied, which in Python joins or repeats it"
            raise CallError(cause, "Write its entries out, or use np.array(…) for arithmetic.")
        if operation == "-":
            self._notice_pairs(parts)
        if operation == "where" and isinstance(parts[0], Number):  # a flag, such as log = FALSE
            return parts[1] if parts[0].value else parts[2]
        return self._scope.checked(for_each(lambda *each: Apply(operation, each), *parts))

    def reals(self) -> Interval:
        return lambda x: self.apply("<", x, Name("inf"))

    def member(self, x: Value, interval: Interval) -> Value:
        return interval(x)

    def compare(self, *parts: Any) -> Value:
        """Read a chain such as 0 < x < 1 as all of its comparisons together."""
        pairs = zip(parts[1::2], pairwise(parts[::2]), strict=True)
        links = [self.apply(str(sign), *sides) for sign, sides in pairs]
        return reduce(self.logical_and, links)

    def value_first(self, value: Value, test: Value, otherwise: Value) -> Value:
        return self.apply("where", test, value, otherwise)

    def restrict(self, value: Value, test: Value) -> Value:
        return self.cases((value, test))

    def case(self, *parts: Value) -> tuple[Value, ...]:
        return parts

    def cases(self, *rows: tuple[Value, ...]) -> Value:
        result: Value = ELSEWHERE
        for value, *test in reversed(rows):
            result = (
                self.apply("where", for_each(_condition, *test), value, result) if test else value
            )
        return result

    def indicator(self, test: Value, after: Value | None = None) -> Value:
        """In 1_{x>0}(x), the bracket is the indicator's argument rather than a factor."""
        test = for_each(calls.as_test, test)
        return test if after is None or isinstance(after, Name) else self.apply("*", test, after)

    def indicator_of(self, interval: Interval, x: Value) -> Value:
        return interval(x)

    def nth_root(self, degree: Value, x: Value) -> Value:
        return self.apply("^", x, self.apply("/", Number(1), degree))

    def name(self, token: Token) -> Value:
        try:
            value = self._scope.look_up(str(token))
        except CallError as error:
            raise self._refusal(token, *error.args) from None
        if isinstance(value, Node) and not free_names(value):
            self._findings.fixed[str(token), id(value)] = value
        return value

    def number(self, token: Token) -> Node:
        value = float(token)
        vanished = value == 0 and re.match(r"[0.]*[1-9]", token)
        if math.isinf(value) or vanished:
            cause = f"the number {quote(token)} is too {'small' if vanished else 'large'} to hold"
            raise self._refusal(token, cause, "Constant factors can be left out of a density.")
        return Number(value, token.start_pos or 0)

    def keyword(self, key: Token, value: Value) -> Keyword:
        return Keyword(str(key), value)

    def given(self, *arguments: Value | Keyword) -> Arguments:
        return arguments

    def call(self, function: Token, arguments: Arguments, method: str = "") -> Value:
        try:
            return self._scope.checked(self._called(function + method, arguments))
        except CallError as error:
            cause, fix = error.args
            rest = self._findings.text[function.start_pos :]
            if "too many" in cause and re.match(r"[^)]*\d,\d", rest):
                fix = f"{fix} {DECIMALS}"
            if "too many" in cause and function[0].isupper() and (law := board_name(function)):
                cause = f"{function} is a law here, whose variable is not set apart"
                fix = f"Write x ~ {law}(…), or {function}(x | …)."
            raise self._refusal(function, cause, fix) from None

    def frozen_call(self, law: Token, parameters: Arguments, method: Token, x: Arguments) -> Value:
        """SciPy's norm(0, 1).pdf(x) is norm.pdf(x, 0, 1)."""
        return self.call(law.update(value=calls.without_module(law)), (*x, *parameters), method)

    def raised_call(self, function: Token, power: Value, arguments: Arguments) -> Value:
        if not isinstance(power, Number):
            fix = "For an inverse, write its name, such as asin; otherwise put the power last."
            raise self._refusal(function, f"the power of {function} is unclear", fix)
        return self.apply("^", self.call(function, arguments), power)

    def _called(self, name: str, arguments: Arguments) -> Value:
        values = [each.value if isinstance(each, Keyword) else each for each in arguments]
        if own := self._scope.functions.get(name):
            return own(arguments, self._scope.depth + 1)
        stem, _, method = name.rpartition(".")
        if isinstance(frozen := self._scope.values.get(canonical(stem)), Frozen):
            name, arguments = f"{frozen.law}.{method}", (*arguments, *frozen.arguments)
        elif name in REDUCTIONS and values:
            self._notice_reduction(name, values[0])
        result = calls.call(name, arguments)
        if isinstance(result, Vector) and name in {"zeros", "ones"} and self._findings.is_python:
            result = replace(result, first=0)
        if isinstance(result, Vector) and _is_log(result.items[0]):
            self._notice_pairs(values)
        # Mathematica writes e² as Exp[2].
        if name == "Exp" and isinstance(values[0], Number) and "Exp[" not in self._findings.text:
            cause = "Exp is the name of a law, but has no variable"
            raise CallError(cause, "Write x ~ exponential(rate). For a power of e, write exp.")
        return result

    def _notice_reduction(self, name: str, value: Value) -> None:
        if not isinstance(value, Vector):
            self._findings.reduced |= variables_in(value)
        elif name == "prod" or _is_log(value.items[0]):
            self._findings.multiplied |= variables_in(value)

    def _notice_pairs(self, parts: Sequence[Value]) -> None:
        """Note a variable that meets a vector: in sum((x - c(1, 2))^2), x may be one too."""
        lengths = {len(each.items) for each in parts if isinstance(each, Vector)}
        names = {each.name for each in parts if isinstance(each, Name)}
        if 2 in lengths:
            self._findings.paired |= names
        elif max(lengths, default=0) > 2:  # beside any other name, a longer vector is data
            self._findings.paired |= names & {"x"}

    def _refusal(self, token: Token, cause: str, fix: str) -> SamplingError:
        return FormulaError(self._findings.text, token.start_pos or 0, cause, fix)


def _is_log(value: Value) -> bool:
    return isinstance(value, Apply) and value.name == "log"


def _condition(test: Node) -> Node:
    """Refuse the 5 in "x > 0, 5 and x < 1", which would pass for true."""
    if isinstance(test, Apply) and test.name == "and":
        return node("and", *map(_condition, test.arguments))
    return calls.as_test(test)
