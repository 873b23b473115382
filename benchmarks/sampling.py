"""The core against emcee, and how its cost grows with the length of a run."""

import statistics
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import emcee
import numpy as np

import sampling_core as sc
from benchmarks.result import Result
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene

_ROUNDS = 7
_WALKERS, _EMCEE_STEPS = 4, 2500


def median_seconds(*jobs: Callable[[], object]) -> list[float]:
    """Time the jobs in turn, so that a busy moment on the machine slows them all alike."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(_ROUNDS + 1):
        for job, record in zip(jobs, times, strict=True):
            began = time.perf_counter()
            job()
            record.append(time.perf_counter() - began)
    return [statistics.median(record[1:]) for record in times]


def _emcee() -> None:
    sampler = emcee.EnsembleSampler(
        _WALKERS,
        1,
        lambda x: -np.log1p(x[:, 0] ** 2),
        moves=emcee.moves.GaussianMove(1.0),
        vectorize=True,
    )
    sampler.run_mcmc(np.random.default_rng(1).standard_normal((_WALKERS, 1)), _EMCEE_STEPS)


def _payload(steps: int, target: str = "cauchy", proposal: str = "normal") -> bytes:
    """Do all that the server does for one picture."""
    algorithm = "metropolis" if proposal == "normal" else "metropolis-hastings"
    return encode(
        chain_scene(
            sc.sample(target, algorithm, proposal=proposal, step_size=1, steps=steps, seed=1)
        )
    )


def _peak_bytes(job: Callable[[], object]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure() -> Iterator[Result]:
    draws = _WALKERS * _EMCEE_STEPS
    ours, theirs = median_seconds(lambda: sc.sample("cauchy", steps=draws, seed=1).draws, _emcee)
    detail = f"{draws / ours:,.0f} against {draws / theirs:,.0f} draws/s"
    yield Result("Metropolis draws per second / emcee's", theirs / ours, detail, at_least=10)

    for target, proposal in (("cauchy", "normal"), ("beta", "truncated-normal")):
        size = len(_payload(5000, target, proposal))
        name = f"Bytes sent per step, 5,000 steps, {proposal} proposal"
        yield Result(name, size / 5000, f"{size:,} bytes, curves and words included", at_most=64)

    # Linear growth is a factor of 10; the bound leaves a fifth for noise.
    short, long = partial(_payload, 10_000), partial(_payload, 100_000)
    quick, slow = median_seconds(short, long)
    detail = f"{1e3 * slow:.0f} against {1e3 * quick:.0f} ms"
    yield Result("Time for 100,000 steps / 10,000", slow / quick, detail, at_most=12)
    small, large = _peak_bytes(short), _peak_bytes(long)
    detail = f"{large / 1e6:.1f} against {small / 1e6:.1f} MB"
    yield Result("Peak memory for 100,000 steps / 10,000", large / small, detail, at_most=12)
