"""The sliders of a formula's named constants, and the offer to make some."""

import numpy as np
import pytest

import sampling_core as sc
from sampling_ui.controls.constants import settled_by
from sampling_ui.controls.form import Form
from sampling_ui.page import load_page
from tests.ui.reading import errors, link, widget

GAMMA = {"target": "formula", "density": "a = 3; x^(a-1) exp(-x)", "lower": "0", "log": "0"}


def read(script, settings):
    form = Form.reading(settings)
    chosen = load_page(script).controls(form)
    form.query.report_unread()
    return chosen, form


def test_the_text_is_sampled_as_typed_until_a_slider_moves():
    text = "a = 1/3; x^a exp(-x)"
    chosen, form = read("app.py", GAMMA | {"density": text})
    assert chosen.target == sc.formula(text, (0, np.inf))
    assert read("app.py", form.query.link)[0].target == chosen.target
    moved, form = read("app.py", GAMMA | {"density": text, "density.a": "1e3"})
    assert moved.target.exact.mean == pytest.approx(1001)
    assert moved.target_call.arguments == ["a = 1000; x^a exp(-x)"]
    assert form.query.link["density"] == text
    assert form.sliders["density.a"].stops[-2:] == (1, 1000)
    assert not form.query.problems


def test_each_field_has_its_own_sliders():
    chosen, form = read("pages/monte_carlo.py", GAMMA | {"f": "a = 2; x^a", "f.a": "3"})
    assert (chosen.f, chosen.target.exact.mean) == ("a = 3; x^a", pytest.approx(3))
    assert [form.sliders[name].label for name in ("density.a", "f.a")] == ["a", "a in f"]

    model = {"model": "formula", "likelihood": "σ = 1; dnorm(y, mu, σ)", "data": "6"}
    model |= {"prior_density": "mu ~ normal(m, 1), where m = 0"}
    chosen, _ = read(
        "pages/posterior.py", model | {"likelihood.sigma": "2", "prior_density.m": "1"}
    )
    assert chosen.posterior.target.exact.mean == pytest.approx((6 / 4 + 1) / (1 / 4 + 1))
    assert "σ = 2;" in chosen.chain.target_call.arguments[0]
    assert "where m = 1" in chosen.chain.target_call.arguments[1]


def test_two_variables_and_two_constants_of_one_name():
    text = "f(x, s = 1) = dnorm(x, 0, s)\ng(y, s = 2) = dnorm(y, 0, s)\nf(x) g(y)"
    chosen, form = read("app.py", {"target": "formula", "density": text, "density.s.2": "5"})
    assert [each.sd for each in chosen.target.marginals] == pytest.approx([1, 5])
    assert [each.label for each in form.sliders.values()][:2] == ["s", "s (2)"]


@pytest.mark.parametrize("number", ["1.38e-23", "-1e-300", "1e-320", "1.7e308", "0"])
def test_a_constant_of_any_size_gains_no_error(number):
    _, form = read("app.py", GAMMA | {"density": f"a = {number}; exp(-x - 0 a)"})
    slider = form.sliders["density.a"]
    assert slider.value == float(number)
    assert len(slider.stops) > 1
    assert not form.query.problems


def test_a_bad_value_in_a_link_is_named():
    _, form = read("app.py", GAMMA | {"density.a": "inf", "density.b": "1"})
    assert "a (density.a) must be a finite number, not “inf”" in form.query.problems[0]
    assert "“density.b”, which has no meaning" in form.query.problems[1]


def test_an_improper_value_gets_the_usual_message_and_the_slider_stays(open_link):
    app = open_link(**GAMMA)
    widget(app, "a").set_value(4.5).run()
    assert link(app)["density.a"] == "4.5"
    assert "4.5" in app.sidebar.latex[0].value
    app = open_link(**GAMMA, **{"density.a": -1})
    assert "improper" in errors(app) + " ".join(each.value for each in app.warning)
    assert widget(app, "a").value == -1


@pytest.mark.parametrize(
    ("edits", "value"),
    [
        (["b = 2; a = 3.0; x^(a-1) exp(-b x)"], "4.5"),
        (["a = 5; x^(a-1) exp(-x)"], "5"),
        (["exp(-x)", GAMMA["density"]], "3"),
        (["a = 3; x^(a-1) exp(-x", "a = 3; x^(a-1) exp(-2x)"], "4.5"),
        (["a = 3; x^(a-1) exp(-x", "a = 35; x^(a-1) exp(-x)"], "35"),
        (["a = 5; x^(a-1) exp(-x", "a = 5; x^(a-1) exp(-x)"], "5"),
    ],
)
def test_only_an_edit_of_its_number_resets_a_slider(open_link, edits, value):
    app = open_link(**GAMMA, **{"density.a": 4.5})
    for text in edits:
        widget(app, "Density").set_value(text).run()
        assert link(app)["density"] == widget(app, "Density").value == text
    assert link(app)["density.a"] == value
    assert not errors(app)


def test_a_slider_comes_back_with_its_formula(open_link):
    app = open_link(**GAMMA, **{"density.a": 4.5})
    widget(app, "Target").set_value("normal").run()
    assert "density.a" not in link(app)
    widget(app, "Target").set_value("formula").run()
    assert link(app)["density.a"] == "4.5"


def test_sliders_beyond_the_fourth_are_folded_away(open_link):
    text = "a = 1; b = 2; c = 3; d = 4; g = 5; exp(-(a + b + c + d + g) x)"
    app = open_link(**GAMMA | {"density": text})
    assert link(app)["density.g"] == "5"
    assert "More constants of the density" in [each.label for each in app.sidebar.expander]


def test_values_are_written_into_the_text():
    values = {"f.b": 0.25, "f.a": "1); x", "f.c": 1}
    edit = settled_by(values, "f", "a = 1/3; b = 2; a x^b")
    assert edit == ({"f": "a = 1/3; b = 0.25; a x^b"}, ["f.a", "f.b"])


@pytest.mark.parametrize(
    ("page", "settings", "field", "text", "before"),
    [
        # On this support, 2 would make it improper.
        (None, {"target": "formula", "lower": 1, "log": 0}, "density", "x^p", "p = -2; "),
        ("monte_carlo", {}, "f", "x > c", "c = 2; "),
        ("posterior", {"model": "formula"}, "likelihood", "dt((y-m)/s, n)/s", "n = 2; "),
        (
            "posterior",
            {"model": "coin", "prior": "formula"},
            "prior_density",
            "θ ~ beta(a, b)",
            "a = 2; b = 2; ",
        ),
    ],
)
def test_one_click_makes_sliders_of_unknown_names(open_link, page, settings, field, text, before):
    app = open_link(page, **settings, **{field: text})
    assert errors(app)
    (offer,) = (each for each in app.sidebar.button if each.label.startswith("Make"))
    offer.click().run()
    assert link(app)[field] == before + text
    assert widget(app, before[0]).value == float(before.split(";")[0][4:])
    assert not errors(app)
    assert not any(each.label.startswith("Make") for each in app.sidebar.button)
