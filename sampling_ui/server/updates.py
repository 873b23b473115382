"""Take up new code without a restart, as a push to Community Cloud expects.

Streamlit's own watcher is off, since it looks at every imported module after each run. This one
looks at the app's files from a thread. When one has changed, it makes Python forget the app's
modules, so that the next run imports them afresh, with new caches and the player's new files.
"""

import importlib
import os
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import streamlit as st

import sampling_core
from sampling_core.interface.basics import CACHE
from sampling_ui.links.site_map import SITE

_INTERVAL_SECONDS = 1.0
_FRESH_SECONDS = 0.2  # viewers who arrive within this time share one check of the files
_PACKAGES = ("sampling_core", "sampling_ui")
_FOLDERS = (Path(sampling_core.__file__).parent, Path(__file__).parents[1], SITE / "pages")
_SUFFIXES = (".py", ".lark", ".js", ".css", ".html")  # lessons are read anew on every run
_THIS_MODULE = sys.modules[__name__]


def _stamps() -> set[tuple[str, int, int]]:
    """Return each source file's path, time and size."""
    stamps = set()
    for path in (str(SITE / "app.py"), *(each for top in _FOLDERS for each in _sources(top))):
        try:
            status = os.stat(path)  # noqa: PTH116 (a Path for each file would double the cost)
        except OSError:
            continue  # it is being replaced
        stamps.add((path, status.st_mtime_ns, status.st_size))
    return stamps


def _sources(top: Path) -> Iterator[str]:
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if name != "__pycache__"]
        yield from (folder + os.sep + name for name in names if name.endswith(_SUFFIXES))


def _forget_code() -> bool:
    """Forget the app's modules and compiled pages. Return False if that has to wait."""
    ours = {
        name: module
        for name, module in sys.modules.copy().items()
        if name.partition(".")[0] in _PACKAGES
    }
    # An import fails if its module is taken away before it has finished.
    if any(getattr(module.__spec__, "_initializing", False) for module in ours.values()):
        return False
    # Streamlit has no public way to do this. A test edits a page under a running server.
    st.runtime.get_instance()._script_cache.clear()
    importlib.invalidate_caches()
    for name in ours:
        sys.modules.pop(name, None)
    return True


class _Watcher(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="updates", daemon=True)
        self._lock = threading.Lock()
        self._seen, self._looked = _stamps(), time.monotonic()

    def look(self) -> None:
        with self._lock:
            if time.monotonic() > self._looked + _FRESH_SECONDS:
                stamps, self._looked = _stamps(), time.monotonic()
                if stamps != self._seen and _forget_code():
                    self._seen = stamps

    def run(self) -> None:
        # This thread runs until the newer code has started a watcher of its own. Code that fails to
        # import starts none, and the push that mends it must be noticed too.
        is_replaced = False
        while not is_replaced:
            newest = getattr(sys.modules.get(__name__), "_watcher", self)
            is_replaced = newest is not self
            time.sleep(_INTERVAL_SECONDS)
            self.look()
        CACHE.clear()  # an idle viewer's session may keep the old modules alive


# Only under a real server: a test that imports the app must keep its modules.
_watcher = _Watcher() if st.runtime.exists() and not st.get_option("global.appTest") else None
if _watcher:
    _watcher.start()


def has_arrived() -> bool:
    """Say whether this viewer has been sent a page before."""
    return "has_arrived" in st.session_state


def look_on_arrival() -> None:
    """Give a viewer who has just arrived the newest code, without waiting for the thread."""
    if _watcher and not has_arrived():
        st.session_state["has_arrived"] = True
        _watcher.look()
    leave_old_code()


def leave_old_code() -> None:
    """Run the whole page again if the code that calls this has been replaced."""
    if sys.modules.get(__name__) is not _THIS_MODULE:
        st.rerun()
