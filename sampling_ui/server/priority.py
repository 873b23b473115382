"""Sharing one Python process among a class: the viewers' threads take turns, the urgent first.

Python runs one thread at a time in any case. Threads that compete for it all finish late, and lose
time in switching, so here they queue.
"""

import heapq
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from typing import NamedTuple

from sampling_ui.server.process import return_free_memory


class Urgency(Enum):
    """A priority, as seconds added to a thread's time of arrival, so that none waits for ever."""

    PICTURE = 0.0
    """Someone is waiting to see the effect of a change."""
    REST_OF_PAGE = 1.0
    """The rest of a page after its picture, a slow run, or a viewer's first page."""
    BACKGROUND = 5.0
    """The later pictures of a drag, and the stops of an exported page."""


_QUICK_SECONDS = 0.15  # of processor time; work that takes longer is slow
_LONGEST_TURN_SECONDS = 0.15  # after that the next thread starts, though this one carries on
# A slow run gets this much processor time, and then lets one background job go first.
_SLOW_SHARE_SECONDS = 0.05
_WAIT_FOR_PLACE_SECONDS = 0.1

_slow_places = threading.Semaphore(2)  # at most two slow runs at once, which bounds the memory


class _Waiter(NamedTuple):
    due: float
    thread: int
    urgency: Urgency
    called: threading.Event


class _Queue:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._waiting: list[_Waiter] = []
        self._holder: int | None = None
        self._held_until = 0.0

    def join(self, urgency: Urgency, *, after_one_in_background: bool = False) -> None:
        """Give up this thread's turn, if it has it, and wait for its next."""
        called, thread = threading.Event(), threading.get_ident()
        with self._lock:
            due = time.monotonic() + urgency.value
            background = [each.due for each in self._waiting if each.urgency is Urgency.BACKGROUND]
            if after_one_in_background and background:
                due = max(due, math.nextafter(min(background), math.inf))
            heapq.heappush(self._waiting, _Waiter(due, thread, urgency, called))
            if self._holder in (None, thread):
                self._call_next()
        while not called.wait(max(self._held_until - time.monotonic(), 0)):
            with self._lock:
                if time.monotonic() >= self._held_until and not called.is_set():
                    self._call_next()

    @property
    def has_picture_waiting(self) -> bool:
        return any(each.urgency is Urgency.PICTURE for each in self._waiting[:1])

    def leave(self) -> None:
        with self._lock:
            if self._holder == threading.get_ident():
                self._call_next()

    def _call_next(self) -> None:
        self._holder = None
        if self._waiting:
            _, self._holder, _, called = heapq.heappop(self._waiting)
            self._held_until = time.monotonic() + _LONGEST_TURN_SECONDS
            called.set()


_queue = _Queue()
_this_thread = threading.local()


@contextmanager
def turn(urgency: Urgency) -> Iterator[None]:
    """Wait for a turn, and keep it for this block. Inside another turn, it does nothing."""
    if getattr(_this_thread, "urgency", None):
        yield
        return
    _queue.join(urgency)
    _this_thread.urgency = urgency
    try:
        yield
    finally:
        _this_thread.urgency = None
        _queue.leave()


def step_back(urgency: Urgency, pause: float = 0) -> None:
    """Inside a turn: let more urgent work go first, after a pause of so many seconds."""
    if pause:
        _queue.leave()
        time.sleep(pause)
    _queue.join(urgency)


@contextmanager
def possibly_slow_work() -> Iterator[Callable[[], bool]]:
    """Yield a function that the work must call often, and that pauses it for more urgent work.

    Work that turns out to be slow needs one of the places for slow runs. The function returns False
    while none is free, and must then be called again before the work goes on.
    """
    slow_from, has_place = time.thread_time() + _QUICK_SECONDS, False
    share_ends = slow_from

    def give_way() -> bool:
        nonlocal has_place, share_ends
        if time.thread_time() < slow_from:
            is_in_background = getattr(_this_thread, "urgency", None) is Urgency.BACKGROUND
            if is_in_background and _queue.has_picture_waiting:
                _queue.join(Urgency.REST_OF_PAGE)
            return True
        if not has_place:
            _queue.leave()
            has_place = _slow_places.acquire(timeout=_WAIT_FOR_PLACE_SECONDS)
            if has_place:
                return_free_memory()
        if has_place:
            if has_had_share := time.thread_time() > share_ends:
                share_ends = time.thread_time() + _SLOW_SHARE_SECONDS
            _queue.join(Urgency.REST_OF_PAGE, after_one_in_background=has_had_share)
        return has_place

    try:
        yield give_way
    finally:
        if has_place:
            _slow_places.release()
            _queue.leave()
