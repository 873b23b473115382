"""The app with a typed density in three or more variables."""

import csv
import io
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.running.record import Record
from sampling_ui.controls.chain import chain_controls
from sampling_ui.controls.form import Form
from sampling_ui.controls.target import _is_proper
from sampling_ui.exports.code import script
from sampling_ui.figures.surface import histogram_of, true_density
from sampling_ui.page import load_page
from sampling_ui.scenes.chain import chain_scene
from tests.ui.reading import as_csv, errors, link, text_of, widget
from tests.ui.test_sections import charts_of

# Its variances are 1, 4 and 2, and x and z have a correlation of 1/√2.
NORMAL = "dnorm(x) dnorm(y, 5, 2) dnorm(z, x)"
TYPED = {"target": "formula", "density": NORMAL}
COMPARE = load_page("pages/compare.py").controls


def quartic(count):
    return f"exp(-{'-'.join(f'x{number}^4' for number in range(1, count + 1))})"


def read(form, controls=chain_controls):
    """Return the link that the controls write, and their settings or their refusal."""
    try:
        settings = controls(form)
    except sc.SamplingError as error:
        settings = error
    form.query.report_unread()
    return form.query.link, settings


def opened(controls=chain_controls, /, **settings):
    return read(Form.reading(TYPED | settings), controls)[0]


def edited(before, controls=chain_controls, /, **changes):
    return read(Form.trying(before, changes), controls)[0]


def test_one_or_two_variables_have_none_of_the_new_settings():
    for density in ("exp(-x^2)", "exp(-x^2 - y^2)"):
        assert not {"across", "up", "rescale", "same_support"} & opened(density=density).keys()


@pytest.mark.parametrize("controls", [chain_controls, COMPARE], ids=["main", "compare"])
def test_choosing_the_others_variable_swaps_them_and_changes_nothing_else(controls):
    first = opened(controls, up="z")
    assert (first["across"], first["up"]) == ("x", "z")
    assert edited(first, controls, across="z") == first | {"across": "z", "up": "x"}
    assert edited(first, controls, across="y") == first | {"across": "y"}


@pytest.mark.parametrize(
    ("asked", "pair", "words"),
    [
        ({"across": "theta[2]"}, (1, 0), ""),
        ({"up": "q"}, (0, 1), "no variable called “q”"),
        ({"up": "theta"}, (0, 1), "is a vector"),
        ({"across": "theta[3]", "up": "theta[3]"}, (2, 1), "the same variable"),
    ],
)
def test_the_pair_in_a_link(asked, pair, words):
    form = Form.reading(TYPED | {"density": "exp(-θ[1]^2 - θ[2]^2 - θ[3]^2)"} | asked)
    assert read(form)[1].pair == pair
    assert [words in each for each in form.query.problems] == [True] * bool(words)


def test_every_variable_has_a_support_and_a_start_and_the_snippet_repeats_them():
    given = {"density": quartic(5), "lower_z": "0", "upper_x5": "2", "start_x4": "0.5"}
    saved, settings = read(Form.reading(TYPED | given | {"steps": "50", "up": "x4"}))
    line = (-math.inf, math.inf)
    assert settings.target.bounds == (line, line, (0, math.inf), line, (-math.inf, 2))
    assert settings.start[3] == 0.5
    names = {}
    exec(script(settings.target_call, {"run": ("metropolis", settings.keywords)}), names)  # noqa: S102
    np.testing.assert_array_equal(names["run"].draws, settings.run().draws)

    shared, settings = read(Form.trying(saved, {"same_support": "1", "lower": "-1"}))
    assert settings.target.bounds == ((-1, math.inf),) * 5
    assert shared["lower_z"] == "0"


@pytest.mark.parametrize("broken", ["dnorm(x", "-1 - x^2 - y^2 - z^2"])
@pytest.mark.parametrize(
    ("controls", "tuning"),
    [
        (chain_controls, {"algorithm": "hmc", "step_size": "0.3", "leapfrog_steps": "7"}),
        (chain_controls, {"algorithm": "gibbs", "steps": "77"}),
        (COMPARE, {"algorithm_2": "mala", "step_size_2": "0.3", "rescale_2": "1"}),
    ],
    ids=["hmc", "gibbs", "compare"],
)
def test_a_formula_that_is_broken_for_a_moment_loses_no_setting(broken, controls, tuning):
    good = f"{NORMAL} dnorm(w)"
    first = opened(controls, density=good, up="w", lower_x4="-9", start_x4="1", **tuning)
    waiting = edited(edited(first, controls, density=broken), controls, seed="2")
    assert edited(waiting, controls, density=good) == first | {"seed": "2"}


def test_a_broken_link_keeps_its_settings_and_takes_no_defaults_from_the_stand_in():
    given = {"density": "dnorm(x", "lower_z": "-9", "up": "z", "algorithm": "mala"}
    form = Form.reading(TYPED | given)
    waiting, refusal = read(form)
    assert isinstance(refusal, sc.SamplingError)
    assert not form.query.problems
    mended = "dnorm(x, 0, 50) dnorm(y) dnorm(z)"
    assert edited(waiting, density=mended) == opened(**given | {"density": mended})


@pytest.mark.parametrize("controls", [chain_controls, COMPARE], ids=["main", "compare"])
@pytest.mark.parametrize("by_way_of", [[], ["exp("]], ids=["directly", "through a typo"])
def test_another_number_of_variables_gets_its_own_defaults(controls, by_way_of):
    settings = opened(controls, density="dnorm(x, 0, 100) dnorm(y)")
    for density in (quartic(25), NORMAL, "dnorm(x, 0, 100)"):
        for text in (*by_way_of, density):
            settings = edited(settings, controls, density=text)
        assert settings == opened(controls, density=density)


def test_a_run_in_many_variables_is_shorter_unless_its_length_was_chosen():
    assert opened(density=quartic(25))["steps"] == "4000"
    assert opened(density=quartic(25), algorithm="componentwise")["steps"] == "800"
    assert edited(opened(steps="6000"), density=quartic(25))["steps"] == "6000"


def test_the_lanes_of_a_mended_comparison_differ_in_step_size_and_keep_rescaling():
    broken = opened(COMPARE, density="dnorm(x) dnorm(y) dnorm(z", up="z")
    lanes = read(Form.trying(broken, TYPED), COMPARE)[1]
    assert len({each.sampler.tuning["step_size"] for each in lanes}) == 3
    assert all(each.sampler.tuning["rescale"] for each in lanes)


def test_a_constants_first_value_is_judged_without_exact_answers():
    def is_proper(value):
        return _is_proper(Form.reading(TYPED | {"density": f"exp(-x^4 - y^4 + {value} z^4)"}))

    assert (is_proper(-2), is_proper(2)) == (True, False)


def test_the_sections_follow_the_pair(open_link):
    app = open_link(**TYPED, steps=300, show="exact")
    assert "| Correlation of x and y | 0.000 |" in text_of(app)
    widget(app, "Up the stage").set_value("z").run()
    assert not errors(app)
    assert link(app)["up"] == "z"
    assert "| Correlation of x and z | 0.707 |" in text_of(app)
    assert "| Standard deviation | 1.000 | 1.414 |" in text_of(app)


def test_the_diagnostics_list_a_bad_variable_that_is_not_on_stage(open_link):
    density = "dnorm(x1) dnorm(x2) dnorm(x3) dnorm(x4) dnorm(x5, 0, 1000) dnorm(x6)"
    app = open_link(
        **TYPED | {"density": density}, step_size=1, steps=2000, up="x3", show="diagnostics"
    )
    assert "Do not trust" in errors(app)
    assert "mean of x5" in text_of(app)
    assert [name for name, _ in charts_of(app)["groups"]] == ["x1", "x3"]


def test_a_page_in_one_variable_refuses_it(open_link):
    assert "one variable, and that one has 3" in errors(open_link("monte_carlo", **TYPED))


def test_the_histogram_and_the_surface_are_of_the_pairs_marginal():
    target = sc.formula(NORMAL)
    run = sc.sample(target, steps=200, seed=1)
    z, x, heights = histogram_of(run, (2, 0))
    counts = np.histogram2d(run["z"][0], run["x"][0], (z, x))[0]
    np.testing.assert_allclose(heights * np.outer(np.diff(z), np.diff(x)), counts / 200)
    expected = stats.multivariate_normal([0, 0], [[2, 1], [1, 1]]).pdf(np.c_[z, x[::-1]])
    np.testing.assert_allclose(true_density(target, (2, 0), z, x[::-1]), expected)
    assert true_density(sc.formula(quartic(5)), (2, 0), z, x) is None


def test_the_csv_has_every_variable_and_counts_past_255_chains():
    run = sc.sample(sc.formula(NORMAL), steps=2, seed=1)
    arrays = {name: np.repeat(getattr(run.record, name), 300, 0) for name in ("states", "accepted")}
    table = as_csv(replace(run, record=Record(arrays, ())))
    last = list(csv.DictReader(io.StringIO(table.decode())))[-1]
    assert (last["chain"], float(last["state_z"])) == ("300", run["z"][0, -1])


def test_a_shorter_default_run_does_not_keep_a_longer_burn_in(open_link):
    density = " ".join(f"exp(-x{i}^4)" for i in range(1, 11))
    app = open_link(target="formula", density=density, log=0, steps=5000, burn_in=500)
    widget(app, "Algorithm").set_value("gibbs").run()
    assert not app.error
    assert (app.scenes[-1].steps, app.scenes[-1].burn_in) == (400, 80)


def test_estimated_contours_stop_at_a_wall_that_is_only_in_the_formula():
    target = sc.formula("exp(-x^2/2 - (y - x)^2 - z/2), z > 0")
    scene = chain_scene(sc.sample(target, steps=10, seed=1), pair=(0, 2))
    assert -0.15 < np.nanmin(scene.columns["contour_y"]) < 0.05
