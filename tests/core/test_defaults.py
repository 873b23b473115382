"""With only a target given, every sampler gives sound draws."""

import math

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.built_in import ALL_TARGETS
from sampling_core.targets.optimum import optimum
from tests.core.references import MOST_ERRORS, errors_off

TARGETS = {name: sc.target(name) for name in ALL_TARGETS} | {
    "narrow and far": sc.formula("exp(-(x - 5000)^2 / 1e-6)"),
    "quadrant": sc.formula("x exp(-x - 2y)", [(0, math.inf)] * 2),
    "square": sc.formula("1 + x + y^2", [(0, 1), (-1, 2)]),
    "unequal scales": sc.formula("exp(-(x - 300)^2 / 200 - abs(y) / 0.01)"),
}
# Each of these is the lesson of an example: zeros that a path cannot cross, and the funnel's neck.
STRUGGLES = {
    *(("gamma-shape", name) for name in ("hmc", "nuts")),
    *(("funnel", name) for name in ("mala", "hmc", "nuts")),
}


@pytest.mark.parametrize("algorithm", [name for name in SAMPLERS if name != "annealing"])
@pytest.mark.parametrize("name", TARGETS)
def test_half_the_draws_are_between_the_quartiles(name, algorithm):
    target = TARGETS[name]
    run = sc.sample(target, algorithm, steps=2 * SAMPLERS[algorithm].steps_for(target), seed=1)
    assert np.isfinite(target.log_density_of_rows(run.draws)).all()
    if (name, algorithm) not in STRUGGLES:
        assert run.warnings == ()
        for draws, marginal in zip(run.draws[0].T, target.marginals, strict=True):
            first, _, third = marginal.quartiles
            assert errors_off((first < draws) & (draws < third), 0.5) < MOST_ERRORS


@pytest.mark.parametrize("name", ["gamma", "beta", "banana", "narrow and far", "unequal scales"])
def test_annealing_finds_the_highest_point(name):
    best = sc.sample(TARGETS[name], "annealing", seed=1).record.log_p_best[0]
    assert (np.diff(best) >= 0).all()
    assert -1e-9 < optimum(TARGETS[name]).log_p - best[-1] < 0.01


def test_the_highest_point():
    assert optimum(sc.target("gamma", shape=3, rate=2)).point == pytest.approx([1], abs=1e-6)
    assert optimum(sc.target("banana")).point == pytest.approx([0, -0.5], abs=1e-6)
    assert optimum(sc.target("donut")).point is None
    assert optimum(sc.target("gamma", shape=0.5)).log_p == math.inf


def test_steps_fit_the_modes_rather_than_the_gap_between_them():
    target = sc.formula("dnorm(x, 9, 0.01) dnorm(y, 9, 0.01) + dnorm(x, 0, 0.01) dnorm(y, 0, 0.01)")
    assert sc.sample(target, seed=1).acceptance_rate > 0.05


def test_divergences_in_the_funnels_neck_are_reported():
    run = sc.sample("funnel", "hmc", step_size=1, leapfrog_steps=12, steps=3000, seed=1)
    assert any("paths diverged" in warning for warning in run.warnings)
