"""A formula as a tree. Only the parser makes one from text."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf}
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
TESTS = (*COMPARISONS, "and", "or", "not")


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    """The variable, one of `CONSTANTS`, or a parameter that has yet to be given its value."""

    name: str


@dataclass(frozen=True)
class Apply:
    """An operator, a whitelisted function or a named distribution, with its arguments."""

    name: str
    arguments: tuple["Node", ...]


Node = Number | Name | Apply


def node(name: str, *arguments: Node | float) -> Node:
    return Apply(
        name, tuple(each if isinstance(each, Node) else Number(each) for each in arguments)
    )


def is_test(given: Node) -> bool:
    """Say whether its value is 1 or 0 by its nature."""
    return isinstance(given, Apply) and given.name in TESTS


def renamed(root: Node, values: Mapping[str, Node]) -> Node:
    if isinstance(root, Apply):
        return Apply(root.name, tuple(renamed(each, values) for each in root.arguments))
    return values.get(root.name, root) if isinstance(root, Name) else root


def walk(root: Node) -> Iterator[tuple[Node, int]]:
    """Yield every node with its depth. Not recursive, so it can measure a tree of any depth."""
    stack = [(root, 1)]
    while stack:
        part, depth = stack.pop()
        yield part, depth
        if isinstance(part, Apply):
            stack.extend((argument, depth + 1) for argument in reversed(part.arguments))


def free_names(root: Node) -> list[str]:
    """Return the names that are not constants, in reading order and without repeats."""
    names = (part.name for part, _ in walk(root) if isinstance(part, Name))
    return [name for name in dict.fromkeys(names) if name not in CONSTANTS]
