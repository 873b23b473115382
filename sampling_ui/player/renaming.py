"""Move part of a scene into another, whose columns and phases are named differently."""

from collections.abc import Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

Part = TypeVar("Part")

_COLUMNS = {
    *("column", "bounds", "source", "when", "x", "y", "series", "second", "newest", "weights"),
    *("low", "high", "sizes", "back", "tones", "edges", "visits"),
}
_PHASES = {"phase", "until"}


def moved(part: Part, prefix: str, phases: Sequence[int]) -> Part:
    """Put `prefix` before every column that `part` names, and turn its phase i into phases[i]."""

    def change(value: Any, field: str) -> Any:
        if isinstance(value, str):
            return prefix + value if field in _COLUMNS else value
        if isinstance(value, tuple):
            return tuple(change(each, field) for each in value)
        if is_dataclass(value) and not isinstance(value, type):
            return replace(
                value, **{f.name: change(getattr(value, f.name), f.name) for f in fields(value)}
            )
        return phases[value] if field in _PHASES and value is not None else value

    result: Part = change(part, "")
    return result
