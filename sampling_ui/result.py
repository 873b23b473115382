"""What a page computes from its settings, for the shell to show."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sampling_ui.player.scene import Scene


class Section(NamedTuple):
    label: str
    draw: Callable[[], None]


@dataclass(frozen=True)
class Result:
    scene: Scene | None
    """None for a view that is not animated."""
    warnings: Sequence[str] = ()
    details: Callable[[], None] = lambda: None
    """Draws whatever goes under the player, or in its place."""
    sections: Mapping[str, Section] = field(default_factory=dict)
    sources: Sequence[Callable[..., object]] = ()
    """The functions that did the sampling, whose files can be read on the page."""
    code: str = ""
    """Python that reproduces the run."""
    table: Callable[[], bytes] | None = None
    """Writes the steps as CSV."""
