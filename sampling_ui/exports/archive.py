"""Runs, compressed for a page that holds several. `player/web/offline-archive.js` reads them.

A run is cut into pieces, which are its header and its columns. Runs that differ in one setting have
many columns in common, such as the target's curve, and each of those is stored once.
"""

import base64
import hashlib
import json
import struct
import zlib
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_QUICKEST = 1  # zlib's level; the last digits of random numbers do not compress at any level


class Packed(NamedTuple):
    """A run, as it would be added to an archive."""

    numbers: list[int]
    """The numbers that its pieces have in the archive, in order."""
    new_lines: dict[bytes, bytes]
    """The pieces that the archive lacks, by their hashes."""

    @property
    def size(self) -> int:
        return sum(map(len, self.new_lines.values()))


class Archive:
    def __init__(self) -> None:
        self.lines: list[bytes] = []
        """One line for each piece: a digit for the width of its entries in bytes, then base64."""
        self._numbers: dict[bytes, int] = {}

    def pack(self, payload: bytes) -> Packed:
        """Compress what `payload.encode` made, without adding it yet."""
        numbers, new_lines, known = [], {}, dict(self._numbers)
        for piece, width in _pieces(payload):
            key = hashlib.sha256(piece).digest()
            if key not in known:
                known[key] = len(known)
                new_lines[key] = _line(piece, width)
            numbers.append(known[key])
        return Packed(numbers, new_lines)

    def add(self, packed: Packed) -> None:
        """Add the run that was packed last."""
        for key, line in packed.new_lines.items():
            self._numbers[key] = len(self.lines)
            self.lines.append(line)


def _pieces(payload: bytes) -> Iterator[tuple[memoryview, int]]:
    """Yield parts that add up to the payload, each with the width of its entries in bytes."""
    start = 4 + struct.unpack_from("<I", payload)[0]
    widths = {0: 1} | {
        start + column["offset"]: np.dtype(column["type"]).itemsize
        for column in json.loads(payload[4:start])["columns"].values()
        if column["kind"] == "array" and column["length"]
    }
    for first, end in pairwise([*sorted(widths), len(payload)]):
        yield memoryview(payload)[first:end], widths[first]


def _line(piece: memoryview, width: int) -> bytes:
    # All the entries' first bytes, then all their second bytes, and so on. That brings the signs
    # and exponents together, which are what compresses.
    by_place = np.frombuffer(piece, np.uint8).reshape(-1, width).T.tobytes()
    return b"%d%s\n" % (width, base64.b64encode(zlib.compress(by_place, _QUICKEST)))
