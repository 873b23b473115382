"""How a sampler describes itself. The rest of the program reads this, and never asks its name."""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import Parameter, Values
from sampling_core.foundations.vectors import Vector, scaled
from sampling_core.proposals.block import Block
from sampling_core.proposals.catalogue import ProposalKind
from sampling_core.proposals.families import NORMAL
from sampling_core.proposals.units import units_of
from sampling_core.samplers.parts.steps import Carried, Ensemble, Evaluator, Settings, Step
from sampling_core.targets.target import Target

DrawNoise = Callable[[np.random.Generator, int], Array]


class Plan(NamedTuple):
    """A run's settings, once they have been checked and the defaults filled in."""

    target: Target
    values: Values
    proposal: Block | None
    steps: int
    burn_in: int

    @property
    def step_sizes(self) -> Vector:
        """The step size along each axis."""
        return scaled(self.values["step_size"], units_of(self.target, self.values))


class Kernel(NamedTuple):
    """A step with its arguments, ready for the driver. Make one with `kernel`."""

    step: Step[Any, Any, Any]
    density: Any
    settings: Any
    begin: Callable[[Any, np.random.Generator], Any]
    noise: DrawNoise


def kernel(
    step: Step[Carried, Evaluator, Settings],
    density: Evaluator,
    settings: Settings,
    begin: Callable[[Vector, np.random.Generator], Carried],
    noise: DrawNoise = NORMAL.draw,
) -> Kernel:
    """Join a step to its arguments. The type checker sees to it here that they fit one another.

    Args:
        step: The sampler's `step`.
        density: What the step calls to evaluate the target.
        settings: Whatever else the step takes.
        begin: Returns the state at a starting point.
        noise: Draws the numbers that `random.noise` hands out.
    """
    return Kernel(step, density, settings, begin, noise)


def ensemble_kernel(
    step: Step[Ensemble, Callable[[Array], Array], Settings], target: Target, settings: Settings
) -> Kernel:
    """As `kernel`, for a step that moves an ensemble. Its density takes a row for each walker."""
    log_p = target.log_p.at_rows
    return Kernel(step, log_p, settings, lambda rows, _: Ensemble(rows, log_p(rows)), NORMAL.draw)


class Yields(Enum):
    CHAIN = auto()
    ENSEMBLE = auto()
    """As many chains as its setting `walkers` says. A record's fields have an entry for each."""
    OPTIMUM = auto()
    """A search for the highest point. Its states are not draws from the target."""


class Acceptance(NamedTuple):
    """The acceptance rates at which a sampler is healthy."""

    lowest: float = 0.1
    highest: float = 1.0
    by_alpha: bool = False
    """Whether to tune by the mean of α, since nearly every step moves whatever its size."""


@dataclass(frozen=True, eq=False)
class Sampler:
    name: str
    """As in `sample` and in a link."""
    label: str
    set_up: Callable[[Plan], Kernel]

    # What can be set.
    proposals: Mapping[str, ProposalKind] = field(default_factory=dict)
    """The first is the default. A proposal brings its own parameters."""
    parameters: tuple[Parameter, ...] = ()
    fit: Callable[[Target], Values] = lambda _: {}
    """Returns the defaults that depend on the target."""
    usual_steps: int | Callable[[Target], int] = 5000
    """A length of run that the app can compute at once."""
    mistakes: tuple[str, ...] = ()
    """The deliberate mistakes that it can make, as named in `mistakes.py`."""

    # How it works.
    yields: Yields = Yields.CHAIN
    needs_gradient: bool = False
    can_diverge: bool = False
    """Whether it follows paths. Its record's `ending` then says why each one stopped."""
    corrects_asymmetry: bool = False
    takes_axes_in_turn: bool = False
    """It runs in one dimension too, but there it has nothing to show."""

    # How to judge it.
    acceptance: Acceptance | None = field(default_factory=Acceptance)
    """None if it never rejects, and so records no α."""
    cost: Callable[[Plan], float] = lambda _: 1
    """Returns a step's evaluations of the density, to which each row of its trail adds one."""
    cautions: Callable[[Plan], Iterable[str]] = lambda _: ()
    """Yields a warning for each of its settings that does not suit the target."""
    builds_on: tuple[ModuleType, ...] = ()
    """The other files that a student needs in order to follow its step."""

    @property
    def samples(self) -> bool:
        """Whether its states are draws from the target."""
        return self.yields is not Yields.OPTIMUM

    @property
    def has_fixed_proposal(self) -> bool:
        return any(kind.is_fixed for kind in self.proposals.values())

    @property
    def sources(self) -> tuple[ModuleType, ...]:
        """Its own file, and then those that it builds on."""
        return sys.modules[self.set_up.__module__], *self.builds_on

    @property
    def is_tuned_by_alpha(self) -> bool:
        return bool(self.acceptance and self.acceptance.by_alpha)

    @property
    def chain_noun(self) -> str:
        """What messages and labels call one of its chains."""
        return "walker" if self.yields is Yields.ENSEMBLE else "chain"

    def walkers(self, values: Values) -> int:
        """Return the number of chains that one step moves."""
        return int(values["walkers"]) if self.yields is Yields.ENSEMBLE else 1

    def steps_for(self, target: Target) -> int:
        return self.usual_steps(target) if callable(self.usual_steps) else self.usual_steps
