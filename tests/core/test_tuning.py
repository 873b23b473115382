"""The exact curves of tuning, and the laws that the mistakes lead to."""

import math

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.theory.kernel import autocorrelation_time
from sampling_core.theory.mistaken import mistaken_law
from sampling_core.theory.scaling import best_scale, exact_jumps, simulated_jumps
from sampling_core.theory.tuning import sweep
from tests.core.references import CASES, MOST_ERRORS, TARGET, errors_off


def swept(target, algorithm="metropolis", **settings):
    return sweep(
        sc.sample(target, algorithm, steps=1, seed=1, **settings), math.inf, lambda _: None
    )


@pytest.mark.parametrize("case", CASES[5:11], ids=str)
def test_the_kernel_against_a_long_chain(case):
    run = case.sample(steps=200_000, seed=1)
    # From 500 batch means: a standard error of 6%.
    seen = 400 * run.draws.reshape(500, 400).mean(axis=1).var() / run.draws.var()
    assert autocorrelation_time(TARGET, run.proposal.axes[0]) == pytest.approx(seen, rel=0.3)


def test_the_best_step():
    assert swept("normal").best == 2.4
    assert 1 / np.nanmax(swept("normal").exact.efficiency) == pytest.approx(4.40, rel=5e-3)
    assert 0.6 <= swept("correlated-normal").best <= 3
    assert swept("cauchy").is_cut


def test_simulation_lies_on_the_exact_acceptance():
    result = swept("gamma")
    exact = np.interp(result.simulated.sizes, *result.exact[:2])
    assert result.simulated.acceptance == pytest.approx(exact, abs=0.08)


def test_a_sweep_has_a_deadline():
    with pytest.raises(sc.SamplingError, match="time limit"):
        sweep(sc.sample("banana", "nuts", steps=1), 1e-9, lambda _: None)


def test_the_best_scale_tends_to_2_38_and_its_acceptance_to_0_234():
    scales = {d: best_scale(d) for d in (1, 5, 1000)}
    rates = [float(exact_jumps(d, np.array(scale)).acceptance) for d, scale in scales.items()]
    assert list(scales.values()) == pytest.approx([2.43, 2.39, 2.38], abs=0.01)
    assert rates == pytest.approx([0.44, 0.28, 0.234], abs=0.006)
    exact = exact_jumps(5, np.array(2.0))
    assert simulated_jumps(5, 2.0, 1, 30_000) == pytest.approx(exact, rel=0.06)


INDEPENDENCE = {"algorithm": "independence", "proposal": "exponential", "scale": 5}
HASTINGS = {"algorithm": "metropolis-hastings", "step_size": 1}


@pytest.mark.parametrize(
    ("target", "settings", "mistake", "mean", "variance"),
    [
        ("exponential", {"step_size": 1}, "drop-rejected", 1.2626, None),
        ("exponential", {"step_size": 1}, "redraw-in-bounds", 1.1804, None),
        ("beta", {"step_size": 0.1}, "redraw-in-bounds", 0.5, 0.04692),
        ("gamma-shape", INDEPENDENCE, "no-hastings", 2.1658, None),
        ("gamma", HASTINGS | {"proposal": "lognormal"}, "no-hastings", 2, 2),
        ("exponential", HASTINGS | {"proposal": "truncated-normal"}, "no-hastings", 1.1804, None),
        ("normal", {"algorithm": "mala", "step_size": 1}, "no-accept-test", 0, 4 / 3),
        ("normal", {"algorithm": "mala", "step_size": 1.8}, "no-accept-test", 0, 1 / 0.19),
        ("gamma-shape", INDEPENDENCE, "drop-rejected", None, None),
        ("exponential", {"algorithm": "mala", "step_size": 1}, "no-accept-test", None, None),
    ],
)
def test_the_wrong_curve_is_where_the_chain_goes(target, settings, mistake, mean, variance):
    run = sc.sample(target, steps=40_000, seed=1, mistake=mistake, **settings)
    law = mistaken_law(run)
    assert mean is None or law.mean == pytest.approx(mean, abs=5e-4)
    assert variance is None or law.sd**2 == pytest.approx(variance, rel=5e-4)
    for level in (0.1, 0.5, 0.9):
        assert errors_off(run.draws < law.quantile(level), level) < MOST_ERRORS


def test_some_mistakes_settle_on_nothing():
    assert mistaken_law(sc.sample("gamma", "mala", steps=1, mistake="no-accept-test")) is None
    lognormal = HASTINGS | {"proposal": "lognormal", "mistake": "no-hastings"}
    assert mistaken_law(sc.sample("exponential", steps=1, **lognormal)) is None
    assert (
        mistaken_law(sc.sample("normal", "mala", step_size=3, steps=1, mistake="no-accept-test"))
        is None
    )
