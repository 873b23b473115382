"""What a page is made of. It can be computed without a browser, as the exports need."""

import runpy
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any, Generic, NamedTuple, TypeVar

from sampling_ui.controls.form import Form
from sampling_ui.links.example import Example
from sampling_ui.links.site_map import SITE
from sampling_ui.player.scene import Scene

Settings = TypeVar("Settings")


class Section(NamedTuple):
    label: str
    draw: Callable[[], None]


@dataclass(frozen=True)
class Result:
    """What a page computes from its settings, for the shell to show."""

    scene: Scene | None
    """None for a view that is not animated."""
    warnings: Sequence[str] = ()
    details: Callable[[], None] = lambda: None
    """Draws whatever goes under the player, or in its place."""
    sections: Mapping[str, Section] = field(default_factory=dict)
    sources: Sequence[ModuleType | Callable[..., object]] = ()
    """The modules or functions that did the sampling, whose files can be read on the page."""
    code: Callable[[], str] | None = None
    """Writes Python that reproduces the run."""
    table: Callable[[], Iterable[bytes]] | None = None
    """Writes the steps as CSV, a part at a time."""


@dataclass(frozen=True)
class Page(Generic[Settings]):
    """A `SamplingError` from `controls` or `compute` is shown to the viewer as a message."""

    title: str
    examples: Sequence[Example]
    """The first is what the page opens on."""
    controls: Callable[[Form], Settings]
    compute: Callable[[Settings], Result]
    idea: str = ""
    """Markdown to stand above the player: a sentence or two, and the formula that matters."""


def load_page(script: str) -> Page[Any] | None:
    """Return the `PAGE` of one of the app's scripts, or None if the script has no settings."""
    page: Page[Any] | None = runpy.run_path(str(SITE / script)).get("PAGE")
    return page
