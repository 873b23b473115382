"""A scene as bytes: the length of a JSON header, the header, then the columns."""

import dataclasses
import json
import struct
import zlib
from typing import Any

import numpy as np

from sampling_ui.player.scene import Scene

_ALIGNMENT = 8  # so that the browser can view every column in place
_TYPES = {"float64": "<f8", "float32": "<f4", "uint32": "<u4", "int16": "<i2", "uint8": "u1"}


def encode(scene: Scene, cue: int = 0, step: int | None = None) -> bytes:
    """Pack a scene. When `cue` rises the player rewinds, or waits at `step` if one is given."""
    layout: dict[str, object] = {}
    chunks: list[bytes | memoryview] = []
    offset = 0
    for name, column in scene.columns.items():
        if not isinstance(column, np.ndarray):
            layout[name] = column
            continue
        kind = column.dtype.type.__name__
        data = np.ascontiguousarray(column, _TYPES[kind]).reshape(-1).view(np.uint8).data
        layout[name] = {"kind": "array", "type": kind, "offset": offset, "length": column.size}
        chunks += [data, bytes(-len(data) % _ALIGNMENT)]
        offset += len(data) + len(chunks[-1])

    description = _to_json({"scene": dataclasses.replace(scene, columns={}), "columns": layout})
    checksum = zlib.crc32(description.encode())
    for chunk in chunks:
        checksum = zlib.crc32(chunk, checksum)
    header = (
        f'{{"run":"{checksum:08x}","cue":{cue},"step":{_to_json(step)},{description[1:]}'.encode()
    )
    header += b" " * (-(4 + len(header)) % _ALIGNMENT)
    return b"".join([struct.pack("<I", len(header)), header, *chunks])


def _to_json(value: object) -> str:
    # JavaScript cannot read NaN or Infinity; better to fail here, where a test will see it.
    return json.dumps(
        value, default=_fields, allow_nan=False, check_circular=False, separators=(",", ":")
    )


def _fields(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    return {"kind": type(value).__name__.lower(), **vars(value)}
