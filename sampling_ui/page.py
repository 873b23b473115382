"""What a page is made of. It can be computed without a browser, as the exports need."""

import runpy
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sampling_ui.controls.form import Form
from sampling_ui.examples import Example
from sampling_ui.result import Result
from sampling_ui.site_map import SITE

Settings = TypeVar("Settings")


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
