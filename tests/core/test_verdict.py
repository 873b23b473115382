"""Each of the verdict's rules, just on either side of the threshold in docs/diagnostics.md.

The runs are made up. They begin as flawless draws, and each test spoils one thing.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.diagnostics.measures import ess_mean
from sampling_core.diagnostics.summary import summarise
from sampling_core.diagnostics.verdict import Grade, judge
from sampling_core.record import Record
from sampling_core.samplers.leapfrog import Ending

NORMAL = sc.target("normal")
PLANE = sc.target("correlated-normal", rho=0.5)


def flawless(count=2000, seed=1):
    """The standard normal's quantiles, in a random order."""
    return np.random.default_rng(seed).permutation(stats.norm.ppf((np.arange(count) + 0.5) / count))


def run_of(states, target=NORMAL, *, chains=1, burn_in=0, rate=0.5, fields=None, **changes):
    states = np.reshape(states, (chains, -1, target.dimensions))
    accepted = np.arange(states[..., 0].size) < round(rate * states[..., 0].size)
    arrays = {"states": states, "accepted": accepted.reshape(chains, -1), **(fields or {})}
    run = sc.Run(
        target, "metropolis", "", {}, None, Record(arrays, ()), states[:, burn_in:], burn_in, 1, ()
    )
    return replace(run, **changes)


def findings(run, **measures):
    """Return them by name. `measures` replace those of the last coordinate."""
    *others, last = summarise(run)
    return {each.name: each for each in judge(run, [*others, last._replace(**measures)]).findings}


def test_flawless_draws_are_sound():
    run = run_of(flawless())
    assert judge(run, summarise(run)) == (Grade.SOUND, ())


@pytest.mark.parametrize(
    ("chains", "measures", "expected"),
    [
        (1, {"rhat": 1.05}, []),
        (1, {"rhat": 1.051}, ["disagreement"]),
        (1, {"ess_bulk": 50, "ess_tail": 50}, []),
        (1, {"ess_bulk": 49.9}, ["short"]),
        (1, {"ess_tail": 49.9}, ["short"]),
        # Chains that are far apart are not told that a longer run is the cure.
        (2, {"ess_bulk": 9, "rhat": 1.3}, ["disagreement", "short"]),
        (2, {"ess_bulk": 9, "rhat": 1.31}, ["disagreement"]),
        (1, {"ess_bulk": 9, "rhat": 1.31}, ["disagreement", "short"]),
    ],
)
def test_rhat_and_ess(chains, measures, expected):
    assert list(findings(run_of(flawless(), chains=chains), **measures)) == expected


@pytest.mark.parametrize(("gap", "disagree"), [(0.45, False), (0.65, True)])
def test_chains_disagree_from_about_half_a_standard_deviation_apart(gap, disagree):
    # Four half-chains at ±gap/2 have R-hat² = 1 + gap²/3, which is 1.05² at a gap of 0.55.
    run = run_of([flawless(seed=1) - gap / 2, flawless(seed=2) + gap / 2], chains=2)
    assert ("disagreement" in findings(run)) == disagree


@pytest.mark.parametrize(
    ("algorithm", "rate", "expected"),
    [
        *((walk, 0.75, []) for walk in ("metropolis", "metropolis-hastings", "componentwise")),
        *(
            (walk, 0.751, ["small steps"])
            for walk in ("metropolis", "metropolis-hastings", "componentwise")
        ),
        ("mala", 0.95, []),
        ("mala", 0.951, ["small steps"]),
        *((other, 1, []) for other in ("independence", "gibbs", "slice", "hmc", "nuts")),
        ("metropolis", 0.1, []),
        ("metropolis", 0.099, ["large steps"]),
        ("hmc", 0.4, []),
        ("hmc", 0.399, ["large steps"]),
    ],
)
def test_acceptance_rates(algorithm, rate, expected):
    assert list(findings(run_of(flawless(), algorithm=algorithm, rate=rate))) == expected


@pytest.mark.parametrize(("count", "expected"), [(10, []), (11, ["divergences"])])
def test_more_than_one_path_in_200_must_diverge(count, expected):
    ending = np.full((1, 2100), Ending.FULL_LENGTH)
    ending[0, : 100 + count] = Ending.DIVERGED  # those in the burn-in do not count
    run = run_of(flawless(2100), burn_in=100, fields={"ending": ending})
    assert list(findings(run)) == expected


def climbing(length, steps=2000, start=9.0):
    states = flawless(steps)
    states[:length], states[length] = start, 0
    return states


@pytest.mark.parametrize(
    ("steps", "burn_in", "allowed"), [(2000, 0, 10), (2000, 300, 310), (10_100, 100, 120)]
)
def test_a_climb_may_outlast_the_burn_in_by_ten_steps_or_one_draw_in_500(steps, burn_in, allowed):
    for length in (allowed, allowed + 1):
        run = run_of(climbing(length, steps), burn_in=burn_in)
        assert ("burn-in" in findings(run)) == (length > allowed)


@pytest.mark.parametrize(("errors", "is_wrong"), [(4.49, False), (4.51, True), (-4.51, True)])
def test_a_mean_is_wrong_beyond_four_and_a_half_standard_errors(errors, is_wrong):
    run = run_of(5 + 3 * flawless(), sc.target("normal", mean=5, sd=3))
    (mean,) = summarise(run)[0].estimates
    off = mean._replace(value=5 + errors * 3 / math.sqrt(ess_mean(run.draws)))
    assert ("wrong" in findings(run, estimates=(off,))) == is_wrong


def with_extra_below(level, count):
    """Flawless draws, but for the `count` just above a quantile, which are moved just below it."""
    draws, quantile = flawless(), stats.norm.ppf(level)
    draws[np.argsort(draws)[round(level * len(draws)) :][:count]] = quantile - 1e-6
    return draws


@pytest.mark.parametrize("level", [0.05, 0.25, 0.5, 0.75, 0.95])
def test_a_share_is_wrong_beyond_four_and_a_half_standard_errors(level):
    # A share is trusted as far as twice the bulk ESS at most, which makes 800 draws here.
    allowed = int(2000 * 4.5 * math.sqrt(level * (1 - level) / 800))
    for count in (allowed, allowed + 1):
        run = run_of(with_extra_below(level, count))
        assert ("wrong" in findings(run, ess_bulk=400)) == (count > allowed)
