"""A row of buttons at the foot of the window. Only the section that is open is computed."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import ModuleType
from typing import Any

import streamlit as st

from sampling_core import SamplingError
from sampling_ui.controls import edits
from sampling_ui.exports.section import show_exports
from sampling_ui.exports.sharing import show_sharing
from sampling_ui.links.query import Query
from sampling_ui.page import Page, Result, Section
from sampling_ui.player import bundle
from sampling_ui.text.messages import show_errors

_KEY, _CLICKED = "sections", "section_clicked"
# These sections open beside the picture. The others need the page's width, and open under it.
_BESIDE_THE_PICTURE = {"diagnostics", "tuning", "exact"}
_LONGEST_NAME = 16  # an unchecked name from a link is cut to this length


def all_sections(
    page: Page[Any], settings: Mapping[str, str], result: Result, again: Callable[[], Result]
) -> dict[str, Section]:
    """Return the result's own sections, and those that every page has."""
    sections = dict(result.sections)
    if result.sources:
        sections["source"] = Section("Source", partial(_show_source, result.sources))
    sections["share"] = Section("Share", partial(show_sharing, settings, bool(result.scene)))
    if result.scene:
        sections["export"] = Section("Export", partial(show_exports, page, settings, result, again))
    return sections


def _show_source(sources: Sequence[ModuleType | Callable[..., object]]) -> None:
    for module in dict.fromkeys(map(inspect.getmodule, sources)):
        assert module
        st.markdown(f"`{module.__name__.replace('.', '/')}.py`, the very code that made this run:")
        st.code(inspect.getsource(module), line_numbers=True)


def open_section(query: Query, sections: Mapping[str, Section] | None) -> str | None:
    """Return the section that the setting "show" names.

    `sections` is None if the run failed. The name cannot be checked then, and is kept as it is.
    """
    asked = query.given.get("show", "").strip()
    if sections is not None and asked and asked not in sections:
        if query.from_link:
            query.problems.append(f"show must be one of: {', '.join(sections)}. It was ignored.")
        asked = ""
    query.settled["show"] = asked[:_LONGEST_NAME]
    return asked or None


def show_sections(sections: Mapping[str, Section], opened: str | None) -> None:
    if st.session_state.get(_KEY) != opened:
        st.session_state[_KEY] = opened
    # Streamlit keeps a widget's functions for as long as the session, so they must not hold a run.
    labels = {name: section.label for name, section in sections.items()}
    st.segmented_control(
        "More about this run",
        list(sections),
        format_func=labels.__getitem__,
        key=_KEY,
        on_change=_choose,
        label_visibility="collapsed",
    )
    # Each section has its own slot in the page, so that no element of the previous one lingers
    # while the next is drawn.
    for name in sections if opened else ():
        if name == opened:
            place = st.container(key="section_beside" if name in _BESIDE_THE_PICTURE else "section")
        else:
            st.empty()
    if opened:
        with place:
            _put_in_place(opened)
            try:
                sections[opened].draw()
            # Shown in the section's place, where the viewer is looking.
            except SamplingError as error:
                show_errors([str(error)])


def _choose() -> None:
    st.session_state[_CLICKED] = True
    edits.edit({"show": st.session_state[_KEY] or ""})


def _put_in_place(name: str) -> None:
    """Position the section. Only a click scrolls to it, so a link still opens on the picture."""
    data = {"beside": name in _BESIDE_THE_PICTURE, "clicked": st.session_state.pop(_CLICKED, False)}
    script = bundle.script("section.js")
    placer = st.components.v2.component("section", js=script, isolate_styles=False)
    placer(key="section_placer", data=data)
