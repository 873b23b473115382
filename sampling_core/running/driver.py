"""Step a chain, and store its records as arrays."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.running.record import Fields, Record, Trail
from sampling_core.samplers.sampler import Kernel

# Records never pile up as objects beyond this many steps.
_BLOCK = 256
_ROWS = 1024  # of trails
_POINTS = ("states", "current", "proposed")

Block = dict[str, NDArray[Any]]


def run_chains(
    kernel: Kernel,
    starts: Sequence[Vector],
    randomness: Sequence[Randomness],
    steps: int,
    report: Callable[[float, int], None],
) -> Record:
    """Run the chains. `report` hears the share done and the bytes taken, and may raise."""
    step, density, settings = kernel.step, kernel.density, kernel.settings
    columns: Block = {}
    size_in_bytes = 0
    trails: list[list[Block]] = [[] for _ in starts]
    for index, (start, random) in enumerate(zip(starts, randomness, strict=True)):
        state, done, size = kernel.begin(start, random.start), 0, 1
        while done < steps:
            report((index + done / steps) / len(starts), size_in_bytes)
            records: list[Any] = []
            positions = []
            with np.errstate(all="ignore"):
                for _ in range(min(size, steps - done)):
                    state, record = step(state, density, settings, random)
                    records.append(record)
                    positions.append(state[0])

            block = {"states": _array(positions), **_arrays(records)}
            if "trail" in block:
                trails[index].append(_arrays([row for each in records for row in each.trail]))
                size_in_bytes += sum(each.nbytes for each in trails[index][-1].values())
            for name, values in block.items():
                if name not in columns:
                    columns[name] = np.empty((len(starts), steps, *values.shape[1:]), values.dtype)
                    size_in_bytes += columns[name].nbytes
                columns[name][index, done : done + len(records)] = values
            done += len(records)
            # A step with a long trail takes milliseconds, and the next report must still come soon.
            size = max(1, int(_ROWS / block["trail"].mean())) if "trail" in block else _BLOCK

    for name in _POINTS:
        columns[name] = columns[name].reshape(len(starts), steps, -1)
    lengths = columns.pop("trail", ())
    return Record(columns, tuple(map(_joined, lengths, trails)))


def _arrays(records: Sequence[Any]) -> Block:
    return dict(zip(records[0]._fields, map(_array, zip(*records, strict=True)), strict=True))


def _array(values: Sequence[Any]) -> NDArray[Any]:
    """Stack numbers, or tuples of them to any depth. For lists, give their lengths."""
    if isinstance(first := values[0], list):
        return np.array([len(each) for each in values])
    shape = [len(values)]
    flat: Any = values
    while isinstance(first, tuple):
        shape.append(len(first))
        first, flat = first[0], chain.from_iterable(flat)
    return np.fromiter(flat, bool if isinstance(first, bool) else float).reshape(shape)


def _joined(lengths: NDArray[Any], blocks: Sequence[Block]) -> Trail:
    rows = {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}
    return Trail(np.append(0, np.cumsum(lengths)), Fields(rows))
