"""The pages that lead up to MCMC."""

import importlib

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.proposals.catalogue import FIXED
from sampling_core.targets.built_in import TARGETS
from sampling_ui.controls.likelihoods import LIKELIHOODS
from sampling_ui.links.site_map import GALLERY, PAGES
from sampling_ui.player.marks import Band
from sampling_ui.server import limits
from tests.ui.reading import errors, link, text_of, widget
from tools.serving import ROOT

NAMES = [path.stem for path in sorted((ROOT / "pages").glob("*.py"))]
EXAMPLES = [
    (name, example)
    for name in NAMES
    if name not in {"gallery", "lessons"}
    for example in importlib.import_module(f"sampling_ui.topics.{name}").EXAMPLES
]
WARNED = {"Cauchy: never settles", "M too small", "Too narrow", "Good and bad proposals"}


def test_the_menu_lists_every_page():
    assert {GALLERY, *PAGES} == {"app.py", *(f"pages/{name}.py" for name in NAMES)}


@pytest.mark.parametrize(
    ("page", "example"), EXAMPLES, ids=lambda each: getattr(each, "label", each)
)
def test_every_example_runs_and_warns_only_if_that_is_its_lesson(open_link, page, example):
    app = open_link(page, **example.settings)
    assert not errors(app)
    assert bool(app.warning) == (example.label in WARNED)
    assert example.settings.items() <= link(app).items()
    assert example.note in text_of(app)


@pytest.mark.parametrize("target", TARGETS)
def test_every_target_gives_a_picture_on_every_page(open_link, target):
    for page in ("monte_carlo", "rejection", "importance", "why_it_works"):
        app = open_link(page, target=target)
        assert not errors(app), page
        assert app.scenes[-1], page


@pytest.mark.parametrize("proposal", FIXED)
@pytest.mark.parametrize("scale", [0.01, 100])
def test_extreme_proposals_give_a_picture_or_a_message(open_link, proposal, scale):
    for page, more in (("rejection", {}), ("rejection", {"envelope": 3}), ("importance", {})):
        app = open_link(page, target="gamma", proposal=proposal, scale=scale, n=50, **more)
        assert bool(app.scenes[-1]) != bool(errors(app))


@pytest.mark.parametrize(
    ("page", "settings", "words"),
    [
        ("monte_carlo", {"f": "x +"}, "f cannot be read"),
        ("monte_carlo", {"f": "log(x)"}, "f is undefined"),
        ("monte_carlo", {"target": "formula", "density": "1"}, "improper"),
        ("rejection", {"target": "cauchy", "proposal": "normal"}, "No finite M"),
        ("importance", {"target": "beta", "proposal": "uniform", "loc": 5}, "every weight is zero"),
        ("markov_chains", {"matrix": "A 0.5 0.4\nB 0 1"}, "Row “A” sums to 0.9"),
        ("markov_chains", {"start": "Rian"}, "Did you mean “Rain”"),
        ("markov_chains", {"start": "0.5 0.4"}, "sum to 1"),
        ("markov_chains", {"chain": "web", "web": "A -> B -> C"}, "Cannot read the line"),
        ("why_it_works", {"target": "gamma", "start": -1}, "zero at the start"),
        ("why_it_works", {"view": "balance", "target": "beta", "point_x": 2}, "never at 2"),
    ],
)
def test_bad_input_is_explained(open_link, page, settings, words):
    assert words in errors(open_link(page, **settings))


@pytest.mark.parametrize("page", ["monte_carlo", "rejection", "importance"])
def test_a_single_draw_and_a_constant_f(open_link, page):
    more = {} if page == "rejection" else {"f": "2"}
    assert open_link(page, target="normal", n=1, **more).scenes[-1].steps == 1


def test_too_small_an_envelope_is_shaded_and_what_is_sampled_is_drawn(open_link):
    scene = open_link("rejection", target="normal", proposal="cauchy", scale=1, envelope=2).scenes[
        -1
    ]
    (band,) = (mark for mark in scene.panels[0].marks if isinstance(mark, Band))
    assert np.exp(-(band.x1**2) / 2) == pytest.approx(2 / (np.pi * (1 + band.x1**2)), rel=0.02)
    assert np.trapezoid(scene.columns["sampled"], scene.columns["p_x"]) == pytest.approx(
        1, abs=0.01
    )


def test_a_transposed_matrix_is_offered_a_way_out(open_link):
    app = open_link("markov_chains", matrix="0.9 0.5\n0.1 0.5")
    assert "transpose" in errors(app)
    widget(app, "Transpose it").check().run()
    assert not errors(app)
    assert [each.exact for each in app.scenes[-1].readouts] == ["83.3%", "16.7%"]


def test_fifty_states(open_link):
    ring = np.roll(np.eye(50), 1, axis=1)
    app = open_link(
        "markov_chains", matrix="\n".join(" ".join(f"{p:g}" for p in row) for row in ring)
    )
    assert "Period 50" in text_of(app)


def test_the_balance_table_says_yes_with_the_factor_and_no_without(open_link):
    app = open_link("why_it_works", view="balance", target="gamma", proposal="lognormal")
    rows = [line for line in text_of(app).splitlines() if "x → y" in line]
    assert ["yes" in row for row in rows] == [True, False]


def test_a_link_means_what_it_does_in_python(open_link):
    settings = {"proposal": "normal", "loc": 1, "scale": 3, "n": 500, "seed": 4}
    scene = open_link("importance", target="gamma", f="x^2", **settings).scenes[-1]
    result = sc.importance_sample("gamma", "x^2", **settings)
    assert scene.columns["self_normalised"][-1] == pytest.approx(result.estimate)


def test_a_start_left_over_from_another_chain_does_not_block_a_new_one(open_link):
    app = open_link("markov_chains", start="Rain")
    widget(app, "Matrix").set_value("Sun .5 .5\nRain .5 .5").run()
    assert link(app)["start"] == "Rain"
    widget(app, "Matrix").set_value("Up .3 .7\nDown .6 .4").run()
    assert not errors(app)


@pytest.mark.parametrize("page", ["monte_carlo", "why_it_works"])
def test_the_slow_pages_have_a_deadline(open_link, monkeypatch, page):
    monkeypatch.setattr(limits, "SECONDS", 1e-9)
    assert "Ask for fewer" in errors(open_link(page))


def test_a_posterior_means_what_it_does_in_python(open_link):
    settings = {"likelihood": "dnorm(y, m, s)", "prior_density": "1/s", "lower_y": 0}
    app = open_link("posterior", model="formula", data="h\n1,5\nNA\n2,5\n4\n7\n3", **settings)
    support = [(-np.inf, np.inf), (0, np.inf)]
    run = sc.sample(sc.posterior("dnorm(y, m, s)", "1/s", [1.5, 2.5, 4, 7, 3], support), seed=1)
    np.testing.assert_array_equal(
        app.scenes[-1].columns["proposed"][1:], run.record.proposed[0, :, 0]
    )
    assert "1 missing value" in app.warning[0].value
    assert f"| m | {run.draws[..., 0].mean():.3f} | 3.600 |" in text_of(app)


def test_pasted_observations_outlast_a_refusal_and_a_change_of_model(open_link):
    app = open_link("posterior", model="coin")
    widget(app, "Observations").set_value("3 1 4 1 5").run()
    assert "cannot produce “3”" in errors(app)
    for model in ("gamma-shape", "poisson"):
        widget(app, "Likelihood").set_value(model).run()
        assert not errors(app)
    assert link(app)["data"] == "3 1 4 1 5"


@pytest.mark.parametrize("model", [*LIKELIHOODS, "formula"])
def test_every_model_comes_with_data_that_suit_it(open_link, model):
    app = open_link("posterior", model="cauchy" if model == "coin" else "coin")
    widget(app, "Likelihood").set_value(model).run()
    for prior in LIKELIHOODS[model].priors if model in LIKELIHOODS else ():
        widget(app, "Prior").set_value(prior).run()
        assert not errors(app)
    assert app.scenes[-1]
    assert not app.warning


def test_an_error_points_at_its_place(open_link):
    assert open_link(target="formula", density="exp(-k x)").code[0].value == "exp(-k x)\n     ^"


def test_a_comparison_keeps_its_lanes_through_another_target_and_another_view(open_link):
    app = open_link("compare")
    widget(app, "Target").set_value("donut").run()
    before = link(app)
    assert [before[f"step_size_{lane}"] for lane in (1, 2, 3)] == ["0.2", "2.4", "30"]
    for view in ("dimension", "samplers"):
        widget(app, "View").set_value(view).run()
    assert link(app) == before
