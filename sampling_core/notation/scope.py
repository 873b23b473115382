"""The names that a text has defined, and the budget that bounds what they can build."""

import re
from collections import ChainMap
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation.doubts import Doubt
from sampling_core.notation.greek import canonical
from sampling_core.notation.roles import Known
from sampling_core.notation.signatures import TRUTHS
from sampling_core.notation.tokens import INDEXED, Token
from sampling_core.notation.tree import (
    ELSEWHERE,
    Apply,
    Name,
    Node,
    factors,
    free_names,
    in_pairs,
    summands,
)
from sampling_core.notation.values import Arguments, CallError, Frozen, Value, Vector

MAX_DEPTH = 60
MOST_NODES = 5000
_MOST_WORK = 40_000  # tokens read and nodes built; a function is read again for each call
Function = Callable[[Arguments, int], Value]  # given its arguments, and how deep the call is
_NO_VALUE = {"NA", "NaN", "nan"}
_RENAMED = {"pi": "π", "e": "𝑒"}


def variable_called(name: str) -> Name:
    """Return a variable. One called pi or e gets a name that the constants do not have."""
    return Name(_RENAMED.get(name, name))


@dataclass(frozen=True)
class Unset:
    """Stands for a name that only one branch of an `if` has given a value."""


@dataclass
class Findings:
    """What has been learnt about a text so far."""

    text: str
    names: dict[str, Token] = field(default_factory=dict)
    """Where each name without a value first appears."""
    doubts: list[Doubt] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    aliases: dict[str, str] = field(default_factory=dict)
    """The names that coordinates are given, as in a = theta[1]."""
    reduced: set[str] = field(default_factory=set)
    """The variables that went into a sum or a mean, as if they were vectors."""
    paired: set[str] = field(default_factory=set)
    """The variables that were combined with each entry of a vector, as if they were vectors too."""
    defined: list[str] = field(default_factory=list)
    """The names that have been given a value, in any part of the text."""
    multiplied: set[str] = field(default_factory=set)
    """The variables in a product over a vector, or in a sum of logs over one."""
    counted: dict[str, Token] = field(default_factory=dict)
    """The names whose values are listed, as in y = 0, 1, 2, …"""
    fixed: dict[tuple[str, int], Node] = field(default_factory=dict)
    """The constant values that names were replaced by, each under its name and the value's id."""
    has_substituted: bool = False
    """Whether a name has been replaced by its value."""
    work: int = 0

    @cached_property
    def is_python(self) -> bool:
        return bool(re.search(r"\bdef |\blambda \w+[:,]|\bnp\.|\*\*", self.text))

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > _MOST_WORK:
            raise _too_large()


@dataclass(frozen=True)
class Scope:
    findings: Findings
    values: ChainMap[str, Value | Unset] = field(default_factory=ChainMap)
    functions: ChainMap[str, Function | None] = field(default_factory=ChainMap)
    depth: int = 0
    """How many calls and branches it is inside."""

    def inner(self, depth: int) -> "Scope":
        if depth > MAX_DEPTH:
            raise too_deep()
        values, functions = self.values.new_child(), self.functions.new_child()
        return replace(self, values=values, functions=functions, depth=depth)

    @property
    def known(self) -> Known:
        vectors = [name for name, value in self.values.items() if isinstance(value, Vector)]
        functions = [name for name, function in self.functions.items() if function]
        return Known(self.values, functions, vectors)

    def __contains__(self, name: object) -> bool:
        """Say whether a name has a fixed value."""
        value = self.values.get(str(name)) or Name(str(name).lstrip("."))
        return isinstance(value, Vector | Node) and not variables_in(value)

    def look_up(self, name: str) -> Value:
        if name.startswith("."):
            return Name(name[1:])
        indexed = INDEXED.fullmatch(name)
        stem = canonical(indexed["stem"]) if indexed else name
        value = self.values.get(stem)
        if isinstance(value, Unset):
            raise CallError(f"{quote(stem)} has a value in only one branch", "Give it one before.")
        if indexed:
            return _entry(indexed, value)
        self.findings.has_substituted |= value is not None
        return value or TRUTHS.get(name) or (ELSEWHERE if name in _NO_VALUE else Name(name))

    def checked(self, value: Value) -> Value:
        """Return a value that has just been built, if it is within the limits."""
        if isinstance(value, Vector):
            return replace(value, items=tuple(map(self.checked, value.items)))
        self.findings.spend(1)
        if isinstance(value, Frozen):
            return value
        if value.size > MOST_NODES:
            raise _too_large()
        if value.depth > MAX_DEPTH and (value := _shallower(value)).depth > MAX_DEPTH:
            raise too_deep()
        return value


def _entry(indexed: re.Match[str], value: Value | None) -> Value:
    """Return an entry of a vector, or a coordinate of the variable."""
    index, stem = int(indexed["square"] or indexed["round"]), indexed["stem"]
    if isinstance(value, Vector):
        first = 1 if indexed["round"] else value.first
        if not 0 <= index - first < len(value.items):
            cause = f"{quote(indexed[0])} is outside a vector of {len(value.items)}"
            raise CallError(cause, f"Its entries count from {first}.")
        return value.items[index - first]
    if isinstance(value, Name) and free_names(value):
        stem = stem if value.name == canonical(stem) else value.name
    elif value is not None:
        raise CallError(f"{quote(stem)} is not a vector", "For a product, write *.")
    return Name(f"{stem}[{index}]")


def variables_in(value: Value) -> set[str]:
    if isinstance(value, Vector):
        return {name for each in value.items for name in variables_in(each)}
    return set() if isinstance(value, Frozen) else set(free_names(value))


def _shallower(tree: Node) -> Node:
    """Regroup the long sums and products in a tree."""
    if not isinstance(tree, Apply) or tree.depth < MAX_DEPTH / 2:
        return tree
    if tree.name in {"+", "-"}:
        return in_pairs([(sign, _shallower(each)) for sign, each in summands(tree)])
    if tree.name in {"*", "/"}:
        return in_pairs([(power, _shallower(each)) for power, each in factors(tree)], "*", "/")
    return Apply(tree.name, tuple(map(_shallower, tree.arguments)))


def too_deep() -> SamplingError:
    return SamplingError(f"The formula nests more than {MAX_DEPTH} operations; simplify it.")


def _too_large() -> SamplingError:
    return SamplingError(
        f"With its names and functions written out, the formula has more than {MOST_NODES:,} "
        "parts or takes too long to read; simplify it."
    )
