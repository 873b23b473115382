"""A row of buttons under the player. Only the section that is open is computed."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st

from sampling_ui.controls.form import Form
from sampling_ui.query import Query

_KEY = "sections"


class Section(NamedTuple):
    label: str
    draw: Callable[[], None]


def open_section(query: Query, sections: Mapping[str, Section] | None) -> str | None:
    """Read the setting "show". Without a result to judge it by (None), it is left as it is."""
    asked = query.given.get("show", "").strip()
    if sections is not None and asked and asked not in sections:
        if query.from_link:
            query.problems.append(f"show must be one of: {', '.join(sections)}. It was ignored.")
        asked = ""
    query.settled["show"] = asked
    return asked or None


def show_sections(sections: Mapping[str, Section], opened: str | None) -> None:
    if not sections:
        return
    if st.session_state.get(_KEY) != opened:
        st.session_state[_KEY] = opened
    st.segmented_control(
        "More about this run",
        list(sections),
        format_func=lambda name: sections[name].label,
        key=_KEY,
        on_change=lambda: Form.edit({"show": st.session_state[_KEY] or ""}),
        label_visibility="collapsed",
    )
    if opened:
        with st.container(key="section"):
            sections[opened].draw()
