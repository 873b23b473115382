"""The downloads, and the code that reproduces a run."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from sampling_ui.controls import edits
from sampling_ui.controls.form import Form
from sampling_ui.exports.choice import full_label, sliders_on_offer, usual_slider
from sampling_ui.exports.downloads import (
    LARGE_FILES,
    MANY_RUNS,
    SMALL_FILES,
    Download,
    download_button,
)
from sampling_ui.exports.page_orders import exported_page
from sampling_ui.exports.recording import MOST_BYTES
from sampling_ui.page import Page, Result
from sampling_ui.player.component import viewers_place
from sampling_ui.player.sliders import SliderSetting

# In bytes of scene, of which a Metropolis chain has 25 for each step. A run takes about as many in
# an exported page, where base64 undoes what compression gains.
_LARGE_SCENE = 2**20
_THINNED_SCENE = MOST_BYTES / 10
_NO_SLIDER = ""
_CHOSEN = "exported_slider"


def show_exports(
    page: Page[Any], settings: Mapping[str, str], result: Result, again: Callable[[], Result]
) -> None:
    """A file is made on the click, from a run computed `again`, so that none is held in memory."""
    assert result.scene
    size = sum(getattr(column, "nbytes", 0) for column in result.scene.columns.values())
    kept = {name: text for name, text in settings.items() if name != "show"}
    page.controls(form := Form.reading(kept))
    _show_buttons(page, kept, sliders_on_offer(form), again if result.table else None, size)
    st.markdown("For a picture or a clip, use the two camera buttons beside the speed slider.")
    if result.code:
        st.markdown("**The same run in Python.** `run.to_arviz()` hands it on to ArviZ.")
        st.code(result.code(), wrap_lines=True)


@st.fragment
def _show_buttons(
    page: Page[Any],
    settings: Mapping[str, str],
    sliders: Mapping[str, SliderSetting],
    again: Callable[[], Result] | None,
    size: int,
) -> None:
    """`again` is None if the run has no table of steps."""
    edits.rerun_if_unread()
    place = viewers_place("export")

    def steps(_: float) -> Iterable[bytes]:
        table = again and again().table
        assert table
        return table()

    with st.container(horizontal=True, vertical_alignment="bottom"):
        slider = _choose_slider(sliders)
        queue = LARGE_FILES if size > _LARGE_SCENE else SMALL_FILES
        make = partial(exported_page, page, settings, slider, place.address if place else "")
        page_queue = MANY_RUNS if slider and queue is SMALL_FILES else queue
        offline = Download("sampling-lab.html", "text/html", make, page_queue)
        # The page links back to the app, so its button waits for the address.
        download_button("A page that plays offline (HTML)", offline, disabled=place is None)
        if again:
            download_button("Every step (CSV)", Download("steps.csv", "text/csv", steps, queue))
    if caution := _about_the_size(size, has_slider=slider is not None):
        st.markdown(caution)


def _choose_slider(sliders: Mapping[str, SliderSetting]) -> SliderSetting | None:
    """A choice lasts for as long as the page has that slider, even if the section is closed."""
    if not sliders:
        return None
    labels = {name: full_label(each) for name, each in sliders.items()} | {_NO_SLIDER: "No slider"}
    usual, name = usual_slider(sliders), st.session_state.get(_CHOSEN)
    if name not in labels:
        name = usual.name if usual else _NO_SLIDER
    key = f"{_CHOSEN}:{','.join(labels)}"
    st.session_state[key] = name
    st.selectbox(
        "Slider in the offline page",
        list(labels),
        list(labels).index(name),
        labels.__getitem__,
        key=key,
        on_change=lambda: st.session_state.update({_CHOSEN: st.session_state[key]}),
        width=260,
    )
    return sliders.get(name)


def _about_the_size(size: int, *, has_slider: bool) -> str:
    limit = f"{MOST_BYTES / 1e6:g} MB"
    if size > MOST_BYTES / 2 and (has_slider or size > MOST_BYTES):
        return (
            f"This run takes about {size / 1e6:.0f} MB. The page will hold all of it, and a slider "
            f"only if other runs fit with it in {limit}. For a smaller page, ask for fewer steps."
        )
    if size > _THINNED_SCENE and has_slider:
        return f"To stay under {limit}, the slider will have few stops. Fewer steps allow more."
    return ""
