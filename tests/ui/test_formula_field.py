"""The choice between two readings, beside each kind of formula."""

import pytest

from tests.ui.reading import link, widget


def readings(app):
    return [each for each in app.sidebar.button if each.label.startswith(("Use", "Keep"))]


@pytest.mark.parametrize(
    ("page", "settings", "name", "label"),
    [
        (None, {"target": "formula", "lower": 1, "upper": 2}, "density", "Density"),
        ("monte_carlo", {}, "f", "Function f"),
        ("posterior", {"model": "coin", "prior": "formula"}, "prior_density", "Prior density"),
    ],
)
@pytest.mark.parametrize(("choice", "settled"), [(0, "1/(2θ)"), (1, "(1/2)θ")])
def test_one_click_settles_a_reading(open_link, page, settings, name, label, choice, settled):
    app = open_link(page, **settings, **{name: "1/2θ"})
    assert any("was read as" in each.value for each in app.warning)
    readings(app)[choice].click().run()
    assert link(app)[name] == widget(app, label).value == settled
    assert not readings(app)
    assert not any("was read as" in each.value for each in app.warning)


def test_doubts_are_offered_one_at_a_time(open_link):
    app = open_link(target="formula", density="1/2x e^-2x", lower=1, log=0)
    for text in ("1/(2x) e^-2x", "1/(2x) e^(-2x)"):
        assert len(readings(app)) == 2
        readings(app)[0].click().run()
        assert link(app)["density"] == text


def test_a_reading_stays_text(open_link):
    app = open_link(target="formula", density="1/2(x # ![a](b) `\n+ 1)", lower=0, upper=1, log=0)
    assert [each.label for each in readings(app)] == [
        "Use `` 1/(2(x # ![a](b) ` + 1)) ``",
        "Keep `` (1/2)(x # ![a](b) ` + 1) ``",
    ]
