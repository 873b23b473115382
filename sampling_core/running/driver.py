"""The driver: it calls a sampler's step again and again, and stores the records as arrays."""

import time
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.running.record import Fields, Record, Trail
from sampling_core.samplers.sampler import Kernel

# Steps are made in batches, after each of which their records become arrays and the caller hears
# of the progress. So a batch must not be long, or slow, or leave many rows of trail.
_MOST_STEPS, _MOST_SECONDS, _MOST_ROWS = 256, 0.05, 1024
_POINTS = ("states", "current", "proposed")

Columns = dict[str, NDArray[Any]]


def run_chains(
    kernel: Kernel,
    starts: Sequence[Vector] | Sequence[Array],
    randomness: Sequence[Randomness],
    steps: int,
    report: Callable[[float, int], None],
) -> Record:
    """Run a chain from each start.

    An ensemble's start is an array with a row for each walker, and each walker is stored as a
    chain. `report` is told the share that is done and the bytes that are taken, and may raise.
    """
    walkers = len(starts[0]) if isinstance(starts[0], np.ndarray) else None
    chains = len(starts) * (walkers or 1)
    columns: Columns = {}
    size_in_bytes = 0
    trails: list[list[Columns]] = [[] for _ in starts]
    for index, (start, random) in enumerate(zip(starts, randomness, strict=True)):
        own = slice(index * (walkers or 1), (index + 1) * (walkers or 1))
        state, done, size = kernel.begin(start, random.start), 0, 1
        while done < steps:
            report((index + done / steps) / len(starts), size_in_bytes)
            began, size = time.perf_counter(), min(size, steps - done)
            state, positions, records = _take_steps(kernel, state, random, size)
            seconds = time.perf_counter() - began

            batch = {"states": _array(positions), **_arrays(records)}
            if "trail" in batch:
                trails[index].append(_arrays([row for each in records for row in each.trail]))
                size_in_bytes += sum(each.nbytes for each in trails[index][-1].values())
            for name, values in batch.items():
                by_chain = values.swapaxes(0, 1) if walkers else values[None]
                if name not in columns:
                    columns[name] = np.empty((chains, steps, *by_chain.shape[2:]), values.dtype)
                    size_in_bytes += columns[name].nbytes
                columns[name][own, done : done + size] = by_chain
            done += size
            rows = batch["trail"].mean() if "trail" in batch else 1
            in_time = size * _MOST_SECONDS / max(seconds, 1e-9)
            size = max(1, int(min(_MOST_STEPS, in_time, _MOST_ROWS / rows)))

    for name in _POINTS:
        columns[name] = columns[name].reshape(chains, steps, -1)
    lengths = columns.pop("trail", ())
    return Record(columns, tuple(map(_joined, lengths, trails)))


def _take_steps(
    kernel: Kernel, state: Any, random: Randomness, count: int
) -> tuple[Any, list[Any], list[Any]]:
    """Return the last state, and the position after each step and its record."""
    step, density, settings = kernel.step, kernel.density, kernel.settings
    positions, records = [], []
    with np.errstate(all="ignore"):
        for _ in range(count):
            state, record = step(state, density, settings, random)
            positions.append(state[0])
            records.append(record)
    return state, positions, records


def _arrays(records: Sequence[Any]) -> Columns:
    return dict(zip(records[0]._fields, map(_array, zip(*records, strict=True)), strict=True))


def _array(values: Sequence[Any]) -> NDArray[Any]:
    """Stack arrays, numbers, or tuples of numbers to any depth. For lists, give their lengths."""
    if isinstance(first := values[0], np.ndarray):
        return np.array(values)
    if isinstance(first, list):
        return np.array([len(each) for each in values])
    shape = [len(values)]
    flat: Any = values
    while isinstance(first, tuple):
        shape.append(len(first))
        first, flat = first[0], chain.from_iterable(flat)
    return np.fromiter(flat, bool if isinstance(first, bool) else float).reshape(shape)


def _joined(lengths: NDArray[Any], batches: Sequence[Columns]) -> Trail:
    rows = {name: np.concatenate([batch[name] for batch in batches]) for name in batches[0]}
    return Trail(np.append(0, np.cumsum(lengths)), Fields(rows))
