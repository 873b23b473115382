"""A run as one HTML file, which plays from disk with no network."""

import base64
import html
from collections.abc import Mapping
from pathlib import Path
from string import Template

import streamlit

from sampling_ui.player import bundle
from sampling_ui.player.payload import encode
from sampling_ui.player.scene import Scene

_LONGEST_SHOWN = 200


def as_html(title: str, scene: Scene, settings: Mapping[str, str], link: str) -> bytes:
    """The file holds its own copy of the player, so it does not depend on any later version."""
    shown = (
        f"{name} = {text[:_LONGEST_SHOWN]}{'…' * (len(text) > _LONGEST_SHOWN)}"
        for name, text in settings.items()
    )
    fields = {
        "title": html.escape(title),
        "settings": html.escape(", ".join(shown)),
        "link": html.escape(link),
        "style": _font() + bundle.styles(),
        "player": bundle.read("player.html"),
        "script": bundle.script("offline.js"),
    }
    # The run stays bytes: inside a text that is not all ASCII, it would take twice the memory.
    halves = bundle.read("offline.html").split("$run")
    before, after = (Template(half).substitute(fields).encode() for half in halves)
    return b"".join([before, base64.b64encode(encode(scene)), after])


def _font() -> str:
    """Return the app's typeface as a style rule, since the layout is made for its widths."""
    folder = Path(streamlit.__file__).parent / "static" / "static" / "media"
    return "".join(
        "/* Source Sans, © Adobe, under the SIL Open Font License 1.1. */"
        '@font-face { font-family: "Source Sans"; font-weight: 200 900; '
        f"src: url(data:font/woff2;base64,{base64.b64encode(path.read_bytes()).decode()}); }}"
        for path in folder.glob("SourceSansVF-Upright*.woff2")
    )
