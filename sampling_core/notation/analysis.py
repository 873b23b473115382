"""What can be learnt from a tree without sampling it."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import TypeGuard

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation.laws import LAWS
from sampling_core.notation.log_space import plain, signed_log
from sampling_core.notation.tree import (
    COMPARISONS,
    MINUS_INFINITY,
    Apply,
    Name,
    Node,
    Number,
    free_names,
    walk,
)

# Beyond this, adding the constant's log would round away the density's own variation.
_LARGEST_LOG_CONSTANT = 1e6
_INFINITIES = (Name("inf"), MINUS_INFINITY)
ABOUT_PI = "pi is the number 3.14…, unless a header or a tilde names it, as in pi ~ beta(2, 2)."
# The results of `_as_line`, by each node's id. The node is kept too, so that its id is not reused.
_Lines = dict[int, tuple[Node, tuple[float, float] | None]]
# How many of a distribution's first parameters are locations.
_LOCATED = {"normal": 1, "cauchy": 1, "laplace": 1, "logistic": 1, "uniform": 2}
_LOCATED |= {"gumbel": 1, "pareto": 1}


def check_constants(tree: Node) -> None:
    """Refuse a formula with a constant part that has no usable value."""
    parts = list(walk(tree))
    # A long chain of constants is checked once, as a whole, since a bad value inside it spoils the
    # result too.
    links = {
        id(each) for node in parts if _is_link(node) for each in node.arguments if _is_link(each)
    }
    for node in parts:
        if isinstance(node, Apply) and node.name in LAWS:
            _check_law(node)
        if not free_names(node) and node not in _INFINITIES and id(node) not in links:
            sign, size = (each.value for each in signed_log(node))
            if math.isnan(sign * size) or size > _LARGEST_LOG_CONSTANT:
                raise SamplingError(
                    "A constant in the formula overflows or is undefined, as 9^9^9, 1/0 and "
                    "log(-1) are. Correct it, or leave it out if it is only a factor."
                )


def _is_link(node: Node) -> TypeGuard[Apply]:
    return isinstance(node, Apply) and node.name in {"+", "-", "*"} and not node.names


def _check_law(node: Apply) -> None:
    law, (x, *parameters) = LAWS[node.name], map(plain, node.arguments)
    if law.allows(*parameters).equals(0):
        if node.name == "bivariate_normal":
            raise SamplingError(
                "There is no normal distribution with that covariance matrix: it is not positive "
                "definite. The correlation must lie between -1 and 1."
            )
        pairs = zip(law.parameters, parameters, strict=True)
        given = [f"{name} {each.value:g}" for name, each in pairs if each.name == "constant"]
        raise SamplingError(
            f"There is no {law.label} distribution with {' and '.join(given)}. "
            + (ABOUT_PI if Name("pi") in node.arguments else "Check the order of its arguments.")
        )
    if law.counts and x.name == "constant" and not x.value.is_integer():
        raise SamplingError(f"A {law.label} count is a whole number, not {x.value:g}.")


def counts_in(tree: Node) -> Iterator[Node]:
    """Yield the parts that a discrete distribution takes as its value."""
    for node in walk(tree):
        if isinstance(node, Apply) and node.name in LAWS and LAWS[node.name].counts:
            yield node.arguments[0]


def check_continuous(tree: Node, variables: Collection[str]) -> None:
    for count in counts_in(tree):
        for name in set(free_names(count)) & set(variables):
            raise SamplingError(
                f"The variable {quote(name)} stands for a count, and only continuous variables can "
                f"be sampled. Make it a parameter instead, as in dpois(3, {name})."
            )


def landmarks(tree: Node, variable: str) -> list[float]:
    """Return the roots of the parts that are linear in `variable` alone.

    These are the places where the density may have a spike, a kink or a pole.
    """
    parts = (part for node in walk(tree) for part in _differences(node))
    known: _Lines = {}
    lines = (_as_line(part, known) for part in parts if free_names(part) == [variable])
    roots = (-intercept / slope for slope, intercept in filter(None, lines) if slope)
    return [root for root in dict.fromkeys(roots) if math.isfinite(root)]


def _differences(node: Node) -> list[Node]:
    """Return `node`, or the differences that it hides: x < 3 and dnorm(x, 3) both have x − 3."""
    if isinstance(node, Apply) and node.name == "bivariate_normal":
        return [Apply("-", node.arguments[axis : axis + 3 : 2]) for axis in (0, 1)]
    if isinstance(node, Apply) and (node.name in COMPARISONS or node.name in _LOCATED):
        x, *others = node.arguments
        return [Apply("-", (x, other)) for other in others[: _LOCATED.get(node.name, 1)]]
    return [node]


def _as_line(node: Node, known: _Lines) -> tuple[float, float] | None:
    """Return (slope, intercept) if `node` is linear in the variable."""
    if id(node) not in known:
        known[id(node)] = node, _line_of(node, known)
    return known[id(node)][1]


def _line_of(node: Node, known: _Lines) -> tuple[float, float] | None:
    if not free_names(node):
        return 0.0, plain(node).value
    if not isinstance(node, Apply):
        return 1.0, 0.0
    match node.name, [_as_line(argument, known) for argument in node.arguments]:
        case "neg", [(a, b)]:
            return -a, -b
        case "+", [(a, b), (c, d)]:
            return a + c, b + d
        case "-", [(a, b), (c, d)]:
            return a - c, b - d
        case "*", [(a, b), (c, d)] if a == 0 or c == 0:
            return a * d + b * c, b * d
        case "/", [(a, b), (0, d)] if d != 0:
            return a / d, b / d
    return None


def substitute(node: Node, values: Mapping[str, float]) -> Node:
    """Put numbers in place of parameters, and tidy what that leaves: x - 0, 1·x, x^1, 2 - 1."""
    if isinstance(node, Name) and node.name in values:
        return Number(values[node.name])
    if not isinstance(node, Apply):
        return node
    node = Apply(node.name, tuple(substitute(argument, values) for argument in node.arguments))
    if not free_names(node):
        # Only a constant that is a short decimal is folded: 1/B(2, 2) becomes 6, √π stays.
        sign, size = (each.value for each in signed_log(node))
        if size == -math.inf or abs(size) < math.log(1e6):
            value = sign * math.exp(size)
            if math.isclose(value, short := float(f"{value:.6g}"), rel_tol=1e-13):
                return Number(short)
    return _without_identities(node)


def _without_identities(node: Apply) -> Node:
    match node.name, node.arguments:
        case ("+" | "-", (kept, Number(0))) | ("*" | "/" | "^", (kept, Number(1))):
            return kept
        case "*", (Number(1), kept):
            return kept
        case "*", (Number(-1), kept):
            return Apply("neg", (kept,))
        case "^", (_, Number(0)):
            return Number(1)
        case "-", (kept, Number(value)) if value < 0:
            return Apply("+", (kept, Number(-value)))
    return node
