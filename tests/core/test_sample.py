"""The promises of `sample` that are not about distributions."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sampling_core as sc
from tests.core.references import CASES, streams


def test_the_core_runs_without_streamlit():
    code = (
        "import sys; sys.modules.update(streamlit=None, plotly=None, sampling_ui=None);"
        "import sampling_core as sc; print(sc.sample('cauchy', steps=9, burn_in=2).draws.shape)"
    )
    root = Path(sc.__file__).parent.parent
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True) == "(1, 7, 1)\n"
    )


def test_a_seed_gives_the_draws_that_it_gave_when_a_link_was_shared():
    start, noise, uniform, _ = streams(seed=1, chain=1)
    record = sc.sample("cauchy", step_size=2, steps=2000, chains=2, seed=1).record
    assert record.current[1, 0, 0] == pytest.approx(start.standard_normal(), abs=1e-9)
    jumps = (record.proposed - record.current)[1, :, 0]
    np.testing.assert_allclose(jumps, 2 * noise.standard_normal(2000), atol=1e-12)
    np.testing.assert_array_equal(record.u[1], uniform.random(2000))


@settings(max_examples=40)
@given(st.sampled_from(CASES), st.integers(0, 2**64), st.integers(1, 1500), st.integers(1, 7))
def test_more_steps_and_chains_change_nothing_already_drawn(case, seed, steps, chains):
    short = case.sample(steps=steps, chains=chains, seed=seed).draws
    long = case.sample(steps=steps + 700, chains=chains + 1, seed=seed).draws
    assert short.shape == (chains, steps, 1)
    np.testing.assert_array_equal(long[:chains, :steps], short)
    assert not np.array_equal(long[0], long[1])


@settings(max_examples=40)
@given(st.floats(1e-3, 1e3), st.integers(0, 2**32))
def test_another_step_size_meets_the_same_random_numbers(size, seed):
    one, other = (sc.sample("beta", step_size=s, steps=200, seed=seed).record for s in (1, size))
    np.testing.assert_array_equal(one.u, other.u)
    jumps = [each.proposed - each.current for each in (one, other)]
    np.testing.assert_allclose(size * jumps[0], jumps[1], atol=1e-9)


@settings(max_examples=25)
@given(st.floats(-500, 500), st.integers(0, 2**32))
def test_a_constant_factor_changes_no_decision(log_factor, seed):
    plain, scaled = (
        sc.sample(sc.formula(f"-x^2/2 + {c}", log=True), steps=300, start=0, seed=seed)
        for c in (0, log_factor)
    )
    np.testing.assert_array_equal(plain.draws, scaled.draws)


def test_without_a_seed_each_run_is_new_and_can_be_repeated():
    first, second = sc.sample("normal", steps=20), sc.sample("normal", steps=20)
    assert not np.array_equal(first.draws, second.draws)
    np.testing.assert_array_equal(sc.sample("normal", steps=20, seed=first.seed).draws, first.draws)


@pytest.mark.parametrize(
    ("start", "expected"), [(2, [2, 2]), ([1, 3], [1, 3]), (np.array([4]), [4, 4])]
)
def test_chosen_starts(start, expected):
    assert (
        list(sc.sample("gamma", chains=2, start=start, steps=1).record.current.ravel()) == expected
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"target": "couchy"}, "no target called “couchy”. Did you mean “cauchy”"),
        ({"target": None}, "no target"),
        ({"algorithm": "simplex"}, "no algorithm"),
        ({"proposal": "box"}, "no proposal"),
        ({"proposal": ["normal"]}, "no proposal"),
        ({"mistake": "typo"}, "no mistake"),
        ({"proposal": "lognormal"}, "asymmetric. Use Metropolis-Hastings"),
        ({"proposal": "truncated-normal"}, "asymmetric. Use Metropolis-Hastings"),
        ({"proposal": "exponential"}, "Use the independence sampler"),
        ({"algorithm": "independence", "proposal": "lognormal"}, "follows the chain"),
        (
            {"target": "normal", "algorithm": "metropolis-hastings", "proposal": "lognormal"},
            "only reaches positive",
        ),
        *(({"step_size": bad}, "Step size") for bad in (0, -1, math.nan, math.inf, "1", True)),
        *(({"steps": bad}, "Steps") for bad in (0, 2.5, 10**9, 10**5000, math.nan, None)),
        ({"steps": 9_000_000, "chains": 8}, "fewer steps or chains"),
        ({"steps": 100, "burn_in": 100}, "Shorten the burn-in"),
        ({"burn_in": -1}, "Burn-in"),
        ({"chains": 9}, "from 1 to 8"),
        ({"seed": -1}, "Seed"),
        ({"start": -1}, "zero at the start, -1, outside the support"),
        ({"start": 0}, "zero at the start, 0. Start where it is positive, such as 3"),
        ({"start": math.nan}, "Start"),
        ({"start": [1, 2]}, "2 starts for 1 chain"),
        ({"target": sc.formula("x exp(-x^2)"), "start": -1}, "negative, infinite or undefined"),
        ({"target": sc.formula("-1 - x^2")}, "everywhere it was tried"),
        (
            {"algorithm": "independence", "proposal": "uniform", "scale": 1, "start": 5},
            "never return",
        ),
        ({"algorithm": "independence", "proposal": "uniform", "loc": -9}, "never lands"),
        ({"algorithm": "independence", "scale": 0}, "Scale"),
        ({"mistake": "drop-rejected", "chains": 2}, "Use 1 chain"),
        ({"target": "beta", "mistake": "redraw-in-bounds", "step_size": 1e12}, "smaller step"),
        ({"algorithm": "hmc", "leapfrog_step": 3}, "Did you mean “leapfrog_steps”"),
        ({"algorithm": "nuts", "adapt": True}, "burn-in of at least 20"),
        ({"algorithm": "hmc", "mistake": "stale-gibbs"}, "Use it with: gibbs"),
        ({"target": "banana", "start": [1, 2, 3]}, "3 numbers, for 1 chain in 2 dimensions"),
        ({"steps": 5_000_000, "memory_limit": 50}, "memory limit of 50 MB"),
        ({"algorithm": "hmc", "leapfrog_steps": 999, "memory_limit": 2}, "memory limit"),
        ({"steps": 5_000_000, "time_limit": 1e-9}, "time limit"),
    ],
    ids=lambda each: each if isinstance(each, str) else "-".join(each),
)
def test_refusals_name_the_cause_and_the_fix(arguments, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.sample(**{"target": "gamma", "seed": 1, **arguments})
    assert issubclass(sc.SamplingError, ValueError)


@pytest.mark.parametrize(
    ("parameters", "words"), [({"shape": 0}, "Shape"), ({"scale": 1}, "Choose from: shape, rate")]
)
def test_a_targets_parameters_are_checked(parameters, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.target("gamma", **parameters)


def test_an_undefined_density_is_a_rejection_that_is_counted():
    run = sc.sample(sc.formula("sqrt(x) exp(-x)"), seed=1)
    count = np.sum(run.record.proposed < 0)
    assert count > 0
    assert run.draws.min() > 0
    assert [f"for x < 0, where {count:,} proposals" in warning for warning in run.warnings] == [
        True
    ]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"algorithm": "independence", "proposal": "exponential", "scale": 1}, "never sees 50%"),
        ({"step_size": 1e9}, "The chain never moved"),
        ({"step_size": 1e-15, "start": 1e6}, "The chain never moved"),
        ({"step_size": 1e9, "chains": 2}, "Chains 1, 2 never moved"),
        ({"algorithm": "independence", "step_size": 1}, "step_size was ignored"),
    ],
)
def test_warnings(arguments, words):
    (warning,) = sc.sample("normal", seed=1, **arguments).warnings
    assert words in warning


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ("(100 - x^2) exp(-x^2)", "for x < -10 and for x > 10."),
        ("sin(x) exp(-x^2)", "for -3.14159 < x < 0 and for 3.14159 < x < 6.28319 and elsewhere"),
        ("sqrt(y) exp(-x^2 - abs(y))", "in a region with about y < 0."),
        ("1 - x^2 - y^2", "in a region that includes"),
    ],
)
def test_a_warning_says_where_a_formula_has_no_value_even_if_the_chain_stays_away(text, where):
    assert where in sc.sample(sc.formula(text), "slice", steps=5, seed=1).warnings[0]
