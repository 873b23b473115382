"""A progress bar that appears only if the work turns out to be slow."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

_PATIENCE_SECONDS = 0.5
_REDRAW_SECONDS = 0.15


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to tell the share that is done.

    Drawing the bar is also where Streamlit stops the work, if a setting has changed meanwhile.
    """
    due, bar = time.monotonic() + _PATIENCE_SECONDS, None

    def report(share: float) -> None:
        nonlocal due, bar
        if time.monotonic() > due:
            due = time.monotonic() + _REDRAW_SECONDS
            bar = bar or st.empty()
            bar.progress(share, f"{doing}… {share:.0%}")

    try:
        yield report
    finally:
        if bar:
            bar.empty()
