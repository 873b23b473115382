import re

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_ui.server import limits
from sampling_ui.topics.chain_examples import EXAMPLES
from tests.ui.reading import errors, link, widget


def assert_shows(app, run):
    np.testing.assert_array_equal(
        app.scenes[-1].columns["proposed"][1:], run.record.proposed[0, :, 0]
    )


def test_a_first_visit_is_the_cauchy_example_with_every_setting_in_the_url(open_link):
    app = open_link()
    assert link(app) == {**EXAMPLES[0].settings, "chains": "1", "seed": "1", "mistake": "none"}
    assert_shows(app, sc.sample("cauchy", step_size=1, steps=5000, seed=1))
    assert [each.exact for each in app.scenes[-1].readouts] == ["77.5%", "undefined", "undefined"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each.label)
def test_an_example_is_one_click(open_link, example):
    neighbour = next(each for each in EXAMPLES if each.group == example.group and each != example)
    app = open_link(**neighbour.settings | {"seed": 7})
    app.pills[0].set_value(example.label).run()
    assert example.settings.items() <= link(app).items()
    assert bool(errors(app)) == (example.group == "Did it work?" and "healthy" not in example.label)
    warned = example.group == "Mistakes" or example.label in {"The funnel's neck", "Light tails"}
    assert bool(app.warning) == warned
    assert any(example.note in each.value for each in app.markdown)
    assert len(re.findall(r"[.?]( |$)", example.note)) in {2, 3}


@pytest.mark.parametrize(
    ("settings", "run"),
    [
        (
            {
                "target": "cauchy",
                "algorithm": "metropolis",
                "proposal": "normal",
                "step_size": 2.38,
                "steps": 300,
                "seed": 5,
            },
            lambda: sc.sample("cauchy", step_size=2.38, steps=300, seed=5),
        ),
        (
            {
                "target": "formula",
                "density": "log(x) - x",
                "log": 1,
                "lower": 0,
                "upper": "inf",
                "start": 2,
            },
            lambda: sc.sample(sc.formula("log(x) - x", (0, np.inf), log=True), start=2, seed=1),
        ),
        (
            {
                "target": "gamma",
                "shape": 40.5,
                "algorithm": "independence",
                "proposal": "exponential",
                "scale": 50,
            },
            lambda: sc.sample(
                sc.target("gamma", shape=40.5),
                "independence",
                proposal="exponential",
                scale=50,
                seed=1,
            ),
        ),
        (
            {"target": "beta", "algorithm": "independence", "embed": "true"},
            lambda: sc.sample("beta", "independence", seed=1),
        ),
    ],
)
def test_a_link_means_what_it_does_in_python_and_survives_being_spelt_out(open_link, settings, run):
    app = open_link(**settings)
    assert not errors(app)
    assert_shows(app, run())
    assert_shows(open_link(**link(app)), run())


def test_a_slider_changes_its_own_setting_and_no_other(open_link):
    app = open_link(target="gamma", shape=2, seed=9, burn_in=10)
    before = link(app)
    widget(app, "Step size").set_value(2.4).run()
    assert link(app) == before | {"step_size": "2.4"}
    assert_shows(app, sc.sample(sc.target("gamma", shape=2), step_size=2.4, seed=9))


@pytest.mark.parametrize(
    ("target", "algorithm", "extra"),
    [
        ("gamma", "metropolis", []),
        ("normal", "metropolis-hastings", []),
        ("gamma", "metropolis-hastings", ["Log-normal", "Truncated normal"]),
        ("gamma", "independence", ["Exponential"]),
    ],
)
def test_only_proposals_that_make_sense_are_offered(open_link, target, algorithm, extra):
    offered = widget(open_link(target=target, algorithm=algorithm), "Proposal").options
    assert sorted(offered) == sorted(["Normal", "Uniform", "Cauchy", "Student's t", *extra])


@pytest.mark.parametrize(
    ("label", "value"),
    [("Algorithm", "metropolis"), ("Algorithm", "independence"), ("Target", "normal")],
)
def test_a_choice_quietly_drops_what_it_makes_obsolete(open_link, label, value):
    app = open_link(target="gamma", algorithm="metropolis-hastings", proposal="lognormal", seed=4)
    widget(app, label).set_value(value).run()
    assert not errors(app)
    assert link(app)["proposal"] != "lognormal"
    assert link(app)["seed"] == "4"


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"step_size": 0}, "Step size.*must be a number"),
        ({"step_size": "nan"}, "Step size.*not “nan”"),
        ({"steps": 10**9}, "from 1 to 500,000"),
        ({"steps": "9" * 5000}, "from 1 to 500,000"),
        ({"steps": "many"}, "whole number"),
        ({"chains": 9}, "from 1 to 8"),
        ({"chains": 2, "follow": 3}, "from 1 to 2"),
        ({"shape": -1}, "Shape"),
        ({"start": "inf"}, "Start"),
        ({"target": "couchy"}, "Did you mean “cauchy”"),
        ({"algorithm": "simplex"}, "no algorithm"),
        ({"proposal": "lognormal"}, "Use Metropolis-Hastings"),
        ({"stepsize": 2}, "Did you mean “step_size”"),
        ({"target": "formula", "log": "maybe"}, "1 or 0"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_value_in_a_link_is_named_and_the_rest_still_plays(open_link, bad, words):
    app = open_link(**{"target": "gamma", "burn_in": 17, **bad})
    assert re.search(words, errors(app))
    assert app.scenes[-1].burn_in == 17


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"start": -1}, "zero at the start"),
        ({"burn_in": 5000}, "Shorten the burn-in"),
        ({"steps": 500_000, "chains": 3}, "fewer steps or chains"),
        ({"target": "formula", "density": "exp(-x"}, "never closes"),
        ({"target": "formula", "density": ""}, "empty"),
        ({"target": "formula", "density": "-1"}, "everywhere it was tried"),
        ({"target": "formula", "lower": 2, "upper": 1}, "lower end"),
    ],
)
def test_settings_that_cannot_run_are_explained_and_kept(open_link, bad, words):
    app = open_link(**{"target": "gamma", "step_size": 3, **bad})
    assert words in errors(app)
    assert app.scenes == [None]
    assert widget(app, "Step size").value == 3


def test_a_broken_formula_can_be_mended_without_losing_anything(open_link):
    app = open_link(
        target="formula",
        density="exp(-x)",
        lower=0,
        algorithm="metropolis-hastings",
        proposal="lognormal",
    )
    before = link(app)
    widget(app, "Density").set_value("x exp(-x").run()
    assert "never closes" in errors(app)
    assert widget(app, "Density").value == "x exp(-x"
    widget(app, "Density").set_value("x exp(-x)").run()
    assert not errors(app)
    assert link(app) == before | {"density": "x exp(-x)"}


def test_the_app_takes_200_000_steps(open_link):
    assert open_link(target="cauchy", steps=200_000).scenes[-1].steps == 200_000


def test_every_run_has_a_deadline(open_link, monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 1e-9)
    assert "time limit" in errors(open_link(target="cauchy"))


def test_an_improper_density_plays_with_a_warning_and_no_exact_values(open_link):
    app = open_link(target="formula", density="exp(-x)")
    assert "improper" in app.warning[0].value
    assert {each.exact for each in app.scenes[-1].readouts} == {"unknown"}


def test_a_typed_density_survives_a_look_at_another_target(open_link):
    app = open_link(target="formula", density="2*log(x)-x", lower=0, log=1)
    before = link(app)
    widget(app, "Target").set_value("normal").run()
    assert "density" not in link(app)
    widget(app, "Target").set_value("formula").run()
    assert link(app) == before


def test_a_plus_sign_lost_from_a_hand_written_link_is_pointed_out(open_link):
    app = open_link(target="formula", density="exp(-x^2) exp(-(x-3)^2)")
    assert "%2B" in app.warning[0].value
    assert not open_link(**link(app)).warning


def test_a_formula_in_x_and_y_gets_a_box_and_the_samplers_of_the_plane(open_link):
    app = open_link(target="formula", density="exp(-x^2)", algorithm="hmc")
    assert "Gibbs" not in widget(app, "Algorithm").options
    widget(app, "Density").set_value("exp(-x^2 - y)").run()
    widget(app, "y from").set_value(0).run()
    widget(app, "Algorithm").set_value("gibbs").run()
    assert not errors(app)
    target = sc.formula("exp(-x^2 - y)", [(-np.inf, np.inf), (0, np.inf)])
    assert_shows(app, sc.sample(target, "gibbs", steps=1000, seed=1))


@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_choosing_a_sampler_gives_its_defaults(open_link, algorithm):
    app = open_link(target="banana", algorithm="tempering" if algorithm == "hmc" else "hmc")
    widget(app, "Algorithm").set_value(algorithm).run()
    assert not errors(app)
    assert_shows(app, sc.sample("banana", algorithm, steps=app.scenes[-1].steps, seed=1))


def test_an_outdated_highlight_cannot_pass_for_a_click(open_link):
    app = open_link(target="cauchy")
    before = app.pills[0].id
    widget(app, "Step size").set_value(2).run()
    assert app.pills[0].id == before
    widget(app, "Proposal").set_value("uniform").run()
    assert app.pills[0].id != before


def test_a_target_does_not_inherit_anothers_parameter_of_the_same_name(open_link):
    app = open_link(target="normal")
    widget(app, "Target").set_value("funnel").run()
    assert link(app)["sd"] == "3"
