"""A result of `sampling_core` as an animation, for a notebook's cell or for a file."""

import html
import os
from pathlib import Path

import sampling_core as sc
from sampling_ui.exports.archive import Archive
from sampling_ui.exports.page import Recording, Stop, Surround, as_html
from sampling_ui.exports.playable import Playable
from sampling_ui.player.payload import encode

_MOST_IN_A_CELL = 20e6  # bytes; the notebook's file keeps them, and is sent whole on every save
_MOST_IN_A_FILE = 250e6  # bytes before packing; a browser holds no text over about 500 MB
_FIRST_HEIGHT = 500  # pixels, until the page has measured itself


class Animation:
    """What `sampling_ui.animate` returns. It plays when it is the last value of a cell."""

    def __init__(self, playable: Playable) -> None:
        scene, self._title = playable.scene, playable.title
        self._steps, self._warnings = scene.steps, playable.warnings
        size = sum(getattr(column, "nbytes", 0) for column in scene.columns.values())
        if size > _MOST_IN_A_FILE:
            raise sc.SamplingError(
                f"This run comes to {size / 1e6:,.0f} MB, and a browser can play about "
                f"{_MOST_IN_A_FILE / 1e6:.0f} MB. Sample fewer steps or chains."
            )
        archive = Archive()
        archive.add(packed := archive.pack(encode(scene)))
        self._size = packed.size
        self._recording = Recording(
            archive, [Stop(packed.numbers, playable.warnings, playable.settings)]
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which plays with no network. It replaces any file at `path`."""
        Path(path).expanduser().write_bytes(as_html(Surround.titled(self._title), self._recording))

    def __repr__(self) -> str:
        summary = f"<Animation: {self._title}, {self._steps:,} steps>"
        return "\n".join([summary, *(f"Warning: {each}" for each in self._warnings)])

    def _repr_html_(self) -> str:
        if self._size > _MOST_IN_A_CELL:
            advice = (
                f"This animation would add {self._size / 1e6:,.0f} MB to the notebook. Write it to "
                'a file with .save("run.html"), or sample fewer steps.'
            )
            return "".join(f"<p>{html.escape(each)}</p>" for each in (advice, *self._warnings))
        # A frame keeps the player's keys and styles apart from the notebook's and from each other.
        page = as_html(Surround(self._title, "", kind="notebook"), self._recording).decode()
        return (
            f'<iframe title="{html.escape(self._title)}, animated" allow="fullscreen" '
            f'style="display: block; width: 100%; height: {_FIRST_HEIGHT}px; border: 0" '
            f'srcdoc="{html.escape(page)}">'
            "To play this animation, run its cell again or trust the notebook.</iframe>"
        )
