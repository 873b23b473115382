"""`sample`: check the settings, run the chains, gather the result."""

import math
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, look_up
from sampling_core.foundations.parameters import BURN_IN, CHAINS, STEPS, Parameter
from sampling_core.foundations.randomness import randomness_for, seed_or_fresh
from sampling_core.foundations.vectors import Vector
from sampling_core.proposals.block import build_block
from sampling_core.running import walkers
from sampling_core.running.cautions import cautions
from sampling_core.running.driver import run_chains
from sampling_core.running.run import Run
from sampling_core.running.settings import find_proposal, settle
from sampling_core.running.starts import (
    chosen_starts,
    count_points,
    helped_by_start,
    random_start,
    spread_starts,
)
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import find_mistake
from sampling_core.samplers.sampler import Plan, Sampler, Yields
from sampling_core.targets import built_in
from sampling_core.targets.extent import typical_points

_TIME_LIMIT = Parameter("time_limit", "The time limit", 0, math.inf, "In seconds.")
_MEMORY_LIMIT = Parameter("memory_limit", "The memory limit", 0, math.inf, "In megabytes.")


def sample(
    target: built_in.TargetLike,
    algorithm: str = "metropolis",
    *,
    proposal: str | None = None,
    step_size: float | None = None,
    loc: float | None = None,
    scale: float | None = None,
    steps: int = 5000,
    burn_in: int = 0,
    chains: int = 1,
    start: ArrayLike | None = None,
    seed: int | None = None,
    mistake: str | None = None,
    time_limit: float = math.inf,
    memory_limit: float = math.inf,
    progress: Callable[[float], object] | None = None,
    **tuning: float | None,
) -> Run:
    """Run Markov chains on a target, recording every decision.

    Args:
        target: A built-in target's name, a frozen SciPy distribution, or the result of `target`,
            `formula` or `density`.
        algorithm: Such as "metropolis", "gibbs" or "hmc". docs/samplers.md lists them.
        proposal: Its name; by default "normal", and "cauchy" for the independence sampler.
        step_size: The size of a move. By default, one that fits the target.
        loc: A fixed proposal's location, as in scipy.stats.
        scale: A fixed proposal's scale. With neither given, both are fitted to the target.
        steps: Steps in each chain, burn-in included.
        burn_in: Early steps to leave out of the draws and the acceptance rate.
        chains: From 1 to 8.
        start: One point for all chains or one for each, or "spread"; random by default.
        seed: Fixes every random number. By default a fresh one, reported as `run.seed`.
        mistake: Break the sampler on purpose, as with "no-hastings".
        time_limit: Seconds after which to give up.
        memory_limit: Megabytes of record at which to give up.
        progress: Called now and then with the share of the steps that are done.
        **tuning: The algorithm's further parameters, such as `leapfrog_steps`.

    Raises:
        SamplingError: If a setting is refused or a limit is reached.
    """
    deadline = time.monotonic() + _TIME_LIMIT.check(time_limit)
    most_bytes = 1e6 * _MEMORY_LIMIT.check(memory_limit)
    target = built_in.as_target(target)
    sampler = look_up("algorithm", algorithm, SAMPLERS)
    kind = find_proposal(sampler, proposal, target.bounds)
    steps, burn_in, chains = _check_lengths(steps, burn_in, chains)
    target = helped_by_start(target, start)
    seed = seed_or_fresh(seed)
    fault = find_mistake(mistake, sampler, chains)

    tuning |= {"step_size": step_size, "loc": loc, "scale": scale}
    given = {name: value for name, value in tuning.items() if value is not None}
    # Before the defaults are fitted, which a wrong gradient would lead astray.
    notes = target.density.about_gradient(typical_points(target)) if sampler.needs_gradient else ()
    values = settle(sampler, kind, target, given)
    _check_total(steps, chains * sampler.walkers(values), "walkers")
    block = build_block(kind, target, values) if kind else None
    plan = Plan(target, values, block, steps, burn_in)
    kernel = fault.made_by(sampler.set_up(plan), target.bounds)
    randomness = [randomness_for(seed, index, kernel.noise) for index in range(chains)]
    starts = _starts(start, sampler, plan, [each.start for each in randomness])

    def report(share: float, size_in_bytes: int) -> None:
        if size_in_bytes > most_bytes:
            raise SamplingError(
                f"The run's record would be over its memory limit of {memory_limit:.0f} MB. "
                "Ask for fewer steps or chains."
            )
        if time.monotonic() > deadline:
            raise SamplingError(
                f"The run was stopped at its time limit of {time_limit:.3g} seconds. "
                "Ask for fewer steps or chains, or simplify the formula."
            )
        if progress:
            progress(share)

    record = run_chains(kernel, starts, randomness, steps, report)
    draws = record.states[:, burn_in:]
    if fault.drops_rejected:
        draws = draws[:, record.accepted[0, burn_in:]]
    unused = [name for name in given if name not in values]
    if proposal is not None and not kind:
        unused.append("proposal")
    instead = f"is set by {' and '.join(values)}" if values else "has nothing to set"
    ignored = (
        f"{name} was ignored: this {'proposal' if kind else 'sampler'} {instead}."
        for name in unused
    )
    warnings = (*ignored, *notes, *cautions(sampler, plan, record))
    name = (proposal or next(iter(sampler.proposals))) if kind else ""
    return Run(
        target, algorithm, name, values, block, record, draws, burn_in, seed, warnings, mistake
    )


def _check_lengths(steps: int, burn_in: int, chains: int) -> tuple[int, int, int]:
    steps, burn_in = int(STEPS.check(steps)), int(BURN_IN.check(burn_in))
    chains = int(CHAINS.check(chains))
    if burn_in >= steps:
        raise SamplingError(
            f"A burn-in of {burn_in:,} leaves nothing of {steps:,} steps. "
            "Shorten the burn-in, or run more steps."
        )
    _check_total(steps, chains, "chains")
    return steps, burn_in, chains


def _check_total(steps: int, count: int, what: str) -> None:
    if steps * count > STEPS.high:
        raise SamplingError(
            f"{count:,} {what} of {steps:,} steps exceed the limit of {STEPS.high:,.0f} steps in "
            f"all. Ask for fewer steps or {what}."
        )


def _starts(
    start: ArrayLike | None, sampler: Sampler, plan: Plan, generators: list[np.random.Generator]
) -> list[Vector] | list[Array]:
    """Return where each chain begins, or where the walkers of each ensemble do."""
    if sampler.yields is not Yields.ENSEMBLE:
        return _points(start, plan, generators)
    target, count = plan.target, sampler.walkers(plan.values)
    walkers.check_count(count, target)
    if start is None:
        return [walkers.anywhere(count, target, each) for each in generators]
    if count_points(start, target.dimensions) > len(generators):
        return walkers.as_given(start, len(generators), count, target)
    centres = zip(_points(start, plan, generators), generators, strict=True)
    return [walkers.around(x, count, target, generator) for x, generator in centres]


def _points(
    start: ArrayLike | None, plan: Plan, generators: list[np.random.Generator]
) -> list[Vector]:
    if start is None:
        return [random_start(plan.target, plan.proposal, each) for each in generators]
    if isinstance(start, str) and start == "spread":
        return spread_starts(len(generators), plan.target, plan.proposal)
    return chosen_starts(start, len(generators), plan.target, plan.proposal)
