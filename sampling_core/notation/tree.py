"""A formula as a tree. Only the parser makes one from text."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import ClassVar

# "elsewhere" is a formula's value where none of its conditions holds. In a log it becomes -inf.
CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf, "elsewhere": 0.0}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
TESTS = (*COMPARISONS, "and", "or", "not")


@dataclass(frozen=True)
class Number:
    value: float
    at: int = field(default=-1, repr=False, compare=False)
    """Where it stands in the text, if it was typed."""
    size: ClassVar[int] = 1
    depth: ClassVar[int] = 1


@dataclass(frozen=True)
class Name:
    """The variable, one of `CONSTANTS`, or a parameter that has yet to be given its value."""

    name: str
    size: ClassVar[int] = 1
    depth: ClassVar[int] = 1


@dataclass(frozen=True)
class Apply:
    """An operator, a whitelisted function or a named distribution, with its arguments."""

    name: str
    arguments: tuple["Node", ...]
    size: int = field(init=False, repr=False, compare=False)
    """How many nodes it has, counting a shared part each time it is used."""
    depth: int = field(init=False, repr=False, compare=False)
    names: tuple[str, ...] = field(init=False, repr=False, compare=False)
    """Its free names, stored so that `free_names` need not walk the tree."""

    def __post_init__(self) -> None:
        names = {name: None for each in self.arguments for name in free_names(each)}
        object.__setattr__(self, "size", 1 + sum(each.size for each in self.arguments))
        object.__setattr__(self, "depth", 1 + max(each.depth for each in self.arguments))
        object.__setattr__(self, "names", tuple(names))


Node = Number | Name | Apply


def free_names(root: Node) -> list[str]:
    """Return the names that are not constants, in reading order and without repeats."""
    if isinstance(root, Apply):
        return list(root.names)
    return [root.name] if isinstance(root, Name) and root.name not in CONSTANTS else []


ELSEWHERE = Name("elsewhere")
MINUS_INFINITY = Apply("neg", (Name("inf"),))


def node(name: str, *arguments: Node | float) -> Node:
    return Apply(
        name, tuple(each if isinstance(each, Node) else Number(each) for each in arguments)
    )


def is_test(given: Node) -> bool:
    """Say whether it is a comparison or a logical operation, whose value is 1 or 0."""
    return isinstance(given, Apply) and given.name in TESTS


def renamed(root: Node, values: Mapping[str, Node]) -> Node:
    if isinstance(root, Apply):
        return Apply(root.name, tuple(renamed(each, values) for each in root.arguments))
    return values.get(root.name, root) if isinstance(root, Name) else root


def walk(root: Node) -> Iterator[Node]:
    """Yield every node, in reading order."""
    stack = [root]
    while stack:
        part = stack.pop()
        yield part
        if isinstance(part, Apply):
            stack.extend(reversed(part.arguments))


def summands(root: Node, sign: int = 1) -> Iterator[tuple[int, Node]]:
    """Yield the terms of a sum, each with its sign: 1 or -1."""
    if isinstance(root, Apply) and root.name in {"+", "-", "neg"}:
        *first, last = root.arguments
        for each in first:
            yield from summands(each, sign)
        yield from summands(last, sign if root.name == "+" else -sign)
    else:
        yield sign, root


def factors(root: Node, power: int = 1) -> Iterator[tuple[int, Node]]:
    """Yield the factors of a product, each with its power: 1, or -1 in a denominator."""
    if isinstance(root, Apply) and root.name in {"*", "/"}:
        left, right = root.arguments
        yield from factors(left, power)
        yield from factors(right, power if root.name == "*" else -power)
    else:
        yield power, root


def branches(root: Node) -> Iterator[Node]:
    """Yield each value that a formula takes under its conditions."""
    if isinstance(root, Apply) and root.name == "where":
        for each in root.arguments[1:]:
            yield from branches(each)
    else:
        yield root


def in_pairs(parts: list[tuple[int, Node]], join: str = "+", undo: str = "-") -> Node:
    """Join what `summands` or `factors` gave, half by half, so that the tree stays shallow."""
    if parts[0][0] < 0:
        return node("neg", in_pairs([(-sign, part) for sign, part in parts], join, undo))
    if len(parts) == 1:
        return parts[0][1]
    first, second = parts[: len(parts) // 2], parts[len(parts) // 2 :]
    lead = second[0][0]
    second = [(sign * lead, part) for sign, part in second]
    halves = (in_pairs(each, join, undo) for each in (first, second))
    return node(join if lead > 0 else undo, *halves)
