"""The integrator that HMC and NUTS share."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness
from sampling_core.samplers import hmc, nuts
from sampling_core.samplers.parts.leapfrog import Dynamics, Ending, Particle, integrator
from sampling_core.targets.built_in import PLANE_TARGETS
from tests.core.references import SKEWED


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


@pytest.mark.parametrize("step", [hmc.step, nuts.step], ids=["hmc", "nuts"])
@pytest.mark.parametrize("log_p_start", [-5000.0, 5000.0])
@pytest.mark.parametrize(
    ("drop", "ending"),
    [
        (999.9, Ending.FULL_LENGTH),
        (1000, Ending.DIVERGED),
        (np.inf, Ending.LEFT_SUPPORT),
        (np.nan, Ending.LEFT_SUPPORT),
    ],
)
def test_a_path_diverges_once_its_energy_has_risen_by_1000(step, log_p_start, drop, ending):
    def below_a_cliff(_):
        return log_p_start - drop, (0.0,)

    random = Randomness(None, noise=lambda: 1.0, uniform=lambda: 0.0, spare=lambda: 0.0)
    start = (0.0,), log_p_start, (0.0,)
    state, record = step(start, below_a_cliff, Dynamics(0.5, (1.0,), length=1), random)
    assert record.ending is ending
    assert state == start


def test_a_record_can_tell_every_ending_apart():
    assert len(set(Ending)) == len(Ending.__members__)
