"""All the lessons as a static site: a page each, and an index."""

import base64
import html
import os
from collections.abc import Callable
from pathlib import Path
from string import Template

from sampling_core import SamplingError
from sampling_ui.exports.choice import full_label
from sampling_ui.exports.lesson_page import INDEX, Entry, LessonPage, lesson_page
from sampling_ui.exports.page import document, template
from sampling_ui.exports.prose import Prose
from sampling_ui.exports.site_folder import SiteFolder
from sampling_ui.gallery.catalogue import THEMES, exhibits
from sampling_ui.links.lessons import OWN_FOLDER, Lesson, lesson_files
from sampling_ui.links.site_map import PAGES


def write_site(path: Path, app: str | None, say: Callable[[str], None]) -> bool:
    """Write the site, saying how it goes. Return False if a lesson could not be read or played.

    Raises:
        SamplingError: If the site's folder, or that of the lecturer's lessons, cannot be used.
    """
    _check_own_lessons(say)
    entries = [Entry.read(*each) for each in enumerate(lesson_files().values(), 1)]
    folder = SiteFolder(path, [INDEX, *(entry.file for entry in entries)])
    cards, broken = [], []
    for entry in entries:
        page = lesson_page(entry, entries, app)
        folder.write(entry.file, page.contents)
        slider = f", slider “{full_label(page.slider)}”" if page.slider else ""
        say(f"{entry.file}: {len(page.contents) / 1e6:.1f} MB{slider}")
        for remark in filter(None, [page.absence, *page.remarks]):
            say(f"    {remark}")
        cards.append(_card(entry, page))
        broken += [entry.name] * page.is_broken
    index = Template(template("index.html")).substitute(cards="".join(cards))
    folder.write(INDEX, document("Lessons", "index", template("site.css"), [index.encode()]))
    for name in folder.remove_outdated():
        say(f"{name}: removed, since its lesson is gone")
    say(f"Open {path / INDEX}, or copy the folder to any file host.")
    if broken:
        say(f"These lessons could not be played, and their pages say why: {', '.join(broken)}.")
    return not broken


def _check_own_lessons(say: Callable[[str], None]) -> None:
    if not (own := os.environ.get(OWN_FOLDER)):
        return
    if not Path(own).is_dir():
        raise SamplingError(f"{OWN_FOLDER} names {own}, which is not a folder.")
    if not any(Path(own).glob("*.toml")):
        say(f"{OWN_FOLDER} names {own}, which holds no .toml files.")


def _card(entry: Entry, page: LessonPage) -> str:
    prose, lesson = Prose(), entry.lesson
    return Template(template("card.html")).substitute(
        picture=_picture(entry),
        topic=html.escape(PAGES[lesson.script]) if isinstance(lesson, Lesson) else "",
        href=entry.href,
        number=entry.number,
        title=prose.line(entry.title),
        question=prose.blocks(lesson.question) if isinstance(lesson, Lesson) else "",
        absence=page.absence and f'<p class="warning">{html.escape(page.absence)}</p>',
    )


def _picture(entry: Entry) -> str:
    """Return the gallery's picture of a built-in lesson, or for any other its number."""
    shown = exhibits([(entry.number, entry.lesson)]) if isinstance(entry.lesson, Lesson) else []
    files = [each.picture_file(theme) for each in shown if each.lesson for theme in THEMES]
    if not (files and all(map(Path.exists, files))):
        return f'<div class="picture" aria-hidden="true">{entry.number}</div>'
    light, dark = (
        f"data:image/webp;base64,{base64.b64encode(each.read_bytes()).decode()}" for each in files
    )
    source = f'<source media="(prefers-color-scheme: dark)" srcset="{dark}" />'
    return f'<picture>{source}<img class="picture" alt="" src="{light}" /></picture>'
