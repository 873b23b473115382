"""What every page shares: its layout, its examples, its player, and how it reports bad input."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib.resources import files

import streamlit as st

from sampling_core import SamplingError
from sampling_ui import examples, messages
from sampling_ui.controls.form import Form
from sampling_ui.player.component import show_player
from sampling_ui.player.scene import Scene

_STYLE = f"<style>{files('sampling_ui').joinpath('shell.css').read_text('utf-8')}</style>"


@dataclass
class Page:
    form: Form
    _player: st.delta_generator.DeltaGenerator
    warnings: list[str] = field(default_factory=list)
    played: bool = False

    def play(self, scene: Scene | None, warnings: Sequence[str] = ()) -> None:
        """Send a scene to the player. With None it keeps its last picture and its playhead."""
        with self._player:
            show_player(scene, cue=examples.clicks())
        self.warnings.extend(warnings)
        self.played = True


@contextmanager
def page(title: str, presets: Sequence[examples.Example]) -> Iterator[Page]:
    """Lay out a page. A `SamplingError` raised in the block is shown as a message."""
    st.set_page_config(f"{title} · Sampling Lab", layout="wide", initial_sidebar_state=290)
    st.html(_STYLE)
    st.sidebar.title("Sampling Lab", anchor=False)
    # Fixed slots: if a message moved the player to another place, it would lose its playhead.
    buttons, notices, player, note = (
        st.container(key=name) for name in ("examples", "notices", "stage", "note")
    )
    current = Page(Form(title, presets[0].settings), player)
    refusals = []
    try:
        yield current
    except SamplingError as error:
        refusals.append(str(error))
    if not current.played:
        current.play(None)

    current.form.finish()
    query = current.form.query
    with buttons:
        examples.show_buttons(presets, query.settled)
    with notices:
        messages.show([*refusals, *query.problems], current.warnings)
    if text := examples.note_for(presets, query.settled):
        note.markdown(f"**What to watch.** {text}")
