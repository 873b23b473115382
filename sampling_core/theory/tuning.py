"""Acceptance and efficiency against the step size, by simulation, and on a line exactly too."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sampling_core.diagnostics.measures import ess_bulk, ess_mean, ess_tail
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import Parameter, round_numbers
from sampling_core.proposals.acceptance import stationary_acceptance
from sampling_core.running.lengths import usual_steps
from sampling_core.running.run import Run
from sampling_core.running.sampling import sample
from sampling_core.running.settings import parameters_of, settle
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.formula import Formula
from sampling_core.targets.space import Space
from sampling_core.targets.target import LineTarget, Target
from sampling_core.theory.kernel import autocorrelation_time, has_heavy_tails


class TuningCurve(NamedTuple):
    sizes: Array
    acceptance: Array
    efficiency: Array
    """Effective draws for each evaluation of the density."""


class SizeSweep(NamedTuple):
    parameter: Parameter
    simulated: TuningCurve
    exact: TuningCurve | None
    is_cut: bool
    """Whether a heavy-tailed target was cut to its window."""

    @property
    def best(self) -> float:
        if self.exact and np.nan_to_num(self.exact.efficiency).any():
            return float(self.exact.sizes[np.nanargmax(self.exact.efficiency)])
        # Each simulated point is noisy, so it is averaged with its neighbours.
        padded = np.pad(self.simulated.efficiency, 1, "edge")
        return float(self.simulated.sizes[np.argmax(np.convolve(padded, [1, 3, 1], "valid"))])


class _Trial(NamedTuple):
    target: Target
    algorithm: str
    proposal: str | None
    others: tuple[tuple[str, float], ...]
    swept: str
    seed: int
    seconds: float

    def run(self, size: float, steps: int) -> Run:
        settings: dict[str, Any] = {**dict(self.others), self.swept: size, "seed": self.seed}
        settings |= {"steps": steps, "burn_in": steps // 20, "time_limit": self.seconds}
        return sample(self.target, self.algorithm, proposal=self.proposal, **settings)


def swept_parameter(run: Run) -> Parameter | None:
    """Return the setting that is the size of this run's steps, if it samples and has one."""
    sampler = run.sampler
    parameters = parameters_of(
        sampler, sampler.proposals.get(run.proposal_name), run.target.dimensions
    )
    sizes = (each for each in parameters if each.name in {"step_size", "scale"})
    return next(sizes, None) if sampler.samples else None


def sweep(run: Run, seconds: float, progress: Callable[[float], object]) -> SizeSweep:
    """Vary the step size of `run`, and keep its other settings."""
    parameter, sampler, target = swept_parameter(run), run.sampler, run.target
    assert parameter
    kind = sampler.proposals.get(run.proposal_name)
    on_grid = isinstance(target, LineTarget) and bool(kind and target.marginals)
    is_cut = False
    if (
        isinstance(target, LineTarget)
        and on_grid
        and kind
        and not kind.is_fixed
        and isinstance(target.density, Formula)
        and has_heavy_tails(target)
    ):
        target, is_cut = _cut_to_window(target), True
    usual = settle(sampler, kind, target, {})[parameter.name]
    low, high = (usual / 4, usual * 6) if sampler.needs_gradient else (usual / 12, usual * 40)
    sizes = round_numbers(max(low, parameter.low), min(high, parameter.high))
    others = {n: v for n, v in run.tuning.items() if n not in {parameter.name, "adapt"}}
    trial = _Trial(
        target,
        run.algorithm,
        run.proposal_name or None,
        tuple(others.items()),
        parameter.name,
        run.seed,
        seconds,
    )
    tried = sizes[1::4] if on_grid else sizes[::2]
    deadline = time.monotonic() + seconds
    points: list[tuple[float, float]] = []
    for size in tried:
        progress(len(points) / len(tried))
        if time.monotonic() > deadline:
            raise SamplingError(f"The sweep was stopped at its time limit of {seconds:g} seconds.")
        points.append(_simulated(trial, size, on_grid))
    exact = _exact(trial, tuple(sizes)) if on_grid else None
    return SizeSweep(parameter, TuningCurve(np.array(tried), *np.transpose(points)), exact, is_cut)


def _cut_to_window(target: LineTarget) -> Target:
    assert isinstance(target.density, Formula)
    space = Space(target.variables, (target.exact.window,))
    return replace(target, density=replace(target.density, space=space))


@cached
def _simulated(trial: _Trial, size: float, for_the_mean: bool) -> tuple[float, float]:
    try:
        run = trial.run(
            size,
            min(
                usual_steps(SAMPLERS[trial.algorithm], trial.target), 2500 if for_the_mean else 5000
            ),
        )
    except SamplingError as error:
        if "never lands" not in str(error):
            raise
        return 0.0, 0.0
    # Paths that swing to the far side make the bulk ESS look too good, so the tail ESS counts too.
    measures = (ess_mean,) if for_the_mean else (ess_bulk, ess_tail)
    ess = min(measure(draws) for measure in measures for draws in np.moveaxis(run.draws, -1, 0))
    rate = run.record.alpha.mean() if run.sampler.is_tuned_by_alpha else run.acceptance_rate
    return float(rate), ess / run.evaluations


@cached
def _exact(trial: _Trial, sizes: tuple[float, ...]) -> TuningCurve:
    target, kind = trial.target, SAMPLERS[trial.algorithm].proposals[str(trial.proposal)]
    assert isinstance(target, LineTarget)
    has_tau = not has_heavy_tails(target)
    rows = []
    for size in sizes:
        proposal = kind.build(target.support, {**dict(trial.others), trial.swept: size})
        rate = stationary_acceptance(target.exact, proposal)
        tau = autocorrelation_time(target, proposal) if has_tau else math.nan
        rows.append((math.nan if rate is None else rate, 1 / tau))
    return TuningCurve(np.array(sizes), *np.transpose(rows))
