"""The decisions of the samplers beyond Metropolis, rebuilt from their records."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import sampling_core as sc
from sampling_core.samplers.leapfrog import Dynamics, Ending, Particle, integrator
from sampling_core.targets.built_in import PLANE_TARGETS
from tests.core.references import SKEWED, SMALLEST_P_VALUE
from tests.core.references import skewed_log_p as log_p
from tests.core.references import skewed_slope as slope


def record_of(algorithm, **tuning):
    return sc.sample(SKEWED, algorithm, steps=600, seed=1, **tuning).record


def assert_decided(record, log_ratio):
    assert_allclose(record.alpha, np.exp(np.minimum(log_ratio, 0)), rtol=1e-9, atol=1e-300)
    assert_array_equal(record.accepted, record.u < record.alpha)
    assert 0.05 < record.accepted.mean() < 0.99


def assert_moved_as_decided(record):
    accepted = record.accepted.reshape(1, 600, -1)
    assert_array_equal(record.states, np.where(accepted, record.proposed, record.current))
    assert_array_equal(record.current[:, 1:], record.states[:, :-1])


def assert_standard_normal(z):
    assert stats.kstest(np.ravel(z), "norm").pvalue > SMALLEST_P_VALUE


def test_component_wise_moves_y_from_the_new_x():
    record = record_of("componentwise", step_size=1.5)
    (x, y), (new_x, new_y), after = record.current.T, record.proposed.T, record.states.T[0]
    before, offered = (
        log_p(np.transpose(each, (3, 2, 0, 1)))
        for each in ([[x, y], [after, y]], [[new_x, y], [after, new_y]])
    )
    assert_decided(record, offered - before)
    assert_moved_as_decided(record)


def test_gibbs_draws_y_from_its_conditional_given_the_new_x():
    x, y = record_of("gibbs").states[0].T
    assert_standard_normal((y - x / 2) / 0.6)
    assert abs(np.corrcoef((y - x / 2)[1:], (y - x / 2)[:-1])[0, 1]) < 0.25


def test_mala():
    record, size = record_of("mala", step_size=0.7), 0.7
    x, y = record.current, record.proposed
    there, back = (each + size**2 / 2 * slope(each) for each in (x, y))
    assert_allclose(record.drifted, there)
    assert_standard_normal((y - there) / size)
    hastings = (stats.norm(back, size).logpdf(x) - stats.norm(there, size).logpdf(y)).sum(axis=-1)
    assert_decided(record, log_p(y) - log_p(x) + hastings)
    assert_moved_as_decided(record)


def test_hmc():
    record, size = record_of("hmc", step_size=0.7, leapfrog_steps=5), 0.7
    (trail,) = record.trails
    x, momentum = trail.rows.position, trail.rows.momentum
    first, last = trail.bounds[:-1], trail.bounds[1:] - 1
    within = np.setdiff1d(np.arange(len(x)), last)
    half = momentum[within] + size / 2 * slope(x[within])
    assert_allclose(x[within + 1], x[within] + size * half, atol=1e-9)
    assert_standard_normal(momentum[first])
    energy = (momentum**2).sum(axis=1) / 2 - log_p(x)
    assert_decided(record, (energy[first] - energy[last])[None])
    assert_array_equal(record.ending[0] == Ending.LEFT_SUPPORT, x[last, 0] < 0)
    assert_moved_as_decided(record)


def test_adaptive_proposes_with_the_covariance_so_far():
    record = record_of("adaptive", step_size=1, learn_after=50)
    factor = record.factor[0]
    assert_array_equal(factor[:50], [np.eye(2)] * 50)
    for step in (50, 333):
        seen = np.cov(record.current[0, : step + 1].T)
        assert_allclose(factor[step] @ factor[step].T, 2.4**2 / 2 * seen, atol=1e-5)
    jumps = (record.proposed - record.current)[0, ..., None]
    assert_standard_normal(np.linalg.solve(factor, jumps))
    assert_decided(record, log_p(record.proposed) - log_p(record.current))


def test_differential_evolution_jumps_by_a_difference_of_its_past():
    record = record_of("differential-evolution")
    jump = record.gamma[..., None] * (record.head - record.tail)
    assert_allclose(record.proposed, record.current + jump, atol=0.02)
    assert np.isin(record.head[0, -200:], record.states).mean() > 0.5
    assert (record.head != record.tail).any(axis=-1).mean() > 0.95
    assert_decided(record, log_p(record.proposed) - log_p(record.current))


def test_tempering_swaps():
    record = record_of("tempering", hottest=9, temperatures=3)
    before, after = record.before_swaps[0], record.after_swaps[0]
    for cold, gap in ((0, 1 - 1 / 3), (1, 1 / 3 - 1 / 9)):
        turn = slice(cold, None, 2)
        pair = before[turn, cold : cold + 2]
        alpha = np.exp(np.minimum(gap * np.diff(log_p(pair))[:, 0], 0))
        assert_allclose(record.swap_alpha[0, turn, cold], alpha)
        swapped = (record.swap_u[0, turn, cold] < alpha)[:, None, None]
        assert_array_equal(after[turn, cold : cold + 2], np.where(swapped, pair[:, ::-1], pair))
    assert_array_equal(record.states[0], after[:, 0])


def test_annealing_cools_geometrically():
    record, heat = record_of("annealing", hottest=8, coldest=0.02), np.geomspace(8, 0.02, 600)
    assert_allclose(record.temperature[0], heat)
    assert_decided(record, (log_p(record.proposed) - log_p(record.current)) / heat)


def fly(x, momentum, size, leaps, target=SKEWED):
    density = target.log_p.with_gradient
    leapfrog = integrator(density, Dynamics(size, (1.0, 0.5)))
    start = end = Particle(x, *density(x), momentum, np.dot(momentum, momentum) / 2 - density(x)[0])
    for _ in range(leaps):
        end = leapfrog(end)
    return start, end


@settings(max_examples=30)
@given(st.sampled_from(list(PLANE_TARGETS)), st.tuples(*[st.floats(0.2, 1.5)] * 4))
def test_the_leapfrog_is_reversible_and_keeps_volume(name, numbers):
    def flow(point):
        _, end = fly(tuple(point[:2]), tuple(point[2:]), 0.05, 12, sc.target(name))
        return np.array([*end.position, *np.negative(end.momentum)])

    point = np.array(numbers)
    assert_allclose(flow(flow(point)), point, atol=1e-9)
    jacobian = [(flow(point + each) - flow(point - each)) / 2e-6 for each in 1e-6 * np.eye(4)]
    assert np.linalg.det(jacobian) == pytest.approx(1, abs=1e-5)


def test_the_energy_error_is_of_second_order():
    errors = []
    for leaps in (20, 40, 80):
        start, end = fly((2.0, 0.4), (0.8, -1.1), 1.5 / leaps, leaps)
        errors.append(end.energy - start.energy)
    assert np.divide(errors[:-1], errors[1:]) == pytest.approx(4, rel=0.02)
