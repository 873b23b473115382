"""Files reach the browser over the session's own connection, a part at a time.

Streamlit's download button leaves its file to be fetched by a second request, and other viewers'
runs delete it in the meantime. Here the browser answers each part with a receipt, and the file is
kept until the last one. The browser's side is `player/web/downloads.js`.
"""

import json
import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from tempfile import SpooledTemporaryFile

import streamlit as st

from sampling_core import SamplingError
from sampling_ui.controls import edits
from sampling_ui.player import bundle

PART_BYTES = 2**20
_ORDERS, _OFFERS, _KEY = "download_orders", "download_offers", "downloads"
_LAST_RECEIPT = "download_receipt"
_MOST_ORDERS = 4
_ATTEMPTS = 5
_WAIT_SECONDS = 0.7  # how long to wait for a file before the viewer's other moves get a turn

# Large files are made one at a time, which bounds the memory, and small ones do not wait for them.
# A page with a slider takes many runs, so it has a queue of its own.
LARGE_FILES, SMALL_FILES = ThreadPoolExecutor(1), ThreadPoolExecutor(2)
MANY_RUNS = ThreadPoolExecutor(2)
_READING = threading.Lock()


@dataclass(frozen=True)
class Download:
    name: str
    media_type: str
    make: Callable[[float], bytes | Iterable[bytes]]
    """Makes the file or its parts, given the `time.monotonic` of the click.

    It must not refer to a run, because the button keeps this function for the whole session.
    """
    queue: ThreadPoolExecutor


@dataclass
class _Order:
    download: Download
    ticket: str
    file: Future[SpooledTemporaryFile[bytes]] | None = None
    turn: int = 0
    placed: float = field(default_factory=time.monotonic)


def download_button(label: str, download: Download, *, disabled: bool = False) -> None:
    """Draw a button that orders a file. Its key tells the browser what kind of file to await."""
    kind, icon = download.name.rpartition(".")[2], ":material/download:"
    st.session_state.setdefault(_OFFERS, {})[kind] = download
    st.button(
        label, f"download_{kind}", on_click=_order, args=(download,), icon=icon, disabled=disabled
    )


def _order(download: Download) -> None:
    orders = st.session_state.setdefault(_ORDERS, [])
    # Beyond the limit, repeated clicks for a file that is already on order are ignored.
    if len(orders) < _MOST_ORDERS or all(each.download.name != download.name for each in orders):
        orders.append(_Order(download, secrets.token_hex(8)))
    st.rerun(_KEY)


@st.fragment(key=_KEY)
def deliver_downloads() -> None:
    """Send the next part of the oldest order.

    Every page calls this, so changing page loses nothing.
    """
    edits.rerun_if_unread()
    orders: list[_Order] = st.session_state.setdefault(_ORDERS, [])
    receipt = st.session_state.get(_KEY, {}).get("receipt")
    offset = 0
    if orders and isinstance(receipt, dict) and receipt.get("ticket") == orders[0].ticket:
        if receipt.get("done"):
            _discard(orders.pop(0))
        elif isinstance(received := receipt.get("received"), int):
            offset = max(received, 0)
    if isinstance(receipt, dict) and receipt != st.session_state.get(_LAST_RECEIPT):
        st.session_state[_LAST_RECEIPT] = receipt
        # If the browser wants a file that is not on order, Streamlit dropped the click on its
        # button.
        wanted = st.session_state.get(_OFFERS, {}).get(str(receipt.get("wanted")))
        if wanted and all(each.download.name != wanted.name for each in orders):
            orders.append(_Order(wanted, secrets.token_hex(8)))
    message = _next_message(orders[0], offset) if orders else None
    receiver = st.components.v2.component("downloads", js=bundle.script("downloads.js"))
    receiver(key=_KEY, data=message, on_receipt_change=lambda: None)


def _next_message(order: _Order, offset: int) -> bytes:
    """Return a line of JSON, followed by the part of the file that begins at `offset`."""
    download = order.download
    if order.file is None:
        order.file = download.queue.submit(_spool, download, order.placed)
    size, part, failure = None, b"", ""
    if wait([order.file], _WAIT_SECONDS).done:
        try:
            file = order.file.result()
            with _READING:  # an interrupted run of the script may still be reading
                size = file.seek(0, 2)
                file.seek(min(offset, size))
                part = file.read(PART_BYTES)
        except SamplingError as error:
            failure = str(error)
        except Exception:
            logging.getLogger(__name__).exception("%s could not be made.", download.name)
            failure = "The server failed to make it."
    order.turn += 1
    header = {
        "ticket": order.ticket,
        "turn": order.turn,
        "name": download.name,
        "type": download.media_type,
        "offset": offset,
        "size": size,
        "failure": failure,
    }
    return json.dumps(header).encode() + b"\n" + part


def _spool(download: Download, placed: float) -> SpooledTemporaryFile[bytes]:
    """Make the file. One with several parts is kept in a nameless temporary file, not in memory."""
    made = _make(download, placed)
    file = SpooledTemporaryFile(PART_BYTES)  # noqa: SIM115 (it is closed by `_discard`)
    for data in [made] if isinstance(made, bytes) else made:
        if len(data) > PART_BYTES:
            file.rollover()  # or it would be copied in memory first
        file.write(data)
    return file


def _make(download: Download, placed: float) -> bytes | Iterable[bytes]:
    # The same run has just been on screen, so a refusal can only mean that the server was busy. It
    # is tried again.
    for _ in range(_ATTEMPTS - 1):
        with suppress(SamplingError):
            return download.make(placed)
    return download.make(placed)


def _discard(order: _Order) -> None:
    if order.file and order.file.done() and not order.file.exception():
        order.file.result().close()
