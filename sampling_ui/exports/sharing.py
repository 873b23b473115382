"""A link to this very moment, as text, as a QR code and as a frame for slides."""

import html
from collections.abc import Mapping
from urllib.parse import urlsplit

import segno
import streamlit as st

from sampling_ui.controls import edits
from sampling_ui.links.packing import query_and_fragment
from sampling_ui.player.component import viewers_place
from sampling_ui.text.messages import show_warnings

_LONGEST_SCANNABLE = 1200  # characters; a denser code cannot be read from across a room
_LOOPBACK = {"localhost", "127.0.0.1", "::1"}


def link_to(address: str | None, settings: Mapping[str, str]) -> str:
    """Return a link to these settings at the app's address.

    Community Cloud serves the app in a frame, under /~/+/, which is left out of the link.
    """
    parts = urlsplit(address or "")
    scheme = parts.scheme if parts.scheme in {"http", "https"} else ""
    path = parts.path.replace("/~/+", "") or "/"
    query, fragment = query_and_fragment(settings)
    return parts._replace(scheme=scheme, path=path, query=query, fragment=fragment).geturl()


def embedding(link: str) -> str:
    before, sign, fragment = link.partition("#")
    source = html.escape(f"{before}&embed=true{sign}{fragment}")
    looks = 'title="Sampling Lab" width="1280" height="720" allow="fullscreen; clipboard-write"'
    return f'<iframe src="{source}" {looks}></iframe>'


@st.fragment
def show_sharing(settings: Mapping[str, str], is_animated: bool) -> None:
    edits.rerun_if_unread()
    if (place := viewers_place("share")) is None:
        return
    step = place.step if is_animated else 0
    link = link_to(place.address, {**settings, **({"step": str(step)} if step else {})})
    words, picture = st.columns([3, 2], gap="medium")
    with words:
        st.markdown(f"**Link** to these settings{f', waiting at step {step:,}' if step else ''}")
        st.code(link, language=None, wrap_lines=True, height=130)
        st.markdown("**For slides** or a course page")
        st.code(embedding(link), language=None, wrap_lines=True, height=130)
        if urlsplit(link).hostname in _LOOPBACK:
            show_warnings(["This address only works on this computer. For the room, host the app."])
    with picture:
        if len(link) > _LONGEST_SCANNABLE:
            st.markdown("This link is too long for a QR code.")
            return
        # The picture is in the message itself, so there is no file that could go missing.
        image = segno.make(link, error="l", micro=False).png_data_uri(scale=12)
        st.image(image, width=380, alt="The link as a QR code")
