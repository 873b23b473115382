"""The settings between a control's callback and the run that reads them, kept in the session."""

from collections.abc import Mapping, Sequence

import streamlit as st

_SETTLED = "settings_settled"  # as the latest run left them
_EDITED = "settings_edited"  # as callbacks have changed them since
_UNREAD = "settings_unread"  # whether no run has begun to read that change
_PAGE = "settings_page"


def edit(changes: Mapping[str, str], resets: Sequence[str] = ()) -> None:
    """From a widget's callback: change some settings, and put others back to default."""
    before = st.session_state.get(_EDITED) or st.session_state.get(_SETTLED, {})
    kept = {name: text for name, text in before.items() if name not in resets}
    st.session_state[_EDITED], st.session_state[_UNREAD] = kept | dict(changes), True


def replace_all(settings: Mapping[str, str]) -> None:
    """From a widget's callback: use `settings` in the run that follows, and nothing older."""
    st.session_state[_EDITED], st.session_state[_SETTLED] = dict(settings), {}
    st.session_state[_UNREAD] = True


def read() -> tuple[Mapping[str, str], Mapping[str, str]] | None:
    """Return the edited settings and those from before the edit, or None if there is no edit."""
    st.session_state[_UNREAD] = False
    edited = st.session_state.get(_EDITED)
    return None if edited is None else (edited, st.session_state.get(_SETTLED, {}))


def start_from(settings: Mapping[str, str]) -> None:
    """Have the next edit change these settings, even if it cuts the present run short."""
    st.session_state[_SETTLED] = dict(settings)


def settle(link: Mapping[str, str], *, is_in_url: bool) -> None:
    """End a run. Its edit was kept until now, in case another run interrupted this one."""
    start_from(link)
    st.session_state[_EDITED] = None if is_in_url else dict(link)


def arrive_at(page: str) -> None:
    """Begin a full run. On a new page, drop any pending edit, which was meant for the last one."""
    st.session_state[_UNREAD] = False
    if st.session_state.get(_PAGE) != page:
        st.session_state[_PAGE], st.session_state[_EDITED] = page, None


def rerun_if_unread() -> None:
    """Call this first in every fragment that does not read the settings.

    Streamlit sends changes that are made at the same moment in one request, and runs only one of
    their fragments. An edit that came along with this fragment's change would otherwise not show.
    """
    if st.session_state.get(_UNREAD):
        st.rerun()
