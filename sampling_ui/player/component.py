"""The player as a Streamlit component."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st

from sampling_ui.player import bundle
from sampling_ui.player.payload import encode
from sampling_ui.player.scene import Scene

_HTML, _CSS = bundle.read("player.html"), bundle.styles()

_NOTHING_TO_PLAY = b"\0"

# Components are registered on every run: the registry belongs to the runtime, which a module can
# outlive.


def mount_player(on_pick: Callable[[Mapping[str, str]], None]) -> None:
    """Give the player its place on the page. It is invisible until it is fed.

    `on_pick` hears the settings that a click on a panel stands for, before the run that follows.
    """

    def picked() -> None:
        if isinstance(settings := st.session_state["player"].get("pick"), dict):
            on_pick({str(name): str(text) for name, text in settings.items()})

    player = st.components.v2.component(
        "player", html=_HTML, css=_CSS, js=bundle.script("mount.js")
    )
    player(key="player", on_pick_change=picked)


def feed_player(scene: Scene | None, cue: int, step: int | None, *, failed: bool = False) -> None:
    """Send a scene. With None the player is hidden or, after a failure, keeps its picture greyed.

    `cue` and `step` are as for `encode`.
    """
    feed = st.components.v2.component("feed", js=bundle.script("feed.js"))
    nothing = None if failed else _NOTHING_TO_PLAY
    feed(key="feed", data=encode(scene, cue, step) if scene else nothing)


class Place(NamedTuple):
    address: str
    """The app's own, without the query, even if another page frames it."""
    step: int


def viewers_place(section: str) -> Place | None:
    """Ask the browser where it is. Its answer reruns the fragment that asked."""
    key = f"position_{section}"
    place = None
    match st.session_state.get(key, {}).get("place"):
        case {"address": str(address), "step": int(step)}:
            place = Place(address, step)
    ask = st.components.v2.component("position", js=bundle.script("position.js"))
    ask(key=key, data=place and place._asdict(), on_place_change=lambda: None)
    if place is None and st.context.url is None:
        return Place("", 0)  # there is no browser to wait for
    return place
