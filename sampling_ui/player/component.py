"""The player as a Streamlit component."""

import json
from collections.abc import Callable, Mapping
from typing import NamedTuple

import streamlit as st

from sampling_ui.player import bundle

_HTML, _CSS = bundle.read("player.html"), bundle.styles()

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


def relay(
    channel: str,
    header: Mapping[str, object],
    picture: bytes,
    on_request: Callable[[], None] = lambda: None,
) -> None:
    """Send the player a line of JSON and a picture, without sending its code again.

    It can reply on the same channel, which reruns the fragment that this was called in.
    """
    component = st.components.v2.component("relay", js=bundle.script("relay.js"))
    line = json.dumps({"channel": channel, **header}, allow_nan=False, separators=(",", ":"))
    component(
        key=channel, data=b"".join([line.encode(), b"\n", picture]), on_request_change=on_request
    )


class Place(NamedTuple):
    address: str
    """The app's own address without its query, even if another page has the app in a frame."""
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
