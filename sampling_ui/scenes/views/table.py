"""The columns of a chain's scene, gathered as the parts of the scene ask for them."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import sampling_core as sc
from sampling_core.interface.basics import Array
from sampling_core.interface.samplers import Trail
from sampling_core.interface.targets import Target, quartiles, window
from sampling_ui.player.columns import Column, Earlier, Held
from sampling_ui.player.marks import At, Beat, Value
from sampling_ui.scenes.parts import per_step, verdict_column

SUFFIXES = ("", "_y")
"""What a column's name ends in, for the axis across the stage and the axis up it."""
FEW_CHAINS = 8
"""More chains than this are drawn smaller, and sent more compactly."""


class Position(NamedTuple):
    """A point on the stage."""

    x: Value
    y: Value


def _is_far(target: Target, axis: int) -> bool:
    """Say whether the target is narrow for its distance from the origin."""
    first, _, third = quartiles(target, axis)
    return abs(window(target, axis)[0]) > 100 * (third - first)


class ChainTable:
    """It begins with every chain's states, and the proposals and verdicts of the chain on stage.

    It holds only the coordinates that are shown. Those of the chain on stage keep full precision,
    for targets that are narrow and far from the origin.
    """

    def __init__(self, run: sc.Run, follow: int, shown: tuple[int, ...]) -> None:
        self.run, self.follow = run, follow
        self.shown = shown
        """The target's axes that are on stage, in the order of `SUFFIXES`."""
        self.suffixes = SUFFIXES[: len(shown)]
        self.chains, self.steps, self.dimensions = run.record.states.shape
        self.columns: dict[str, Column] = {}
        is_far = any(_is_far(run.target, axis) for axis in shown)
        self.precision: type[np.floating[Any]] = np.float64 if is_far else np.float32
        """Enough to place a point on the stage."""

        self._others = [chain for chain in range(self.chains) if chain != follow]
        self._add_verdicts("accepted", follow)
        self.states = [self._add_states(*each) for each in zip(shown, self.suffixes, strict=True)]
        """For each axis on stage, the columns of all chains. The chain on stage is first."""
        self.current = [self._current(*each) for each in zip(shown, self.suffixes, strict=True)]
        """For each axis on stage, where a step begins."""

    def _add_verdicts(self, stem: str, chain: int) -> list[str]:
        """Add one column or, if the sampler judges each axis apart, one for each axis on stage."""
        accepted = self.run.record.accepted[chain]
        series = self.project(accepted).T if accepted.ndim > 1 else [accepted]
        names = [stem + suffix for suffix in SUFFIXES[: len(series)]]
        self.columns |= dict(zip(names, map(verdict_column, series), strict=True))
        return names

    def _add_states(self, axis: int, suffix: str) -> tuple[str, ...]:
        record = self.run.record

        def states_of(chain: int) -> Array:
            return np.append(record.current[chain, 0, axis], record.states[chain, :, axis])

        proposed = self.recorded("proposed")[:, axis]
        source = self.add(f"proposed{suffix}", proposed, np.float64)
        verdict = f"accepted{suffix}" if record.accepted.ndim > 2 else "accepted"
        columns = {f"state{suffix}": self.held(states_of(self.follow), proposed, source, verdict)}
        dtype = np.float64 if self.chains <= FEW_CHAINS else self.precision
        with np.errstate(over="ignore"):
            for chain in self._others:
                columns[self.state_column(chain, suffix)] = states_of(chain).astype(
                    dtype, copy=False
                )
        self.columns |= columns
        return tuple(columns)

    def state_column(self, chain: int, suffix: str) -> str:
        return f"state{suffix}" if chain == self.follow else f"state_{chain}{suffix}"

    def _current(self, axis: int, suffix: str) -> At:
        """A step nearly always begins where the last one ended, and then needs no column."""
        current = self.recorded("current")[:, axis]
        if (current[1:] == self.recorded("states")[:-1, axis]).all():
            return At(f"state{suffix}", lag=1)
        self.columns[f"current{suffix}"] = np.append(current[0], current)
        return At(f"current{suffix}")

    def held(self, values: Array, offered: Array, source: At, verdict: str) -> Column:
        """Return a column of `values`, which has an entry for the start and for each step.

        If every entry is the one `offered` at an accepted step and the one before at any other,
        the column is a recipe, which takes no room. If not, the values are sent as they are. The
        entry for the last step may be left out, where a mark reads the column one step behind.

        Args:
            values: What the column must hold.
            offered: What each step proposed, as recorded.
            source: The column that holds `offered`.
            verdict: The column of verdicts.
        """
        count = len(values) - 1
        accepted = np.asarray(self.columns[verdict])[1 : count + 1] == 1
        # These comparisons are several times quicker than choosing with np.where.
        moved, stayed = values[1:] == offered[:count], values[1:] == values[:-1]
        if (accepted & moved | ~accepted & stayed).all():
            return Held(source.column, verdict, values[0])
        return np.pad(values, (0, self.steps - count), "edge")

    @cached_property
    def all_verdicts(self) -> tuple[str, ...]:
        """Columns whose pooled mean is the share accepted, over every chain and every axis."""
        accepted = self.run.record.accepted.reshape(self.chains, self.steps, -1)
        if self.chains > FEW_CHAINS or accepted.shape[-1] > len(self.shown):
            return (self.add("share_accepted", accepted.mean(axis=(0, 2))).column,)
        names = [f"accepted{suffix}" for suffix in SUFFIXES[: accepted.shape[-1]]]
        for chain in self._others:
            names += self._add_verdicts(f"accepted_{chain}", chain)
        return tuple(names)

    def recorded(self, field: str) -> NDArray[Any]:
        """Return a field of the record, for the chain on stage. It has every coordinate."""
        values: NDArray[Any] = getattr(self.run.record, field)[self.follow]
        return values

    @property
    def trail(self) -> Trail:
        return self.run.record.trails[self.follow]

    def project(self, points: NDArray[Any]) -> NDArray[Any]:
        """Keep the coordinates that are on stage, which are along the last axis."""
        if self.shown == tuple(range(self.dimensions)):
            return points
        return points[..., list(self.shown)]

    def add(self, name: str, values: Array, dtype: type[np.floating[Any]] = np.float32) -> At:
        """Add a column with an entry for each step."""
        self.columns[name] = per_step(values, dtype)
        return At(name)

    def add_codes(self, name: str, codes: NDArray[Any]) -> At:
        """Add a column of small whole numbers, one for each step. The start has 255."""
        self.columns[name] = np.append(np.uint8(255), codes.astype(np.uint8))
        return At(name)

    def add_beat(self, name: str, counts: NDArray[np.intp], phase: int) -> Beat:
        """Add the number of rows that each step goes through during `phase`."""
        self.columns[name] = np.append(0, np.cumsum(counts)).astype(np.uint32)
        return Beat(name, phase)

    def add_rows(self, name: str, values: NDArray[Any], beat: Beat, dtype: type = np.float32) -> At:
        """Add a column with an entry for each of a beat's rows."""
        with np.errstate(over="ignore"):
            self.columns[name] = values.astype(dtype)
        return At(name, beat=beat)

    def columns_of(self, position: Position) -> list[str]:
        """Name columns that hold a position at every step, for a mark that draws many steps."""
        names = []
        for value, earlier in zip(position, ("earlier_x", "earlier_y"), strict=True):
            if isinstance(value, At):
                if value.lag:
                    self.columns[earlier] = Earlier(value.column)
                names.append(earlier if value.lag else value.column)
        return names
