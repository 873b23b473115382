"""A run's records as arrays, under the names of the fields that its sampler wrote down."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Fields:
    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        vars(self).update(arrays)

    def __getattr__(self, name: str) -> NDArray[Any]:
        raise AttributeError(f"This sampler records no {name!r}. It has: {', '.join(vars(self))}.")


class Trail(NamedTuple):
    """The rows that one chain's steps left behind, such as the points of leapfrog paths."""

    bounds: NDArray[np.intp]
    """Step i, counted from 0, made the rows from bounds[i] up to bounds[i + 1]."""
    rows: Fields

    @property
    def steps(self) -> NDArray[np.intp]:
        """The step that made each row."""
        return np.repeat(np.arange(len(self.bounds) - 1), np.diff(self.bounds))


class Record(Fields):
    """Every step, burn-in included. Each array's first two axes are (chains, steps)."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]], trails: tuple[Trail, ...]) -> None:
        super().__init__(arrays)
        self.trails = trails
        """One for each chain, from a sampler that leaves one."""
