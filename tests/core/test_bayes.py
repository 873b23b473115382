"""Posteriors against the conjugate closed forms."""

import math

import numpy as np
import pytest
from scipy import special, stats

import sampling_core as sc
from sampling_core.bayes.model import read_model
from sampling_core.bayes.observations import read_observations
from sampling_core.bayes.posterior import update
from sampling_core.bayes.predictive import exact_predictive, outcomes
from tests.core.references import errors_off

POSITIVE, LINE = (0, math.inf), (-math.inf, math.inf)
LEVELS = np.array([0.025, 0.5, 0.975])


def fit(likelihood, prior, y, *bounds):
    return update(read_model(likelihood, prior), read_observations(y), bounds)


def assert_is(marginal, law):
    assert marginal.cdf(law.ppf(LEVELS)) == pytest.approx(LEVELS, abs=2e-5)
    assert marginal.mean == pytest.approx(law.mean(), abs=2e-5 * law.std())


def assert_predicts(posterior, law):
    values, discrete, _ = outcomes(posterior)
    truth = law.pmf(values) if discrete else law.pdf(values)
    assert exact_predictive(posterior) == pytest.approx(truth, abs=0.01 * truth.max())


@pytest.mark.parametrize("n", [5, 2000])
@pytest.mark.parametrize("likelihood", ["dbinom(y, 1, θ)", "theta^y (1 - theta)^(1 - y)"])
def test_a_coin(likelihood, n):
    y = np.random.default_rng(1).random(n) < 0.7
    posterior, heads = fit(likelihood, "dbeta(theta, 2, 3)", y, (0, 1)), y.sum()
    a, b = 2 + heads, 3 + n - heads
    assert_is(posterior.target.exact, stats.beta(a, b))
    evidence = special.betaln(a, b) - special.betaln(2, 3)
    assert posterior.target.exact.log_normalizer == pytest.approx(evidence)
    assert_predicts(posterior, stats.bernoulli(a / (a + b)))


@pytest.mark.parametrize(("n", "mean"), [(8, 3), (2000, 3), (2000, 5000)])
def test_counts(n, mean):
    y = np.random.default_rng(1).poisson(mean, n)
    posterior = fit("dpois(y, lambda)", "dgamma(lambda, 2, 0.5)", y, POSITIVE)
    shape, rate = 2 + y.sum(), 0.5 + n
    assert_is(posterior.target.exact, stats.gamma(shape, scale=1 / rate))
    assert_predicts(posterior, stats.nbinom(shape, rate / (rate + 1)))


@pytest.mark.parametrize(("n", "centre", "sd"), [(8, 10, 2), (2000, 10, 2), (2000, -3e5, 0.01)])
def test_a_normal_with_unknown_mean_and_sd(n, centre, sd):
    y = np.random.default_rng(1).normal(centre, sd, n)
    posterior, s = fit("dnorm(y, mu, sigma)", "1/sigma", y, LINE, POSITIVE), y.std(ddof=1)
    mean, spread = posterior.target.exact.marginals
    assert_is(mean, stats.t(n - 1, y.mean(), s / math.sqrt(n)))
    variances = stats.invgamma((n - 1) / 2, scale=(n - 1) * s**2 / 2).ppf(LEVELS)
    assert spread.cdf(np.sqrt(variances)) == pytest.approx(LEVELS, abs=2e-5)
    assert_predicts(posterior, stats.t(n - 1, y.mean(), s * math.sqrt(1 + 1 / n)))
    for algorithm in ("metropolis", "gibbs", "nuts"):
        run = sc.sample(posterior.target, algorithm, steps=2000, burn_in=200, seed=1)
        assert errors_off(run.draws[..., 0], y.mean()) < 5


def test_a_uniform_ends_at_its_largest_observation():
    y = np.random.default_rng(1).uniform(0, 7, 500)
    target = sc.posterior("dunif(y, 0, b)", "1/b", y, POSITIVE)
    assert_is(target.exact, stats.pareto(500, scale=y.max()))


def test_the_gamma_shape_example():
    target = sc.posterior("dgamma(y, A, 1)", "sin(pi A)^2", "1.5", POSITIVE)
    assert (target.exact.normalizer, target.exact.mean) == pytest.approx((0.508442, 2.45651), 3e-6)


@pytest.mark.parametrize(
    ("likelihood", "law", "support", "tolerance"),
    [
        ("dcauchy(y, a, b)", stats.cauchy, [LINE, POSITIVE], 1e-5),
        ("dgamma(y, a, scale = b)", lambda a, b: stats.gamma(a, 0, b), [POSITIVE] * 2, 1e-5),
        ("exp(-|y - a|) / 2", stats.laplace, LINE, 0.02),
    ],
)
def test_condensing_keeps_the_likelihood_of_all_the_data(likelihood, law, support, tolerance):
    y = law(*(3, 2)[: np.size(support) // 2]).rvs(2000, random_state=1)
    target = sc.posterior(likelihood, "1", y, support)
    points = target.points[:50]
    truth = [law(*point).logpdf(y).sum() for point in points]
    assert target.log_density_of_rows(points) == pytest.approx(truth, abs=tolerance)


def test_a_constant_left_out_of_the_likelihood_is_put_back_for_the_predictive():
    y = np.array([101, 99, 104.0])
    assert_predicts(fit("exp(-(y - m)^2/18)", "1", y, LINE), stats.norm(y.mean(), math.sqrt(12)))
    assert not outcomes(fit("dnorm(y, m, 3)", "1", y, LINE)).discrete
    with pytest.raises(sc.SamplingError, match="does not add up to 1"):
        outcomes(fit("m^y exp(-m)", "1", y, POSITIVE))


def test_missing_values_and_an_improper_posterior_are_reported():
    target = sc.posterior("dnorm(y, mu, sigma)", "1/sigma", "1.5 NA NA", [LINE, POSITIVE])
    missing, improper = sc.sample(target, steps=20, seed=1).warnings
    assert missing == "2 missing values were left out, and 1 used."
    assert "improper" in improper or "cannot be trusted" in improper


@pytest.mark.parametrize(
    ("likelihood", "prior", "y", "words"),
    [
        ("dbinom(y, 1, p)", "1", "0 1 2", "cannot produce “2”, which is observation 3"),
        ("dpois(y, m)", "1", "3 2.5", "“2.5”, which is observation 2. It counts in whole"),
        ("dexp(y, r)", "1", "3 -1", "cannot produce “-1”"),
        ("dgamma(y, a)", "1", "3 0", "cannot produce “0”"),
        ("dunif(y, 0, b)", "b < 2", "1 5", "zero everywhere"),
        ("dnorm(3, mu)", "1", "1", "no observation"),
        ("dnorm(y)", "1", "1", "has none"),
        ("dnorm(y, a + b, c)", "1", "1", "has 3"),
        ("dnorm(y, mu)", "dnorm(m)", "1", "“m” is unknown"),
        ("dnorm(y, mu)", "dnorm(mu", "1", "The prior cannot be read"),
        ("dbinom(y, 1, p)", "Beta(20, 2)", "1", "has no variable"),
        ("dnorm(y, mu)", "dnorm(0, 10)", "1", "has no variable"),
        (3, "1", "1", "are text"),
    ],
)
def test_refusals(likelihood, prior, y, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.posterior(likelihood, prior, y)


@pytest.mark.parametrize(
    ("likelihood", "top", "density"),
    [
        ("ifelse(y < m, 1.2, 0.8) / (0.8 + 0.4m)", 1, lambda y, m: np.where(y < m, 3, 2) / (2 + m)),
        (
            "0.95 dunif(y, 0, 100) + 0.05 dnorm(y, m, 0.5)",
            100,
            lambda y, m: 0.0095 + 0.05 * stats.norm.pdf(y, m, 0.5),
        ),
    ],
)
def test_a_rough_likelihood_gets_all_the_data_or_a_refusal(likelihood, top, density):
    y, m = np.random.default_rng(0).uniform(0, top, 2000), np.linspace(0, top, 2001)
    log_p = np.log(density(y[:150], m[:, None])).sum(axis=1)
    target = sc.posterior(likelihood, f"dunif(m, 0, {top})", y[:150])
    assert np.ptp(target.log_density(m) - log_p) < 1e-6
    with pytest.raises(sc.SamplingError, match="too roughly"):
        sc.posterior(likelihood, f"dunif(m, 0, {top})", y)


@pytest.mark.parametrize(
    ("likelihood", "prior", "y", "bounds", "discrete"),
    [
        ("dnorm(y, m, 10)", "1", [1, 1.2, 1.1], LINE, False),
        ("dnorm(y, m)", "dnorm(m, 10, 0.1)", [1, 2, 0, 1.5], LINE, False),
        ("p (1 - p)^(y - 1)", "1", [100, 300, 150, 700], (0, 1), True),
        ("m^y exp(-m) / y!", "1", [2500, 2450], POSITIVE, True),
    ],
)
def test_the_predictive_is_in_view_wherever_the_data_are(likelihood, prior, y, bounds, discrete):
    posterior = fit(likelihood, prior, y, bounds)
    assert outcomes(posterior).discrete == discrete
    assert 0.9 < np.trapezoid(exact_predictive(posterior), outcomes(posterior).values) < 1.01
