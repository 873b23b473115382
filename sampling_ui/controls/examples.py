"""One-click examples: a row of buttons, and a note on what to watch for."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from sampling_ui.controls import edits
from sampling_ui.links.example import Example
from sampling_ui.links.site_map import GALLERY

_PILLS = "example"
_MENU = "more_examples"
_CLICKS = "example_clicks"
_GALLERY_ICON = ":material/grid_view:"


def clicks() -> int:
    """Count the examples chosen so far. The player rewinds whenever the count rises."""
    return int(st.session_state.get(_CLICKS, 0))


def rewind() -> None:
    st.session_state[_CLICKS] = clicks() + 1


def show_buttons(examples: Sequence[Example], settings: Mapping[str, str]) -> None:
    """Show the buttons of the group that suits the settings, and a menu of all the rest."""
    groups = {
        each.group: [other for other in examples if other.group == each.group] for each in examples
    }
    lit = closest(examples, settings)
    with st.container(key="examples", horizontal=True, wrap=False, gap="xsmall"):
        if len(groups) > 1:
            menu = st.popover("More", key=_MENU, on_change="rerun")
            if menu.open:
                menu.page_link(GALLERY, label="See every scene as a picture", icon=_GALLERY_ICON)
            for group, members in groups.items() if menu.open else ():
                with menu:
                    _pills(f"group:{group}", members, lit, label=group)
        _pills(
            _PILLS,
            groups[row_for(examples, settings)],
            lit,
            label="Examples",
            label_visibility="collapsed",
            wrap=False,
        )


def _pills(name: str, examples: Sequence[Example], lit: Example | None, **looks: Any) -> None:
    by_label = {example.label: example for example in examples}
    shown = lit.label if lit and lit.label in by_label else None

    # Lighting another button makes a new widget. A browser that has not heard of the change yet
    # sends the old value along with its next move, which would otherwise pass for a click.
    edition = st.session_state.get(f"edition:{name}", 0)
    if st.session_state.get(f"{name}_{edition}") != shown:
        st.session_state[f"edition:{name}"] = edition = edition + 1
        st.session_state[f"{name}_{edition}"] = shown
    key = f"{name}_{edition}"

    def choose() -> None:
        if st.session_state.get(f"edition:{name}", 0) != edition:
            return
        # Clicking the lit button deselects it; take that as asking for the example again.
        if label := st.session_state[key] or shown:
            edits.replace_all(by_label[label].settings)
            st.session_state[_MENU] = False
            rewind()

    st.pills(options=list(by_label), key=key, on_change=choose, **looks)


def row_for(examples: Sequence[Example], settings: Mapping[str, str]) -> str:
    """Name the closest example's group, or else the last one that suits, or else the first."""
    suiting = (each for each in reversed(examples) if each.suits and each.suits(settings))
    return (closest(examples, settings) or next(suiting, examples[0])).group


def closest(examples: Sequence[Example], settings: Mapping[str, str]) -> Example | None:
    """Return the example that `settings` are a variation of, if there is one."""
    related = [
        each
        for each in examples
        if each.subject_settings <= settings.items()
        and each.settings.get("mistake", "none") == settings.get("mistake", "none")
    ]
    return min(
        related,
        key=lambda each: (len(each.settings.items() - settings.items()), -len(each.subject)),
        default=None,
    )
