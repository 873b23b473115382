"""One statistical test for all samplers, on a skewed target that is not symmetric in x and y."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.randomness import randomness_for
from sampling_core.samplers.catalogue import SAMPLERS
from tests.core.references import (
    MOST_ERRORS,
    SKEWED,
    SMALLEST_P_VALUE,
    errors_off,
    is_ensemble,
    kernel_of,
)

# Away from the defaults, toward settings at which an error would show.
SETTINGS = {
    "metropolis-hastings": {"proposal": "truncated-normal", "step_size": 2.5, "aspect": 0.4},
    "independence": {"proposal": "student-t", "loc": 3, "scale": 2, "loc_y": 1, "aspect": 0.6},
    "componentwise": {"proposal": "truncated-normal", "step_size": 2.5, "aspect": 0.5},
    "slice": {"step_size": 0.7, "aspect": 2},
    "mala": {"step_size": 1.2, "aspect": 0.7},
    "hmc": {"step_size": 0.8, "leapfrog_steps": 4},
    "nuts": {"step_size": 0.8, "aspect": 0.8},
    "tempering": {"hottest": 6, "temperatures": 3},
    "annealing": {"hottest": 1, "coldest": 1},  # an optimiser at any other temperature
}
# With each, the share of the usual draws that it is given. A gross mistake shows in few.
CONTROLS = [
    ("metropolis", "drop-rejected", 1),
    ("metropolis", "redraw-in-bounds", 1),
    ("independence", "no-hastings", 0.2),
    ("mala", "no-accept-test", 0.2),
    ("gibbs", "stale-gibbs", 0.5),
]
SD = 0.6  # of y, given x


def exact_draws(count, generator, temperature=1):
    x = generator.gamma(1 + 2 / temperature, temperature, count)
    y = generator.normal(x / 2, SD * math.sqrt(temperature))
    return list(zip(x.tolist(), y.tolist(), strict=True))


def settings_for(algorithm, mistake):
    wide = {"step_size": 4, "aspect": 0.3} if algorithm == "metropolis" and mistake else {}
    return SETTINGS.get(algorithm, {}) | wide


def check_invariance(algorithm, mistake=None, share=1):
    """States that begin as exact draws must still be exact draws, having moved."""
    count = round(share * (12_000 if mistake and algorithm == "metropolis" else 5000))
    steps, generator = 5, np.random.default_rng(1)
    settings = settings_for(algorithm, mistake)
    kernel = kernel_of(sc.sample(SKEWED, algorithm, steps=1, mistake=mistake, **settings))
    random = randomness_for(1, 0, kernel.noise)
    starts, ends = exact_draws(count, generator), []
    # All the exact draws together make one ensemble.
    for start in [np.array(starts)] if is_ensemble(algorithm) else starts:
        state = kernel.begin(start, generator)
        if algorithm == "tempering":  # each rung must begin in its own law
            hot = (exact_draws(1, generator, t)[0] for t in kernel.settings.temperatures[1:])
            state = state._replace(rungs=tuple((x, kernel.density(x)) for x in (start, *hot)))
        for _ in range(steps):
            with np.errstate(all="ignore"):
                state, record = kernel.step(state, kernel.density, kernel.settings, random)
        if mistake != "drop-rejected" or record.accepted:
            ends += map(tuple, state[0]) if is_ensemble(algorithm) else [state[0]]

    x, y = np.transpose(ends)
    first, second = stats.gamma(3).cdf(x), stats.norm(x / 2, SD).cdf(y)
    radius = stats.chi2(2).cdf(stats.norm.ppf(first) ** 2 + stats.norm.ppf(second) ** 2)
    for uniform in (first, second, radius):
        assert stats.kstest(uniform, "uniform").pvalue > SMALLEST_P_VALUE
    assert len(set(ends) - set(starts)) > 0.5 * len(ends)


def check_moments(algorithm, mistake=None, share=1, **more):
    steps = round(share * (12_000 if SAMPLERS[algorithm].steps_for(SKEWED) <= 2000 else 60_000))
    settings = settings_for(algorithm, mistake) | more
    run = sc.sample(
        SKEWED, algorithm, steps=steps, burn_in=500, seed=1, mistake=mistake, **settings
    )
    x, y = run.draws[0].T
    residual = y - x / 2
    for series, truth in (
        (x, 3),
        (y, 1.5),
        (x**2, 12),
        (residual**2, SD**2),
        (x * y, 6),
        (x < stats.gamma(3).ppf(0.1), 0.1),
    ):
        assert errors_off(series, truth) < MOST_ERRORS
    if run.proposal:
        assert errors_off(run.record.accepted, run.exact_acceptance_rate) < MOST_ERRORS
    return run


@pytest.mark.parametrize("check", [check_invariance, check_moments])
@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_a_correct_sampler_passes(check, algorithm):
    check(algorithm)


@pytest.mark.parametrize(("algorithm", "mistake", "share"), CONTROLS)
def test_each_mistake_fails_both(algorithm, mistake, share):
    for check in (check_invariance, check_moments):
        with pytest.raises(AssertionError):
            check(algorithm, mistake, share)


@pytest.mark.parametrize("algorithm", ["mala", "hmc", "nuts"])
def test_dual_averaging_reaches_its_aim_and_then_holds_still(algorithm):
    record = check_moments(algorithm, step_size=0.02, adapt=True, target_acceptance=0.7).record
    assert record.alpha[0, 100:500].mean() == pytest.approx(0.7, abs=0.03)
    assert np.ptp(record.step_size[0, 500:]) == 0 < np.ptp(record.step_size[0, :500])


@pytest.mark.parametrize("algorithm", [name for name in SAMPLERS if name != "annealing"])
def test_five_dimensions(algorithm):
    target = sc.target("correlated-normal", rho=0.5, dimensions=5)
    steps = 4 * min(SAMPLERS[algorithm].steps_for(each) for each in (target, SKEWED))
    draws = sc.sample(target, algorithm, steps=steps, burn_in=500, seed=1).draws
    for i, j in ((0, 0), (4, 4), (0, 1), (1, 3), (0, 4)):
        assert (
            errors_off((draws[..., i] * draws[..., j]).mean(axis=0), 0.5 ** (j - i)) < MOST_ERRORS
        )
