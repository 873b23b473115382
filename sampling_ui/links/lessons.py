"""Lessons are TOML files: a question, a link that sets the scene, and an explanation."""

import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from sampling_core import SamplingError
from sampling_core.interface.basics import quote, suggest
from sampling_ui.links.packing import PACKED, unpack, with_unpacked
from sampling_ui.links.site_map import PAGES, SITE

FORMAT = 1
OWN_FOLDER = "SAMPLING_LAB_LESSONS"
"""The environment variable that names a folder of a lecturer's own lessons."""
_FIELDS = ("title", "question", "link", "explanation")


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    question: str
    explanation: str
    script: str
    settings: dict[str, str]
    slider: str = ""
    """The setting that its exported page has a slider for, if the lesson names one."""

    @property
    def link(self) -> dict[str, str]:
        """Its settings, with the player waiting at the start until the class has guessed."""
        return {"step": "0", **self.settings, "lesson": self.name}


def lesson_files() -> dict[str, Path]:
    """Return the lesson files by name, in order. A lecturer's own replace their namesakes."""
    folders = [SITE / "lessons", *map(Path, filter(None, [os.environ.get(OWN_FOLDER)]))]
    files = {path.stem: path for folder in folders for path in folder.glob("*.toml")}
    return dict(sorted(files.items()))


def read_lesson(path: Path) -> Lesson:
    try:
        return _lesson(path.stem, tomllib.loads(path.read_text("utf-8-sig")))
    except UnicodeDecodeError:
        cause = "It is not UTF-8 text. Save it in that encoding."
    except (OSError, tomllib.TOMLDecodeError, SamplingError) as error:
        cause = str(error)
    raise SamplingError(f"The lesson {quote(path.name)} cannot be read. {cause}")


def _lesson(name: str, fields: dict[str, object]) -> Lesson:
    if fields.pop("format", FORMAT) != FORMAT:
        raise SamplingError(f"This version of the app reads format {FORMAT}.")
    if not isinstance(slider := fields.pop("slider", ""), str):
        raise SamplingError('Its slider must be the name of a setting, such as "step_size".')
    for key in fields.keys() - set(_FIELDS):
        hint = suggest(key, (*_FIELDS, "slider"))
        raise SamplingError(f"There is no field called {quote(key)}.{hint}")
    for key in _FIELDS:
        if not isinstance(fields.get(key), str):
            raise SamplingError(f"It needs a {key}, as text in quotes.")
    title, question, link, explanation = (str(fields[key]).strip() for key in _FIELDS)
    try:
        parts = urlsplit(link)
    except ValueError:
        raise SamplingError("Its link is not an address. Copy it from the Share section.") from None
    page = parts.path.rpartition("/")[2]
    if (script := f"pages/{page}.py" if page else "app.py") not in PAGES:
        raise SamplingError(f"Its link is to {quote(page)}, and there is no such page.")
    settings = dict(parse_qsl(parts.query))
    if PACKED in settings:
        settings = with_unpacked(settings, unpack(parts.fragment, settings[PACKED]))
    return Lesson(name, title, question, explanation, script, settings, slider.strip())
