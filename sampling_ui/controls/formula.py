"""A box for a formula, and beneath it the choice between two readings of what was typed."""

import streamlit as st

from sampling_core.notation.doubts import Doubt, shortened
from sampling_core.targets.typed import doubts_in
from sampling_ui.controls.form import Form
from sampling_ui.messages import as_code
from sampling_ui.player import bundle

_KEYS = "Enter applies it, and Shift+Enter starts a new line."


def formula_field(form: Form, name: str, label: str, default: str, meaning: str) -> str:
    """It is a text area, since a one-line field would join the lines of a pasted function."""
    if not form.draws:
        return form.text(name, label, default, meaning)
    with st.container(key=f"formula_{name}"):
        text = form.text(name, label, default, f"{meaning} {_KEYS}", height="content")
        with st.container(key=f"keys_of_{name}"):
            st.components.v2.component("enter", js=bundle.script("enter.js"))(key=f"enter_{name}")
        for doubt in doubts_in(text)[:1]:  # the next is offered once this one is settled
            _offer_readings(name, text, doubt)
    return text


def _offer_readings(name: str, text: str, doubt: Doubt) -> None:
    with st.container(key=f"readings_{name}"):
        st.markdown(f"{as_code(shortened(text[doubt.at : doubt.end]))} can be read in two ways.")
        with st.container(horizontal=True, gap="xsmall"):
            for verb, reading in (("Use", doubt.other), ("Keep", doubt.kept)):
                st.button(
                    f"{verb} {as_code(shortened(reading))}",
                    key=f"{verb}_{name}",
                    on_click=Form.edit,
                    args=({name: doubt.replaced(text, reading)},),
                )
