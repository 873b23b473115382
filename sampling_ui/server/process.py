"""Settings of the Python process that a server with many viewers needs."""

import ctypes
import gc
import platform
import sys

_GLIBC = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _MOST_ARENAS = -1, -3, -8  # the options' numbers in malloc.h


def tune_process() -> None:
    # While a chain runs, the thread that sends messages must wait this long for its turn. The
    # default is 5 ms.
    sys.setswitchinterval(0.0005)
    # Sampling makes thousands of short-lived tuples, which need no garbage collection, so it is
    # made rarer. Higher thresholds than these would cause long pauses, in which every viewer waits.
    gc.set_threshold(5000, 2, 50)
    if _GLIBC:
        # Every run has a thread of its own. glibc would give them many heaps, none of which can
        # use the memory that another has freed.
        _GLIBC.mallopt(_MOST_ARENAS, 1)
        # A long run's arrays stay out of the heap, so that freeing them gives the memory back.
        _GLIBC.mallopt(_MMAP_THRESHOLD, 2 * 2**20)
        _GLIBC.mallopt(_TRIM_THRESHOLD, 16 * 2**20)


def return_free_memory() -> None:
    """Give the system back what the heap no longer uses, before work that needs a great deal."""
    if _GLIBC:
        _GLIBC.malloc_trim(0)
