"""A scene's columns. Each is an array, or a recipe from which the player makes the array."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True)
class Held:
    """The latest entry of column `source` at which column `when` was 1; before any, `first`."""

    source: str
    when: str
    first: float


@dataclass(frozen=True)
class Exponential:
    """e to the power of each entry of column `source`."""

    source: str


@dataclass(frozen=True)
class Earlier:
    """Column `source` as it was a step before."""

    source: str


@dataclass(frozen=True)
class RowNumbers:
    """Each row's place within its step, counted from `first`. `source` is a beat's bounds."""

    source: str
    first: int = 0


Column = NDArray[Any] | Held | Exponential | Earlier | RowNumbers
Columns = Mapping[str, Column]
"""The columns by name. A recipe must come after the columns that it uses."""
