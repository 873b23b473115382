"""The menu of pages, always in view at the top of the sidebar.

It is one component with plain links. An st.page_link for each page would cost the server more on
every full run, and Streamlit skips st.navigation when a session begins with a link to a sub-page.
"""

from html import escape

import streamlit as st

from sampling_ui.links.site_map import COURSE, GALLERY, LESSONS, PAGES, SHORT_TITLES, address_of
from sampling_ui.player import bundle

_TITLES = {GALLERY: "Gallery", **PAGES}
_ADDRESSES = {title: address_of(script) for script, title in _TITLES.items()}
_ICONS = {
    GALLERY: "M2 2h5v5H2zM9 2h5v5H9zM2 9h5v5H2zM9 9h5v5H9z",
    LESSONS: "M8 4Q5 2 1.5 3v10Q5 12 8 14q3-2 6.5-1V3Q11 2 8 4v10",
}


def _item(script: str, badge: str) -> str:
    title = _TITLES[script]
    short = SHORT_TITLES.get(title, title)
    # For voice control, the accessible name must contain the words that are visible.
    spoken = title if short.lower() in title.lower() else f"{short}: {title}"
    # Other components know by this test id that a click changes the page.
    return (
        f'<li data-testid="stPageLink"><a href="{address_of(script)}" title="{escape(title)}" '
        f'aria-label="{escape(spoken)}">{badge}{escape(short)}</a></li>'
    )


def _markup() -> str:
    # The menu can be drawn before the page's style sheet, so an icon has a size of its own.
    svg = '<svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">'
    ways_in = "".join(
        _item(script, f'{svg}<path d="{path}"/></svg>') for script, path in _ICONS.items()
    )
    course = "".join(_item(script, f"<b>{number}</b>") for number, script in enumerate(COURSE, 1))
    return (
        f'<h1>Sampling Lab</h1><nav aria-label="Pages"><ul>{ways_in}</ul>'
        f'<ol aria-label="The course, in order">{course}</ol></nav>'
    )


_HTML = _markup()


def show_menu(title: str) -> None:
    """Draw the app's name and the menu, in which the page of this title is marked."""
    menu = st.components.v2.component(
        "menu", html=_HTML, js=bundle.script("menu.js"), isolate_styles=False
    )
    with st.sidebar:
        menu(key="menu", data=_ADDRESSES.get(title, ""))
