"""Every lesson's link opens, and every number that it quotes is the core's."""

import math
import re

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.direct.quantity import expectation, quantity
from sampling_core.samplers.parts.conditionals import conditionals_of
from sampling_core.theory.kernel import autocorrelation_time
from sampling_core.theory.mistaken import mistaken_law
from sampling_core.theory.relaxation import exact_law
from sampling_ui.controls.chain import chain_controls
from sampling_ui.controls.form import Form
from sampling_ui.links.lessons import lesson_files, read_lesson
from sampling_ui.links.site_map import PAGES
from tests.ui.reading import errors, link, text_of, widget

LESSONS = {name: read_lesson(path) for name, path in lesson_files().items()}


def walk(size):
    return sc.sample("normal", step_size=size, steps=1)


def averages(_):
    flat, f = sc.target("beta", a=1, b=1), quantity("4 sqrt(1 - x^2)")
    return [math.sqrt(expectation(flat, f, 2) - expectation(flat, f) ** 2), 1000]


def rejection(_):
    result = sc.rejection_sample(sc.formula("dnorm(x)"), loc=0, scale=1)
    return [result.envelope, result.exact_acceptance_rate]


def weights(_):
    result = sc.importance_sample("normal", proposal="normal", scale=2, n=1_000_000, seed=1)
    return [100, result.ess / 10_000]


def forgetting(settings):
    chain = sc.MarkovChain.parse(settings["matrix"])
    return [chain.stationary[0, 0], chain.eigenvalues[1].real]


def burn_in(_):
    law = exact_law(sc.target("normal"), walk(1).proposal.axes[0], 5, 30, np.linspace(-5, 6, 80))
    return [0.1, np.argmax(law.distance < 0.1)]


def step_size(_):
    tau = autocorrelation_time(sc.target("normal"), walk(2.4).proposal.axes[0])
    return [tau, *(walk(size).exact_acceptance_rate for size in (0.2, 2.4, 30))]


def gibbs(settings):
    first, second = conditionals_of(sc.target("correlated-normal", rho=float(settings["rho"])))
    lag_one = first.slopes[1] * second.slopes[0]
    return [first.sd, lag_one, (1 + lag_one) / (1 - lag_one)]


def posterior(settings):
    data = np.array(settings["data"].split(), dtype=float)
    exact = sc.posterior("dbinom(y, 1, p)", "dbeta(p, 5, 5)", data, (0, 1)).exact
    return [data.sum(), len(data), 0.5, data.mean(), exact.mean, *exact.quantile([0.025, 0.975])]


def of_the_run(values):
    """For a lesson on the main page, whose numbers are those of its own run."""
    return lambda settings: values(chain_controls(Form.reading(settings)).run())


def means(run):
    return [run.target.exact.mean, mistaken_law(run).mean]


QUOTED = {
    "01-averages": averages,
    "02-rejection": rejection,
    "03-weights": weights,
    "04-forgetting": forgetting,
    "05-metropolis": of_the_run(lambda run: [run.exact_acceptance_rate]),
    "06-rejections-count": of_the_run(means),
    "07-hastings": of_the_run(means),
    "08-diagnostics": of_the_run(
        lambda run: [sc.diagnostics.rhat(run.draws), run.target.exact.cdf(run.draws.min())]
    ),
    "09-burn-in": burn_in,
    "10-step-size": step_size,
    "11-gibbs": gibbs,
    "12-posterior": posterior,
    "13-hamiltonian": of_the_run(lambda run: [run.acceptance_rate]),
}


@pytest.mark.parametrize("name", LESSONS)
def test_the_link_sets_the_scene_and_asks_the_question(open_link, name):
    lesson = LESSONS[name]
    app = open_link(lesson.script[6:-3], **lesson.link)
    assert not errors(app)
    assert app.scenes[-1]
    assert lesson.link.items() <= link(app).items()
    assert lesson.question in text_of(app)
    assert "What to watch" not in text_of(app)


@pytest.mark.parametrize("name", QUOTED)
def test_each_number_is_a_setting_or_comes_from_the_core(name):
    lesson = LESSONS[name]
    values = QUOTED[name](lesson.settings)
    text = re.sub(r"\$.*?\$", "", f"{lesson.question} {lesson.explanation}")
    unused = set(range(len(values)))
    for digits, decimals, percent in re.findall(r"(\d[\d,]*\d|\d)(\.\d+)?(%?)", text):
        number, unit = digits.replace(",", "") + decimals, 100 if percent else 1
        places = len(decimals[1:])
        matches = {at for at, x in enumerate(values) if f"{unit * x:.{places}f}" == number}
        assert matches or (not percent and number in lesson.settings.values()), number
        unused -= matches
    assert not unused


def test_the_menu_is_in_the_lessons_order():
    scripts = list(dict.fromkeys(LESSONS[name].script for name in QUOTED))
    assert scripts == list(PAGES)[1:]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('title = "A', "cannot be read"),
        ('titel = "A"', "Did you mean “title”"),
        ('title = "A"', "needs a question"),
        ("format = 2", "reads format 1"),
        ('title="A"\nquestion="B"\nexplanation="C"\nlink="/nowhere?n=1"', "no such page"),
    ],
)
def test_a_lecturer_can_add_lessons_and_a_bad_one_spoils_no_other(
    open_link, monkeypatch, tmp_path, text, words
):
    monkeypatch.setenv("SAMPLING_LAB_LESSONS", str(tmp_path))
    (tmp_path / "bad.toml").write_text(text)
    mine = 'title="Mine"\nquestion="Why?"\nexplanation="So."\nlink="https://a.example/?target=beta"'
    (tmp_path / "05a-mine.toml").write_text(mine, "utf-8-sig")
    app = open_link("lessons")
    assert words in errors(app)
    assert [each.value for each in app.subheader][5] == "6. Mine"
    assert len(app.subheader) == len(LESSONS) + 1


def test_a_lesson_outlasts_a_slider_but_not_its_scene(open_link):
    app = open_link(**LESSONS["05-metropolis"].link)
    widget(app, "Step size").set_value(2).run()
    assert "Predict" in text_of(app)
    widget(app, "Target").set_value("banana").run()
    assert "Predict" not in text_of(app)
