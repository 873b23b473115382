"""Runs as one HTML file, which plays from disk with no network."""

import base64
import html
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib.metadata import distribution
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import NamedTuple

from sampling_ui.exports.archive import Archive
from sampling_ui.player import bundle
from sampling_ui.player.sliders import SliderSetting


class Stop(NamedTuple):
    """One run, and the words that go with it. All of them are plain text."""

    pieces: Sequence[int]
    """The numbers of its pieces in the archive."""
    warnings: Sequence[str]
    settings: str
    link: str = ""
    """The link to these settings in the app."""


@dataclass(frozen=True)
class Recording:
    archive: Archive = field(default_factory=Archive)
    stops: Sequence[Stop] = ()
    slider: SliderSetting | None = None
    """The slider, if there is one. It has a value for each of `stops`."""
    note: str = ""
    """Says which of the slider's stops are missing, and why."""
    has_refusals: bool = False
    """Whether a run was refused. The server may only have been busy, so the page is not cached."""

    @property
    def opening(self) -> Stop:
        return self.stops[self.slider.stops.index(self.slider.value) if self.slider else 0]


class Surround(NamedTuple):
    """What stands around the player. The title is plain text; `above` and `below` are HTML."""

    title: str
    above: str
    below: str = ""
    kind: str = "export"
    """The class of the page's body."""
    style: str = ""

    @classmethod
    def titled(cls, title: str) -> "Surround":
        return cls(title, f"<h1>{html.escape(title)}</h1>")


def as_html(surround: Surround, recording: Recording) -> bytes:
    """Return the page. It holds its own copy of the player, so later versions cannot break it."""
    opening = recording.opening
    contents = {
        "slider": recording.slider and asdict(recording.slider),
        "stops": [described(stop, opening.link) for stop in recording.stops],
    }
    body = Template(template("recording.html")).substitute(
        above=surround.above,
        below=surround.below,
        player=bundle.read("player.html"),
        settings=html.escape(opening.settings),
        link=opening.link and link_back(opening.link),
        note=html.escape(recording.note),
        contents=as_json(contents),
        script=bundle.script("offline.js"),
    )
    # The runs stay bytes: inside a text that is not all ASCII, they would take twice the memory.
    runs = [b'<script type="text/plain" id="runs">', *recording.archive.lines, b"</script>"]
    style = bundle.styles() + surround.style
    return document(surround.title, surround.kind, style, [body.encode(), *runs])


def described(stop: Stop, opening_link: str) -> dict[str, object]:
    """Return a stop as JSON data.

    A link's fragment can be very long, so it is cut down to # if the opening link has the same one.
    """
    before, sign, fragment = stop.link.partition("#")
    is_shared = fragment == opening_link.partition("#")[2]
    return stop._replace(link=before + sign if is_shared else stop.link)._asdict()


def as_json(value: object) -> str:
    """Write JSON in which nothing can end the script element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def link_back(link: str) -> str:
    return f'<a id="link" href="{html.escape(link)}">Open these settings in the app</a>'


def document(title: str, kind: str, style: str, body: Sequence[bytes]) -> bytes:
    """Return a whole page, which is forbidden to load anything. `kind` is its body's class."""
    style = _font() + template("document.css") + style
    fields = {"title": html.escape(title), "kind": kind, "style": style}
    halves = template("document.html").split("$body")
    before, after = (Template(half).substitute(fields).encode() for half in halves)
    return b"".join([before, *body, after])


def template(name: str) -> str:
    return files("sampling_ui.exports").joinpath("templates", name).read_text("utf-8")


@cache
def _font() -> str:
    """Return the app's typeface as a style rule, since the layout is made for its widths."""
    folder = Path(str(distribution("streamlit").locate_file("streamlit/static/static/media")))
    return "".join(
        "/* Source Sans, © Adobe, under the SIL Open Font License 1.1. */"
        '@font-face { font-family: "Source Sans"; font-weight: 200 900; '
        f"src: url(data:font/woff2;base64,{base64.b64encode(path.read_bytes()).decode()}); }}"
        for path in folder.glob("SourceSansVF-Upright*.woff2")
    )
