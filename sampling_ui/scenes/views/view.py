"""What a sampler's mechanism may ask of the stage, whether that is a line or the plane."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import NamedTuple

from sampling_core.foundations.arrays import Array
from sampling_ui.player.marks import At, Mark
from sampling_ui.player.scene import Axis, Figure, Key, Panel, Phase, Readout
from sampling_ui.scenes.views.table import SUFFIXES, ChainTable, Position
from sampling_ui.text.numbers import decimals_for

VERDICT_KEYS = (Key("accepted", "accepted", "dot"), Key("rejected", "rejected", "cross"))


class Timing(NamedTuple):
    """The numbers of an accept-or-reject step's phases."""

    propose: int = 0
    weigh: int = 1
    decide: int = 2
    record: int = 3


@dataclass(frozen=True)
class Mechanism:
    """How one sampler's step is shown."""

    phases: tuple[Phase, ...]
    marks: tuple[Mark, ...]
    legend: tuple[Key, ...]
    details: tuple[Panel, ...] = ()
    """Panels of its own, to share the row of the trace."""
    readouts: tuple[Readout, ...] = ()
    """To stand above the moments."""
    backdrop: tuple[Mark, ...] | None = None
    """In place of the target."""
    heights: Axis | None = None
    """On a line, the y axis that goes with its own backdrop."""
    stairs: bool = False
    """Whether it moves along one axis at a time."""
    samples: bool = True
    """False for an optimiser, whose states are not to be compared with the target."""


@dataclass
class View(ABC):
    table: ChainTable
    start: tuple[float, ...] | None
    """A start that was chosen, and so is kept in view."""
    decimals: list[int] = field(init=False)

    def __post_init__(self) -> None:
        target = self.table.run.target
        self.decimals = [decimals_for(target, axis) for axis in self.table.shown]

    def _position(self, stem: str, lag: int = 0, level: float = 0) -> Position:
        x, y = (At(stem + suffix, lag) for suffix in SUFFIXES)
        return Position(x, y if len(self.table.axes) > 1 else level)

    @property
    def current(self) -> Position:
        """Where the step begins. On a line, positions are on the ground."""
        return self._position("state", lag=1)

    @property
    def proposed(self) -> Position:
        return self._position("proposed")

    @property
    def after(self) -> Position:
        return self._position("state")

    def add_position(self, name: str, points: Array, level: float = 0) -> Position:
        """Add a point for each step. On a line it is at height `level`."""
        for axis in self.table.axes:
            self.table.add(
                name + SUFFIXES[axis], points[:, self.table.shown[axis]], self.table.precision
            )
        return self._position(name, level=level)

    def text_of(self, name: str, position: Position) -> tuple[str | Figure, ...]:
        """Write a position as 1.5, or as (1.5, 2)."""
        figures = [
            Figure(name + SUFFIXES[axis], value, self.decimals[axis])
            for axis, value in zip(self.table.axes, position, strict=False)
            if isinstance(value, At)
        ]
        return (figures[0],) if len(figures) == 1 else ("(", figures[0], ", ", figures[1], ")")

    @property
    @abstractmethod
    def name(self) -> str:
        """What a state is called."""

    @property
    @abstractmethod
    def across(self) -> Axis:
        """The axis of the first coordinate."""

    @property
    @abstractmethod
    def log_peak(self) -> float:
        """The log density, as typed, that heights are measured from."""

    @abstractmethod
    def proposal(self, timing: Timing) -> tuple[tuple[Mark, ...], tuple[Key, ...]]:
        """Draw the run's own proposal."""

    @abstractmethod
    def normal(
        self, name: str, centre: Position, factors: Array, *, dashed: bool = False
    ) -> tuple[Mark, Key]:
        """Draw a normal proposal whose covariance is L Lᵀ, for each step's L in `factors`."""

    @abstractmethod
    def decision(self, timing: Timing, powers: Array | None = None) -> tuple[Mark, ...]:
        """Draw the proposed point and its verdict. p may be raised to a power for each step."""

    @abstractmethod
    def sharpened(self, power: At) -> tuple[Mark, ...]:
        """Draw the target raised to a power."""

    @abstractmethod
    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]: ...
