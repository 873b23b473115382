import math

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.theory.balance import flow
from sampling_core.theory.relaxation import exact_law, walk
from tests.core.references import CASES, LOGNORMAL, NO_HASTINGS, TARGET, TRUTH

BINS = np.linspace(0, 12, 61)


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_flow_equals_its_reverse(case):
    proposal = case.sample(steps=1).proposal.axes[0]
    there, back = (
        flow(TARGET, proposal, *pair, hastings=True) for pair in ((0.4, 1.7), (1.7, 0.4))
    )
    assert there.amount > 0
    assert there.amount == pytest.approx(back.amount, rel=1e-12)
    assert (there.p, there.q) == pytest.approx((TRUTH.pdf(0.4), case.q(0.4).pdf(1.7)))


@pytest.mark.parametrize("case", [case for case, _ in NO_HASTINGS], ids=str)
def test_without_the_hastings_factor_it_does_not(case):
    proposal = case.sample(steps=1).proposal.axes[0]
    there, back = (
        flow(TARGET, proposal, *pair, hastings=False) for pair in ((0.4, 1.7), (1.7, 0.4))
    )
    assert abs(math.log(there.amount / back.amount)) > 0.2


def test_a_point_outside_the_support_is_refused():
    with pytest.raises(sc.SamplingError, match="never at -1"):
        flow(TARGET, LOGNORMAL.sample(steps=1).proposal.axes[0], -1, 1, hastings=True)


@pytest.mark.parametrize("case", CASES[4:11], ids=str)
def test_the_exact_law_is_where_the_walkers_are(case):
    proposal, count = case.sample(steps=1).proposal.axes[0], 20_000
    law = exact_law(TARGET, proposal, 8.1, 200, BINS)
    positions = walk(TARGET, proposal, np.full(count, 8.1), 10, seed=1, seconds=math.inf)
    for step in (0, 1, 3, 10):
        seen = np.cumsum(np.histogram(positions[step], BINS)[0]) / count
        # Kolmogorov's bound at the 1e-5 level.
        assert abs(seen - np.cumsum(law.masses[step])).max() < 2.5 / math.sqrt(count)
    assert law.distance[0] == pytest.approx(1)
    assert (np.diff(law.distance) < 1e-4).all()
    assert law.distance[-1] < 2e-3
    assert law.masses[-1] == pytest.approx(np.diff(TRUTH.cdf(BINS)), abs=5e-4)


def test_steps_finer_than_the_grid_are_refused():
    proposal = sc.sample(TARGET, step_size=0.01, steps=1).proposal.axes[0]
    with pytest.raises(sc.SamplingError, match="Increase the step size"):
        exact_law(TARGET, proposal, 1, 5, BINS)


@pytest.mark.parametrize(("shape", "size", "start"), [(1, 0.2, 0.02), (0.2, 2, 3)])
def test_the_law_of_a_lognormal_walk_near_zero(shape, size, start):
    target, count = sc.target("gamma", shape=shape), 8000
    run = sc.sample(target, "metropolis-hastings", proposal="lognormal", step_size=size, steps=1)
    law = exact_law(target, run.proposal.axes[0], start, 30, BINS / 2)
    positions = walk(
        target, run.proposal.axes[0], np.full(count, start), 30, seed=1, seconds=math.inf
    )
    seen = np.cumsum(np.histogram(positions[-1], BINS / 2)[0]) / count
    assert abs(seen - np.cumsum(law.masses[-1])).max() < 2.5 / math.sqrt(count)
