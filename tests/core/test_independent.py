"""Monte Carlo, rejection and importance sampling."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import sampling_core as sc
from sampling_core.direct.dimension import acceptance_by_dimension
from sampling_core.direct.monte_carlo import monte_carlo
from sampling_core.direct.quantity import expectation, quantity
from tests.core.references import TARGET, TRUTH, errors_off

STANDARD_NORMAL = sc.formula("exp(-x^2/2) / sqrt(2 pi)")
ROOT_TAU = math.sqrt(2 * math.pi)


@pytest.mark.parametrize(
    ("target", "f", "value"),
    [
        ("normal", "x^2", 1),
        ("normal", "x", 0),
        ("normal", "x > 4", stats.norm.sf(4)),
        ("normal", "-1 < x <= 2", stats.norm.cdf(2) - stats.norm.cdf(-1)),
        ("normal", "cos(t)", math.exp(-0.5)),
        ("normal", "exp(x)", math.exp(0.5)),
        ("exponential", "log(x)", -np.euler_gamma),
        ("exponential", "3", 3),
        ("cauchy", "x", math.nan),
        ("cauchy", "-x^2", -math.inf),
    ],
)
def test_exact_expectations(target, f, value):
    assert expectation(sc.target(target), quantity(f)) == pytest.approx(
        value, rel=1e-7, nan_ok=True
    )


def test_inverse_cdf_draws_and_their_running_estimate():
    result = monte_carlo(TARGET, quantity("x^2"), 3000, seed=1)
    np.testing.assert_allclose(result.draws, TRUTH.ppf(result.u), rtol=1e-7)
    assert stats.kstest(result.draws, TRUTH.cdf).pvalue > 1e-5
    for n in (2, 100, 3000):
        assert result.running_mean[n - 1] == pytest.approx(np.mean(result.draws[:n] ** 2))
        assert result.running_error[n - 1] == pytest.approx(stats.sem(result.draws[:n] ** 2))
    assert result.warnings == ()


@pytest.mark.parametrize(("df", "words"), [(1, "no finite mean"), (2, "infinite variance")])
def test_an_average_that_misbehaves_is_called_out(df, words):
    assert words in monte_carlo(sc.target("student-t", df=df), quantity("x"), 10, 1).warnings[0]


def test_an_f_without_a_value_is_refused_only_where_it_counts():
    with pytest.raises(sc.SamplingError, match="f is undefined"):
        sc.importance_sample("normal", "log(x)", seed=1)
    with pytest.raises(sc.SamplingError, match="f cannot be read"):
        sc.importance_sample("normal", "x +", seed=1)
    assert math.isfinite(sc.importance_sample("exponential", "log(x)", seed=1).estimate)


def test_the_normal_under_a_cauchy():
    result = sc.rejection_sample(STANDARD_NORMAL, proposal="cauchy", scale=1, n=100_000, seed=1)
    assert result.envelope == pytest.approx(1.52035, abs=5e-6)
    assert result.exact_acceptance_rate == pytest.approx(0.65774, abs=5e-6)
    assert errors_off(result.accepted, 0.65774) < 5
    assert stats.kstest(result.draws, "norm").pvalue > 1e-5
    assert result.warnings == ()
    x = result.batch.x
    under = result.u * result.envelope * stats.cauchy.pdf(x) < stats.norm.pdf(x)
    np.testing.assert_array_equal(result.accepted, under)


@pytest.mark.parametrize(
    ("target", "proposal", "loc", "scale", "least"),
    [
        ("normal", "normal", 0, 2, 2 * ROOT_TAU),
        ("normal", "normal", 0, 1, ROOT_TAU),
        ("normal", "normal", 1, 1.1, 1.1 * ROOT_TAU * math.exp(1 / 0.42)),
        ("beta", "uniform", 0, 1, 1.5),
        (sc.formula("exp(-x^2/2) (1 + sin(3x)^2)"), "normal", 0, 1, 2 * ROOT_TAU),
        (sc.formula("(2 + sin(x)) / (1 + x^2)"), "cauchy", 0, 1, 3 * math.pi),
        (sc.formula("exp(-x) sin(x)^2", (0, math.inf)), "exponential", 0, 1, 1),
        (sc.formula("1 - x^0.3", (0, 1)), "uniform", 0, 1, 1),
        ("exponential", "exponential", 0, 1, 1),
        ("gamma", "exponential", 0, 3, 27 / math.e**2),
        ("cauchy", "cauchy", 0, 0.5, 2 * math.pi),  # reached only at infinity
        (sc.formula("x", (0, 2)), "normal", 0, 1, 2 * ROOT_TAU * math.e**2),  # at an end
        (sc.formula("exp(-1e6 (x - 50)^2)"), "cauchy", 0, 1, math.pi * 2501),
    ],
)
def test_the_least_envelope(target, proposal, loc, scale, least):
    result = sc.rejection_sample(target, proposal=proposal, loc=loc, scale=scale, n=1)
    assert result.envelope == pytest.approx(least, rel=1e-7)


@pytest.mark.parametrize(
    ("target", "proposal", "loc", "scale"),
    [
        ("cauchy", "normal", 0, 100),
        ("cauchy", "student-t", 0, 5),
        ("normal", "normal", 0, 0.99),
        (sc.formula("x^2 exp(-x^2/2) (1 + cos(x))"), "normal", 0, 1),
        (sc.formula("exp(-abs(x))"), "normal", 0, 1e4),
        ("normal", "normal", 0.1, 1),
        ("normal", "uniform", -10, 20),
        ("normal", "exponential", 0, 1),
        ("beta", "uniform", 0.1, 1),
        ("gamma", "exponential", 0, 1),
        (sc.target("gamma", shape=0.9), "cauchy", 0, 1),
    ],
)
def test_when_no_envelope_exists(target, proposal, loc, scale):
    settings = {"proposal": proposal, "loc": loc, "scale": scale, "seed": 1}
    with pytest.raises(sc.SamplingError, match="No finite M"):
        sc.rejection_sample(target, **settings)
    assert "No finite M" in sc.rejection_sample(target, envelope=5, **settings).warnings[0]


def test_too_small_an_envelope_samples_the_lower_of_the_two_curves():
    result = sc.rejection_sample(STANDARD_NORMAL, scale=1, envelope=1, n=100_000, seed=1)
    assert "at least 1.52035" in result.warnings[0]
    x = np.linspace(-8, 8, 40_001)
    area = integrate.cumulative_trapezoid(
        np.minimum(stats.norm.pdf(x), stats.cauchy.pdf(x)), x, initial=0
    )
    assert result.exact_acceptance_rate == pytest.approx(area[-1], rel=1e-6)
    assert stats.kstest(result.draws, lambda at: np.interp(at, x, area / area[-1])).pvalue > 1e-5
    assert stats.kstest(result.draws, "norm").pvalue < 1e-5


def test_acceptance_collapses_with_dimension():
    n = 100_000
    exact = {}
    for highest in (10, 100, 50):
        result = acceptance_by_dimension(1.1, highest, n, seed=1)
        exact |= dict(zip(result.dimensions, result.exact, strict=True))
        assert (abs(result.simulated - result.exact) < 5 * np.sqrt(result.exact / n)).all()
    published = [0.9091, 0.3855, 0.008519, 0.00007257]
    assert [exact[d] for d in (1, 10, 50, 100)] == pytest.approx(published, rel=2e-4)


def test_importance_estimates_follow_from_the_weights():
    result = sc.importance_sample(
        "normal", "x^2", proposal="normal", loc=0, scale=2, n=200_000, seed=1
    )
    x = result.draws
    w = np.exp(-(x**2) / 2) / stats.norm.pdf(x, 0, 2)
    expected = [
        w @ x**2 / w.sum(),
        np.mean(w * x**2) / ROOT_TAU,
        w.mean(),
        w.sum() ** 2 / (w @ w),
        w.max() / w.sum(),
        stats.sem(w * x**2) / ROOT_TAU,
    ]
    assert [each[-1] for each in result.running()] == pytest.approx(expected)
    final = [result.estimate, result.plain_estimate, result.normalizer, result.ess]
    assert [*final, result.standard_error] == pytest.approx([*expected[:4], expected[5]])
    np.testing.assert_allclose(result.weights, w / w.sum())
    assert errors_off(w, ROOT_TAU) < 5
    assert errors_off(w * x**2, ROOT_TAU) < 5
    assert result.exact_ess_share == pytest.approx(0.66144, abs=5e-6)
    assert result.ess / 200_000 == pytest.approx(0.66144, abs=0.005)


def test_a_rare_event():
    result = sc.importance_sample(
        "normal", "x > 4", proposal="normal", loc=4, scale=1, n=20_000, seed=1
    )
    assert abs(result.plain_estimate - stats.norm.sf(4)) < 5 * result.standard_error
    assert result.warnings == ()
    assert "read the plain estimate" in result.trust.advice


def test_weights_that_no_float_can_hold():
    result = sc.importance_sample(sc.formula("x^900 (1-x)^600", (0, 1)), n=20_000, seed=1)
    assert result.estimate == pytest.approx(901 / 1502, abs=1e-3)


@pytest.mark.parametrize(
    ("target", "proposal", "loc", "scale", "words"),
    [
        ("normal", "normal", 0, 0.70, "infinite variance"),
        ("normal", "normal", 0, 0.72, None),
        ("normal", "normal", 0, 1, None),
        ("normal", "normal", 30, 1, "about 1 of the 1,000 draws"),
        ("exponential", "exponential", 0, 0.5, "infinite variance"),
        ("exponential", "exponential", 0, 0.6, None),
        ("student-t", "normal", 0, 5, "infinite variance"),
        ("student-t", "cauchy", 0, 1, None),
        ("beta", "uniform", 0, 1, None),
        ("normal", "uniform", -3, 6, "never sees 0.27%"),
        ("normal", "exponential", 0, 1, "never sees 50%"),
        ("cauchy", "cauchy", 0, 1, "no finite mean"),
    ],
)
def test_importance_warns_exactly_when_it_should(target, proposal, loc, scale, words):
    warnings = sc.importance_sample(
        target, proposal=proposal, loc=loc, scale=scale, seed=1
    ).warnings
    assert [words in each for each in warnings] == [True] if words else warnings == ()


@pytest.mark.parametrize("method", [sc.rejection_sample, sc.importance_sample])
@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"n": 0}, "Draws"),
        ({"scale": 0}, "Scale"),
        ({"proposal": "lognormal"}, "no fixed proposal"),
    ],
)
def test_refusals(method, bad, words):
    with pytest.raises(sc.SamplingError, match=words):
        method("normal", **bad)
