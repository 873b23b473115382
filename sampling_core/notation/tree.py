"""A formula as a tree. Only the parser makes one from text."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

CONSTANTS = {"pi": math.pi, "e": math.e}


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Name:
    """The variable, one of `CONSTANTS`, or a parameter that has yet to be given its value."""

    name: str


@dataclass(frozen=True)
class Apply:
    """An operator (`+ - * / ^ neg`) or a whitelisted function, applied to its arguments."""

    name: str
    arguments: tuple["Node", ...]


Node = Number | Name | Apply


def walk(root: Node) -> Iterator[tuple[Node, int]]:
    """Yield every node with its depth. Not recursive, so it can measure a tree of any depth."""
    stack = [(root, 1)]
    while stack:
        node, depth = stack.pop()
        yield node, depth
        if isinstance(node, Apply):
            stack.extend((argument, depth + 1) for argument in reversed(node.arguments))


def free_names(root: Node) -> list[str]:
    """Return the names that are not constants, in reading order and without repeats."""
    names = (node.name for node, _ in walk(root) if isinstance(node, Name))
    return [name for name in dict.fromkeys(names) if name not in CONSTANTS]
