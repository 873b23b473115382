"""The columns of a chain's scene, gathered as the scene's parts ask for them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import sampling_core as sc
from sampling_core.foundations.arrays import Array
from sampling_core.running.record import Trail
from sampling_core.targets.extent import spreads, window
from sampling_ui.player.columns import Column, Held
from sampling_ui.player.marks import At, Beat, Value
from sampling_ui.scenes.parts import per_step, verdict_column

SUFFIXES = ("", "_y")
"""What the names of the columns for each axis end in."""


class Position(NamedTuple):
    """A point on the stage."""

    x: Value
    y: Value


class ChainTable:
    """Begins with each chain's states and verdicts, and the proposals of the chain on stage.

    Those keep full precision, for targets that are narrow and far from the origin.
    """

    def __init__(self, run: sc.Run, follow: int, pair: tuple[int, int]) -> None:
        self.run, self.follow = run, follow
        self.chains, self.steps, dimensions = run.record.states.shape
        self.shown = pair if dimensions > 1 else (0,)
        """The target's axes that run across and up the stage."""
        self.axes = range(len(self.shown))
        self.columns: dict[str, Column] = {}
        far = (
            abs(window(run.target, axis)[0]) > 100 * spreads(run.target)[axis]
            for axis in self.shown
        )
        self.precision: type[np.floating[Any]] = np.float64 if any(far) else np.float32
        """Enough to place a point on the stage."""

        record = run.record
        accepted = record.accepted.reshape(self.chains, self.steps, -1)
        self.verdicts = self._names("accepted", *SUFFIXES[: accepted.shape[-1]])
        """The columns of verdicts, for all chains: one each, or one for each axis."""
        others = [chain for chain in range(self.chains) if chain != follow]
        by_chain = accepted[[follow, *others]].transpose(0, 2, 1).reshape(-1, self.steps)
        self.columns |= dict(zip(self.verdicts, map(verdict_column, by_chain), strict=True))

        self.states = [self._names("state", SUFFIXES[axis]) for axis in self.axes]
        """For each axis, the columns of all chains. The chain on stage is first."""
        for axis, names in enumerate(self.states):
            proposed = self.add(
                f"proposed{SUFFIXES[axis]}",
                self.recorded("proposed")[:, self.shown[axis]],
                np.float64,
            )
            for name, chain in zip(names, (follow, *others), strict=True):
                first = record.current[chain, 0, self.shown[axis]]
                if chain == follow and not hasattr(record, "after_swaps"):
                    verdict = self.verdicts[axis % accepted.shape[-1]]
                    self.columns[name] = Held(proposed.column, verdict, first)
                else:
                    self.columns[name] = np.append(first, record.states[chain, :, self.shown[axis]])

    def _names(self, stem: str, *suffixes: str) -> tuple[str, ...]:
        others = (f"{stem}_{chain}" for chain in range(self.chains) if chain != self.follow)
        return tuple(name + suffix for name in (stem, *others) for suffix in suffixes)

    def recorded(self, field: str) -> NDArray[Any]:
        """Return a field of the record, for the chain on stage."""
        values: NDArray[Any] = getattr(self.run.record, field)[self.follow]
        return values

    @property
    def trail(self) -> Trail:
        return self.run.record.trails[self.follow]

    def add(self, name: str, values: Array, dtype: type[np.floating[Any]] = np.float32) -> At:
        """Add a column with an entry for each step."""
        self.columns[name] = per_step(values, dtype)
        return At(name)

    def add_codes(self, name: str, codes: NDArray[Any]) -> At:
        """Add a column of small whole numbers. The start has 255."""
        self.columns[name] = np.append(np.uint8(255), codes.astype(np.uint8))
        return At(name)

    def beat(self, name: str, counts: NDArray[np.intp], phase: int) -> Beat:
        self.columns[name] = np.append(0, np.cumsum(counts)).astype(np.uint32)
        return Beat(name, phase)

    def add_rows(self, name: str, values: NDArray[Any], beat: Beat, dtype: type = np.float32) -> At:
        """Add a column with an entry for each of a beat's rows."""
        with np.errstate(over="ignore"):
            self.columns[name] = values.astype(dtype)
        return At(name, beat=beat)
