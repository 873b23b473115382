"""The gallery on screen. The browser gets every card at once, and does the searching."""

import re
from itertools import groupby
from urllib.parse import urlencode

import streamlit as st
from streamlit.components.v1 import declare_component

from sampling_core import SamplingError
from sampling_core.interface.targets import PLANE_TARGETS
from sampling_ui.gallery.catalogue import PICTURES, Exhibit, exhibits
from sampling_ui.links.lessons import lesson_files, read_lesson
from sampling_ui.links.packing import query_of
from sampling_ui.links.site_map import COURSE, PAGES, SHORT_TITLES, address_of
from sampling_ui.player import bundle
from sampling_ui.text.messages import show_errors

_HTML, _CSS = ((PICTURES.parent / f"gallery.{kind}").read_text("utf-8") for kind in ("html", "css"))
_SEARCHED = ("target", "density", "model", "prior", "algorithm", "proposal", "mistake", "view")
_LONGEST_SEARCHED = 200  # characters of a setting


def show_gallery() -> None:
    lessons, problems = [], []
    for number, path in enumerate(lesson_files().values(), 1):
        try:
            lessons.append((number, read_lesson(path)))
        except SamplingError as error:
            problems.append(str(error))
    gallery = st.components.v2.component(
        "gallery", html=_HTML, css=_CSS, js=bundle.script("gallery.js"), isolate_styles=False
    )
    gallery(
        key="gallery",
        data={"pictures": _serve_pictures(), "chapters": _chapters(exhibits(lessons))},
    )
    show_errors(problems)


def _serve_pictures() -> str:
    """Return the address of the pictures' folder.

    Streamlit serves a component's folder as plain files, with no setting to turn on. Its media
    files would not do: other viewers' runs delete them.
    """
    return f"./component/{declare_component('pictures', path=PICTURES).name}/"


def _chapters(shown: list[Exhibit]) -> list[dict[str, object]]:
    """Describe the cards of each page, as gallery.js reads them."""
    numbers = {script: str(number) for number, script in enumerate(COURSE, 1)}
    pictured = {path.name for path in PICTURES.iterdir()}
    return [
        {
            "number": numbers.get(script, ""),
            "title": PAGES[script],
            "cards": [_card(each, each.picture_file("light").name in pictured) for each in members],
        }
        for script, members in groupby(shown, lambda each: each.script)
    ]


def _card(exhibit: Exhibit, has_picture: bool) -> dict[str, object]:
    return {
        "title": exhibit.title,
        "note": _plain(exhibit.note),
        "subjects": " · ".join(exhibit.subjects),
        "terms": " ".join(_terms(exhibit)),
        "group": exhibit.group,
        "lesson": exhibit.lesson,
        "link": f"{address_of(exhibit.script)}?{urlencode(query_of(exhibit.link))}",
        "picture": exhibit.picture if has_picture else None,
    }


def _terms(exhibit: Exhibit) -> list[str]:
    """List what someone might search for that neither the card nor its note has."""
    settings = exhibit.settings
    terms = [settings[name][:_LONGEST_SEARCHED] for name in settings if name.startswith(_SEARCHED)]
    if settings.get("target") in PLANE_TARGETS:
        terms.append("2-D two dimensions")
    return [*terms, SHORT_TITLES.get(PAGES[exhibit.script], "")]


def _plain(markdown: str) -> str:
    """Take the signs of Markdown and LaTeX out of a note, which a card shows as plain text."""
    text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", " ".join(markdown.split()))
    return re.sub(r"[$`\\]|\*\*", "", text)
