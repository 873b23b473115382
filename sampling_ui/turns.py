"""Sharing one Python process among a class: slow work gives way, and little of it runs at once."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUICK_SECONDS = 0.15  # of processor time
_PAUSE_SECONDS = 0.004
_LONGEST_WAIT_SECONDS = 0.1  # so that slow work is slowed, but never starved

_quick: set[int] = set()
_slow_places = threading.Semaphore(2)  # which bounds the memory of runs in the making


@contextmanager
def quick_work() -> Iterator[None]:
    """While a page is being computed, slow work in other threads waits."""
    _quick.add(threading.get_ident())
    try:
        yield
    finally:
        _quick.discard(threading.get_ident())


@contextmanager
def possibly_slow_work() -> Iterator[Callable[[], bool]]:
    """Yield a function to call often. It may pause, and returns False if there is no place yet."""
    slow_from, has_place = time.thread_time() + _QUICK_SECONDS, False

    def give_way() -> bool:
        nonlocal has_place
        if time.thread_time() < slow_from:
            return True
        _quick.discard(threading.get_ident())
        has_place = has_place or _slow_places.acquire(timeout=_LONGEST_WAIT_SECONDS)
        until = time.monotonic() + _LONGEST_WAIT_SECONDS
        while _quick and time.monotonic() < until:
            time.sleep(_PAUSE_SECONDS)
        return has_place

    try:
        yield give_way
    finally:
        if has_place:
            _slow_places.release()
