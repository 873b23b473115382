"""In two dimensions, what is shown as exact is right."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from benchmarks.families import FAMILIES, member
from benchmarks.known import faults
from sampling_core.exact.plane import orders
from sampling_core.targets.formula import on_mesh

POSITIVE, LINE, UNIT = (0, math.inf), (-math.inf, math.inf), (0, 1)
DATA = [1.2, 0.4, 2.1, 1.7, 0.9]


def counts_with_a_product(rate):
    prior = f"dexp(a, {rate}) * dexp(b, {rate})"
    return sc.posterior("dpois(y, a*b)", prior, [3, 5, 4], [POSITIVE] * 2)


@pytest.mark.parametrize(
    ("rate", "mean", "sd"), [(0.001, 89.01275, 284.7697), (0.003, 36.87148, 104.5719)]
)
def test_the_arms_of_a_thin_ridge_are_counted(rate, mean, sd):
    exact = counts_with_a_product(rate).exact
    assert (*exact.mean, *exact.sd) == pytest.approx((mean, mean, sd, sd), rel=1e-5)
    assert exact.points.mean(axis=0) == pytest.approx([mean, mean], rel=0.02)
    # The product is all but Gamma(13, 3), whatever the share of each factor in it.
    assert exact.points.prod(axis=1).mean() == pytest.approx(13 / 3, rel=0.02)


# These two take seconds for each member, and are left to the benchmark.
@pytest.mark.parametrize("family", sorted(FAMILIES.keys() - {"rotated", "sinusoid"}))
def test_no_member_of_a_family_is_answered_wrongly(family):
    assert not list(faults(member(family, 0)))


def test_the_judge_of_the_families_catches_the_unchecked_mesh():
    known = member("faint arm", 0)
    assert known.target.exact_or_none
    assert list(faults(replace(known, target=SimpleNamespace(exact=on_mesh(known.target.density)))))


@pytest.mark.parametrize(
    "target",
    [
        sc.formula("exp(-(x*y-1)^2/2)"),
        sc.posterior("dnorm(y, a*b, 1)", "1", DATA),
        sc.formula("exp(-(y - x^2)^2)"),
        sc.formula("exp(-(x - 2.3y)^2)"),
        sc.formula("1 / (x + y)^2", [UNIT, UNIT]),
        sc.formula("1 / (x y)", [UNIT, UNIT]),
        sc.formula("x > y"),
    ],
    ids=lambda each: each.latex[-30:],
)
def test_improper_densities_are_called_so(target):
    with pytest.raises(sc.SamplingError, match="improper"):
        _ = target.exact


def test_a_ridge_that_ends_out_of_reach_is_not_called_improper():
    with pytest.raises(sc.SamplingError, match="cannot be trusted"):
        _ = sc.formula("exp(-(y - x^2)^2 - x^2 / 2e18)").exact


@pytest.mark.parametrize(
    ("target", "sd"),
    [
        # The marginals fall as |a|^-3 along the arms, and as a^-4 along the diagonal.
        (sc.posterior("dnorm(y, a*b, 1)", "dcauchy(a) * dcauchy(b)", DATA), math.inf),
        (sc.formula("dt(x, 2.05) * dnorm(y)"), math.sqrt(41)),
        (sc.formula("dlnorm(x, 0, 5) * dexp(y)", [POSITIVE] * 2), stats.lognorm(5).std()),
    ],
    ids=["arms", "slow power law", "log-normal"],
)
def test_a_standard_deviation_that_the_far_tail_rules(target, sd):
    assert target.exact.sd[0] == pytest.approx(sd, rel=1e-4)


def test_finite_moments_that_lie_partly_out_of_reach_are_unknown():
    """A bivariate t with 2.05 degrees of freedom, whose variances are finite."""
    exact = sc.formula("(1 + (x^2 - x y + y^2) / 0.75)^-2.025").exact
    assert (*exact.sd, exact.correlation) == (None, None, None)


def test_a_ridge_that_falls_as_a_power_on_a_steep_slope():
    exact = sc.formula("dnorm(x - 19.1) dt((y - 717 - exp(1.1 (x - 19.1))) / 0.811, 6)").exact
    variance = stats.lognorm(1.1).var() + stats.t(6, scale=0.811).var()
    assert exact.sd[1] == pytest.approx(math.sqrt(variance), rel=1e-4)


def test_a_ridge_with_overflow_on_both_sides():
    """Neal's funnel, turned. Its wide end is a thin sheet, beside which exp(u) overflows."""
    exact = sc.formula("dnorm(x - y) dnorm(x + y, 0, exp(1.6 (x - y)))").exact
    assert exact.sd == pytest.approx([math.sqrt(1 + math.exp(2 * 1.6**2)) / 2] * 2, rel=1e-3)


def test_a_slow_tail_along_an_axis():
    """x is exponential, and y has the CDF y / (1 + y)."""
    exact = sc.formula("x exp(-x (1 + y))", [POSITIVE] * 2).exact
    assert (exact.normalizer, *exact.mean) == pytest.approx((1, 1, math.inf), rel=1e-5)
    assert exact.marginals[1].quantile(0.975) == pytest.approx(39, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "support", "normalizer", "mean"),
    [
        ("8 x y (x < y)", [UNIT, UNIT], 1, 8 / 15),
        ("sqrt(1 - x^2 - y^2)", None, 2 * math.pi / 3, 0),
        ("floor(x) + floor(y)", [(0, 3), (0, 2)], 9, 13 / 6 - 2 / 9),
        ("x^-0.9 y^-0.5 exp(-x - y)", [POSITIVE] * 2, math.gamma(0.1) * math.gamma(0.5), 0.1),
        ("dnorm(x) dnorm(y) + 2 dnorm(x + y, 41, 1e-4) dnorm(x - y, 7, 1e-4)", None, 2, 12),
    ],
)
def test_edges_poles_and_a_hidden_spike(text, support, normalizer, mean):
    exact = sc.formula(text, support).exact
    assert exact.normalizer == pytest.approx(normalizer, rel=1e-4)
    assert exact.mean[0] == pytest.approx(mean, abs=1e-4 * exact.sd[0])


def test_a_posterior_whose_log_gammas_cancel_far_out_is_answered():
    likelihood = "choose(12, y) * beta(a + y, b + 12 - y) / beta(a, b)"
    exact = sc.posterior(likelihood, "(a + b)^-2.5", [0, 1, 9, 2, 12], [POSITIVE] * 2).exact
    assert exact.mean == (math.inf, math.inf)


@pytest.mark.parametrize("name", ["banana", "donut", "funnel", "mixture", "squiggle"])
def test_where_the_mesh_is_right_its_very_numbers_are_kept(name):
    exact, mesh = sc.target(name).exact, on_mesh(sc.target(name).density)
    for each in ("log_normalizer", "mean", "sd", "correlation"):
        assert getattr(exact, each) == getattr(mesh, each)
    assert np.array_equal(exact.points, mesh.points)
    assert [each.quartiles for each in exact.marginals] == [m.quartiles for m in mesh.marginals]


def test_a_mesh_that_cannot_be_checked_in_time_is_not_shown(monkeypatch):
    monkeypatch.setattr(orders, "_MOST_OPERATIONS", 1e6)
    with pytest.raises(sc.SamplingError, match="too long"):
        _ = sc.formula("exp(-x^4 - y^4 - 0.123 x y)").exact


def test_a_long_normal_ridge_far_from_the_origin():
    exact = sc.formula("-(x - 1.3y)^2 / 2 - ((y - 3.3e10) / 5e4)^2 / 2", log=True).exact
    assert exact.mean == pytest.approx((4.29e10, 3.3e10), abs=5)


def test_a_curvature_that_is_only_rounding_makes_no_normal():
    assert sc.formula("-0.1x^2 - 0.2x^2 + 0.3x^2 - y^2", log=True).normal is None
