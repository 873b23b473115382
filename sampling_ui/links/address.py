"""The address bar. Streamlit passes on its query, and a component reads and writes its fragment."""

import secrets
from collections.abc import Mapping

import streamlit as st

from sampling_core import SamplingError
from sampling_ui.links.lessons import lesson_files, read_lesson
from sampling_ui.links.packing import PACKED, Pack, pack_of, query_of, unpack, with_unpacked
from sampling_ui.player import bundle

_KNOWN = "packed_settings"  # holds the checksum of the latest pack, and its settings
_ASKING = "fragment_request"  # the checksum that is being asked about, and a name for the request


class FragmentNeededError(Exception):
    """The address has packed settings that the browser has not handed over yet."""


def read_settings() -> dict[str, str]:
    query = st.query_params.to_dict()
    if PACKED not in query:
        return query
    checksum, settings = st.session_state.get(_KNOWN, (None, {}))
    if checksum != query[PACKED]:
        pack = _lessons_pack(query.get("lesson", ""))
        if pack is None or pack.checksum != query[PACKED]:
            raise FragmentNeededError
        settings = pack.settings
    return with_unpacked(query, settings)


def _lessons_pack(name: str) -> Pack | None:
    """Return a lesson's packed settings from its file, since page links drop the fragment."""
    try:
        return pack_of(read_lesson(lesson_files()[name]).settings)
    except (KeyError, SamplingError):
        return None


def fetch_fragment() -> bool:
    """Ask the browser for the fragment, and say whether it has come.

    A damaged fragment raises `SamplingError`.
    """
    checksum = st.query_params[PACKED]
    if _ASKING not in st.session_state or st.session_state[_ASKING][0] != checksum:
        st.session_state[_ASKING] = checksum, secrets.token_hex(8)
    _, request = st.session_state[_ASKING]
    with st.container(key="address"):
        answer = _mount("fragment", {"checksum": checksum, "request": request})
    # An answer about another link may linger after the Back button.
    if not isinstance(answer, dict) or answer.get("request") != request:
        return False
    st.session_state[_KNOWN] = checksum, unpack(str(answer.get("fragment", "")), checksum)
    del st.session_state[_ASKING]
    return True


def keep_fragment(pack: Pack) -> None:
    """Have the browser put the pack's fragment after every address that has its checksum."""
    st.session_state[_KNOWN] = pack.checksum, pack.settings
    _mount("kept_fragment", {"checksum": pack.checksum, "fragment": pack.fragment})


def _mount(key: str, data: Mapping[str, str]) -> object:
    component = st.components.v2.component("fragment", js=bundle.script("fragment.js"))
    return component(key=key, data=data, on_found_change=lambda: None).get("found")


def write_settings(settings: Mapping[str, str]) -> None:
    """Write the query. If some settings are packed, `keep_fragment` must have been given them."""
    if (query := query_of(settings)) != st.query_params.to_dict():
        st.query_params.from_dict(query)
