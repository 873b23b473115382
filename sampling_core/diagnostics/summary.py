"""A run's estimates, each with its exact value and its Monte Carlo error."""

import math
from typing import NamedTuple

import numpy as np

from sampling_core.diagnostics import measures
from sampling_core.exact.line.answers import Exact
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.running.run import Run

FEWEST_DRAWS = 20


class Estimate(NamedTuple):
    name: str
    value: float
    exact: float | None
    mcse: float


class Summary(NamedTuple):
    """The estimates and diagnostics of one coordinate."""

    variable: str
    draws: Array
    exact: Exact | None
    estimates: tuple[Estimate, ...]
    ess_bulk: float
    ess_tail: float
    rhat: float


def has_usable_mean(exact: Exact | None) -> bool:
    """Without a finite variance, an average has no standard error, even if the mean exists."""
    return exact is not None and exact.sd is not None and math.isfinite(exact.sd)


def summarise(run: Run) -> list[Summary]:
    if run.draws.shape[1] < FEWEST_DRAWS:
        raise SamplingError(
            f"There are too few kept draws to judge: {run.draws.shape[1]}. "
            f"Run at least {FEWEST_DRAWS} steps beyond the burn-in."
        )
    exacts = run.target.marginals or (None,) * run.target.dimensions
    return [
        Summary(
            name,
            draws,
            exact,
            _estimates(draws, exact),
            measures.ess_bulk(draws),
            measures.ess_tail(draws),
            measures.rhat(draws),
        )
        for name, draws, exact in zip(
            run.target.variables, np.moveaxis(run.draws, -1, 0), exacts, strict=True
        )
    ]


def _estimates(draws: Array, exact: Exact | None) -> tuple[Estimate, ...]:
    if exact and has_usable_mean(exact):
        return (Estimate("mean", float(draws.mean()), exact.mean, measures.mcse_mean(draws)),)
    levels = {"25% quantile": 0.25, "median": 0.5, "75% quantile": 0.75}
    truths = exact.quartiles if exact else (None,) * 3
    return tuple(
        Estimate(
            name, float(np.quantile(draws, level)), truth, measures.mcse_quantile(draws, level)
        )
        for (name, level), truth in zip(levels.items(), truths, strict=True)
    )


class Worth(NamedTuple):
    """What a run's kept steps cost and gave. `ess` is the least bulk ESS of any coordinate."""

    ess: float
    steps: int
    evaluations: float


def worth(run: Run) -> Worth:
    chains, steps, _ = run.record.states[:, run.burn_in :].shape
    enough = run.draws.shape[1] >= measures.FEWEST_DRAWS
    ess = min(map(measures.ess_bulk, np.moveaxis(run.draws, -1, 0))) if enough else 0.0
    return Worth(ess, chains * steps, run.evaluations)
