"""An example is a link with a label and a note on what to watch for."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import parse_qsl

Suits = Callable[[Mapping[str, str]], bool]


@dataclass(frozen=True)
class Example:
    label: str
    subject: str
    """The settings that make it this example, as in a link. The note shows while they hold."""
    details: str
    """The settings that a lecturer is expected to play with."""
    note: str
    group: str = ""
    """The row shows one group's buttons at a time."""
    suits: Suits | None = None
    """Whether its group is the row to show for settings that are no example's."""

    @property
    def settings(self) -> dict[str, str]:
        return dict(parse_qsl(f"{self.subject}&{self.details}"))

    @cached_property
    def subject_settings(self) -> frozenset[tuple[str, str]]:
        return frozenset(parse_qsl(self.subject))


def grouped(group: str, *examples: Example, suits: Suits | None = None) -> tuple[Example, ...]:
    return tuple(replace(each, group=group, suits=suits) for each in examples)


def with_algorithm(*names: str) -> Suits:
    return lambda settings: settings.get("algorithm") in names
