"""One lesson as a page of the static site."""

import html
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import Template
from typing import NamedTuple
from urllib.parse import quote as quote_address

from sampling_core import SamplingError
from sampling_core.interface.basics import look_up
from sampling_ui.controls.form import Form
from sampling_ui.exports.choice import sliders_on_offer, usual_slider
from sampling_ui.exports.page import Surround, as_html, document, link_back, template
from sampling_ui.exports.prose import Prose
from sampling_ui.exports.recording import NotAnimatedError, Patience, Request, record
from sampling_ui.exports.sharing import link_to
from sampling_ui.links.lessons import Lesson, read_lesson
from sampling_ui.links.site_map import COURSE
from sampling_ui.page import load_page
from sampling_ui.player.sliders import SliderSetting
from sampling_ui.server import limits

INDEX = "index.html"
_SECONDS = 30  # of processor time for a lesson's stops; no viewer is waiting
_NOT_ANIMATED = "This lesson has no animation. Its figures are drawn by the app alone."


@dataclass(frozen=True)
class Entry:
    """A lesson's place in the site."""

    number: int
    name: str
    lesson: Lesson | SamplingError

    @classmethod
    def read(cls, number: int, path: Path) -> "Entry":
        try:
            return cls(number, path.stem, read_lesson(path))
        except SamplingError as error:
            return cls(number, path.stem, error)

    @property
    def file(self) -> str:
        # The prefix keeps a lesson called "index" or "_draft" from meaning something to a host.
        return f"lesson-{self.name}.html"

    @property
    def href(self) -> str:
        return quote_address(self.file, errors="surrogateescape")

    @property
    def title(self) -> str:
        return self.lesson.title if isinstance(self.lesson, Lesson) else self.name


class LessonPage(NamedTuple):
    contents: bytes
    slider: SliderSetting | None = None
    absence: str = ""
    """Why it has no animation, if it has none."""
    is_broken: bool = False
    remarks: Sequence[str] = ()
    """What else its author should know."""


def lesson_page(entry: Entry, entries: Sequence[Entry], app: str | None) -> LessonPage:
    """Return a lesson's page. If the lesson cannot be played, the page says why.

    `app` is the address of a hosted app for the page to link to.
    """
    prose, lesson = Prose(), entry.lesson
    surround = _surround(entry, entries, prose)
    if isinstance(lesson, SamplingError):
        return LessonPage(_without_player(surround, str(lesson), ""), None, str(lesson), True)

    def link(settings: Mapping[str, str]) -> str:
        path = "" if lesson.script == "app.py" else Path(lesson.script).stem
        # The hosted app may not have a lecturer's own lesson, so the link does not name it.
        kept = {name: text for name, text in settings.items() if name != "lesson"}
        return link_to(f"{app}/{path}", kept) if app else ""

    try:
        request = _request(lesson, link)
        recording = record(request, surround, Patience(_SECONDS))
    except SamplingError as error:
        is_broken = not isinstance(error, NotAnimatedError)
        absence = f"This lesson cannot be played. {error}" if is_broken else _NOT_ANIMATED
        page = _without_player(surround, absence, link(lesson.settings))
        return LessonPage(page, None, absence, is_broken, prose.problems)
    remarks = [*request.cautions, *filter(None, [recording.note]), *prose.problems]
    return LessonPage(as_html(surround, recording), recording.slider, remarks=remarks)


def _request(lesson: Lesson, link: Callable[[Mapping[str, str]], str]) -> Request:
    if lesson.script not in COURSE or (page := load_page(lesson.script)) is None:
        raise NotAnimatedError
    given = {name: text for name, text in lesson.settings.items() if name not in {"show", "lesson"}}
    form = Form.reading(given)
    page.controls(form)
    settings, query = form.query.link, form.query
    step = int(query.number(limits.STEP, 0))
    query.report_unread()
    sliders = sliders_on_offer(form)
    slider = usual_slider(sliders)
    try:
        if lesson.slider:
            slider = look_up("slider", lesson.slider, {**sliders, "none": None})
    except SamplingError as error:
        query.problems.append(str(error))
    return Request(page, settings, slider, link, step, tuple(query.problems))


def _surround(entry: Entry, entries: Sequence[Entry], prose: Prose) -> Surround:
    def neighbour(number: int, relation: str, words: str) -> str:
        if not 1 <= number <= len(entries):
            return ""
        other = entries[number - 1]
        title = html.escape(other.title)
        return f'<a rel="{relation}" href="{other.href}" title="{title}">{words}</a>'

    lesson, question, below = entry.lesson, "", ""
    if isinstance(lesson, Lesson):
        question = f'<div class="question"><b>Predict.</b>{prose.blocks(lesson.question)}</div>'
        explanation = prose.blocks(lesson.explanation)
        below = f"<details><summary>Explanation</summary>{explanation}</details>"
    above = Template(template("lesson.html")).substitute(
        number=entry.number,
        title=prose.line(entry.title),
        index=INDEX,
        previous=neighbour(entry.number - 1, "prev", "← Previous"),
        next=neighbour(entry.number + 1, "next", "Next →"),
        question=question,
    )
    return Surround(entry.title, above, below, "lesson", template("site.css"))


def _without_player(surround: Surround, absence: str, link: str) -> bytes:
    notice = f'<div class="absence"><p>{html.escape(absence)}</p>{link and link_back(link)}</div>'
    body = f"<main>{surround.above}{notice}{surround.below}</main>"
    return document(surround.title, surround.kind, surround.style, [body.encode()])
