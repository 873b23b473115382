"""The pilot run finds the mass and its spreads, or says what is wrong."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.targets.extent import quartiles

POSITIVE = [(0, math.inf)] * 3


def gammas(dimensions):
    """Its scales differ by 10⁸, and nothing but the function says that it is positive."""
    scales = np.logspace(-4, 4, dimensions)

    def log_p(x):
        return np.sum(np.log(x) - x / scales) if x.min() > 0 else -math.inf

    return sc.density(log_p, dimensions), stats.gamma(2, scale=scales)


def far_ridge():
    mean, precision = np.array([1e6, -1e6, 0]), np.linalg.inv(1 - 1e-7 + 1e-7 * np.eye(3))
    return sc.density(lambda x: -(x - mean) @ precision @ (x - mean) / 2, 3), stats.norm(mean)


def within(dimensions, is_inside):
    return sc.density(lambda x: 0.0 if is_inside(x) else -math.inf, dimensions)


def far_log_gammas():
    """At the origin, the density overflows or is as low as exp(-exp(600))."""
    mean = 600.0 * (-1) ** np.arange(6)
    return sc.density(lambda x: np.sum(x - mean - np.exp(x - mean)), 6), stats.loggamma(1, mean)


def ordering():
    law = stats.beta([1, 2, 3, 4], [4, 3, 2, 1])
    return within(4, lambda x: 0 < x[0] < x[1] < x[2] < x[3] < 1), law


AWKWARD = {
    "undeclared positivity": lambda: gammas(40),
    "a far, thin ridge": far_ridge,
    "far and steep": far_log_gammas,
    "an ordering": ordering,
    "a simplex": lambda: (within(5, lambda x: x.min() > 0 and x.sum() < 1), stats.beta(1, 5)),
    "a tiny box": lambda: (within(1, lambda x: 1e-6 < x < 2e-6), stats.uniform(1e-6, 1e-6)),
    "a small, far ball": lambda: (
        sc.formula("(x - 30)^2 + (y + 20)^2 + (z - 777)^2 < 0.01"),
        stats.beta(2, 2, np.array([30, -20, 777]) - 0.1, 0.2),
    ),
    "Cauchy": lambda: (sc.formula("(1 + x^2 + y^2 + z^2)^-2"), stats.cauchy()),
    "poles": lambda: (sc.formula("(x y z)^-0.7 exp(-x - y - z)", POSITIVE), stats.gamma(0.3)),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_the_medians_and_spreads_are_found(name):
    target, law = AWKWARD[name]()
    first, median, third = np.transpose([quartiles(target, i) for i in range(target.dimensions)])
    spread = law.ppf(0.75) - law.ppf(0.25)
    assert (np.abs(median - law.median()) < 0.6 * spread).all()
    assert (np.abs(np.log2((third - first) / spread)) < 1).all()
    assert target.pilot.cautions == ()
    assert target.exact_or_none is None


def test_other_rounding_leaves_the_draws_as_they_are():
    def draws(rounding):
        def log_p(x):
            value = -(x[0] ** 4) - 1e4 * (x[1] - x[0]) ** 2 + x[2] - math.exp(min(x[2], 99))
            return value * (1 + rounding * math.sin(1e9 * x.sum()))

        return sc.sample(sc.density(log_p, 3), steps=50, seed=1).draws

    assert draws(4e-16) == pytest.approx(draws(0), rel=1e-6)


def test_a_start_rescues_a_search_that_fails():
    target = within(2, lambda x: abs(x[0] - 1234.5) < 0.01 and abs(x[1] + 77.7) < 1)
    with pytest.raises(sc.SamplingError, match=r"everywhere it was tried.*give a start"):
        sc.sample(target)
    with pytest.raises(sc.SamplingError, match=r"at the start, \(1, 2\)"):
        sc.sample(target, start=[1, 2])
    run = sc.sample(target, start=[1234.5, -77.7], steps=2000, seed=1)
    assert run.warnings == ()
    assert run.draws[0].std(axis=0) == pytest.approx(np.array([0.01, 1]) / 3**0.5, rel=0.15)


@pytest.mark.parametrize(
    ("text", "support", "cause"),
    [
        ("exp(-x^2 - y^2) + 0z", None, "does not fall off along z"),
        ("exp(-(x - 2.3y)^2 - z^2)", None, "x and y change together"),
        ("exp(-abs(x - 2.3y) - z^2)", None, "x and y change together"),
        ("exp(x^2 - y^2 - z^2)", None, "keeps growing along x"),
        ("exp(-x^2 - y^2) / (1 + abs(z))", None, "falls too slowly along z"),
        ("(1 + x^2 + y^2 + z^2)^-1.5", None, "x, y and z change together"),
        ("exp(-x - y - z) / y", POSITIVE, "toward y = 0"),
    ],
)
def test_an_improper_density_is_called_so(text, support, cause):
    run = sc.sample(sc.formula(text, support), steps=200, seed=1)
    assert "seems to be improper" in run.warnings[0]
    assert cause in run.warnings[0]
    assert np.isfinite(run.draws).all()


def test_a_funnel_is_proper():
    assert sc.formula("exp(-z^2/18 - (x^2 + y^2) exp(-z)/2 - z)").pilot.cautions == ()


@pytest.mark.parametrize("algorithm", ["metropolis", "gibbs"])
def test_where_a_formula_has_no_value_is_named(algorithm):
    run = sc.sample(sc.formula("sqrt(y - 2) exp(-x^2 - y - z^2)"), algorithm, steps=50, seed=1)
    (warning,) = run.warnings
    assert "negative or undefined for y < 2" in warning
