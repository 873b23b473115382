"""Turn what the grammar recognised into a tree. There is one method for each rule."""

import math
import re
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any

from lark import Token, v_args
from lark.visitors import Transformer_NonRecursive

from sampling_core.errors import FormulaError, SamplingError, quote
from sampling_core.notation import calls
from sampling_core.notation.conventions import Arguments, CallError, Keyword
from sampling_core.notation.tree import Apply, Name, Node, Number, node

Interval = Callable[[Node], Node]


def _rule(operation: str) -> Callable[..., Node]:
    return lambda _, *parts: Apply(operation, parts)


def _interval(below: str, above: str) -> Callable[..., Interval]:
    return lambda _, low, high: lambda x: node("and", node(below, low, x), node(above, x, high))


@v_args(inline=True)
class Builder(Transformer_NonRecursive[Token, Node]):
    def __init__(self, text: str, elsewhere: Node) -> None:
        """`elsewhere` is the value where none of the formula's conditions holds."""
        super().__init__(visit_tokens=False)
        self._text, self._elsewhere = text, elsewhere

    add, subtract, multiply, divide = _rule("+"), _rule("-"), _rule("*"), _rule("/")
    negate, raised, root, absolute = _rule("neg"), _rule("^"), _rule("sqrt"), _rule("abs")
    floor, factorial, choose = _rule("floor"), _rule("factorial"), _rule("choose")
    logical_and, logical_or, logical_not = _rule("and"), _rule("or"), _rule("not")
    test_first = _rule("where")
    closed_interval, open_interval = _interval("<=", "<="), _interval("<", "<")
    left_open_interval, right_open_interval = _interval("<", "<="), _interval("<=", "<")

    def reals(self) -> Interval:
        return lambda x: node("<", x, Name("inf"))

    def member(self, x: Node, interval: Interval) -> Node:
        return interval(x)

    def compare(self, *parts: Any) -> Node:
        """0 < x < 1 is both of its comparisons."""
        pairs = zip(parts[1::2], pairwise(parts[::2]), strict=True)
        links = [node(str(sign), *sides) for sign, sides in pairs]
        return reduce(self.logical_and, links)

    def value_first(self, value: Node, test: Node, otherwise: Node) -> Node:
        return node("where", test, value, otherwise)

    def restrict(self, value: Node, test: Node) -> Node:
        return self.cases((value, test))

    def case(self, *parts: Node) -> tuple[Node, ...]:
        return parts

    def cases(self, *rows: tuple[Node, ...]) -> Node:
        result = self._elsewhere
        for value, *test in reversed(rows):
            result = node("where", calls.as_test(*test), value, result) if test else value
        return result

    def indicator(self, test: Node, after: Node | None = None) -> Node:
        """In 1_{x>0}(x), the bracket is the indicator's argument rather than a factor."""
        test = calls.as_test(test)
        return test if after is None or isinstance(after, Name) else node("*", test, after)

    def indicator_of(self, interval: Interval, x: Node) -> Node:
        return interval(x)

    def nth_root(self, degree: Node, x: Node) -> Node:
        return node("^", x, node("/", 1, degree))

    def name(self, token: Token) -> Node:
        return Name(str(token))

    def number(self, token: Token) -> Node:
        value = float(token)
        vanished = value == 0 and re.match(r"[0.]*[1-9]", token)
        if math.isinf(value) or vanished:
            cause = f"the number {quote(token)} is too {'small' if vanished else 'large'} to hold"
            raise self._refusal(token, cause, "Constant factors can be left out of a density.")
        return Number(value)

    def keyword(self, key: Token, value: Node) -> Keyword:
        return Keyword(str(key), value)

    def given(self, *arguments: Node | Keyword) -> Arguments:
        return arguments

    def call(self, function: Token, arguments: Arguments, method: str = "") -> Node:
        try:
            if function == "log" and len(arguments) == 2:
                return calls.logarithm_to_base(arguments)
            return calls.call(function + method, arguments)
        except CallError as error:
            raise self._refusal(function, *error.args) from None

    def frozen_call(self, law: Token, parameters: Arguments, method: Token, x: Arguments) -> Node:
        """SciPy's norm(0, 1).pdf(x) is norm.pdf(x, 0, 1)."""
        return self.call(law, (*x, *parameters), method)

    def raised_call(self, function: Token, power: Node, arguments: Arguments) -> Node:
        if not isinstance(power, Number):
            fix = "For an inverse, write its name, such as asin; otherwise put the power last."
            raise self._refusal(function, f"the power of {function} is unclear", fix)
        return node("^", self.call(function, arguments), power)

    def _refusal(self, token: Token, cause: str, fix: str) -> SamplingError:
        return FormulaError(self._text, token.start_pos or 0, cause, fix)
