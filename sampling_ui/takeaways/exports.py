"""The downloads, and the code that reproduces a run."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from sampling_ui.page import Page
from sampling_ui.player.component import viewers_place
from sampling_ui.result import Result
from sampling_ui.takeaways.downloads import Download, download_button
from sampling_ui.takeaways.page import as_html
from sampling_ui.takeaways.sharing import link_to

_LARGE_SCENE = 2**20  # bytes, which is about 35,000 steps of one Metropolis chain


def show_exports(
    page: Page[Any], settings: Mapping[str, str], result: Result, again: Callable[[], Result]
) -> None:
    """A file is made on the click, from a run computed `again`, so that none is held in memory."""
    assert result.scene
    size = sum(getattr(column, "nbytes", 0) for column in result.scene.columns.values())
    _show_buttons(page.title, settings, again, bool(result.table), size > _LARGE_SCENE)
    st.markdown("For a picture or a clip, use the two camera buttons beside the speed slider.")
    if result.code:
        st.markdown("**The same run in Python.** `run.to_arviz()` hands it on to ArviZ.")
        st.code(result.code, wrap_lines=True)


@st.fragment
def _show_buttons(
    title: str,
    settings: Mapping[str, str],
    again: Callable[[], Result],
    has_table: bool,
    is_large: bool,
) -> None:
    place = viewers_place("export")
    address = place.address if place else ""

    def page() -> bytes:
        scene = again().scene
        assert scene
        return as_html(title, scene, settings, link_to(address, settings))

    def steps() -> bytes:
        table = again().table
        assert table
        return table()

    with st.container(horizontal=True):
        # The page links back to the app, so its button waits for the address.
        offline = Download("sampling-lab.html", "text/html", page, is_large)
        download_button("A page that plays offline (HTML)", offline, disabled=place is None)
        if has_table:
            download_button("Every step (CSV)", Download("steps.csv", "text/csv", steps, is_large))
