"""Each of the verdict's rules, just on either side of the threshold in docs/diagnostics.md.

The runs are made up. They begin as flawless draws, and each test spoils one thing.
"""

import math
from copy import copy
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.diagnostics.measures import ess_mean
from sampling_core.diagnostics.summary import summarise
from sampling_core.diagnostics.verdict import Finding, Grade, judge
from sampling_core.running.record import Record
from sampling_core.samplers.parts.leapfrog import Ending

NORMAL = sc.target("normal")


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
    fields = {"ending": np.full((1, 2000), Ending.FULL_LENGTH)}
    run = run_of(flawless(), algorithm=algorithm, rate=rate, fields=fields)
    assert list(findings(run)) == expected


@pytest.mark.parametrize(("count", "expected"), [(10, []), (11, ["divergences"])])
def test_more_than_one_path_in_200_must_diverge(count, expected):
    ending = np.full((1, 2100), Ending.FULL_LENGTH)
    ending[0, : 100 + count] = Ending.DIVERGED  # those in the burn-in do not count
    run = run_of(flawless(2100), burn_in=100, fields={"ending": ending}, algorithm="hmc")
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


@pytest.mark.parametrize(("depth", "is_far"), [(2, False), (2.01, True)])
def test_a_start_is_far_if_its_log_density_is_more_than_2_below_every_usual_one(depth, is_far):
    table = sc.formula("-1048576 max(abs(x) - 1, 0)", log=True)  # flat, with steep sides
    states = 2 * stats.norm.cdf(flawless()) - 1
    states[0], states[1:50] = 1 + depth / 2**20, 1 + 1 / 2**20
    found = findings(run_of(states, table))
    assert ("burn-in" in found) == is_far
    assert not is_far or "spent 50 steps" in found["burn-in"].text


@pytest.mark.parametrize(("start", "is_far"), [(3, False), (4.5, True)])
def test_a_start_in_a_tail_that_the_target_visits_needs_no_burn_in(start, is_far):
    assert ("burn-in" in findings(run_of(climbing(50, start=start)))) == is_far


@pytest.mark.parametrize(("x", "has_arrived"), [(1.85, True), (2.1, False)])
def test_a_climb_ends_on_entering_the_densest_95_percent(x, has_arrived):
    states = climbing(50)
    states[5:50] = x
    assert ("burn-in" in findings(run_of(states))) != has_arrived


@pytest.mark.parametrize(
    ("length", "advice"),
    [(699, "Make it at least 1,398"), (700, "Run longer"), (2100, "Run longer")],
)
def test_the_advice_is_twice_the_longest_climb_if_that_leaves_a_third_of_the_run(length, advice):
    slow = flawless(2100)
    slow[:length] += 20
    slow[length : length + 1] = 0
    run = run_of([climbing(40, 2100), slow], chains=2, burn_in=20)
    assert findings(run)["burn-in"] == Finding(
        "burn-in",
        Grade.FAILED,
        f"The burn-in is too short: a chain spent {length:,} steps on its way to the mass, and "
        f"only 20 were discarded. {advice}, or start nearer.",
    )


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


@pytest.mark.parametrize(("count", "is_wrong"), [(70, False), (130, True)])
def test_a_share_of_correlated_draws_counts_for_less(count, is_wrong):
    # Repeating 2,000 draws ten times adds nothing, so 4.5 standard errors are still 101 of them.
    run = run_of(np.repeat(with_extra_below(0.5, count), 10))
    (mean,) = summarise(run)[0].estimates
    assert ("wrong" in findings(run, estimates=(mean._replace(value=0),))) == is_wrong


def test_a_region_that_was_never_visited_is_found():
    draws = flawless()
    draws[draws < -1.6] = -1.6
    assert (
        "0.0% of the draws have x below -1.645, where 5.0%" in findings(run_of(draws))["wrong"].text
    )


def test_without_a_variance_the_mean_is_not_judged():
    draws = stats.t(2).ppf(stats.norm.cdf(flawless()))
    draws[draws.argmax()] = 1e9
    assert findings(run_of(draws, sc.target("student-t", df=2))) == {}


def test_the_mean_is_not_judged_if_quadrature_cannot_tell_the_variance():
    exact = copy(NORMAL.exact)
    vars(exact)["sd"] = None
    assert findings(run_of(flawless()), exact=exact) == {}


def test_without_exact_answers_nothing_is_called_wrong():
    assert "wrong" not in findings(run_of(flawless() + 1), exact=None)


def pairs_with(same_side):
    """Flawless marginals, paired so that `same_side` of the 2,000 have x and y of one sign."""
    x, y = flawless(seed=1), np.abs(flawless(seed=2))
    sign = np.sign(x)
    for side in (x < 0, x > 0):
        sign[np.flatnonzero(side)[same_side // 2 :]] *= -1
    return np.random.default_rng(1).permutation(np.column_stack([x, sign * y]))


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("margin", "is_wrong"), [(-0.005, False), (0.005, True)])
def test_the_right_marginals_with_the_wrong_dependence(side, margin, is_wrong):
    # With a correlation of 1/2, x and y have the same sign 2/3 of the time. The verdict takes that
    # share from a mesh, and allows it an error of 0.01.
    allowed = 0.01 + 4.5 * math.sqrt(2 / 9 / 800)
    draws = pairs_with(round(2000 * (2 / 3 + side * (allowed + margin))))
    target = sc.formula("exp(-((x - 5)^2 - (x - 5) (y + 3) + (y + 3)^2) / 1.5)")
    found = findings(run_of(np.add(draws, [5, -3]), target), ess_bulk=400)
    assert list(found) == ["wrong"] * is_wrong
    assert not is_wrong or "have x and y on the same side of their medians" in found["wrong"].text


@pytest.mark.parametrize(("slope", "share"), [(1, "99.0%"), (-1, "1.0%")])
def test_a_ridge_is_not_expected_to_hold_every_draw(slope, share):
    target = sc.formula(f"dnorm(x) dnorm(y, {slope} x, 0.001)")
    found = findings(run_of(pairs_with(1000), target))
    assert f"on the same side of their medians, where {share} should" in found["wrong"].text


def test_one_chain_that_never_moved_is_enough():
    found = findings(run_of([flawless(), np.zeros(2000)], chains=2))
    assert "disagreement" not in found
    assert found["stuck"] == Finding(
        "stuck",
        Grade.FAILED,
        "A chain never moved, so its draws say nothing. Try a much smaller step.",
    )


def test_a_stuck_run_is_not_also_called_short():
    assert list(findings(run_of(np.zeros(2000)))) == ["stuck"]


DISAGREE = (
    "disagree: R-hat is 1.20, where 1 is agreement. Run longer or, if they sit in different "
    "modes, try larger steps or tempering."
)


@pytest.mark.parametrize(
    ("settings", "measures", "grade", "text"),
    [
        ({"chains": 2}, {"rhat": 1.2}, Grade.FAILED, f"The chains {DISAGREE}"),
        ({}, {"rhat": 1.2}, Grade.FAILED, f"The chain's two halves {DISAGREE}"),
        (
            {},
            {"ess_tail": 1},
            Grade.FAILED,
            "The run is too short: its 2,000 draws are worth about 1 independent ones. Run at "
            "least 400 times as long, or tune the sampler.",
        ),
        (
            {},
            {"ess_tail": 30},
            Grade.FAILED,
            "The run is too short: its 2,000 draws are worth about 30 independent ones. Run at "
            "least 14 times as long, or tune the sampler.",
        ),
        (
            {"rate": 0.9},
            {},
            Grade.WASTEFUL,
            "The steps are too small: 90% of proposals are accepted, but the chain only creeps. "
            "Try larger ones.",
        ),
        (
            {"rate": 0.05},
            {},
            Grade.WASTEFUL,
            "The steps are too large: only 5% of proposals are accepted, so it mostly waits. Try "
            "smaller ones.",
        ),
        (
            {"rate": 0.05, "algorithm": "independence"},
            {},
            Grade.WASTEFUL,
            "The proposal is unlike the target: only 5% of proposals are accepted. Move or "
            "rescale it.",
        ),
    ],
)
def test_a_finding_says_what_was_seen_and_what_to_try(settings, measures, grade, text):
    (finding,) = findings(run_of(flawless(), **settings), **measures).values()
    assert (finding.grade, finding.text) == (grade, text)


def test_a_mistake_is_not_blamed_on_small_steps():
    assert findings(run_of(flawless(), algorithm="mala", rate=1, mistake="no-accept-test")) == {}


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("divergences", {"target": "funnel", "algorithm": "hmc", "step_size": 2}),
        ("light tails", {"target": "gamma", "algorithm": "independence", "proposal": "normal"}),
    ],
)
def test_a_runs_own_warning_is_repeated(name, settings):
    run = sc.sample(steps=100, seed=1, **settings)
    assert findings(run)[name].text in run.warnings


def test_a_wrong_answer_says_whether_the_diagnostics_saw_it_too():
    run = run_of(flawless() + 0.5, rate=0.9)
    (mean,) = summarise(run)[0].estimates
    far_off = {"estimates": (mean._replace(value=3),)}
    assert findings(run, **far_off)["wrong"].text == (
        "Only the exact answer shows it: the mean of x is 0, not 3. Diagnostics cannot see a "
        "region that no chain visited, or a sampler that is wrong in the same way every time."
    )
    assert findings(run, rhat=2, **far_off)["wrong"].text == (
        "The exact answer confirms it: the mean of x is 0, not 3."
    )


@pytest.mark.parametrize(
    ("mean", "sd", "found", "words"),
    [
        (0, 1, 0.3456789, "is 0, not 0.3457."),
        (0, 1000, -345.6789, "is 0, not -345.7."),
        (0, 1e-6, 3.456789e-7, "is 0, not 3.457e-07."),
        (20, 1, 20.3456789, "is 20, not 20.346."),
        (5000, 0.001, 5000.0003456789, "is 5000, not 5000.000346."),
    ],
)
def test_a_wrong_mean_is_written_so_that_it_differs_from_the_right_one(mean, sd, found, words):
    run = run_of(mean + sd * flawless(), sc.formula(f"dnorm(x, {mean}, {sd})"))
    (estimate,) = summarise(run)[0].estimates
    assert words in findings(run, estimates=(estimate._replace(value=found),))["wrong"].text


@pytest.mark.parametrize("side", [1, -1])
def test_a_quantile_beside_a_pole_is_not_rounded_to_0(side):
    law = stats.gamma(0.1)  # its 5% quantile is 5.931e-14
    target = sc.formula("abs(x)^-0.9 exp(-abs(x))", sorted((0, side * math.inf)))
    draws = side * np.maximum(law.ppf(stats.norm.cdf(flawless())), 1e-12)
    assert (
        f"have x below {side * law.ppf(0.05):.4g}," in findings(run_of(draws, target))["wrong"].text
    )


def test_the_grade_is_that_of_the_gravest_finding():
    assert Grade.SOUND < Grade.WASTEFUL < Grade.DECEPTIVE < Grade.FAILED
    run = run_of(flawless() + 0.5, rate=0.9)
    (summary,) = summarise(run)
    assert judge(run, [summary]).grade is Grade.DECEPTIVE
    assert judge(run, [summary._replace(rhat=2)]).grade is Grade.FAILED
