"""Making exported pages on a server that a class shares."""

import threading
import time
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

from cachetools import LRUCache

from sampling_ui.exports.page import Surround, as_html
from sampling_ui.exports.recording import MOST_BYTES, Patience, Request, record
from sampling_ui.exports.sharing import link_to
from sampling_ui.page import Page
from sampling_ui.player.sliders import SliderSetting
from sampling_ui.server import limits
from sampling_ui.server.priority import Urgency, turn

_LONGEST_WAIT_SECONDS = 15  # counted from the click; after that, a page is finished with few stops
_FEW_STOPS = 9

# A class that follows one link asks for one file. These are kept apart from the cache of exact
# answers, which files of this size would soon empty.
_RECENT: LRUCache[object, bytes] = LRUCache(3 * MOST_BYTES, getsizeof=len)
_LOCK = threading.Lock()


def exported_page(
    page: Page[Any],
    settings: Mapping[str, str],
    slider: SliderSetting | None,
    address: str,
    clicked: float,
) -> bytes:
    """Return the file. `address` is the app's, and `clicked` a reading of `time.monotonic`."""
    key = page.title, tuple(settings.items()), slider, address
    with _LOCK:
        if known := _RECENT.get(key):
            return known
    is_hurried = False

    def is_late() -> bool:
        return time.monotonic() > clicked + _LONGEST_WAIT_SECONDS

    def allows_more(stops: int) -> bool:
        nonlocal is_hurried
        is_hurried = is_late() and stops >= _FEW_STOPS
        return not is_hurried

    def next_turn() -> AbstractContextManager[object]:
        # Each stop waits its turn like a picture of a drag, until the page is so late that it would
        # hold up other downloads.
        return nullcontext() if is_late() else turn(Urgency.BACKGROUND)

    surround = Surround.titled(page.title)
    request = Request(page, settings, slider, partial(link_to, address))
    recording = record(request, surround, Patience(limits.SECONDS, allows_more, next_turn))
    file = as_html(surround, recording)
    if len(file) <= MOST_BYTES and not (is_hurried or recording.has_refusals):
        with _LOCK:
            _RECENT[key] = file
    return file
