import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.caching import CACHE, weigh
from sampling_core.targets.built_in import as_target
from sampling_core.targets.python import law_answers

COVARIANCE = np.array([[1e-2, 6.0], [6.0, 1e4]])
LEVELS = np.array([0.003, 0.37, 0.95])


@pytest.mark.parametrize(
    ("law", "mean", "sd"),
    [
        (stats.gamma(3, loc=1, scale=2), 7, 12**0.5),
        (stats.beta(0.5, 0.5), 0.5, 0.125**0.5),
        (stats.norm(1e6, 1e-3), 1e6, 1e-3),
        (stats.pareto(1.5), 3, math.inf),
        (stats.t(1), math.nan, math.nan),  # SciPy gives this mean as infinite
    ],
)
def test_a_frozen_law_has_its_support_and_its_answers(law, mean, sd):
    target = as_target(law)
    assert target.support == law.support()
    assert law.cdf(target.exact.quantile(LEVELS)) == pytest.approx(LEVELS, abs=1e-6)
    assert [target.exact.mean, target.exact.sd] == pytest.approx([mean, sd], nan_ok=True)


def test_a_frozen_law_is_a_target_wherever_one_is_taken():
    law = stats.gamma(3)
    run = sc.sample(law, steps=50, seed=1)
    assert run.warnings == ()
    assert run.record.log_p_current[0] == pytest.approx(law.logpdf(run.record.current[0, :, 0]))
    assert stats.kstest(sc.rejection_sample(law, seed=1).draws, law.cdf).pvalue > 1e-3
    weighted = sc.importance_sample(law, seed=1)
    assert abs(weighted.plain_estimate - 3) < 4 * weighted.standard_error
    assert run.target.log_p.with_gradient((1.0,))[1] == pytest.approx([1.0])
    assert "differences" in sc.sample(law, "mala", step_size=1, steps=2).warnings[0]


def test_a_newer_random_variable_is_a_target():
    exact = as_target(stats.truncate(stats.Normal(mu=1, sigma=2), lb=1)).exact
    assert exact.support == (1, math.inf)
    assert exact.mean == pytest.approx(1 + 2 * math.sqrt(2 / math.pi))


def test_von_mises_is_taken_once_around_the_circle():
    assert as_target(stats.vonmises(2, loc=1)).support == (1 - math.pi, 1 + math.pi)


def test_a_law_is_integrated_once(monkeypatch):
    calls, tabulate = [], law_answers.tabulate
    monkeypatch.setattr(law_answers, "tabulate", lambda *all: calls.append(1) or tabulate(*all))
    CACHE.clear()
    for law in (stats.gamma(4), stats.gamma(a=4.0), stats.Normal(mu=2), stats.Normal(mu=2)):
        assert as_target(law).exact_or_none
    assert len(calls) == 2
    assert as_target(stats.gamma(4, scale=2)).exact.mean == pytest.approx(8)


class Ramp(stats.rv_continuous):
    """The density 2x on (0, 1), with a mean that is wrong."""

    def _pdf(self, x):
        return 2 * x

    def _cdf(self, x):
        return x**2

    def _ppf(self, level):
        return level**0.5

    def _stats(self):
        return 0.6, 1 / 18, None, None


class Mismatched(Ramp):
    def _pdf(self, x):
        return 2.001 * x**1.001


def test_an_answer_that_scipy_does_not_confirm_is_declined():
    exact = as_target(Ramp(a=0, b=1)()).exact
    assert (exact.mean, exact.sd) == (None, pytest.approx(18**-0.5))
    with pytest.raises(sc.SamplingError, match="could not be confirmed"):
        _ = as_target(Mismatched(a=0, b=1)()).exact


def test_a_law_without_exact_answers_is_scaled_by_its_own_quantiles():
    run = sc.sample(stats.expon(1e8, 0.01), steps=300, seed=1)
    assert (run.target.exact_or_none, run.warnings) == (None, ())
    assert run.draws.mean() - 1e8 == pytest.approx(0.01, rel=0.5)


def test_mass_that_floats_cannot_reach_is_warned_of():
    (warning,) = as_target(stats.beta(1, 0.1)).density.cautions
    assert f"About {100 * (2**-53) ** 0.1:.1f}%" in warning
    assert as_target(stats.beta(0.5, 0.5)).density.cautions == ()


def test_a_multivariate_normal_has_its_closed_form():
    run = sc.sample(stats.multivariate_normal([1, -2], COVARIANCE), "gibbs", steps=2000, seed=1)
    exact = run.target.exact
    assert run.warnings == ()
    assert [*exact.mean, *exact.sd] == pytest.approx([1, -2, 0.1, 100])
    assert (exact.correlation, exact.normalizer) == pytest.approx((0.6, 1))
    assert np.cov(run["x"][0], run["y"][0]) == pytest.approx(COVARIANCE, rel=0.2)


@pytest.mark.parametrize(
    "law",
    [stats.multivariate_normal([1, -2], COVARIANCE), stats.multivariate_t([1, -2], COVARIANCE, 3)],
)
def test_the_density_and_gradient_in_closed_form_are_scipys(law):
    x, steps = np.array([1.2, 50.0]), np.diag([1e-6, 1e-3])
    value, slopes = as_target(law).log_p.with_gradient(tuple(x))
    assert value == pytest.approx(law.logpdf(x))
    assert slopes == pytest.approx((law.logpdf(x + steps) - law.logpdf(x - steps)) / [2e-6, 2e-3])


def test_other_joint_laws_are_targets_without_exact_answers():
    with pytest.raises(sc.SamplingError, match="no exact answers for multivariate_t"):
        _ = as_target(stats.multivariate_t([0, 1], df=5)).exact
    kde, pair = stats.gaussian_kde([[0, 1, 3], [2, 0, 5]]), stats.normal_inverse_gamma(0, 1, 3, 1)
    assert as_target(kde).log_density([1, 2]) == pytest.approx(kde.logpdf([1, 2])[0])
    assert as_target(pair).log_density([[1, 2], [1, -2]]).tolist() == [pair.logpdf(1, 2), -math.inf]


def test_the_cache_weighs_a_laws_data():
    data = np.linspace(0, 1, 100_000)
    assert weigh(as_target(stats.gaussian_kde(data))) > data.nbytes
    histogram = stats.rv_histogram((np.ones(len(data) - 1), data), density=True)
    assert weigh(as_target(histogram).density.reference) > data.nbytes


@pytest.mark.parametrize(
    ("law", "message"),
    [
        (stats.poisson(3), "poisson is a discrete"),
        (stats.multinomial(3, [0.5, 0.5]), "multinomial is a discrete"),
        (stats.gamma, "gamma is a family"),
        (stats.Normal, "Normal is a family"),
        (stats.multivariate_normal, "multivariate_normal is a family"),
        (stats.norm([0, 1]), "several distributions"),
        (stats.Normal(mu=[0, 1]), "several distributions"),
        (stats.gamma(-1), r"gamma\(a=-1\) are not valid"),
        (stats.Normal(sigma=-1), "not valid"),
        (stats.norm(1e15, 1), "too extreme"),
        (stats.norm(0, 1e-20), "too extreme"),
        (stats.dirichlet([1, 2]), "simplex"),
        (stats.wishart(3, np.eye(2)), "matrices"),
        (stats.multivariate_normal([0, 0], np.ones((2, 2)), allow_singular=True), "singular"),
        (stats.multivariate_normal(np.zeros(101)), "at most 100 dimensions"),
    ],
)
def test_a_law_that_cannot_be_a_target_is_refused(law, message):
    with pytest.raises(sc.SamplingError, match=message):
        sc.sample(law)
