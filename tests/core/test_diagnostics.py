import math
from pathlib import Path

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import signal

import sampling_core as sc
from sampling_core.diagnostics.summary import summarise
from sampling_core.diagnostics.verdict import Grade, judge
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.compiled import CompiledDensity
from tests.core.references import is_ensemble

STAN = Path(__file__).parents[3] / "shared" / "data" / "stan-blocker-draws.csv"
MEASURES = (sc.diagnostics.rhat, sc.diagnostics.ess_bulk, sc.diagnostics.ess_tail)


def autoregression(rho, chains=4, draws=20_000):
    return signal.lfilter([1], [1, -rho], np.random.default_rng(1).normal(size=(chains, draws)))


@pytest.mark.skipif(not STAN.exists(), reason="the Stan project's draws are not part of this one")
@pytest.mark.parametrize(
    ("column", "values"),
    [("d", (1.00780272, 465.1365, 349.1353)), ("sigmasq_delta", (1.01090197, 73.2496, 48.5806))],
)
def test_against_rs_posterior_package(column, values):
    lines = [line for line in STAN.read_text().splitlines() if not line.startswith("#")]
    draws = np.genfromtxt(lines, delimiter=",", names=True)[column].reshape(2, -1)
    assert [measure(draws) for measure in MEASURES] == pytest.approx(values, rel=2e-6)


def test_against_theory_and_arviz():
    draws = autoregression(0.8)
    rhat, bulk, tail = (measure(draws) for measure in MEASURES)
    assert bulk == pytest.approx(draws.size * 0.2 / 1.8, rel=0.15)
    assert rhat == pytest.approx(array_stats.rhat(draws), rel=1e-9)
    assert tail == pytest.approx(array_stats.ess(draws, method="tail", prob=(0.05, 0.95)))


@pytest.mark.parametrize("draws", [np.ones((1, 500)), np.repeat([[1.0], [2.0]], 500, axis=1)])
def test_chains_that_never_moved(draws):
    assert [measure(draws) for measure in MEASURES] == [math.inf, 0, 0]


def test_a_chain_that_moved_once_has_next_to_no_ess():
    for draws in (np.repeat([1.0, 2.0], [100, 900]), np.repeat([2.0, 1.0], [100, 900])):
        assert max(sc.diagnostics.ess_bulk(draws), sc.diagnostics.ess_tail(draws)) < 20


def test_one_chain_is_split():
    (draws,) = autoregression(0.5, chains=1, draws=2000)
    assert (
        sc.diagnostics.rhat(draws) < 1.02 < 1.2 < sc.diagnostics.rhat(draws + np.arange(2000) / 400)
    )


def test_ess_is_not_summed_over_chains_that_have_not_mixed():
    draws = autoregression(0) + np.array([[-9], [-9], [9], [9]])
    assert sc.diagnostics.ess_bulk(draws) < 20
    assert sc.diagnostics.rhat(draws) > 1.5


@pytest.mark.parametrize("draws", [[1, 2], np.ones((2, 9, 2)), [1, 2, 3, math.nan], "text"])
def test_refusals(draws):
    for measure in MEASURES:
        with pytest.raises(sc.SamplingError):
            measure(draws)


def test_a_target_without_a_mean_gets_quantiles():
    for target, names in (("cauchy", "25% quantile median 75% quantile"), ("gamma", "mean")):
        (summary,) = summarise(sc.sample(target, "slice", seed=1))
        assert " ".join(each.name for each in summary.estimates) == names
        assert all(abs(each.value - each.exact) < 5 * each.mcse < 2 for each in summary.estimates)


@pytest.mark.parametrize(
    ("target", "settings", "finding", "grade"),
    [
        ("normal", {"step_size": 0.4}, "small steps", Grade.WASTEFUL),
        ("normal", {"step_size": 25, "steps": 20_000}, "large steps", Grade.WASTEFUL),
        ("normal", {"step_size": 1e9}, "stuck", Grade.FAILED),
        ("normal", {"step_size": 2, "steps": 60}, "short", Grade.FAILED),
        ("normal", {"step_size": 1, "start": 60, "burn_in": 20}, "burn-in", Grade.FAILED),
        (
            "funnel",
            {"algorithm": "hmc", "step_size": 1, "steps": 1000},
            "divergences",
            Grade.FAILED,
        ),
        ("gamma", {"algorithm": "independence", "proposal": "normal"}, "light tails", Grade.FAILED),
        (
            sc.target("bimodal", separation=30),
            {"step_size": 2, "chains": 2, "start": "spread"},
            "disagreement",
            Grade.FAILED,
        ),
        (
            sc.target("bimodal", separation=30),
            {"step_size": 2, "chains": 4, "start": 15},
            "wrong",
            Grade.DECEPTIVE,
        ),
    ],
)
def test_the_verdict_names_the_fault(target, settings, finding, grade):
    run = sc.sample(target, seed=1, **settings)
    verdict = judge(run, summarise(run))
    assert finding in [each.name for each in verdict.findings]
    assert verdict.grade == grade


@pytest.mark.parametrize(
    ("target", "proposal", "scale", "is_lighter"),
    [
        ("normal", "normal", 0.9, True),
        ("normal", "normal", 1, False),
        ("cauchy", "student-t", 9, True),
        ("cauchy", "cauchy", 0.3, False),
        ("exponential", "exponential", 0.9, True),
        ("gamma-shape", "exponential", 0.5, False),
        ("beta", "normal", 0.5, False),
        ("correlated-normal", "normal", 1.2, True),
        ("correlated-normal", "normal", 1.4, False),
    ],
)
def test_light_tails_reach_the_runs_warnings(target, proposal, scale, is_lighter):
    run = sc.sample(target, "independence", proposal=proposal, scale=scale, steps=9, seed=1)
    assert any("lighter tails" in each for each in run.warnings) == is_lighter


@pytest.mark.parametrize("target", ["bimodal", "mixture"])
def test_spread_starts_reach_every_mode_and_do_not_depend_on_how_many_there_are(target):
    few, many = (
        sc.sample(target, steps=1, chains=n, start="spread").record.current for n in (2, 8)
    )
    np.testing.assert_array_equal(few, many[:2])
    assert len(np.unique(many[..., 0])) == 8
    assert (np.ptp(many[:4], axis=0) > 6).all()


@pytest.mark.parametrize("algorithm", [name for name in SAMPLERS if name != "gibbs"])
def test_the_cost_is_the_number_of_calls(algorithm, monkeypatch):
    target, calls = sc.target("banana"), []
    for name in ("at_point", "with_gradient"):
        function = getattr(target.log_p, name)
        counting = property(lambda _, f=function: lambda x: calls.append(x) or f(x))
        monkeypatch.setattr(CompiledDensity, name, counting)
    if is_ensemble(algorithm):
        over = CompiledDensity.over

        def count_rows(density, x, y):
            calls.extend(np.ravel(x))
            return over(density, x, y)

        monkeypatch.setattr(CompiledDensity, "over", count_rows)
    sc.sample(target, algorithm, steps=1)  # fits the defaults
    totals = []
    for steps in (100, 500):
        calls.clear()
        run = sc.sample(target, algorithm, steps=steps, burn_in=steps // 500 * 100, seed=1)
        totals.append(len(calls))
    # A slice's end that has used up its allowance is not evaluated again.
    assert run.evaluations == pytest.approx(
        totals[1] - totals[0], rel=0.03 * (algorithm == "slice")
    )


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_the_hand_off_to_arviz():
    import arviz

    run = sc.sample("funnel", "hmc", step_size=1, steps=500, burn_in=100, chains=2, seed=1)
    data = run.to_arviz()
    np.testing.assert_array_equal(data.posterior["y"], run.draws[..., 1])
    assert float(arviz.ess(data)["y"]) == pytest.approx(sc.diagnostics.ess_bulk(run.draws[..., 1]))
    assert f"{int(data.sample_stats['diverging'].sum())} of 800 paths diverged" in run.warnings[0]


@pytest.mark.parametrize(
    "target", [sc.formula("dnorm(x) dgamma(y, 3)"), "banana", "mixture"], ids=str
)
def test_a_long_correct_run_on_the_plane_is_not_called_wrong(target):
    run = sc.sample(target, steps=20_000, burn_in=100, chains=4, seed=1)
    assert judge(run, summarise(run)).findings == ()
