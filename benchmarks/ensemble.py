"""The stretch move beside emcee's, with the same walkers, starts, stretch and length."""

import statistics
import time
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import emcee
import numpy as np

import sampling_core as sc
from benchmarks.result import Result
from sampling_core.foundations.arrays import Array

_ROUNDS, _STEPS = 5, 4000


class Case(NamedTuple):
    name: str
    target: sc.Target | sc.JointTarget
    log_p: Callable[[Array], Any]
    """The same density, for emcee."""
    walkers: int
    vectorised: bool


def _banana(rows: Array) -> Array:
    x, y = rows.T
    return np.asarray(-x * x / 2 - 2 * (y - 0.5 * (x * x - 1)) ** 2)


def _function_case(dimensions: int, walkers: int) -> Case:
    sds = np.geomspace(0.01, 100, dimensions)

    def log_p(x: Array) -> float:
        z = x / sds
        return float(-z @ z / 2)

    name = f"a Python function in {dimensions}-D"
    return Case(name, sc.density(log_p, dimensions=dimensions), log_p, walkers, False)


def _effective(draws: Array) -> float:
    """Return the mean over the coordinates of their effective sample sizes."""
    return statistics.mean(map(sc.diagnostics.ess_bulk, np.moveaxis(draws, -1, 0)))


def _rates(case: Case, seed: int) -> tuple[float, float]:
    """Return our effective draws a second, and then emcee's."""
    began = time.perf_counter()
    run = sc.sample(
        case.target, "stretch", step_size=1, walkers=case.walkers, steps=_STEPS, seed=seed
    )
    ours = time.perf_counter() - began

    began = time.perf_counter()
    sampler = emcee.EnsembleSampler(
        case.walkers, case.target.dimensions, case.log_p, vectorize=case.vectorised
    )
    random_state = np.random.RandomState(seed).get_state()
    sampler.run_mcmc(emcee.State(run.record.current[:, 0], random_state=random_state), _STEPS)
    theirs = time.perf_counter() - began
    return _effective(run.draws) / ours, _effective(sampler.get_chain().swapaxes(0, 1)) / theirs


def measure() -> Iterator[Result]:
    banana = sc.target("banana")
    for case in (
        Case("the banana", banana, _banana, 16, True),
        Case("the banana", banana, _banana, 200, True),
        _function_case(10, 32),
        _function_case(40, 82),
    ):
        ours, theirs = np.median([_rates(case, seed) for seed in range(_ROUNDS)], axis=0)
        name = f"Stretch / emcee, {case.name}, {case.walkers} walkers"
        detail = f"{ours:,.0f} against {theirs:,.0f} effective draws/s"
        yield Result(name, ours / theirs, detail, at_least=1)
