"""The server's side of a drag. The browser's side is `player/web/live.js`.

While a slider is held, the browser asks for *previews*: a small fragment computes the run and sends
its picture, and changes nothing. On release it sends a *commit*, which edits the settings like any
other control. The page and the URL then follow.
"""

import hashlib
import json
import logging
import secrets
import time
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import streamlit as st

from sampling_core import SamplingError
from sampling_ui.controls import edits, examples
from sampling_ui.controls.form import Form
from sampling_ui.links.query import spell
from sampling_ui.page import Page
from sampling_ui.player.component import relay
from sampling_ui.player.sliders import SliderSetting
from sampling_ui.server import updates
from sampling_ui.server.priority import Urgency, turn
from sampling_ui.server.progress import OvertakenError
from sampling_ui.shell.result_cache import computed

_OFFER, _ANSWERED = "live_offer", "live_answered"
_DRAGGING, _KNOWN = "live_dragging", "live_known"
_FEED, _PREVIEW = "feed", "preview"
_SAME_DRAG_SECONDS = 1.0
# New code may draw the same settings differently, so the browser must not reuse older pictures.
_EDITION = secrets.token_hex(4)


class Offer(NamedTuple):
    """The sliders that the page has at present, and the settings that they start from."""

    basis: str
    """A checksum of all the other settings. With the sliders' values it identifies a run."""
    sliders: Sequence[SliderSetting]
    link: Mapping[str, str]

    @classmethod
    def of(cls, title: str, form: Form) -> "Offer":
        """Call this straight after the controls, while the link holds only the run's settings."""
        link = form.query.link
        others = [(name, "" if name in form.sliders else text) for name, text in link.items()]
        return cls(_checksum([_EDITION, title, others]), list(form.sliders.values()), link)

    @property
    def message(self) -> dict[str, object]:
        """The offer as it is sent. A click on an example raises "cue", which rewinds the run."""
        sliders = [vars(each) for each in self.sliders]
        return {"basis": self.basis, "sliders": sliders, "cue": examples.clicks()}


class Shown(NamedTuple):
    """What the browser shows. A view that is not animated has neither picture nor problem."""

    picture: bytes = b""
    warnings: Sequence[str] = ()
    problem: str = ""

    def message(self, form: Form) -> dict[str, object]:
        return {
            "warnings": self.warnings,
            "problem": self.problem,
            "formulas": _checksum(form.formulas),
        }


def _checksum(value: object) -> str:
    return hashlib.blake2b(json.dumps(value).encode(), digest_size=8).hexdigest()


def _request(channel: str) -> dict[str, Any]:
    request = st.session_state.get(channel, {}).get("request")
    return request if isinstance(request, dict) else {}


def _changes(request: Mapping[str, Any]) -> dict[str, str]:
    """Return the values in a request that are for sliders on offer, spelt as in a link."""
    offer: Offer | None = st.session_state.get(_OFFER)
    values = request.get("values")
    if offer is None or not isinstance(values, dict):
        return {}
    names = (each.name for each in offer.sliders)
    return {name: spell(values[name]) for name in names if name in values}


def serve_previews(page: Page[Any], offer: Offer) -> None:
    """Send the browser the sliders, ahead of the run, and answer its requests for previews."""
    st.session_state[_OFFER] = offer
    is_full_run = True

    @st.fragment
    def answer() -> None:
        updates.leave_old_code()
        edits.rerun_if_unread()
        request = _request(_PREVIEW)
        header: dict[str, object] = {"answers": request.get("id")}
        picture = b""
        if is_full_run:  # a full run makes any waiting request obsolete, so no preview is sent
            header["offer"] = st.session_state[_OFFER].message
        elif request.get("basis") == st.session_state[_OFFER].basis:
            try:
                form, shown = _preview(page, _changes(request))
                header["shown"], picture = shown.message(form), shown.picture
            except OvertakenError:
                pass
            except Exception:  # the browser must get an answer; on release, the page shows it too
                logging.getLogger(__name__).exception("A preview failed.")
        relay(_PREVIEW, header, picture)

    with st.container(key="previews"):
        answer()
    is_full_run = False  # for when the fragment runs alone


def _preview(page: Page[Any], changes: Mapping[str, str]) -> tuple[Form, Shown]:
    form = Form.trying(st.session_state[_OFFER].link, changes)
    # A click on a slider asks for just one preview, so the first preview of a drag does not queue
    # behind other viewers' drags.
    is_first = time.monotonic() > st.session_state.get(_ANSWERED, 0) + _SAME_DRAG_SECONDS
    try:
        with turn(Urgency.PICTURE if is_first else Urgency.BACKGROUND):
            settings = page.controls(form)
            result, picture = computed(page, form.query.link, settings)
        return form, Shown(picture, result.warnings)
    except SamplingError as error:
        return form, Shown(problem=str(error))
    finally:
        st.session_state[_ANSWERED] = time.monotonic()


def has_picture() -> bool:
    """Say whether a slider was just released on a value whose picture the browser already has."""
    return st.session_state.get(_KNOWN) is not None


def take_dragging() -> bool:
    """Say whether this run's settings come from a slider that is still held, and clear that flag.

    This happens only in a view that is not animated. It has no picture to preview, so a drag
    redraws it by commits.
    """
    return bool(st.session_state.pop(_DRAGGING, False))


def feed(
    offer: Offer, form: Form, shown: Shown | None, step: int | None, stand_in: bytes = b""
) -> None:
    """Send the picture of the page's settings. `shown` is None if a newer change interrupted it.

    A player that starts afresh waits at `step`. If there is a problem and the player has no picture
    to grey out, it greys out the `stand_in`.
    """
    st.session_state[_OFFER] = offer
    request = _request(_FEED)
    header = {
        "answers": request.get("id"),
        "offer": offer.message,
        "shown": shown and shown.message(form),
        "animated": bool(shown.picture) if shown and not shown.problem else None,
        "step": step,
    }
    values = {each.name: each.value for each in offer.sliders}
    is_known = st.session_state.pop(_KNOWN, None) == [offer.basis, values]
    picture = b"" if shown is None or is_known else shown.picture
    relay(_FEED, header, picture or stand_in, _commit)


def _commit() -> None:
    request = _request(_FEED)
    if request.get("cue") != examples.clicks():
        return  # an example has been chosen since the drag, and its settings win
    edits.edit(_changes(request))
    st.session_state[_DRAGGING] = request.get("isFinal") is False
    st.session_state[_KNOWN] = request.get("known")  # the run whose picture the browser has
