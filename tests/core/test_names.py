"""A run's draws by name."""

import pickle

import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import sampling_core as sc


def test_a_vector_has_its_entries_in_order_however_they_were_named():
    target = sc.density(lambda x: -x @ x, names=["θ[10]", "s", "θ[9]"])
    run = sc.sample(target, steps=20, seed=1)
    assert_array_equal(run["theta"], run.draws[..., [2, 0]])
    assert_array_equal(run["theta[9]"], run.draws[..., 2])
    assert ("s" in run, "t" in run) == (True, False)
    with pytest.raises(sc.SamplingError, match=r"no variable called “t”.*has: θ\[10\], s, θ\[9\]"):
        run["t"]


@pytest.mark.parametrize("law", [stats.gamma(3), stats.multivariate_normal([0, 1])])
def test_a_run_on_a_scipy_law_can_be_pickled(law):
    run = sc.sample(law, steps=20, seed=1)
    copy = pickle.loads(pickle.dumps(run))
    assert_array_equal(copy["x"], run["x"])
    assert copy.target.exact.mean == run.target.exact.mean
