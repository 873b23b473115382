"""One-click examples: a row of buttons, and a note on what to watch for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import parse_qsl

import streamlit as st

from sampling_ui.controls.form import Form

_PILLS = "example"
_CLICKS = "example_clicks"


@dataclass(frozen=True)
class Example:
    label: str
    subject: str
    """The settings that make it this example, as in a link. The note shows while they hold."""
    details: str
    """The settings that a lecturer is expected to play with."""
    note: str

    @property
    def settings(self) -> dict[str, str]:
        return dict(parse_qsl(f"{self.subject}&{self.details}"))


def clicks() -> int:
    """Count the examples chosen so far. Each is a cue for the player to rewind."""
    return int(st.session_state.get(_CLICKS, 0))


def show_buttons(examples: Sequence[Example], settings: Mapping[str, str]) -> None:
    by_label = {example.label: example for example in examples}
    lit = example.label if (example := closest(examples, settings)) else None

    def choose() -> None:
        # Clicking the lit button deselects it; take that as asking for the example again.
        if label := st.session_state[_PILLS] or lit:
            Form.replace_all(by_label[label].settings)
            st.session_state[_CLICKS] = clicks() + 1

    if st.session_state.get(_PILLS) != lit:
        st.session_state[_PILLS] = lit
    st.pills(
        "Examples",
        list(by_label),
        key=_PILLS,
        on_change=choose,
        label_visibility="collapsed",
        wrap=False,
    )


def closest(examples: Sequence[Example], settings: Mapping[str, str]) -> Example | None:
    """Return the example that `settings` are a variation of, if there is one."""
    related = [each for each in examples if set(parse_qsl(each.subject)) <= settings.items()]
    return min(
        related, key=lambda each: len(each.settings.items() - settings.items()), default=None
    )
