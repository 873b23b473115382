"""Sharing one Python process among a class: slow work gives way, and little of it runs at once."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUICK_SECONDS = 0.15  # of processor time
_PAUSE_SECONDS = 0.004
_LONGEST_WAIT_SECONDS = 0.1  # so that slow work is slowed, but never starved
_LONGEST_PREVIEW_WAIT_SECONDS = 1.0

_quick: set[int] = set()
_slow_places = threading.Semaphore(2)  # which bounds the memory of runs in the making
_preview_place = threading.Lock()
_previewing: set[int] = set()


@contextmanager
def quick_work() -> Iterator[None]:
    """While a page is being computed, slow work in other threads waits."""
    _quick.add(threading.get_ident())
    try:
        yield
    finally:
        _quick.discard(threading.get_ident())


@contextmanager
def preview_work(is_first: bool) -> Iterator[None]:
    """The pictures of drags are made one at a time, and after any page that is being computed.

    The first of a drag does not queue, since it may be all that a click on a slider asks for.
    """
    if is_first:
        with quick_work():
            yield
        return
    if _preview_place.acquire(timeout=_LONGEST_PREVIEW_WAIT_SECONDS):
        _previewing.add(threading.get_ident())
    try:
        _wait_for_quick_work(_LONGEST_PREVIEW_WAIT_SECONDS)
        yield
    finally:
        _leave_preview_place()


def _leave_preview_place() -> None:
    if threading.get_ident() in _previewing:
        _previewing.discard(threading.get_ident())
        _preview_place.release()


def _wait_for_quick_work(seconds: float) -> None:
    until = time.monotonic() + seconds
    while _quick and time.monotonic() < until:
        time.sleep(_PAUSE_SECONDS)


@contextmanager
def possibly_slow_work() -> Iterator[Callable[[], bool]]:
    """Yield a function to call often. It may pause, and returns False if there is no place yet."""
    slow_from, has_place = time.thread_time() + _QUICK_SECONDS, False

    def give_way() -> bool:
        nonlocal has_place
        if time.thread_time() < slow_from:
            return True
        _quick.discard(threading.get_ident())
        _leave_preview_place()
        has_place = has_place or _slow_places.acquire(timeout=_LONGEST_WAIT_SECONDS)
        _wait_for_quick_work(_LONGEST_WAIT_SECONDS)
        return has_place

    try:
        yield give_way
    finally:
        if has_place:
            _slow_places.release()
