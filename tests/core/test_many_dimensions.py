"""Defaults in three or more dimensions are right, or the run says that they are not."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.parts.conditionals import SliceConditional, conditionals_of
from tests.core.references import MOST_ERRORS, errors_off

SDS = np.array([0.07, 1, 707])
UNEQUAL = sc.formula("exp(-(x / 0.07)^2 / 2 - y^2 / 2 - (z / 707)^2 / 2)")
SKEWED = sc.formula("x^2 y^2 z^2 exp(-100x - y - z / 100)", [(0, math.inf)] * 3)
SAMPLING = [name for name, each in SAMPLERS.items() if each.samples]


def default_run(target, algorithm):
    return sc.sample(target, algorithm, steps=SAMPLERS[algorithm].steps_for(target), seed=1)


@pytest.mark.parametrize("algorithm", SAMPLING)
def test_scales_that_differ_by_ten_thousand(algorithm):
    run = default_run(UNEQUAL, algorithm)
    assert run.warnings == ()
    assert run.draws.std(axis=(0, 1)) == pytest.approx(SDS, rel=0.15)


@pytest.mark.parametrize("algorithm", SAMPLING)
def test_a_skewed_target_with_such_scales(algorithm):
    run = default_run(SKEWED, algorithm)
    assert run.warnings == ()
    assert run.exact_acceptance_rate is None
    for name, scale in zip("xyz", (0.01, 1, 100), strict=True):
        first, third = stats.gamma(3, scale=scale).ppf([0.25, 0.75])
        assert errors_off((first < run[name]) & (run[name] < third), 0.5) < MOST_ERRORS


@pytest.mark.parametrize("algorithm", ["metropolis", "hmc"])
def test_one_step_size_for_all_is_warned_of(algorithm):
    (warning,) = sc.sample(UNEQUAL, algorithm, step_size=0.05, steps=500, seed=1).warnings
    assert "cannot have explored z" in warning
    assert "rescale=1" in warning


def test_a_walk_in_a_hundred_dimensions_is_warned_of():
    run = sc.sample(stats.multivariate_normal(np.zeros(100)), steps=2000, seed=1)
    (warning,) = run.warnings
    assert "cannot have explored" in warning
    assert "NUTS" in warning
    assert run.exact_acceptance_rate == pytest.approx(run.acceptance_rate, abs=0.05)


def test_a_mode_that_the_pilot_saw_and_the_chain_did_not():
    target = sc.formula("(exp(-(x - 6)^2) + exp(-(x + 6)^2)) exp(-y^2 - z^2)")
    (warning,) = sc.sample(target, step_size=0.8, start=[6, 0, 0], seed=1).warnings
    assert "explored x" in warning


def test_a_fixed_proposal_that_misses_part_of_the_target():
    run = sc.sample(SKEWED, "independence", proposal="uniform", loc=0, scale=10, steps=50, seed=1)
    assert any("0 to 10 in z, so the sampler never sees roughly" in each for each in run.warnings)


def test_gibbs_on_a_python_function_keeps_the_joint_distribution():
    target = sc.density(lambda v: -v[0] - v[1] if 0 < v[0] < v[1] else -math.inf, 2)
    assert all(isinstance(each, SliceConditional) for each in conditionals_of(target))
    run = sc.sample(target, "gibbs", steps=1500, seed=1)
    assert errors_off(run["x"], 0.5) < MOST_ERRORS
    assert errors_off(run["y"] - run["x"], 1.0) < MOST_ERRORS


def test_exact_acceptance_rates_against_closed_forms():
    normal = stats.multivariate_normal(np.zeros(4))
    # With z ~ N(0, I) in 4 dimensions, the mean of 2Φ(−s|z|/2) is a tail of Student's t.
    walk = sc.sample(normal, step_size=1.2, steps=1).exact_acceptance_rate
    assert walk == pytest.approx(2 * stats.t(4).sf(1.2), abs=5e-4)
    sweep = sc.sample(normal, "componentwise", step_size=2, steps=1).exact_acceptance_rate
    assert sweep == pytest.approx(0.5, abs=5e-4)
    # For a wider normal, a move is certain if it is inward, and the rate is twice that chance.
    fixed = sc.sample(normal, "independence", proposal="normal", loc=0, scale=1.3, steps=1)
    assert fixed.exact_acceptance_rate == pytest.approx(2 * stats.f(4, 4).sf(1.69), abs=1e-3)
    hopeless = sc.sample(normal, "independence", loc=30, scale=1, steps=1)
    assert hopeless.exact_acceptance_rate is None
