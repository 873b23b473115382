"""Without exact answers, a run must still say when it may stand for only a part of the target."""

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc


def modes_named_in(run):
    return [each for each in run.warnings if "separate modes" in each]


@pytest.mark.parametrize("weight", [0.2, 99, 1e9])
def test_a_distant_mode_of_a_formula_is_warned_of(weight):
    target = sc.formula(f"exp(-x^2-y^2-z^2) + {weight} exp(-(x-8)^2-(y+8)^2-(z-8)^2)")
    for start in (None, [8, -8, 8]):
        (warning,) = modes_named_in(sc.sample(target, start=start, steps=200, seed=1))
        assert "(8, -8, 8)" in warning


@pytest.mark.parametrize(
    "text",
    [
        "exp(-x^2-y^2-z^2) + exp(-(x-2)^2-(y+2)^2-(z-1)^2)",
        "exp(-x^2-y^2-z^2) + 1e-9 exp(-(x-8)^2-(y+8)^2-(z-8)^2)",
        "exp(-(sqrt(x^2 + y^2 + z^2) - 5)^2 / 0.1)",
        "exp(-(x - 1)^2 - 20 (y - x^2)^2 - (z - 3)^2)",
    ],
    ids=["near modes", "a faint mode", "a shell", "a bend"],
)
def test_no_other_mode_is_claimed(text):
    assert not modes_named_in(sc.sample(sc.formula(text), steps=200, seed=1))


def test_a_chain_in_a_mode_that_the_pilot_missed_says_so():
    target = sc.density(lambda x: np.logaddexp(-x @ x, -(x - 30) @ (x - 30)), dimensions=2)
    (warning,) = sc.sample(target, start=[30, 30], steps=500, seed=1).warnings
    assert "separate modes" in warning
    assert "(30, 30)" in warning


def test_a_function_whose_width_has_changed_is_explored_again():
    width = [1.0]
    normal = sc.density(lambda x: -((x / width[0]) ** 2) / 2)
    flat = sc.density(lambda x: 0.0 if 0 < x < width[0] else -np.inf)
    for target, sd in ((normal, 1), (flat, 12**-0.5)):
        for width[0] in (1.0, 1000.0):
            draws = sc.sample(target, steps=4000, seed=1).draws
            assert draws.std() == pytest.approx(sd * width[0], rel=0.15)


def test_adaptive_metropolis_learns_late_in_many_dimensions_or_warns():
    law = sc.sample(stats.multivariate_normal(np.zeros(20)), "adaptive", steps=10)
    assert (law.tuning["learn_after"], law.warnings) == (4000, ())
    built_in = sc.sample(sc.target("correlated-normal", dimensions=20), "adaptive", steps=10)
    assert built_in.tuning["learn_after"] == 50
    assert "Set learn_after to about 4,000" in built_in.warnings[0]


def test_a_steep_slope_at_a_distant_wall_is_not_called_improper():
    target = sc.density(lambda x: -(x - 1e8) * 100, support=(1e8, np.inf))
    assert sc.sample(target, steps=500, seed=1).warnings == ()
