"""A link to this very moment, as text, as a QR code and as a frame for slides."""

import html
import io
from collections.abc import Mapping
from urllib.parse import urlencode, urlsplit

import segno
import streamlit as st

from sampling_ui.messages import show_warnings
from sampling_ui.player.component import player_step

_LONGEST_SCANNABLE = 1200  # characters; a denser code cannot be read from across a room
_LOOPBACK = {"localhost", "127.0.0.1", "::1"}


def link_to(address: str | None, settings: Mapping[str, str]) -> str:
    """Community Cloud serves the app in a frame, under /~/+/, which is not part of its address."""
    parts = urlsplit(address or "")
    scheme = parts.scheme if parts.scheme in {"http", "https"} else ""
    path = parts.path.replace("/~/+", "") or "/"
    return parts._replace(scheme=scheme, path=path, query=urlencode(settings), fragment="").geturl()


def embedding(link: str) -> str:
    source = html.escape(f"{link}&embed=true")
    looks = 'title="Sampling Lab" width="1280" height="720" allow="fullscreen"'
    return f'<iframe src="{source}" {looks}></iframe>'


@st.fragment
def show_sharing(settings: Mapping[str, str], is_animated: bool) -> None:
    step = player_step() if is_animated else 0
    link = link_to(st.context.url, {**settings, **({"step": str(step)} if step else {})})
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
        segno.make(link, error="l", micro=False).save(image := io.BytesIO(), "png", scale=12)
        st.image(image.getvalue(), width=380, alt="The link as a QR code")
