import math

import numpy as np
import pytest

import sampling_core as sc

SCALES = np.array([1e-4, 1.0, 1e4])
POINTS = np.random.default_rng(0).standard_normal((64, 3)) * SCALES


def skewed(x):
    return np.sum(x / SCALES - np.exp(x / SCALES))


def slopes(x):
    return (1 - np.exp(x / SCALES)) / SCALES


def check(log_p, gradient, points=POINTS):
    return sc.density(log_p, 3, gradient).density.about_gradient(points)


def test_differences_suit_each_coordinates_scale():
    x = 0.7 * SCALES
    assert sc.density(skewed, 3).log_p.with_gradient(tuple(x))[1] == pytest.approx(slopes(x))


def test_differences_are_one_sided_beside_a_wall():
    log_p = sc.density(lambda x: -3 * x if x < 1 else -math.inf, support=(0, 2)).log_p
    assert [log_p.with_gradient((x,))[1][0] for x in (0.0, 1 - 1e-12)] == pytest.approx([-3, -3])


@pytest.mark.parametrize(
    ("gradient", "message"),
    [
        (lambda x: -slopes(x), "Along x1.*The sign is wrong"),
        (lambda x: 2 * slopes(x), "a factor of 2. Wrong there: 3 of 3"),
        (lambda x: slopes(x) * [1, 1, 1.05], "Along x3.*Wrong there: 1 of 3"),
        (lambda x: slopes(x) * [1, 0, 1], "Along x2.*it gives 0, but"),
        (lambda x: slopes(x) * [1, math.nan, 1], "Along x2.*it gives nan, but"),
        (lambda x: np.abs(slopes(x)), "The sign is wrong"),
        (lambda x: slopes(x) * np.exp(skewed(x)), "not of p"),
        (lambda x: slopes(x)[:2], "returned 2 numbers in place of 3"),
        (lambda x: (skewed(x), slopes(x)), "of type tuple"),
        (lambda x: None, "returned None"),
        (lambda x: 1 / 0, "gradient raised ZeroDivisionError"),
    ],
)
def test_a_wrong_gradient_is_refused(gradient, message):
    with pytest.raises(sc.SamplingError, match=message):
        check(skewed, gradient)


def test_the_refusal_gives_both_values():
    right = slopes(POINTS[0])[0]
    with pytest.raises(sc.SamplingError, match=f"gives {2 * right:.6g}, but .* give {right:.6g}"):
        check(skewed, lambda x: 2 * slopes(x))


@pytest.mark.parametrize(
    ("log_p", "gradient"),
    [
        (skewed, lambda x: slopes(x).tolist()),
        (lambda x: skewed(x) - 1e13, slopes),
        (lambda x: (skewed(x) + 1e13) - 1e13, slopes),
        (lambda x: np.float32(skewed(x) - 1e4), slopes),
        (lambda x: -np.abs(x / SCALES).sum(), lambda x: -np.sign(x) / SCALES),
        (lambda x: skewed(x) + np.floor(x[1]), slopes),
        (
            lambda x: skewed(x) + math.sin(1e4 * x[1]),
            lambda x: slopes(x) + np.array([0, 1e4 * math.cos(1e4 * x[1]), 0]),
        ),
    ],
)
def test_a_right_gradient_passes(log_p, gradient):
    on_kinks = np.vstack([np.zeros(3), 1e-7 * SCALES, POINTS])
    assert check(log_p, gradient, on_kinks) == ()


def test_only_a_sampler_that_uses_the_gradient_checks_it():
    target = sc.density(lambda x: -x * x / 2, gradient=lambda x: x)
    assert sc.sample(target, steps=5).warnings == ()
    with pytest.raises(sc.SamplingError, match="The sign is wrong"):
        sc.sample(target, "hmc")


def test_a_given_gradient_is_used_and_may_overflow_on_a_diverging_path():
    target = sc.density(lambda x: -abs(x), gradient=lambda x: -math.sinh(x) / abs(math.sinh(x)))
    assert target.log_p.with_gradient((2.0,)) == (-2, (-1,))
    assert target.log_p.with_gradient((1000.0,)) == (-1000, (0,))
