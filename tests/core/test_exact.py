import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import sampling_core as sc
from sampling_core.exact.line.answers import solve
from sampling_core.targets.built_in import TARGETS
from tests.core.references import errors_off

POSITIVE = (0, math.inf)
LEVELS = np.array([0.001, 0.1, 0.5, 0.75, 0.999])


def assert_is(target, truth, rel=1e-6):
    exact = target.exact
    spread = truth.ppf(0.75) - truth.ppf(0.25)
    points = truth.ppf(LEVELS)
    assert exact.cdf(points) == pytest.approx(LEVELS, abs=rel)
    assert exact.quantile(LEVELS) == pytest.approx(points, rel=100 * rel, abs=100 * rel * spread)
    assert exact.pdf(points[2]) == pytest.approx(truth.pdf(points[2]), rel=rel)
    assert exact.mean == pytest.approx(truth.mean(), abs=rel * truth.std())
    assert exact.sd == pytest.approx(truth.std(), rel=rel)
    low, high = exact.window
    assert truth.cdf(high) - truth.cdf(low) > 0.8
    assert high - low < 30 * max(spread, truth.std())


@pytest.mark.parametrize(
    ("target", "truth"),
    [
        (sc.target("normal", mean=-3, sd=0.2), stats.norm(-3, 0.2)),
        (sc.target("exponential", rate=4), stats.expon(scale=0.25)),
        (sc.target("gamma", shape=3, rate=2), stats.gamma(3, scale=0.5)),
        (sc.target("gamma", shape=0.2), stats.gamma(0.2)),
        (sc.target("beta", a=0.5, b=0.5), stats.beta(0.5, 0.5)),
        (sc.target("beta", a=901, b=601), stats.beta(901, 601)),
        (sc.target("student-t", df=2.1), stats.t(2.1)),
        (sc.formula("1", (2, 5)), stats.uniform(2, 3)),
        (sc.formula("exp(-abs(x - 0.3))"), stats.laplace(0.3)),
        (sc.formula("exp(x) / (1 + exp(x))^2"), stats.logistic()),
        (sc.formula("exp(-x - exp(-x))"), stats.gumbel_r()),
        (sc.formula("exp(-log(x)^2 / 2) / x"), stats.lognorm(1)),
        (sc.formula("x^-4", (1, math.inf)), stats.pareto(3)),
        (sc.formula("1 / sqrt(1 - x^2)"), stats.arcsine(-1, 2)),
        (sc.formula("max(0, 1 - abs(x))"), stats.triang(0.5, -1, 2)),
        (sc.formula("exp(-(x - 1e6)^2 / 2e-4)"), stats.norm(1e6, 0.01)),
        (sc.formula("-x^2 / 2e-18 - 5000", log=True), stats.norm(0, 1e-9)),
        (sc.formula("exp(x)", (-math.inf, 0)), stats.weibull_max(1)),
    ],
    ids=lambda each: getattr(each, "latex", ""),
)
def test_against_closed_forms(target, truth):
    assert_is(target, truth)


@settings(max_examples=30)
@given(st.floats(-1e4, 1e4), st.floats(-3, 3), st.floats(0.5, 50))
def test_mass_is_found_wherever_it_is(centre, log_width, shape):
    width = 10**log_width
    assert_is(sc.formula(f"exp(-((x - {centre}) / {width})^2 / 2)"), stats.norm(centre, width))
    assert_is(sc.target("gamma", shape=shape, rate=width), stats.gamma(shape, scale=1 / width))


def test_two_modes_have_their_weights():
    exact = sc.target("bimodal", separation=200, weight=0.1).exact
    assert exact.cdf(0) == pytest.approx(0.9)
    assert exact.mean == pytest.approx(-80)
    assert exact.window[0] < -102 < 101 < exact.window[1]


def test_a_spike_far_out_in_a_heavy_tail_is_counted():
    exact = sc.formula("1/(1 + x^2) + 100 exp(-1e4 (x - 777)^2)").exact
    assert exact.normalizer == pytest.approx(math.pi + math.sqrt(math.pi))


def test_a_normalizer_too_small_for_a_float_keeps_its_log():
    exact = sc.formula("x^900 * (1 - x)^600", (0, 1)).exact
    assert exact.log_normalizer == pytest.approx(
        math.lgamma(901) + math.lgamma(601) - math.lgamma(1502)
    )


@pytest.mark.parametrize(
    ("target", "mean", "sd"),
    [
        (sc.target("student-t", df=0.5), math.nan, math.nan),
        (sc.target("student-t", df=1), math.nan, math.nan),
        (sc.target("student-t", df=1.05), 0, math.inf),
        (sc.target("student-t", df=2), 0, math.inf),
        (sc.formula("1 / (1 + x^2)", POSITIVE), math.inf, math.nan),
        (sc.formula("x^-3", (1, math.inf)), 2, math.inf),
    ],
)
def test_moments_that_do_not_exist(target, mean, sd):
    assert (target.exact.mean, target.exact.sd) == pytest.approx((mean, sd), abs=1e-6, nan_ok=True)


@pytest.mark.parametrize(
    ("text", "support", "words"),
    [
        ("1", None, "improper"),
        ("sin(x)", None, "improper"),
        ("exp(-x)", None, "improper.*toward −∞"),
        ("1/x", (1, math.inf), r"improper.*toward \+∞"),
        ("1/x", (0, 1), "improper.*near 0"),
        ("exp(-x^2) / abs(x - 2)", None, "improper.*near 2"),
        ("1 / (x log(x)^2)", (2, math.inf), "cannot be trusted"),
        ("tan(x)", (0, math.pi / 2), "improper.*near 1.57"),
        ("sinh(x) exp(-x)", POSITIVE, "improper"),
        ("1 / expm1(x)", POSITIVE, "improper"),
        # Rounding makes these look as if they integrate, or integrate to something else.
        ("1 / (exp(x) - 1)", POSITIVE, "cannot be trusted"),
        ("1 / (1 - cos(x))", (0, 3), "cannot be trusted"),
        ("log(1 + 1/x)", POSITIVE, "cannot be trusted"),
        ("(exp(x) - 1 - x) / x^2", (0, 1), "cannot be trusted"),
        # These do integrate, so they must not be called improper.
        ("(x - log(1 + x)) / x^2", (0, 1), "cannot be trusted"),
        ("gamma(x) / gamma(x + 3)", (1, math.inf), "cannot be trusted"),
        ("x^-0.999 exp(-0.001 x)", POSITIVE, "cannot be trusted"),
        ("x^-1.001 exp(-0.001 / x)", POSITIVE, "cannot be trusted"),
        ("sin(1e7 x)^2", (0, 1), "cannot be trusted"),
    ],
)
def test_no_exact_answer_is_invented(text, support, words):
    target = sc.formula(text, support)
    with pytest.raises(sc.SamplingError, match=words) as refusal:
        _ = target.exact
    run = sc.sample(target, steps=50, seed=1)
    assert str(refusal.value) in run.warnings
    assert run.exact_acceptance_rate is None


def test_a_moment_that_rounding_would_make_finite_is_not_given():
    assert sc.formula("log(1 + 1/x^2)").exact.sd is None


@pytest.mark.parametrize(
    ("text", "support", "mean"),
    [
        ("sinh(30x) exp(-x^2/2)", POSITIVE, 30),
        ("x^3 / (exp(x) - 1)", POSITIVE, 24 * 1.0369277551433699 / (math.pi**4 / 15)),
        ("floor(x)", (0, 10), 41 / 6),
        ("exp(-floor(x))", POSITIVE, 0.5 + 1 / (math.e - 1)),
    ],
)
def test_means_of_densities_that_overflow_cancel_or_jump(text, support, mean):
    assert sc.formula(text, support).exact.mean == pytest.approx(mean, rel=1e-7)


def test_the_cdf_right_beside_a_pole():
    x = np.array([1e-40, 1 - 1e-14])
    assert sc.target("beta", a=0.1, b=0.1).exact.cdf(x) == pytest.approx(
        stats.beta(0.1, 0.1).cdf(x), rel=1e-5
    )


def test_the_ends_of_the_distribution():
    exact = sc.target("exponential").exact
    assert list(exact.cdf([-math.inf, -1, 0, math.inf])) == [0, 0, 0, 1]
    assert list(exact.quantile([0, 1])) == [0, math.inf]
    with pytest.raises(sc.SamplingError, match="from 0 to 1"):
        exact.quantile(1.5)
    with pytest.raises(sc.SamplingError, match="Numbers were expected"):
        exact.cdf("a")


@pytest.mark.parametrize("size", [0.001, 0.3, 1])
def test_a_box_step_on_a_flat_target_is_rejected_only_past_the_ends(size):
    run = sc.sample(sc.formula("1", (0, 1)), proposal="uniform", step_size=size, steps=1)
    assert run.exact_acceptance_rate == pytest.approx(1 - size / 2, abs=5e-5)


def test_proposing_from_the_target_is_always_accepted():
    run = sc.sample("normal", "independence", proposal="normal", loc=0, scale=1, seed=1)
    assert run.exact_acceptance_rate == pytest.approx(1, abs=5e-5)
    assert run.acceptance_rate == 1


@pytest.mark.parametrize("scale", [0.01, 0.5, 3])
def test_a_fixed_normal_on_a_normal_is_an_arctangent(scale):
    run = sc.sample("normal", "independence", proposal="normal", scale=scale, steps=1)
    rate = 4 / math.pi * math.atan(min(scale, 1 / scale))
    assert run.exact_acceptance_rate == pytest.approx(rate, abs=2e-5)


@pytest.mark.parametrize(
    ("target", "size"),
    [
        (sc.target("bimodal", separation=12, weight=0.3), 10),
        (sc.target("beta", a=0.7, b=0.7), 0.5),
        (sc.formula("floor(x)", (0, 4.5)), 1),
        (sc.formula("exp(-x^2/2) (1 + sin(5x))"), 1),
    ],
)
def test_exact_acceptance_on_awkward_targets(target, size):
    run = sc.sample(target, step_size=size, steps=200_000, seed=1)
    assert errors_off(run.record.accepted, run.exact_acceptance_rate) < 5


ROOT = 2 ** (1 / 3)


@pytest.mark.parametrize(
    "spike",
    [
        "dnorm(x^3, 2, 1e-5)",
        "dlogis(x^3, 2, 1e-5)",
        "dunif(x^3, 2, 2.000001)",
        "1e6 (x^3 > 2) (x^3 < 2.000001)",
        "1e6 max(0, 1 - 1e6 abs(x^3 - 2))",
        "1e6 (floor(1e6 x^3) == 2e6)",
    ],
)
def test_a_narrow_spike_placed_by_a_nonlinear_expression_is_counted(spike):
    target = sc.formula(f"dnorm(x) + 3 x^2 * {spike}")
    assert (target.exact.normalizer, target.exact.mean) == pytest.approx((2, ROOT / 2), rel=1e-4)
    assert np.abs(target.survey.anchors - ROOT).min() < 1e-5


def test_a_narrow_notch_is_counted():
    exact = sc.formula("1 - exp(-(1e4 (x^3 - 2))^2)", (0, 2)).exact
    assert 2 - exact.normalizer == pytest.approx(math.sqrt(math.pi) / 3e4 / ROOT**2, rel=1e-3)


def test_more_peaks_than_the_survey_keeps():
    exact = sc.formula("dnorm(x, 0, 10) (1 + 1e3 exp(-1e6 sin(x)^2))").exact
    assert (exact.normalizer, exact.sd) == pytest.approx((1 + math.pi**-0.5, 10), rel=1e-5)
    with pytest.raises(sc.SamplingError, match="too many narrow peaks"):
        _ = sc.formula("dnorm(x, 0, 1e4) exp(-1e6 sin(x)^2)").exact


def test_a_finite_mean_that_lies_out_of_reach_is_not_called_infinite():
    assert sc.formula("dlnorm(x, 0, 8)", POSITIVE).exact.mean is None


@pytest.mark.parametrize("name", TARGETS)
def test_a_second_look_that_finds_nothing_changes_no_number(name):
    target = sc.target(name)
    first = solve(target.log_p.over, target.support, target.survey)
    assert np.array_equal(target.exact.table.masses, first.table.masses)
