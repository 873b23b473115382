"""Rejection and importance sampling of a Python function, which has no quadrature to lean on."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc

GAMMA = sc.density(lambda x: 2 * math.log(x) - x, support=(0, math.inf))
CAUCHY = sc.density(lambda x: -math.log1p(x * x))
POLE = sc.density(lambda x: -0.6 * math.log(x), support=(0, 1))


def test_rejection_finds_the_envelope_that_the_formula_has():
    result = sc.rejection_sample(GAMMA, loc=2, scale=2, seed=1)
    typed = sc.rejection_sample(sc.target("gamma"), loc=2, scale=2, seed=1)
    assert result.envelope == pytest.approx(typed.envelope)
    assert stats.kstest(result.draws, stats.gamma(3).cdf).pvalue > 1e-3
    assert (result.warnings, result.exact_acceptance_rate) == ((), None)


@pytest.mark.parametrize(("target", "proposal"), [(CAUCHY, "normal"), (POLE, "cauchy")])
def test_a_missing_envelope_and_an_infinite_variance_are_noticed(target, proposal):
    with pytest.raises(sc.SamplingError, match="No finite M"):
        sc.rejection_sample(target, proposal=proposal)
    result = sc.importance_sample(target, proposal=proposal, seed=1)
    assert "infinite variance" in " ".join(result.warnings)
    assert result.exact_ess_share is None


def test_the_envelope_covers_a_spike_that_only_a_proposal_found():
    settings = {"loc": 0, "scale": 1, "n": 20, "seed": 1}
    spike = sc.rejection_sample("cauchy", **settings).draws[0]
    target = sc.density(lambda x: 5 * (x == spike) - math.log1p(x * x))
    assert sc.rejection_sample(target, **settings).envelope == pytest.approx(math.pi * math.exp(5))


def test_importance_estimates_all_but_what_needs_the_exact_normalizer():
    result = sc.importance_sample(GAMMA, n=4000, seed=1)
    assert abs(result.estimate - 3) < 4 * math.sqrt(3 / result.ess)
    assert result.normalizer == pytest.approx(2, rel=0.05)
    assert np.isnan([result.plain_estimate, result.standard_error]).all()
    assert result.warnings == ()
