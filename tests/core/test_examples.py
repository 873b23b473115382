"""The published values of the classroom examples, which docs/teaching.md credits."""

import math

import numpy as np
import pytest
from scipy import integrate, special, stats

import sampling_core as sc
from sampling_core.proposals.families import NORMAL
from sampling_core.proposals.moving import RandomWalk
from sampling_core.theory.kernel import autocorrelation_time
from tests.core.references import errors_off

GAMMA_SHAPE = {"algorithm": "independence", "proposal": "exponential", "scale": 5}


def assert_accepts(run, rate):
    assert run.exact_acceptance_rate == pytest.approx(rate, abs=5e-5)
    assert errors_off(run.record.accepted, rate) < 5


@pytest.mark.parametrize(
    ("target", "settings", "rate"),
    [
        ("cauchy", {"step_size": 1}, 0.77478),
        ("normal", {"proposal": "uniform", "step_size": 0.5}, 0.90078),
        ("gamma-shape", GAMMA_SHAPE, 0.3340),
    ],
)
def test_acceptance_rates(target, settings, rate):
    assert_accepts(sc.sample(target, steps=200_000, seed=1, **settings), rate)


@pytest.mark.parametrize("sd", [0.001, 0.1, 1, 2.4, 10, 1000])
def test_acceptance_on_the_normal_is_an_arctangent(sd):
    rate = sc.sample("normal", step_size=sd, steps=1).exact_acceptance_rate
    assert rate == pytest.approx(2 / math.pi * math.atan(2 / sd), abs=5e-5)


def test_cauchy():
    exact = sc.target("cauchy").exact
    assert exact.normalizer == pytest.approx(math.pi, rel=1e-10)
    assert exact.quantile([0.25, 0.75]) == pytest.approx([-1, 1], abs=1e-9)
    assert math.isnan(exact.mean)
    assert math.isnan(exact.sd)


def test_the_cauchys_random_start_is_standard_normal():
    runs = [sc.sample("cauchy", steps=1, chains=8, seed=seed) for seed in range(250)]
    starts = np.ravel([run.record.current for run in runs])
    assert stats.kstest(starts, "norm").pvalue > 1e-5


def test_exponential_and_beta():
    assert sc.target("exponential").exact.mean == pytest.approx(1, rel=1e-10)
    assert sc.target("beta").exact.sd ** 2 == pytest.approx(0.05, rel=1e-10)
    assert sc.target("beta").log_density(0.25) == pytest.approx(math.log(6 * 0.25 * 0.75))


def test_gamma_shape():
    exact = sc.target("gamma-shape").exact
    assert exact.normalizer == pytest.approx(0.508442, abs=5e-7)
    assert exact.mean == pytest.approx(2.45651, abs=5e-6)
    assert exact.sd == pytest.approx(1.25884, abs=5e-6)
    masses = np.diff(exact.cdf([0, 1, 2, 3, 4]))
    assert masses == pytest.approx([0.1022, 0.2993, 0.3012, 0.1824], abs=5e-5)
    assert exact.cdf(5) < 0.97  # the support goes on past 5


@pytest.mark.parametrize(
    ("name", "sd", "tau", "rate"),
    [
        ("exponential", 1, 17.6, 0.52316),
        ("beta", 0.1, 25.2, 0.8811),
        ("beta", 0.6, 4.29, 0.4351),
        ("normal", 1, 8.30, 0.70483),
        ("normal", 2.4, 4.40, 0.44228),
    ],
)
def test_autocorrelation_times_and_their_acceptance_rates(name, sd, tau, rate):
    target = sc.target(name)
    exact = autocorrelation_time(target, RandomWalk(NORMAL, sd))
    assert exact == pytest.approx(tau, rel=5e-3)
    run = sc.sample(target, step_size=sd, steps=400_000, seed=1)
    assert_accepts(run, rate)
    # The chain's own, from 800 batch means: a standard error of 5%.
    draws = run.draws.reshape(800, 500)
    assert 500 * draws.mean(axis=1).var() / draws.var() == pytest.approx(tau, rel=0.25)


@pytest.mark.parametrize(
    ("target", "settings", "mistake", "statistic", "wrong", "right"),
    [
        ("exponential", {"step_size": 1}, "drop-rejected", lambda x: x, 1.2626, 1),
        ("exponential", {"step_size": 1}, "redraw-in-bounds", lambda x: x, 1.1804, 1),
        ("beta", {"step_size": 0.1}, "redraw-in-bounds", lambda x: (x - 0.5) ** 2, 0.04692, 0.05),
        ("gamma-shape", GAMMA_SHAPE, "no-hastings", lambda x: x, 2.1658, 2.4565),
        # p(x)/x: a gamma of shape 2, not 3.
        (
            "gamma",
            {"algorithm": "metropolis-hastings", "proposal": "lognormal"},
            "no-hastings",
            lambda x: x,
            2,
            3,
        ),
    ],
)
def test_where_the_mistakes_lead(target, settings, mistake, statistic, wrong, right):
    run = sc.sample(target, steps=300_000, seed=1, mistake=mistake, **settings)
    assert errors_off(statistic(run.draws), wrong) < 5
    assert errors_off(statistic(run.draws), right) > 5


def test_the_independence_rate_against_a_one_dimensional_formula():
    # With weights w = p/q in rising order, the rate is twice the integral of p × (q's mass above).
    x = np.linspace(0, 60, 600_001)[1:]
    p = 1.5 ** (x - 1) * special.rgamma(x) * np.sin(np.pi * x) ** 2
    p, q = p / integrate.trapezoid(p, x) * 1e-4, stats.expon.pdf(x, scale=5) * 1e-4
    order = np.argsort(p / q)
    above = np.cumsum(q[order][::-1])[::-1] - q[order] / 2
    rate = sc.sample("gamma-shape", steps=1, **GAMMA_SHAPE).exact_acceptance_rate
    assert rate == pytest.approx(2 * p[order] @ above, abs=5e-5)


@pytest.mark.parametrize(
    ("rho", "algorithm", "size", "rate", "tolerance"),
    [
        (0.8, "metropolis", 1, 0.402, 5e-4),
        (0.8, "componentwise", 1, 0.55772, 5e-5),
        (0, "componentwise", 0.1, 0.96820, 5e-5),
    ],
)
def test_acceptance_rates_in_two_dimensions(rho, algorithm, size, rate, tolerance):
    target = sc.target("correlated-normal", rho=rho)
    run = sc.sample(target, algorithm, step_size=size, steps=90_000, seed=1)
    assert run.exact_acceptance_rate == pytest.approx(rate, abs=tolerance)
    assert errors_off(run.record.accepted, rate) < 5


def test_gibbs_on_the_correlated_normal():
    x = sc.sample("correlated-normal", "gibbs", steps=200_000, seed=1).draws[0, :, 0]
    assert errors_off(x[1:] * x[:-1], 0.64) < 5
    assert 250 * x.reshape(800, 250).mean(axis=1).var() == pytest.approx(4.556, rel=0.25)


def test_stale_gibbs_has_the_right_marginals_and_no_correlation():
    run = sc.sample("correlated-normal", "gibbs", steps=50_000, seed=1, mistake="stale-gibbs")
    x, y = run.draws[0].T
    assert max(errors_off(x * y, 0), errors_off(x * x, 1), errors_off(y * y, 1)) < 5


def test_langevin_without_its_test_is_too_wide():
    run = sc.sample("normal", "mala", step_size=1, steps=50_000, seed=1, mistake="no-accept-test")
    assert errors_off(run.draws**2, 1 / (1 - 1 / 4)) < 5 < errors_off(run.draws**2, 1)
