"""Samplers that are wrong on purpose, kept apart from the correct ones.

They are the controls of the statistical tests: a test that passes one of these proves nothing.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from sampling_core.foundations.errors import SamplingError, look_up
from sampling_core.foundations.randomness import Randomness
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.catalogue import ProposalKind
from sampling_core.samplers import gibbs, metropolis
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.parts.conditionals import Conditional
from sampling_core.samplers.parts.steps import Step
from sampling_core.samplers.sampler import Kernel, Sampler
from sampling_core.targets.space import Bounds

_MOST_REDRAWS = 10_000
AnyStep = Step[Any, Any, Any]


@dataclass(frozen=True)
class Mistake:
    label: str = ""
    spoil: Callable[[AnyStep, Bounds], AnyStep] = lambda step, _: step
    """Turn a correct step, given the target's support, into the faulty one."""
    drops_rejected: bool = False

    def made_by(self, kernel: Kernel, bounds: Bounds) -> Kernel:
        return kernel._replace(step=self.spoil(kernel.step, bounds))


def _redraw_in_bounds(step: AnyStep, bounds: Bounds) -> AnyStep:
    def faulty(state: Any, log_p: Any, proposal: Any, random: Randomness) -> tuple[Any, Any]:
        for _ in range(_MOST_REDRAWS):
            after, decision = step(state, log_p, proposal, random)
            y: Any = decision.proposed if len(bounds) > 1 else (decision.proposed,)
            if all(low <= each <= high for each, (low, high) in zip(y, bounds, strict=True)):
                return after, decision
        raise SamplingError(
            f"{_MOST_REDRAWS:,} proposals in a row fell outside the support. Use a smaller step."
        )

    return faulty


def _no_accept_test(step: AnyStep, _: Bounds) -> AnyStep:
    def faulty(state: Any, density: Any, dynamics: Any, random: Randomness) -> tuple[Any, Any]:
        # u = 0 passes every proposal that has any density at all.
        return step(state, density, dynamics, random._replace(uniform=float))

    return faulty


def _stale_gibbs(
    state: tuple[Vector], _log_p: object, conditionals: Sequence[Conditional], random: Randomness
) -> tuple[tuple[Vector], gibbs.Sweep]:
    old = state[0]
    new = tuple([conditional.draw(old, random) for conditional in conditionals])
    return (new,), gibbs.Sweep(old, new)


MISTAKES = {
    "drop-rejected": Mistake("Drop rejected steps", drops_rejected=True),
    "redraw-in-bounds": Mistake("Redraw until in bounds", _redraw_in_bounds),
    "no-hastings": Mistake("No Hastings factor", lambda _step, _: metropolis.step),
    "no-accept-test": Mistake("No accept test", _no_accept_test),
    "stale-gibbs": Mistake("Update from the old state", lambda _step, _: _stale_gibbs),
}


def mistakes_that_show(sampler: Sampler, kind: ProposalKind | None, bounds: Bounds) -> list[str]:
    """Return those that would change the answer here, and whose wrong answer can be drawn."""
    on_line = len(bounds) == 1
    shows = {
        "drop-rejected": on_line,
        "redraw-in-bounds": on_line
        and bool(
            kind
            and not (kind.is_fixed or kind.needs_bounded_support or kind.needs_positive_support)
        )
        and any(map(math.isfinite, bounds[0])),
        "no-hastings": on_line and bool(kind and not kind.symmetric),
        "no-accept-test": on_line,
        "stale-gibbs": not on_line,
    }
    return [name for name in sampler.mistakes if shows[name]]


def find_mistake(name: str | None, sampler: Sampler, chains: int) -> Mistake:
    """Return the named mistake, or for None one that changes nothing."""
    if name is None:
        return Mistake()
    mistake = look_up("mistake", name, MISTAKES)
    if name not in sampler.mistakes:
        able = (each.name for each in SAMPLERS.values() if name in each.mistakes)
        raise SamplingError(
            f"The mistake “{name}” cannot be made by “{sampler.name}”. "
            f"Use it with: {', '.join(able)}."
        )
    if mistake.drops_rejected and chains > 1:
        raise SamplingError("Dropping rejected steps leaves chains of unequal length. Use 1 chain.")
    return mistake
