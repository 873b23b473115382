"""Each proposal, three ways. Each way must also catch samplers that are broken on purpose."""

import numpy as np
import pytest
from scipy import stats

from sampling_core.foundations.randomness import randomness_for
from sampling_core.samplers.catalogue import SAMPLERS
from tests.core.references import (
    CASES,
    CONTROLS,
    MOST_ERRORS,
    NO_HASTINGS,
    SMALLEST_P_VALUE,
    TRUTH,
    errors_off,
    kernel_of,
)


def test_the_cases_cover_every_pairing():
    offered = {(name, each) for name, entry in SAMPLERS.items() for each in entry.proposals}
    tried = {(case.algorithm, case.proposal) for case in CASES}
    # In one dimension, component-wise is Metropolis-Hastings.
    assert tried == {pair for pair in offered if pair[0] != "componentwise"}


def check_decisions(case, mistake=None):
    run = case.sample(steps=3000, burn_in=100, seed=1, mistake=mistake)
    record = run.record
    x, y = record.current[0, :, 0], record.proposed[0, :, 0]
    inside = y > 0
    back, forth = case.q(y[inside]).logpdf(x[inside]), case.q(x[inside]).logpdf(y[inside])
    log_ratio = TRUTH.logpdf(y[inside]) - TRUTH.logpdf(x[inside])
    alpha = np.zeros_like(x)
    alpha[inside] = np.exp(np.minimum(0, log_ratio + back - forth))

    np.testing.assert_allclose(record.alpha[0], alpha, rtol=1e-10, atol=1e-300)
    np.testing.assert_allclose(record.log_hastings[0, inside], back - forth, atol=1e-10)
    np.testing.assert_allclose(record.log_p_current[0], np.log(x) / 2 - x, atol=1e-12)
    np.testing.assert_allclose(record.log_p_proposed[0], run.target.log_density(y), atol=1e-12)
    np.testing.assert_array_equal(record.accepted[0], record.u[0] < alpha)
    after = np.where(record.u[0] < alpha, y, x)
    np.testing.assert_array_equal(x[1:], after[:-1])
    np.testing.assert_array_equal(run.draws[0, :, 0], after[100:])
    assert run.acceptance_rate == record.accepted[0, 100:].mean()
    assert stats.kstest(case.q(x).cdf(y), "uniform").pvalue > SMALLEST_P_VALUE
    assert stats.kstest(record.u[0], "uniform").pvalue > SMALLEST_P_VALUE


def check_invariance(case, mistake=None):
    """Chains that start from exact draws must still be exact draws, having moved."""
    kernel = kernel_of(case.sample(steps=1, mistake=mistake))
    generator, random = np.random.default_rng(1), randomness_for(1, 0, kernel.noise)
    starts, ends = TRUTH.rvs(4000, random_state=generator).tolist(), []
    for start in starts:
        state = kernel.begin((start,), generator)
        for _ in range(12):
            state, record = kernel.step(state, kernel.density, kernel.settings, random)
        if record.accepted or mistake != "drop-rejected":
            ends.append(state[0])
    assert stats.kstest(ends, TRUTH.cdf).pvalue > SMALLEST_P_VALUE
    assert np.mean(~np.isin(ends, starts)) > 0.7


def check_moments(case, mistake=None):
    run = case.sample(steps=60_000, burn_in=500, seed=1, mistake=mistake)
    assert errors_off(run.draws, TRUTH.mean()) < MOST_ERRORS
    assert errors_off(run.draws**2, TRUTH.moment(2)) < MOST_ERRORS
    assert errors_off(run.draws < TRUTH.ppf(0.25), 0.25) < MOST_ERRORS
    assert errors_off(run.record.accepted, run.exact_acceptance_rate) < MOST_ERRORS
    assert len(run.warnings) == (str(case) == "independence/normal")  # its tails are too light


CHECKS = [check_decisions, check_invariance, check_moments]


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize("case", CASES, ids=str)
def test_a_correct_sampler_passes(check, case):
    check(case)


@pytest.mark.parametrize("check", CHECKS)
@pytest.mark.parametrize(("case", "mistake"), CONTROLS, ids=str)
def test_a_broken_sampler_fails(check, case, mistake):
    with pytest.raises(AssertionError):
        check(case, mistake)


@pytest.mark.parametrize("case", [case for case, _ in NO_HASTINGS] + CASES[:4], ids=str)
def test_the_density_and_quantiles_that_are_drawn_are_the_proposals_own(case):
    proposal = case.sample(steps=1).proposal.axes[0]
    x, levels = np.array([0.3, 2.0]), np.array([0.01, 0.3, 0.5, 0.9])
    y = proposal.quantiles(x, levels)
    np.testing.assert_allclose(case.q(x[:, None]).cdf(y), [levels, levels], rtol=1e-9)
    np.testing.assert_allclose(proposal.log_q(y, x[:, None]), case.q(x[:, None]).logpdf(y))
