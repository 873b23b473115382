"""`sample`: check the settings, run the chains, gather the result."""

import math
import time
from collections.abc import Sequence

import numpy as np

from sampling_core.arrays import Array
from sampling_core.cautions import cautions
from sampling_core.chains import run_chain
from sampling_core.errors import SamplingError, look_up
from sampling_core.parameters import BURN_IN, CHAINS, STEPS, Parameter
from sampling_core.proposals.catalogue import proposal_values
from sampling_core.randomness import randomness_for, seed_or_fresh
from sampling_core.run import Record, Run
from sampling_core.samplers.catalogue import ALGORITHMS, find_proposal
from sampling_core.samplers.mistakes import MISTAKES, Mistake
from sampling_core.samplers.records import Decision
from sampling_core.starts import chosen_starts, random_start
from sampling_core.targets import built_in
from sampling_core.targets.density import Target

_TIME_LIMIT = Parameter("time_limit", "The time limit", 0, math.inf, "In seconds.")


def sample(
    target: Target | str,
    algorithm: str = "metropolis",
    *,
    proposal: str | None = None,
    step_size: float | None = None,
    loc: float | None = None,
    scale: float | None = None,
    steps: int = 5000,
    burn_in: int = 0,
    chains: int = 1,
    start: float | Sequence[float] | Array | None = None,
    seed: int | None = None,
    mistake: str | None = None,
    time_limit: float = math.inf,
) -> Run:
    """Run Markov chains on a target, recording every decision.

    Args:
        target: The name of a built-in target, or the result of `target` or `formula`.
        algorithm: "metropolis", "metropolis-hastings" or "independence".
        proposal: Its name; by default "normal", and "cauchy" for the independence sampler.
        step_size: The size of a moving proposal. By default, a power of ten that fits the target.
        loc: A fixed proposal's location, as in scipy.stats.
        scale: A fixed proposal's scale. With neither given, both are fitted to the target.
        steps: Steps in each chain, burn-in included.
        burn_in: Early steps to leave out of the draws and the acceptance rate.
        chains: From 1 to 8.
        start: One point for all chains or one for each; random by default.
        seed: Fixes every random number. By default a fresh one, reported as `run.seed`.
        mistake: Break the sampler: "drop-rejected", "redraw-in-bounds" or "no-hastings".
        time_limit: Seconds after which to give up.

    Raises:
        SamplingError: If a setting is refused or the time runs out.
    """
    deadline = time.monotonic() + _TIME_LIMIT.check(time_limit)
    density = built_in.as_target(target)
    sampler = look_up("algorithm", algorithm, ALGORITHMS)
    kind = find_proposal(sampler, proposal, density.support)
    steps, burn_in, chains = _check_lengths(steps, burn_in, chains)
    seed = seed_or_fresh(seed)
    fault = Mistake() if mistake is None else look_up("mistake", mistake, MISTAKES)
    if fault.drops_rejected and chains > 1:
        raise SamplingError("Dropping rejected steps leaves chains of unequal length. Use 1 chain.")

    tuning = {"step_size": step_size, "loc": loc, "scale": scale}
    given = {name: value for name, value in tuning.items() if value is not None}
    values = proposal_values(kind, density, given)
    mover = kind.build(density, values)
    randomness = [randomness_for(seed, index, mover) for index in range(chains)]
    if start is None:
        starts = [random_start(density, mover, random.start) for random in randomness]
    else:
        starts = chosen_starts(start, chains, density, mover)

    step = fault.spoil(sampler.step, density.support)
    decisions = np.empty((chains, steps, len(Decision._fields)))
    try:
        for x, random, rows in zip(starts, randomness, decisions, strict=True):
            run_chain(step, x, density.log_p.at, mover, random, rows, deadline)
    except TimeoutError:
        raise SamplingError(
            f"The run was stopped at its time limit of {time_limit:g} seconds. "
            "Ask for fewer steps or chains, or simplify the formula."
        ) from None

    record = Record.from_decisions(decisions)
    draws = record.states[:, burn_in:]
    if fault.drops_rejected:
        draws = draws[:, record.accepted[0, burn_in:]]
    unused = [
        f"{name} was ignored: this proposal is set by {' and '.join(values)}."
        for name in given
        if name not in values
    ]
    warnings = (*unused, *cautions(density, mover, record, burn_in))
    return Run(density, mover, record, draws, burn_in, seed, warnings)


def _check_lengths(steps: int, burn_in: int, chains: int) -> tuple[int, int, int]:
    steps, burn_in = int(STEPS.check(steps)), int(BURN_IN.check(burn_in))
    chains = int(CHAINS.check(chains))
    if burn_in >= steps:
        raise SamplingError(
            f"A burn-in of {burn_in:,} leaves nothing of {steps:,} steps. "
            "Shorten the burn-in, or run more steps."
        )
    if steps * chains > STEPS.high:
        raise SamplingError(
            f"{chains} chains of {steps:,} steps exceed the limit of {STEPS.high:,.0f} steps in "
            "all. Ask for fewer steps or chains."
        )
    return steps, burn_in, chains
