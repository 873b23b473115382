"""A million independent draws, against NumPy drawing them and evaluating both densities."""

from collections.abc import Iterator

import numpy as np

import sampling_core as sc
from benchmarks.result import Result
from benchmarks.sampling import median_seconds

_DRAWS = 1_000_000


def _numpy() -> object:
    x = 2 * np.random.default_rng(1).standard_normal(_DRAWS)
    return np.exp(-(x**2) / 2), np.exp(-((x / 2) ** 2) / 2) / (2 * np.sqrt(2 * np.pi))


def measure() -> Iterator[Result]:
    base, *ours = median_seconds(
        _numpy,
        lambda: sc.rejection_sample("normal", proposal="normal", scale=2, n=_DRAWS, seed=1).draws,
        lambda: (
            sc.importance_sample(
                "normal", "x^2", proposal="normal", scale=2, n=_DRAWS, seed=1
            ).estimate
        ),
    )
    for name, seconds in zip(("rejection", "importance"), ours, strict=True):
        detail = f"{1e3 * seconds:.0f} against {1e3 * base:.0f} ms"
        yield Result(f"A million draws / NumPy: {name}", seconds / base, detail, at_most=3)
