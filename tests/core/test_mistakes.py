"""Each deliberate mistake is wrong in just the way it claims, and is offered where it shows."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import MISTAKES, mistakes_that_show
from tests.core.references import SKEWED, kernel_of, streams

REAL, POSITIVE, NEGATIVE = (-math.inf, math.inf), (0, math.inf), (-math.inf, 0)


def test_drop_rejected_keeps_the_accepted_proposals_after_the_burn_in():
    run = sc.sample("normal", step_size=3, steps=200, burn_in=50, seed=1, mistake="drop-rejected")
    record = run.record
    assert_array_equal(run.draws[0], record.proposed[0, 50:][record.accepted[0, 50:]])


@pytest.mark.parametrize("target", [sc.target("exponential"), SKEWED], ids=["line", "plane"])
def test_redraw_in_bounds_passes_over_every_proposal_outside_the_support(target):
    run = sc.sample(target, step_size=3, steps=100, seed=1, mistake="redraw-in-bounds")
    noise, redraws = streams(seed=1).noise, 0
    for x, proposed in zip(run.record.current[0], run.record.proposed[0], strict=True):
        while (y := x + 3 * noise.standard_normal(len(x)))[0] < 0:
            redraws += 1
        assert_allclose(proposed, y)
    assert redraws > 10


def redrawn(jumps):
    """Step once from 1/2 on a support from 0 to 1, and return the proposal that stood."""
    kernel = kernel_of(sc.sample("beta", step_size=1, steps=1, mistake="redraw-in-bounds"))
    random = Randomness(None, noise=iter(jumps).__next__, uniform=lambda: 0.5, spare=None)
    state = kernel.begin((0.5,), None)
    return kernel.step(state, kernel.density, kernel.settings, random)[1].proposed


def test_the_ends_of_the_support_are_in_bounds_and_redrawing_has_a_limit():
    assert redrawn([-0.5, 0]) == 0
    assert redrawn([2] * 9999 + [0.5]) == 1
    with pytest.raises(sc.SamplingError, match=r"^10,000 proposals in a row fell outside"):
        redrawn([2] * 10_000 + [0])


def test_no_hastings_weighs_by_the_density_alone():
    settings = {"proposal": "lognormal", "steps": 100, "seed": 1, "mistake": "no-hastings"}
    record = sc.sample("gamma", "metropolis-hastings", **settings).record
    x, y = record.current[..., 0], record.proposed[..., 0]
    assert_allclose(record.alpha, np.minimum((y / x) ** 2 * np.exp(x - y), 1))


def test_no_accept_test_takes_every_langevin_step_that_has_any_density():
    run = sc.sample("gamma", "mala", step_size=2, steps=100, seed=1, mistake="no-accept-test")
    x = run.record.current[0, :, 0]
    y = x + 2 * (2 / x - 1) + 2 * streams(seed=1).noise.standard_normal(100)
    assert_allclose(run.draws[0, :, 0], np.where(y > 0, y, x))
    assert run.record.alpha.mean() + 0.1 < run.acceptance_rate < 1


def test_stale_gibbs_draws_both_coordinates_given_the_old_state():
    target = sc.target("correlated-normal", rho=0.8)
    record = sc.sample(target, "gibbs", steps=50, seed=1, mistake="stale-gibbs").record
    z = streams(seed=1).noise.standard_normal((50, 2))
    assert_allclose(record.states, 0.8 * record.current[..., ::-1] + 0.6 * z)
    assert_array_equal(record.proposed, record.states)
    assert_array_equal(record.current[:, 1:], record.states[:, :-1])


@pytest.mark.parametrize(
    ("algorithm", "proposal", "bounds", "offered"),
    [
        ("metropolis", "normal", [REAL], ["drop-rejected"]),
        ("metropolis", "normal", [POSITIVE], ["drop-rejected", "redraw-in-bounds"]),
        ("metropolis-hastings", "uniform", [NEGATIVE], ["drop-rejected", "redraw-in-bounds"]),
        ("metropolis-hastings", "lognormal", [POSITIVE], ["drop-rejected", "no-hastings"]),
        ("metropolis-hastings", "truncated-normal", [POSITIVE], ["drop-rejected", "no-hastings"]),
        ("independence", "cauchy", [POSITIVE], ["drop-rejected", "no-hastings"]),
        ("metropolis", "normal", [POSITIVE] * 2, []),
        ("independence", "cauchy", [POSITIVE] * 2, []),
        ("mala", None, [POSITIVE], ["no-accept-test"]),
        ("mala", None, [REAL] * 2, []),
        ("gibbs", None, [REAL], []),
        ("gibbs", None, [REAL] * 2, ["stale-gibbs"]),
        ("hmc", None, [POSITIVE], []),
    ],
)
def test_where_each_is_offered(algorithm, proposal, bounds, offered):
    kind = SAMPLERS[algorithm].proposals.get(proposal)
    assert mistakes_that_show(SAMPLERS[algorithm], kind, tuple(bounds)) == offered


def test_the_menu_says_what_each_does():
    assert {name: each.label for name, each in MISTAKES.items()} == {
        "drop-rejected": "Drop rejected steps",
        "redraw-in-bounds": "Redraw until in bounds",
        "no-hastings": "No Hastings factor",
        "no-accept-test": "No accept test",
        "stale-gibbs": "Update from the old state",
    }


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mistake": "typo"}, "There is no mistake called “typo”."),
        (
            {"algorithm": "hmc", "mistake": "no-hastings"},
            "The mistake “no-hastings” cannot be made by “hmc”. "
            "Use it with: metropolis, metropolis-hastings, independence.",
        ),
        (
            {"mistake": "drop-rejected", "chains": 2},
            "Dropping rejected steps leaves chains of unequal length. Use 1 chain.",
        ),
    ],
)
def test_refusals(settings, message):
    with pytest.raises(sc.SamplingError) as refusal:
        sc.sample("normal", **settings)
    assert str(refusal.value).startswith(message)


def test_only_dropping_rejected_steps_needs_a_single_chain():
    assert sc.sample("beta", mistake="redraw-in-bounds", chains=2, steps=9).draws.shape == (2, 9, 1)
