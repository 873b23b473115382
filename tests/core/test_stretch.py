"""The stretch move: each decision rebuilt, its affine invariance, and where its walkers begin."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.randomness import randomness_for
from sampling_core.samplers import stretch
from sampling_core.samplers.parts.steps import Ensemble
from tests.core.references import SMALLEST_P_VALUE, streams

GAMMAS = sc.formula("x^2 y z^4 exp(-x - y - z)", [(0, math.inf)] * 3)
SHAPES = np.array([3, 2, 5])


def log_p(points):
    with np.errstate(all="ignore"):
        values = ((SHAPES - 1) * np.log(points) - points).sum(axis=-1)
    return np.where((points > 0).all(axis=-1), values, -np.inf)


def test_every_decision_follows_from_the_record_and_the_seed():
    walkers, steps, a = 7, 200, 2.5
    record = sc.sample(
        GAMMAS, "stretch", walkers=walkers, step_size=a - 1, steps=steps, seed=1
    ).record
    random, at = streams(seed=1), record.current[:, 0].copy()
    for step in range(steps):
        assert_array_equal(record.current[:, step], at)
        picks, levels = random.spare.random((2, walkers))
        for walker in range(walkers):
            resting = [3, 4, 5, 6] if walker < 3 else [0, 1, 2]
            partner, z = resting[int(picks[walker] * len(resting))], record.z[walker, step]
            assert record.partner[walker, step] == partner
            # The distribution function of a density that is proportional to 1/√z.
            assert (z**0.5 - a**-0.5) / (a**0.5 - a**-0.5) == pytest.approx(levels[walker])
            y = at[partner] + z * (at[walker] - at[partner])
            alpha, u = min(1, z**2 * np.exp(log_p(y) - log_p(at[walker]))), random.uniform.random()
            assert_allclose(record.proposed[walker, step], y)
            assert record.alpha[walker, step] == pytest.approx(alpha)
            assert record.u[walker, step] == u
            if u < alpha:
                at[walker] = y
        assert_array_equal(record.states[:, step], at)
    assert_allclose(record.log_hastings, 2 * np.log(record.z))
    assert_allclose(record.log_p_proposed, log_p(record.proposed), atol=1e-12)
    assert_array_equal(record.accepted, (record.states != record.current).any(axis=-1))
    assert 0.2 < record.accepted.mean() < 0.8


def keeps_exact_draws_exact():
    start = np.random.default_rng(1).gamma(SHAPES, size=(10_000, 3))
    state, random = Ensemble(start, log_p(start)), randomness_for(1, 0, None)
    for _ in range(20):
        state, _ = stretch.step(state, log_p, 2, random)
    assert (state.positions != start).mean() > 0.99
    levels = stats.gamma(SHAPES).cdf(state.positions)
    radii = stats.chi2(3).cdf((stats.norm.ppf(levels) ** 2).sum(axis=1))
    return all(stats.kstest(x, "uniform").pvalue > SMALLEST_P_VALUE for x in (*levels.T, radii))


def test_exact_draws_stay_exact():
    assert keeps_exact_draws_exact()


@pytest.mark.parametrize("power", [1, 3])
def test_they_do_not_with_another_power_of_z(power, monkeypatch):
    class Spoilt:
        """NumPy, but for a log that turns z² into z to `power`."""

        def __getattr__(self, name):
            return (lambda z: np.log(z) * power / 2) if name == "log" else getattr(np, name)

    monkeypatch.setattr(stretch, "np", Spoilt())
    assert not keeps_exact_draws_exact()


def test_a_stretched_and_slanted_target_gets_the_same_run():
    matrix, shift = np.array([[1000, 0], [999, 0.5]]), np.array([5, -3])
    slanted = sc.formula("-((x-5)/1000)^2/2 - ((y+3) - 0.999 (x-5))^2/0.5", log=True)
    start = np.random.default_rng(1).standard_normal((8, 2))
    settings = {"walkers": 8, "steps": 60, "seed": 1}
    plain = sc.sample(sc.formula("exp(-x^2/2 - y^2/2)"), "stretch", start=start, **settings)
    mapped = sc.sample(slanted, "stretch", start=start @ matrix.T + shift, **settings)
    assert_array_equal(mapped.record.accepted, plain.record.accepted)
    assert_allclose(mapped.draws, plain.draws @ matrix.T + shift, atol=1e-3)


def test_each_chain_is_an_ensemble_of_its_own():
    one, two = (
        sc.sample("banana", "stretch", walkers=6, chains=n, steps=50, burn_in=10, seed=1)
        for n in (1, 2)
    )
    assert (two.draws.shape, two["y"].shape, two.evaluations) == ((12, 40, 2), (12, 40), 480)
    assert_array_equal(two.draws[:6], one.draws)
    assert not np.isin(two.draws[6:], one.draws).any()
    assert_array_equal(pickle.loads(pickle.dumps(two)).draws, two.draws)


@pytest.mark.parametrize(
    ("target", "start"),
    [
        (sc.formula("exp(-x - y - z)", [(0, math.inf)] * 3), [0, 0, 0]),
        (sc.formula("exp(-x^2 - 1e8 (y - x)^2)"), [1, 1]),
    ],
    ids=["a corner", "a ridge"],
)
def test_walkers_are_scattered_around_one_start_where_there_is_density(target, start):
    first = sc.sample(target, "stretch", start=start, steps=1, seed=1).record.current[:, 0]
    assert_array_equal(first[0], start)
    assert np.linalg.matrix_rank(first - first[0]) == len(start)
    assert (target.log_density(first) > target.log_density(start) - 2).all()
    assert np.abs(first - start).max() < 1


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"walkers": 4}, "4 walkers cannot explore 3 dimensions.*at least 5"),
        ({"walkers": 5, "start": [[k, k, 1] for k in range(1, 6)]}, "one point, line or plane"),
        ({"walkers": 5, "start": [[1, 2, -3]] * 5}, "density is zero at the start"),
        ({"start": np.ones((32, 3))}, "32 points, for 16 walkers.*walkers="),
        ({"start": [np.ones((8, 3)), np.ones((8, 2))]}, "not all of one length"),
        ({"walkers": 1000, "steps": 20_000}, "1,000 walkers of 20,000 steps exceed"),
    ],
)
def test_what_could_not_work_is_refused(settings, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.sample(GAMMAS, "stretch", **settings)
