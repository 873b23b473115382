"""A run's steps as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator

import numpy as np

import sampling_core as sc

_FIELDS = ("current", "proposed", "log_p_current", "log_p_proposed", "log_hastings", "alpha", "u")
# An array of objects takes a quarter of the memory that an array of texts would.
_VERDICTS = np.array(["rejected", "accepted"], dtype=object)
_CELLS_AT_ONCE = 150_000


def csv_parts(run: sc.Run) -> Iterator[bytes]:
    """Write a row for each step of each chain, and a column for each field and axis.

    The file comes in parts, since the whole of it can take a quarter of a small server's memory.
    """
    record = run.record
    chains, steps, _ = record.states.shape
    step = np.tile(np.arange(1, steps + 1, dtype=np.uint32), chains)
    columns = {
        "chain": np.repeat(np.arange(1, chains + 1, dtype=np.min_scalar_type(chains)), steps),
        "step": step,
        "burn_in": (step <= run.burn_in).astype(np.uint8),
    }
    recorded = vars(record)
    fields = {name: recorded[name] for name in _FIELDS if name in recorded}
    fields |= {"verdict": _VERDICTS[record.accepted.astype(np.uint8)], "state": record.states}
    for name, values in fields.items():
        by_axis = values.reshape(chains * steps, -1).T
        # A variable's name never leads a cell, where a spreadsheet might act on it.
        names = [f"{name}_{each}" for each in run.target.variables] if len(by_axis) > 1 else [name]
        columns |= zip(names, by_axis, strict=True)

    # Without a byte-order mark, Excel would garble a name such as θ.
    encoding = "utf-8" if "".join(columns).isascii() else "utf-8-sig"
    yield _lines([list(columns)]).encode(encoding)
    rows_at_once = _CELLS_AT_ONCE // len(columns)
    for first in range(0, len(step), rows_at_once):
        parts = (each[first : first + rows_at_once].tolist() for each in columns.values())
        yield _lines(zip(*parts, strict=True)).encode()


def _lines(rows: Iterable[Iterable[object]]) -> str:
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()
