"""Read text into a tree, or say where it cannot be read."""

import math
import re
from collections.abc import Iterator
from functools import reduce
from typing import Any, NoReturn

from lark import Lark, Token, Transformer, v_args
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from sampling_core.errors import SamplingError, quote, suggest
from sampling_core.notation.functions import ALIASES, FUNCTIONS, OPERATIONS
from sampling_core.notation.tree import Apply, Name, Node, Number, free_names, walk

MAX_LENGTH = 500
MAX_DEPTH = 60
PAIRS = (("x", "y"), ("x1", "x2"))

FUNCTION_NAMES = (*FUNCTIONS, *ALIASES)
_RUN_TOGETHER = re.compile(rf"(pi|e)x|x(\d+|x|e|pi|{'|'.join(FUNCTION_NAMES)})")

# Function names are tokens of their own: that is what tells the call in exp(1-x)^2 from the
# product in x(1-x)^2. A bare number never continues a product, so "1 000" is refused, not 0.
_GRAMMAR = rf"""
    ?formula: sum | sum (COMPARISON sum)+ -> compare
    ?sum: product
        | sum "+" product           -> add
        | sum _MINUS product        -> subtract
    ?product: signed
        | product "*" signed        -> multiply
        | product "/" signed        -> divide
        | product power{{group}}    -> multiply
    ?signed: power{{group}} | power{{number}}
        | _MINUS signed             -> negate
        | "+" signed
    ?power{{base}}: base
        | base _POWER signed        -> raise_to
    ?group: "(" formula ")"
        | NAME                      -> name
        | FUNCTION "(" formula ("," formula)* ")" -> call
    number: NUMBER

    FUNCTION.2: /({"|".join(FUNCTION_NAMES)})(?![A-Za-z0-9_])/
    NAME: /[A-Za-z][A-Za-z0-9_]*/
    NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?/
    COMPARISON: /[<>]=?/
    _POWER: "^" | "**"
    _MINUS: "-" | "−"
    %ignore /\s+/
"""


@v_args(inline=True)
class _Builder(Transformer[Token, Node]):
    """One method for each rule of the grammar."""

    def compare(self, *parts: Any) -> Node:
        """0 < x < 1 is the product of its comparisons, each of which is 1 or 0."""
        links: Iterator[Node] = (
            Apply(str(parts[i]), (parts[i - 1], parts[i + 1])) for i in range(1, len(parts), 2)
        )
        return reduce(self.multiply, links)

    def add(self, left: Node, right: Node) -> Node:
        return Apply("+", (left, right))

    def subtract(self, left: Node, right: Node) -> Node:
        return Apply("-", (left, right))

    def multiply(self, left: Node, right: Node) -> Node:
        return Apply("*", (left, right))

    def divide(self, left: Node, right: Node) -> Node:
        return Apply("/", (left, right))

    def raise_to(self, base: Node, exponent: Node) -> Node:
        return Apply("^", (base, exponent))

    def negate(self, operand: Node) -> Node:
        return Apply("neg", (operand,))

    def name(self, token: Token) -> Node:
        return Name(str(token))

    def number(self, token: Token) -> Node:
        value = float(token)
        vanished = value == 0 and re.match(r"[0.]*[1-9]", token)
        if math.isinf(value) or vanished:
            raise SamplingError(
                f"The number {quote(token)} is too {'small' if vanished else 'large'} to hold. "
                "Constant factors can be left out of a density."
            )
        return Number(value)

    def call(self, token: Token, *arguments: Node) -> Node:
        name = ALIASES.get(token, str(token))
        arity = OPERATIONS[name].arity
        if len(arguments) != arity:
            raise SamplingError(
                f"{token}(…) takes {arity} argument{'s' * (arity > 1)}, not {len(arguments)}. "
                "Commas separate arguments; write decimals with a point, as in 0.5."
            )
        return Apply(name, arguments)


_PARSER = Lark(_GRAMMAR, start="formula", parser="lalr", lexer="basic", transformer=_Builder())


def parse(text: str, longest: float = MAX_LENGTH) -> Node:
    """Return the tree of `text`, whatever names it uses."""
    if not text.strip():
        raise SamplingError("The formula is empty. Type a density, such as exp(-x^2/2).")
    if len(text) > longest:
        raise SamplingError(
            f"The formula is {len(text):,} characters long; shorten it to {MAX_LENGTH} or fewer."
        )
    try:
        tree: Node = _PARSER.parse(text)  # type: ignore[assignment]  # _Builder makes the result
    except UnexpectedCharacters as error:
        _refuse_at(
            text,
            error.pos_in_stream or 0,
            f"{quote(error.char)} cannot be used",
            "Use numbers, one variable, + - * / ^, round brackets and functions such as exp.",
        )
    except UnexpectedToken as error:
        _refuse_token(text, error)
    if max(depth for _, depth in walk(tree)) > MAX_DEPTH:
        raise SamplingError(
            f"The formula nests or chains more than {MAX_DEPTH} operations; simplify it."
        )
    return tree


def find_variables(tree: Node, text: str) -> tuple[str, ...]:
    """Return the formula's one variable, or its pair of them, refusing any other name."""
    names = free_names(tree)
    for pair in PAIRS:
        if set(names) == set(pair):
            return pair
    for name in names:
        if _RUN_TOGETHER.fullmatch(name):
            raise SamplingError(
                f"The name {quote(name)} looks like two things run together. "
                "Put an operator such as * or ^ between them."
            )
    # A word in front of a bracket is a mistyped function, unless it also stands on its own.
    calls = [n for n in names if len(n) > 1 and not re.search(rf"{n}\b(?!\s*\()", text)]
    if calls:
        raise SamplingError(
            f"There is no function called {quote(calls[0])}.{suggest(calls[0], FUNCTION_NAMES)} "
            f"The functions are: {', '.join(FUNCTIONS)}."
        )
    variable = "x" if "x" in names or not names else min(names, key=len)
    for name in names:
        if name != variable:
            raise SamplingError(
                f"The name {quote(name)} is unknown. "
                f"A formula has one variable, here {quote(variable)}, or the two x and y: put "
                "numbers in place of other names, and * between names that are multiplied."
            )
    return (variable,)


def _refuse_token(text: str, error: UnexpectedToken) -> NoReturn:
    token = error.token
    position = len(text) if token.type == "$END" else token.start_pos or 0
    if error.expected == {"LPAR"}:
        _refuse_at(text, position, "a function needs brackets", "Write it as in exp(-x).")
    if token.type == "$END":
        if text.count("(") > text.count(")"):
            raise SamplingError("The formula opens a bracket that it never closes. Add a “)”.")
        raise SamplingError(
            f"The formula stops after {quote(text.rstrip()[-1])}. Add what should follow."
        )
    fix = "Check for a missing number or a doubled sign."
    if token.type == "NUMBER":
        fix = "Put an operator such as * in front of it."
    elif token.type == "COMMA":
        fix = "Write decimals with a point, as in 0.5."
    elif token.type == "RPAR" and text.count("(", 0, position) <= text.count(")", 0, position):
        fix = "It closes a bracket that was never opened."
    _refuse_at(text, position, f"{quote(token)} is unexpected", fix)


def _refuse_at(text: str, position: int, cause: str, fix: str) -> NoReturn:
    before = text[max(0, position - 12) : position].strip()
    place = f"at character {position + 1}" + (f", after {quote(before)}" if before else "")
    raise SamplingError(f"In the formula, {cause} {place}. {fix}")
