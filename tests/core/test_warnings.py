"""Warnings that must come, and false alarms that must not."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.direct.monte_carlo import monte_carlo
from sampling_core.direct.quantity import quantity

DATA = [1.2, 0.4, 2.1, 1.7, 0.9]


def weighted(target, f, proposal, loc, scale, n=1000, seed=1):
    return sc.importance_sample(target, f, proposal=proposal, loc=loc, scale=scale, n=n, seed=seed)


def test_the_tail_from_a_shifted_exponential():
    n, answer = 200_000, stats.norm.sf(4.5)
    result = weighted("normal", "x > 4.5", "exponential", 4.5, 1, n)
    assert abs(result.plain_estimate - answer) < 5 * result.standard_error
    assert result.standard_error * math.sqrt(n) / answer == pytest.approx(1.29882, rel=0.01)
    (warning,) = result.warnings
    assert "self-normalised estimate and the estimate of Z do not apply" in warning
    assert "Widen" not in warning


def test_a_standard_error_whose_square_no_float_holds():
    result = weighted("normal", "x > 30", "exponential", 30, 0.05)
    assert abs(result.plain_estimate - stats.norm.sf(30)) < 5 * result.standard_error
    assert 0 < result.standard_error < 0.02 * result.plain_estimate


def test_the_plain_estimate_needs_an_exact_z_and_its_error_a_second_draw():
    improper = weighted(sc.formula("1"), "x", "normal", 0, 1)
    assert np.isnan([improper.plain_estimate, improper.standard_error]).all()
    assert "improper" in improper.warnings[0]
    assert math.isnan(weighted("normal", "x", "normal", 0, 1, n=1).standard_error)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (("normal", "x", "normal", 6, 1), "so uneven"),
        (("normal", "x", "normal", 3, 1), "so uneven"),
        (("normal", "x^2", "cauchy", 0, 100), "so uneven"),
        (("normal", "x > 6", "normal", 0, 1), "No draw landed where f differs"),
        (("normal", "exp(5x)", "normal", 0, 1), "rests on about 1 of"),
        (("normal", "x > 4.5", "exponential", 4.5, 50), "rests on about"),
        (("student-t", "x^2", "student-t", 0, 1), "w·f has infinite variance"),
        (("exponential", "1/sqrt(x)", "exponential", 0, 1), "w·f has infinite variance"),
        (("cauchy", "x > 2", "exponential", 2, 1), "w·f has infinite variance"),
        (("normal", "abs(x) < 1", "normal", 0, 0.5), "The plain estimate can"),
        (("normal", "x > 4.5", "exponential", 5, 1), "Widen it"),
        (("normal", "x > 8", "uniform", -8.1, 16.2), "44.2% of |f|·p lies beyond"),
    ],
)
def test_a_bad_proposal_is_caught_whatever_the_seed(settings, words):
    for seed in range(20):
        assert words in " ".join(weighted(*settings, seed=seed).warnings)


@pytest.mark.parametrize(
    "settings",
    [
        ("normal", "x", "normal", 0, 1, 5),
        ("normal", "x^2", "normal", 0, 2, 100),
        ("normal", "x", "normal", 1, 1),
        ("normal", "x", "uniform", -6, 12),
        ("normal", "0", "cauchy", 0, 1),
        ("normal", "x > 1.5", "normal", 0, 1),
        ("normal", "x > 4.5", "normal", 4.5, 1),
        ("cauchy", "x > 2", "cauchy", 2, 1),
        ("gamma", "log(x)", "exponential", 0, 3),
    ],
)
def test_a_sound_proposal_raises_no_alarm_whatever_the_seed(settings):
    assert [weighted(*settings, seed=seed).warnings for seed in range(20)] == [()] * 20


def test_monte_carlo_says_when_no_draw_met_the_event():
    (warning,) = monte_carlo(sc.target("normal"), quantity("x > 6"), 1000, 1).warnings
    assert "No draw landed" in warning


def with_wild_proposals(target):
    run = sc.sample(target, "metropolis", step_size=800, steps=90, seed=1)
    return " ".join(run.warnings), np.isnan(run.record.log_p_proposed).sum()


@pytest.mark.parametrize(
    "model",
    [
        ("dnorm(y, mu, exp(s))", "dnorm(mu, 0, 10) * dnorm(s)", DATA),
        ("dnorm(y, 0, exp(s))", "1", DATA),
        ("dnorm(y, 0, 10^s)", "1", DATA),
        ("dexp(y, 1/exp(s))", "1", DATA),
        ("dgamma(y, exp(a), exp(b))", "dnorm(a) * dnorm(b)", DATA),
        ("dbinom(y, 1, exp(a) / (1 + exp(a)))", "dnorm(a, 0, 10)", [1, 0, 1]),
        ("dbeta(y, 2, 5 * (1 - 1 / (1 + exp(-a))))", "dnorm(a, 0, 3)", [0.2, 0.5]),
        ("dnorm(y, 0, sqrt(1 - tanh(r)^2))", "dnorm(r)", DATA),
        "dnorm(y) * dnorm(x, 0, exp(y))",
        "dnorm(x)^2 / (1 - pnorm(x))",
    ],
    ids=str,
)
def test_underflow_far_from_the_mass_is_not_reported(model):
    target = sc.formula(model) if isinstance(model, str) else sc.posterior(*model)
    warnings, landed = with_wild_proposals(target)
    assert landed > 0
    assert "undefined" not in warnings
    assert "too small to compute" not in warnings


@pytest.mark.parametrize("method", [sc.rejection_sample, sc.importance_sample])
def test_nor_is_it_when_independent_draws_land_there(method):
    result = method(sc.posterior("dnorm(y, 0, exp(s))", "1", DATA), scale=1, n=20_000, seed=1)
    assert len(result.batch.undefined) > 0
    assert result.warnings == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("dnorm(x) * log(x + 50 + exp(-x^2))", "negative or undefined for x < -49,"),
        ("sqrt(x + 1000) * dnorm(1, 0, exp(x)) * dnorm(x)", "negative or undefined for x < -"),
        ("dnorm(y) * dnorm(x, 0, exp(y)) * sqrt(x + 30)", "negative or undefined in a region"),
        ("dnorm(1, x, y) * dnorm(x) * dnorm(y)", "undefined in a region with about y < 0"),
        ("dnorm(x, 700, 20) * tanh(exp(x) / exp(x - 1))", "too small to compute for x > 7"),
    ],
)
def test_a_real_gap_is_still_reported(text, words):
    assert words in with_wild_proposals(sc.formula(text))[0]
