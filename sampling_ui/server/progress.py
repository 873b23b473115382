"""A progress bar that appears only if the work turns out to be slow."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sampling_core import SamplingError
from sampling_ui.server import limits
from sampling_ui.server.priority import possibly_slow_work

_PATIENCE_SECONDS = 0.5
_REDRAW_SECONDS = 0.15


class OvertakenError(Exception):
    """A setting has changed, so the work in hand is no longer wanted."""


def _is_overtaken() -> bool:
    # Streamlit lets a fragment finish before it reruns it, and has no public way to ask whether a
    # rerun is waiting. If these private names change, the work simply runs to its end.
    requests = getattr(get_script_run_ctx(), "script_requests", None)
    return getattr(getattr(requests, "_state", None), "name", "") == "RERUN"


@contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[float], None]]:
    """Yield a function to call with the share done. It raises if a setting has changed."""
    began, bar = time.monotonic(), None
    due = began + _PATIENCE_SECONDS

    def show(share: float, text: str) -> None:
        nonlocal due, bar
        if time.monotonic() > due and get_script_run_ctx(suppress_warning=True):
            due = time.monotonic() + _REDRAW_SECONDS
            bar = bar or st.empty()
            bar.progress(share, text)
            if _is_overtaken():
                raise OvertakenError

    def report(share: float) -> None:
        while not give_way():
            show(share, "Waiting for other viewers' long runs…")
            if time.monotonic() > began + limits.SECONDS:
                raise SamplingError(
                    "The server is busy with long runs. Try again, or ask for less."
                )
        show(share, f"{doing}… {share:.0%}")

    try:
        with possibly_slow_work() as give_way:
            yield report
    finally:
        if bar:
            bar.empty()
