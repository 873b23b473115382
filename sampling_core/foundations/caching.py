"""One cache for every result that is kept between runs, with a limit on its size in bytes."""

import threading
from collections.abc import Callable, Mapping
from functools import partial, wraps
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

from cachetools import LRUCache

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
Cache = LRUCache[Any, tuple[Any, int]]

MOST_BYTES = 64 * 2**20
_OBJECT = 100  # bytes; generous for a small Python object and the pointer to it


def weigh(root: object, cache: Cache | None = None) -> int:
    """Estimate the bytes that `root` keeps alive. An object may state its own, as `nbytes`.

    An object with an `own_cache` weighs nothing in that `cache`, and too much for any other.
    """
    total, seen, waiting = 0, set(), [root]
    while waiting:
        each = waiting.pop()
        # Classes and modules stay in memory whether or not they are cached.
        if id(each) in seen or isinstance(each, type | ModuleType):
            continue
        seen.add(id(each))
        total += _OBJECT
        if isinstance(each, str):
            total += 4 * len(each)
        elif isinstance(size := getattr(each, "nbytes", None), int):
            base = getattr(each, "base", None)  # a view keeps its whole array alive
            total += max(size, getattr(base, "nbytes", 0))
        elif isinstance(each, Mapping):
            waiting += each.values()
        elif isinstance(each, tuple | list):
            waiting += each
        elif isinstance(each, partial):
            waiting += (each.func, each.args, each.keywords)
        elif (own := getattr(each, "own_cache", None)) is not None:
            total += 0 if own is cache else MOST_BYTES
        elif closure := getattr(each, "__closure__", None):
            waiting += (cell.cell_contents for cell in closure)
        else:
            waiting += getattr(each, "__dict__", {}).values()
    return total


def new_cache() -> Cache:
    return LRUCache(MOST_BYTES, getsizeof=lambda entry: entry[1])


CACHE = new_cache()
_LOCK = threading.Lock()


def cached(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Keep the results of a pure function. Its arguments count toward the bound too.

    A first argument that cannot be weighed, such as a user's function with all the data that it
    reads, brings an `own_cache`. The results are kept there, and so are freed along with it.
    """

    @wraps(function)
    def remembering(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Value:
        key = function, arguments, tuple(keywords.items())
        own: Cache | None = getattr(arguments[0], "own_cache", None) if arguments else None
        cache = CACHE if own is None else own
        with _LOCK:
            entry = cache.get(key)
        if entry is None:
            value = function(*arguments, **keywords)
            entry = value, weigh((key, value), cache)
            if entry[1] <= MOST_BYTES:
                with _LOCK:
                    cache[key] = entry
        result: Value = entry[0]
        return result

    return remembering
