"""Results that viewers share: a class that came by one link computes each run once."""

import threading
from collections.abc import Mapping
from typing import NamedTuple

from cachetools import LRUCache

from sampling_core.interface.basics import weigh
from sampling_ui.page import Page, Result, Settings
from sampling_ui.player.payload import encode

_MOST_BYTES = 48 * 2**20
_LARGEST_PICTURE = 2 * 2**20  # a larger run would push too many others out


class Computed(NamedTuple):
    result: Result
    picture: bytes
    """The scene as it is sent. It is empty for a view that is not animated."""


_KEPT: LRUCache[object, tuple[Computed, int]] = LRUCache(_MOST_BYTES, lambda entry: entry[1])
_LOCK = threading.Lock()


def computed(page: Page[Settings], link: Mapping[str, str], settings: Settings) -> Computed:
    """Return the result of `settings`, which `link` must spell out in full."""
    key = page.title, *link.items()
    with _LOCK:
        if entry := _KEPT.get(key):
            return entry[0]
    result = page.compute(settings)
    made = Computed(result, encode(result.scene) if result.scene else b"")
    if 0 < len(made.picture) <= _LARGEST_PICTURE:
        size = len(made.picture) + weigh((key, result))
        if size <= _MOST_BYTES / 4:
            with _LOCK:
                _KEPT[key] = made, size
    return made
