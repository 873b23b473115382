"""What a sampler's scene may ask of a view, without knowing which view it is.

Points are handed to a view with all their coordinates, and the view projects them.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import units_of
from sampling_ui.player.marks import At, Basis, Mark, Segment, Value
from sampling_ui.player.scene import Axis, Figure, Key, Panel, Phase, Readout
from sampling_ui.scenes.views.table import ChainTable, Position
from sampling_ui.text.numbers import decimals_for


class Timing(NamedTuple):
    """The numbers of an accept-or-reject step's phases."""

    propose: int = 0
    weigh: int = 1
    decide: int = 2
    record: int = 3


class Backdrop(NamedTuple):
    """What lies under a mechanism's marks, when that is not just the target. A view makes it."""

    marks: tuple[Mark, ...]
    keys: tuple[Key, ...] = ()
    heights: Axis | None = None
    """The y axis, if it is no longer the usual one."""


class SliceLine(NamedTuple):
    """The line through each step's state, with the density standing on it."""

    basis: Basis
    """Its x is the distance from the state in widths, and its y is the density."""
    at_level: Basis
    """The same, lifted to the height of the slice."""
    level: At
    """The height of the slice."""
    log_top: Array | float
    """The log density that is drawn at height 1."""
    marks: tuple[Mark, ...] = ()
    """The density along the line, if the view does not show it already."""


@dataclass(frozen=True)
class Mechanism:
    """How one sampler's step is shown."""

    phases: tuple[Phase, ...]
    marks: tuple[Mark, ...]
    legend: tuple[Key, ...]
    details: tuple[Panel, ...] = ()
    """Panels of its own, which share a row with the trace."""
    readouts: tuple[Readout, ...] = ()
    """Running figures of its own, which stand above the moments."""
    backdrop: Backdrop | None = None
    draws_other_chains: bool = False
    """Whether its marks show them, as when they take part in the step. If not, the view does."""
    stairs: bool = False
    """Whether it moves along one axis at a time."""
    off_stage: str = "each step weighs all {} variables"
    """What a view says when it leaves variables out. It fills in how many there are in all."""


class View(ABC):
    """Projects a run onto the stage, and draws there what a sampler's scene asks for."""

    def __init__(self, table: ChainTable, start: tuple[float, ...] | None) -> None:
        self.table, self.run = table, table.run
        self.start = tuple(start[axis] for axis in table.shown) if start else None
        """The coordinates on stage of a start that was chosen, and so is kept in view."""
        self.variables = tuple(self.run.target.variables[axis] for axis in table.shown)
        self.decimals = [decimals_for(self.run.target, axis) for axis in table.shown]
        self.notes: list[str] = []
        """Lines to write on the stage, which say what it shows."""

        self.current = self.position(table.current)
        """Where the step begins."""
        self.proposed = self.position([At(f"proposed{each}") for each in table.suffixes])
        self.after = self.position([At(f"state{each}") for each in table.suffixes])
        """The state that the step records."""

    # Positions, and their text.

    def position(self, coordinates: Sequence[Value], level: float = 0) -> Position:
        """Place the coordinates that are on stage. With only one, its height is `level`."""
        return Position(*(*coordinates, level)[:2])

    def state_of(self, chain: int, lag: int = 0) -> Position:
        """Return where any chain is after a step or, with a `lag` of 1, before it."""
        table = self.table
        return self.position([At(table.state_column(chain, each), lag) for each in table.suffixes])

    def at_level(self, position: Position, level: float) -> Position:
        """Lift a position off the ground, if the view has one."""
        return self.position(position[: len(self.variables)], level)

    def add_position(self, name: str, points: Array, level: float = 0) -> Position:
        """Add a point for each step."""
        return self.position(self.add_vector(name, points, self.table.precision), level)

    def add_vector(
        self, name: str, vectors: Array, dtype: type[np.floating] = np.float32
    ) -> list[At]:
        """Add a vector for each step, as a column for each axis on stage."""
        table = self.table
        return [
            table.add(name + suffix, vectors[:, axis], dtype)
            for axis, suffix in zip(table.shown, table.suffixes, strict=True)
        ]

    def text_of(
        self, name: str, values: Sequence[Value], decimals: int | None = None
    ) -> tuple[str | Figure, ...]:
        """Write a position or a vector as 1.5, or as (1.5, 2)."""
        figures = [
            Figure(name + suffix, value, usual if decimals is None else decimals)
            for suffix, value, usual in zip(
                self.table.suffixes, values, self.decimals, strict=False
            )
            if isinstance(value, At)
        ]
        return (figures[0],) if len(figures) == 1 else ("(", figures[0], ", ", figures[1], ")")

    @property
    def units(self) -> Array:
        """The multiple of the step size along each axis on stage."""
        return self.table.project(np.array(units_of(self.run.target, self.run.tuning)))

    def factors_of_size(self, step_size: Array | float) -> Array:
        """Return what `normal` needs to draw noise of a step size, which may change each step."""
        return np.multiply.outer(step_size, np.diag(self.units))

    def projected_factors(self, factors: Array) -> Array:
        """Return what `normal` needs to draw the covariance L Lᵀ, given each step's whole L."""
        rows = factors[:, list(self.table.shown)]
        if rows.shape[1] == rows.shape[2]:
            return rows
        return np.swapaxes(np.asarray(np.linalg.qr(rows.swapaxes(1, 2), mode="r"), float), 1, 2)

    @property
    @abstractmethod
    def name(self) -> str:
        """What a state is called."""

    @property
    @abstractmethod
    def across(self) -> Axis:
        """The axis that runs across the stage."""

    @property
    @abstractmethod
    def log_peak(self) -> float:
        """The log density, as typed, that heights are measured from."""

    def if_room(self, *keys: Key) -> tuple[Key, ...]:
        """Return keys that the legend can do without, if it has room for them."""
        return keys

    # Proposals and verdicts.

    @abstractmethod
    def proposal(self, timing: Timing) -> tuple[tuple[Mark, ...], tuple[Key, ...]]:
        """Draw the proposal that the user chose."""

    @abstractmethod
    def normal(
        self, name: str, centre: Position, factors: Array, *, dashed: bool = False
    ) -> tuple[Mark, Key]:
        """Draw a normal proposal. `factors` come from `factors_of_size` or `projected_factors`."""

    @abstractmethod
    def decision(self, timing: Timing, powers: Array | None = None) -> tuple[Mark, ...]:
        """Draw the proposed point and its verdict. p may be raised to a power for each step."""

    # Moves along a line.

    @abstractmethod
    def along_axis(self, side: int, through: Position) -> tuple[Basis | None, tuple[Mark, ...]]:
        """Return a basis in which a curve of height 1 stands on a line, and the marks of that line.

        The line runs across the stage if `side` is 0, and up it if `side` is 1.
        """

    @abstractmethod
    def range_of(self, side: int) -> tuple[float, float]:
        """Return the values in view, across the stage (0) or up it (1)."""

    @abstractmethod
    def slice_line(
        self, widths: Array, ends: tuple[Array, Array], log_level: Array, phase: int
    ) -> SliceLine:
        """Draw the line along each step's vector in `widths`, between ends counted in widths."""

    # Particles with a momentum.

    @abstractmethod
    def particles(self, positions: Array, momenta: Array) -> Array:
        """Return where particles are drawn, as rows of x and y."""

    @property
    @abstractmethod
    def arrow_lengths(self) -> Array:
        """For each coordinate, how far the arrow of a momentum of 1 reaches."""

    @abstractmethod
    def kick(self, momenta: Array, phase: int) -> tuple[Position, tuple[Mark, ...]]:
        """Draw the state being given a momentum. Return where its path begins, and the marks."""

    def energy_backdrop(self) -> Backdrop | None:
        """Return the backdrop for particles, if the target itself will not do."""
        return None

    def add_particles(self, name: str, positions: Array, momenta: Array) -> Position:
        """Add a particle for each step."""
        table, (x, y) = self.table, self.particles(positions, momenta).T
        return Position(
            table.add(f"{name}_x", x, table.precision), table.add(f"{name}_y", y, table.precision)
        )

    def momentum_arrow(self, name: str, positions: Array, momenta: Array, phase: int) -> Segment:
        """Draw each step's momentum as an arrow that points the way the particle is moving."""
        tail = self.add_particles(name, positions, momenta)
        tip = self.add_particles(f"{name}_tip", positions + self.arrow_lengths * momenta, momenta)
        return Segment(*tail, *tip, head=True, phase=phase)

    # The target at other temperatures.

    @abstractmethod
    def sharpened(self, power: At) -> Backdrop:
        """Draw the target raised to a power that changes with each step."""

    def sharpened_proposal(self, factors: Array) -> tuple[Mark, ...]:
        """Draw a normal proposal on the sharpened target, if the two can be told apart."""
        return ()

    def flattened(self, temperatures: Sequence[float]) -> Backdrop | None:
        """Draw p^(1/T) for several temperatures at once, if the view can."""
        return None

    @abstractmethod
    def at_temperature(self, points: Array, temperature: float) -> Array:
        """Return where the points of a chain on p^(1/T) are drawn, as rows of x and y."""

    def temperature_label(self, temperature: str) -> str:
        """Label a chain with its temperature, unless its place on the stage shows that."""
        return f"T {temperature}"

    # The whole picture.

    @abstractmethod
    def panels(self, mechanism: Mechanism) -> tuple[Panel, ...]:
        """Return the stage, and then the panels under it."""

    @abstractmethod
    def in_lane(self, panels: Sequence[Panel]) -> tuple[Panel, ...]:
        """Cut `panels` down to one narrow column, to stand beside those of other runs."""

    @abstractmethod
    def with_wrong_law(self, panels: Sequence[Panel], key: Key) -> tuple[Panel, ...]:
        """Add to `panels` the distribution that the run's mistake leads to, if it is known."""
