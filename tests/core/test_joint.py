"""Targets in two variables: their gradients and exact answers."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.notation.functions import FUNCTIONS
from sampling_core.targets.built_in import PLANE_TARGETS
from tests.core.references import SKEWED

POSITIVE, LINE = (0, math.inf), (-math.inf, math.inf)
CALLS = [
    f"{name}({', '.join(['0.3 x + 0.2 y^2', 'x * y', 'x + 2', '1 + y'][: function.arity])})"
    for name, function in FUNCTIONS.items()
    if name != "where"
]


@pytest.mark.parametrize(
    "target",
    [
        *map(sc.target, PLANE_TARGETS),
        SKEWED,
        sc.formula("ifelse(x > 1, y sqrt(x - 1), exp(x y))"),
        sc.formula("x^y (1 + x * y)^900 / y^x + (x > y) exp(x)"),
        *(sc.formula(f"y (2 + {call})", log=log) for call in CALLS for log in (False, True)),
    ],
    ids=lambda each: each.latex[-40:],
)
def test_gradients_against_finite_differences(target):
    for point in np.array([[0.4, 0.9], [1.3, 0.6]]):
        value, gradient = target.log_p.with_gradient(tuple(point.tolist()))
        up, down = (target.log_density(point + sign * 1e-6 * np.eye(2)) for sign in (1, -1))
        assert value == pytest.approx(target.log_density(point), rel=1e-12)
        assert gradient == pytest.approx((up - down) / 2e-6, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(
    ("target", "normalizer", "laws", "correlation"),
    [
        (sc.target("correlated-normal"), 2 * math.pi * 0.6, [stats.norm()] * 2, 0.8),
        (SKEWED, 1.2 * math.sqrt(2 * math.pi), [stats.gamma(3)], math.sqrt(0.75 / 1.11)),
        (sc.target("banana"), math.pi, [stats.norm()], 0),
        (sc.target("funnel"), 6 * math.pi, [None, stats.norm(0, 3)], 0),
        (
            sc.formula("exp(-x^2 - y^2)", [POSITIVE, LINE]),
            math.pi / 2,
            [stats.halfnorm(0, 0.5**0.5), stats.norm(0, 0.5**0.5)],
            0,
        ),
        (sc.formula("(1 + x^2 + y^2)^-1.5"), 2 * math.pi, [stats.cauchy()] * 2, math.nan),
        (
            sc.formula("exp(-abs(x - 1e4) / 0.01 - y^2 / 2e6)"),
            20 * math.sqrt(2 * math.pi),
            [stats.laplace(1e4, 0.01), stats.norm(0, 1e3)],
            0,
        ),
    ],
    ids=["normal", "skewed", "banana", "funnel", "half plane", "cauchy", "narrow and far"],
)
def test_against_closed_forms(target, normalizer, laws, correlation):
    exact, levels = target.exact, np.array([0.01, 0.3, 0.5, 0.9])
    assert exact.normalizer == pytest.approx(normalizer, rel=1e-5)
    assert exact.correlation == pytest.approx(correlation, abs=1e-5, nan_ok=True)
    for marginal, law in zip(exact.marginals, laws, strict=False):
        if law:
            assert marginal.cdf(law.ppf(levels)) == pytest.approx(levels, abs=1e-5)
            moments = pytest.approx((law.mean(), law.std()), abs=1e-5, rel=1e-5, nan_ok=True)
            assert (marginal.mean, marginal.sd) == moments


def test_an_edge_that_is_not_along_an_axis():
    exact = sc.formula("x^2 + y^2 < 1").exact
    assert (exact.normalizer, *exact.sd) == pytest.approx((math.pi, 0.5, 0.5), rel=1e-3)


@pytest.mark.parametrize("text", ["exp(-x^2) + 0y", "1 / (1 + x^2 + y^2)", "exp(-(x - 2.3y)^2)"])
def test_no_exact_answer_is_invented(text):
    (warning,) = sc.sample(sc.formula(text), steps=50, seed=1).warnings
    assert "improper" in warning or "cannot be trusted" in warning


def test_the_contracts_example():
    target = sc.formula("exp(-x^2 - y^2)", support=[POSITIVE, LINE])
    assert target.log_density([1, -2]) == -5
    assert list(target.log_density([[-1, 0], [0.5, 0]])) == [-math.inf, -0.25]
    with pytest.raises(sc.SamplingError, match="has 2 coordinates"):
        target.log_density(1.5)
    with pytest.raises(sc.SamplingError, match="one variable"):
        sc.rejection_sample(target)
