"""Settings of the Python process that a server with many viewers needs."""

import ctypes
import gc
import platform
import sys

_MOST_ARENAS = -8  # M_ARENA_MAX in glibc's malloc.h


def tune_process() -> None:
    # While a chain runs, the thread that sends messages waits this long to run: 5 ms by default.
    sys.setswitchinterval(0.0005)
    # A block of records is a few thousand tuples, which are freed without the collector. Higher
    # thresholds than these would make for long pauses, in which every viewer waits.
    gc.set_threshold(5000, 2, 50)
    # Every run has a thread of its own. glibc would give them many heaps, none of which can use
    # the memory that another has freed.
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)
