"""The steps of the samplers beyond Metropolis, rebuilt from their records and the seed's numbers.

NUTS, slice sampling and Gibbs have files of their own.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness, randomness_for
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.parts.leapfrog import Ending
from sampling_core.samplers.parts.steps import acceptance_probability
from sampling_core.targets.extent import spreads
from tests.core.references import SKEWED, is_ensemble, kernel_of, streams
from tests.core.references import skewed_log_p as log_p
from tests.core.references import skewed_slope as slope

STEPS = 600


def record_of(algorithm, **tuning):
    return sc.sample(SKEWED, algorithm, steps=STEPS, seed=1, **tuning).record


def noise():
    return streams(seed=1).noise.standard_normal((1, STEPS, 2))


def assert_decided(record, log_ratio):
    assert_allclose(record.alpha, np.exp(np.minimum(log_ratio, 0)), rtol=1e-9, atol=1e-300)
    assert_array_equal(record.u, streams(seed=1).uniform.random(record.u.shape))
    assert_array_equal(record.accepted, record.u < record.alpha)
    assert 0.05 < record.accepted.mean() < 0.99
    accepted = record.accepted.reshape(1, STEPS, -1)
    assert_array_equal(record.states, np.where(accepted, record.proposed, record.current))
    assert_array_equal(record.current[:, 1:], record.states[:, :-1])


def checked_log_ratio(record):
    """Return log p(proposed) − log p(current), having checked that both were recorded."""
    assert_allclose(record.log_p_current, log_p(record.current), atol=1e-12)
    assert_allclose(record.log_p_proposed, log_p(record.proposed), atol=1e-12)
    return record.log_p_proposed - record.log_p_current


def test_component_wise_moves_y_from_the_new_x():
    record = record_of("componentwise", proposal="truncated-normal", step_size=1.5, aspect=0.5)
    (x, y), (new_x, new_y), after = record.current.T, record.proposed.T, record.states.T[0]
    before, offered = (
        log_p(np.transpose(each, (3, 2, 0, 1)))
        for each in ([[x, y], [after, y]], [[new_x, y], [after, new_y]])
    )
    # Only x has a bound. Truncating there divides the proposal's density by Φ(x / 1.5).
    along_x = stats.norm.logcdf(x / 1.5) - stats.norm.logcdf(new_x / 1.5)
    hastings = np.transpose([along_x, 0 * y])
    assert_allclose(record.log_hastings, hastings, atol=1e-12)
    assert_decided(record, offered - before + hastings)


def test_mala():
    record, sizes = record_of("mala", step_size=0.9, aspect=0.7), np.array([0.9, 0.63])
    x, y = record.current, record.proposed
    there, back = (each + sizes**2 / 2 * slope(each) for each in (x, y))
    assert_allclose([record.drifted, record.drifted_back], [there, back])
    assert_allclose(y, there + sizes * noise())
    hastings = (stats.norm(back, sizes).logpdf(x) - stats.norm(there, sizes).logpdf(y)).sum(axis=-1)
    assert_allclose(record.log_hastings, hastings, atol=1e-12)
    assert_array_equal(record.step_size, 0.9)
    assert_decided(record, checked_log_ratio(record) + hastings)


def test_hmc():
    record = record_of("hmc", step_size=0.8, aspect=0.75, leapfrog_steps=5)
    (trail,), sizes = record.trails, np.array([0.8, 0.6])
    x, momentum = trail.rows.position, trail.rows.momentum
    first, last = trail.bounds[:-1], trail.bounds[1:] - 1
    assert_array_equal([x[first], x[last]], [record.current[0], record.proposed[0]])
    assert_array_equal(momentum[first], noise()[0])

    within = np.setdiff1d(np.arange(len(x)), last)
    half = momentum[within] + sizes / 2 * slope(x[within])
    assert_allclose(x[within + 1], x[within] + sizes * half, atol=1e-9)
    assert_allclose(momentum[within + 1], half + sizes / 2 * slope(x[within + 1]), atol=1e-9)

    kinetic = (momentum**2).sum(axis=1) / 2
    error = kinetic[last] - kinetic[first] - checked_log_ratio(record)
    assert_allclose(record.energy_error, error, atol=1e-9)
    assert_decided(record, -error)
    assert_array_equal(record.step_size, 0.8)
    assert_array_equal(record.ending[0] == Ending.LEFT_SUPPORT, x[last, 0] < 0)
    assert_array_equal(record.ending == Ending.FULL_LENGTH, error < 1000)
    assert_array_equal((last - first)[error[0] < 1000], 5)


def test_dual_averaging_follows_algorithm_5_of_hoffman_and_gelman():
    record = record_of("mala", step_size=0.2, adapt=True, target_acceptance=0.7, burn_in=100)
    m = np.arange(1, 101)
    # Their recursion for the mean shortfall comes to its sum over m + t₀.
    log_sizes = np.log(10 * 0.2) - np.sqrt(m) / 0.05 * np.cumsum(0.7 - record.alpha[0, :100]) / (
        m + 10
    )
    average = 0
    for weight, log_size in zip(m**-0.75, log_sizes, strict=True):
        average = weight * log_size + (1 - weight) * average
    assert_allclose(record.step_size[0, :100], [0.2, *np.exp(log_sizes[:-1])])
    assert_allclose(record.step_size[0, 100:], np.exp(average))


@pytest.mark.parametrize(
    ("text", "log_size"), [("0 x", 35), ("-1e40 abs(x)", -35)], ids=["flat", "needle"]
)
def test_tuning_keeps_within_about_the_step_sizes_that_can_be_set(text, log_size):
    target = sc.formula(text, log=True)
    tuning = {"step_size": 1, "adapt": True, "target_acceptance": 0.5, "burn_in": 90}
    record = sc.sample(target, "mala", steps=91, start=0, seed=1, **tuning).record
    assert np.log(record.step_size[0, 80:90]) == pytest.approx(log_size)


def test_adaptive_proposes_with_the_covariance_so_far():
    record = record_of("adaptive", step_size=1, aspect=0.5, learn_after=50)
    factor, sizes = record.factor[0], np.diag([1, 0.5])
    assert_array_equal(factor[:50], [sizes] * 50)
    for step in (50, 333):
        seen, floor = np.cov(record.current[0, : step + 1].T), (sizes / 1000) ** 2
        assert_allclose(factor[step] @ factor[step].T, 2.4**2 / 2 * seen + floor, rtol=1e-10)
    assert_allclose(record.proposed, record.current + (factor @ noise()[..., None])[..., 0])
    assert_decided(record, checked_log_ratio(record))


def test_differential_evolution_jumps_by_a_difference_of_its_past():
    run = sc.sample(
        SKEWED, "differential-evolution", step_size=0.8, steps=STEPS, start=(2, 1), seed=1
    )
    record, random = run.record, streams(seed=1)
    # The archive is twenty points to begin with, and then every tenth state.
    archive = kernel_of(run).begin((2, 1), random.start).archive + list(record.states[0, 9::10])
    for step, (for_tail, for_head, for_gamma) in enumerate(random.spare.random((STEPS, 3))):
        pool = archive[: 20 + step // 10]
        assert_array_equal(record.tail[0, step], pool.pop(int(for_tail * len(pool))))
        assert_array_equal(record.head[0, step], pool[int(for_head * len(pool))])
        assert record.gamma[0, step] == (1 if for_gamma < 0.1 else 0.8)
    jump = record.gamma[..., None] * (record.head - record.tail)
    assert_allclose(record.proposed, record.current + jump + noise() * spreads(SKEWED) / 1000)
    assert_decided(record, checked_log_ratio(record))


@pytest.mark.parametrize("temperatures", [(1, 9), (1, 3, 9), (1, 2, 4, 8, 16)], ids=len)
def test_tempering_moves_every_rung_and_swaps_pairs_in_turn(temperatures):
    count, heat, random = len(temperatures), np.array(temperatures), streams(seed=1)
    tuning = {"step_size": 1, "aspect": 0.5, "hottest": heat[-1], "temperatures": count}
    record = sc.sample(SKEWED, "tempering", steps=100, seed=1, **tuning).record
    x = np.repeat(record.current[:, 0], count, axis=0)
    for step in range(100):
        y = x + np.sqrt(heat)[:, None] * [1, 0.5] * random.noise.standard_normal(x.shape)
        alpha = np.exp(np.minimum((log_p(y) - log_p(x)) / heat, 0))
        u = random.uniform.random(count)
        expected = {"current": x[0], "proposed": y[0], "alpha": alpha[0], "u": u[0]}
        expected |= {"accepted": u[0] < alpha[0]}
        x = np.where((u < alpha)[:, None], y, x)
        expected["before_swaps"] = x.copy()

        alpha, u = np.full((2, count - 1), np.nan)
        for cold in range(step % 2 if count > 2 else 0, count - 1, 2):
            pair = [cold, cold + 1]
            log_ratio = ((log_p(x[pair[::-1]]) - log_p(x[pair])) / heat[pair]).sum()
            alpha[cold], u[cold] = min(1, np.exp(log_ratio)), random.uniform.random()
            if u[cold] < alpha[cold]:
                x[pair] = x[pair[::-1]]
        expected |= {"swap_alpha": alpha, "swap_u": u, "after_swaps": x, "states": x[0]}
        for name, value in expected.items():
            assert np.allclose(getattr(record, name)[0, step], value, equal_nan=True), (name, step)
    checked_log_ratio(record)


def test_annealing_cools_geometrically_and_keeps_its_best_point():
    record = record_of("annealing", step_size=0.8, aspect=0.5, hottest=8, coldest=0.02)
    heat = np.geomspace(8, 0.02, STEPS)
    assert_allclose(record.temperature[0], heat)
    assert_allclose(record.proposed, record.current + np.sqrt(heat)[:, None] * [0.8, 0.4] * noise())
    assert_decided(record, checked_log_ratio(record) / heat)
    tried = np.append(record.log_p_current[0, 0], record.log_p_proposed)
    assert_array_equal(record.log_p_best[0], np.maximum.accumulate(tried)[1:])
    assert_allclose(log_p(record.best), record.log_p_best, atol=1e-12)


def test_of_equally_high_points_annealing_keeps_the_first():
    record = sc.sample(sc.formula("0 x", (0, 9), log=True), "annealing", start=4, seed=1).record
    assert_array_equal(record.best, 4)


@pytest.mark.parametrize(
    "algorithm", [name for name in SAMPLERS if name not in ("gibbs", "slice", "nuts")]
)
def test_a_point_with_no_density_is_refused_even_if_u_is_0(algorithm):
    size = {"scale": 9} if algorithm == "independence" else {"step_size": 9}
    kernel = kernel_of(sc.sample("beta", algorithm, steps=1, **size))
    random = randomness_for(1, 0, kernel.noise)._replace(uniform=lambda: 0.0)
    start = np.linspace([0.3], [0.7], 4) if is_ensemble(algorithm) else (0.5,)
    state, refused = kernel.begin(start, random.start), 0
    for _ in range(20):
        state, record = kernel.step(state, kernel.density, kernel.settings, random)
        assert np.array_equal(record.accepted, np.greater(record.alpha, 0))
        assert 0 < np.ravel(state[0])[0] < 1
        refused += not np.all(record.accepted)
    assert refused


def test_a_swap_that_has_no_chance_is_refused_even_if_u_is_0():
    kernel = kernel_of(sc.sample("normal", "tempering", hottest=2, temperatures=2, steps=1))
    rungs = ((0.0,), 0.0), ((100.0,), -5000.0)
    state = kernel.begin((0.0,), None)._replace(rungs=rungs)
    random = Randomness(None, noise=lambda: 0.0, uniform=lambda: 0.0, spare=None)
    assert kernel.step(state, kernel.density, kernel.settings, random)[0].rungs == rungs


@pytest.mark.parametrize(
    ("log_ratio", "alpha"), [(-np.inf, 0), (-1, np.exp(-1)), (0, 1), (np.inf, 1), (np.nan, 0)]
)
def test_the_acceptance_probability(log_ratio, alpha):
    assert acceptance_probability(log_ratio) == pytest.approx(alpha)
