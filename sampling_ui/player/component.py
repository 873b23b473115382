"""The player as a Streamlit component."""

import streamlit as st

from sampling_ui.player import bundle
from sampling_ui.player.payload import encode
from sampling_ui.player.scene import Scene

_HTML, _CSS = bundle.read("player.html"), bundle.read("player.css")


def show_player(scene: Scene | None, cue: int) -> None:
    """Mount the player, or hand the mounted one a new scene. None greys out the last one."""
    # Registered on every run: the registry belongs to the runtime, which a module can outlive.
    mount = st.components.v2.component(
        "sampling_lab_player", html=_HTML, css=_CSS, js=bundle.script("streamlit.js")
    )
    mount(key="player", data=encode(scene, cue) if scene else None)
