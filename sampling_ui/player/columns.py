"""A scene's columns: arrays, and recipes that spare the network an array it can do without."""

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


Column = NDArray[Any] | Held | Exponential
Columns = Mapping[str, Column]
"""By name. A recipe comes after the columns that it uses."""
