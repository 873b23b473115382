"""The downloads, and the code that reproduces a run."""

from collections.abc import Callable, Mapping

import streamlit as st

from sampling_ui.result import Result
from sampling_ui.takeaways.page import as_html
from sampling_ui.takeaways.sharing import link_to


def show_exports(
    title: str, settings: Mapping[str, str], result: Result, again: Callable[[], Result]
) -> None:
    """A file is made on the click, from a run computed `again`, so that none is held in memory."""
    link = link_to(st.context.url, settings)

    def page() -> str:
        scene = again().scene
        assert scene
        return as_html(title, scene, settings, link)

    def steps() -> bytes:
        table = again().table
        assert table
        return table()

    with st.container(horizontal=True):
        _offer("A page that plays offline (HTML)", page, "sampling-lab.html", "text/html")
        if result.table:
            _offer("Every step (CSV)", steps, "steps.csv", "text/csv")
    st.markdown("For a picture or a clip, use the two camera buttons beside the speed slider.")
    if result.code:
        st.markdown("**The same run in Python.** `run.to_arviz()` hands it on to ArviZ.")
        st.code(result.code, wrap_lines=True)


def _offer(label: str, make: Callable[[], str | bytes], name: str, kind: str) -> None:
    st.download_button(label, make, name, kind, on_click="ignore", icon=":material/download:")
