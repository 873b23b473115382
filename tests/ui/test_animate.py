"""What `sampling_ui.animate` plays, and what it refuses."""

import html
import subprocess
import sys

import numpy as np
import pytest

import sampling_core as sc
import sampling_ui
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_ui.controls.form import Form
from sampling_ui.exports import notebook
from sampling_ui.exports.playable import playable
from sampling_ui.page import load_page
from sampling_ui.player.payload import encode
from tests.ui.exported import contents_of, payload_of
from tools.serving import ROOT


@pytest.fixture
def saved(tmp_path):
    def save(result, **options):
        sampling_ui.animate(result, **options).save(tmp_path / "run.html")
        file = (tmp_path / "run.html").read_bytes()
        (stop,) = contents_of(file)["stops"]
        return payload_of(file, stop), stop["warnings"]

    return save


def in_the_app(script, **link):
    page = load_page(script)
    return page.compute(page.controls(Form.reading({k: str(v) for k, v in link.items()})))


def test_importing_the_package_imports_nothing_else():
    code = "import sys, sampling_ui; print({'streamlit', 'numpy'} & sys.modules.keys())"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("set()\n", "")


@pytest.mark.parametrize(
    ("algorithm", "target"),
    [
        (name, target)
        for name, entry in SAMPLERS.items()
        for target in ("normal", "correlated-normal")[entry.takes_axes_in_turn :]
    ],
)
def test_every_algorithm_plays_as_in_the_app(saved, algorithm, target):
    settings = {"steps": 150, "burn_in": 100, "chains": 2, "seed": 2}
    start = {"start": 1} if target == "normal" else {"start": 1, "start_y": 1}
    run = sc.sample(target, algorithm, start=list(start.values()), **settings)
    shown = in_the_app("app.py", target=target, algorithm=algorithm, follow=2, **start, **settings)
    assert saved(run, follow=2) == (encode(shown.scene), list(shown.warnings))


def test_a_posterior_has_the_apps_prior_and_likelihood():
    target = sc.posterior("dbinom(y, 1, p)", "dbeta(p, 5, 5)", "1 1 0 1 1", (0, 1))
    ours = playable(sc.sample(target, steps=20, seed=1), 1, "x").scene.columns
    link = {"model": "coin", "prior": "beta", "prior_a": 5, "prior_b": 5, "data": "1 1 0 1 1"}
    apps = in_the_app("pages/posterior.py", steps=20, **link).scene.columns
    for name in ("prior", "likelihood"):
        curves = (np.interp([0.2, 0.5, 0.8], each["p_x"], each[name]) for each in (ours, apps))
        assert next(curves) == pytest.approx(next(curves), rel=1e-3)


def test_no_likelihood_is_drawn_where_the_prior_hides_it():
    target = sc.posterior("dnorm(y, mu, 1)", "abs(mu) > 0.5", "0.1 -0.3")
    assert "likelihood" not in playable(sc.sample(target, steps=20), 1, "x").scene.columns


@pytest.mark.parametrize("envelope", [{}, {"envelope": 2}])
def test_rejection_plays_as_in_the_app(saved, envelope):
    settings = {"proposal": "student-t", "loc": 0, "scale": 2, "n": 50, "seed": 1, **envelope}
    shown = in_the_app("pages/rejection.py", target="normal", **settings)
    result = sc.rejection_sample("normal", **settings)
    assert saved(result) == (encode(shown.scene), list(shown.warnings))


def test_importance_plays_as_in_the_app_but_not_for_another_function(saved):
    settings = {"f": "x^2", "proposal": "normal", "loc": 0, "scale": 2, "n": 50, "seed": 1}
    result = sc.importance_sample("normal", **settings)
    shown = in_the_app("pages/importance.py", target="normal", **settings)
    assert saved(result, f="x^2")[0] == encode(shown.scene)
    with pytest.raises(sc.SamplingError, match="the same f as importance_sample"):
        sampling_ui.animate(result)


def test_what_cannot_be_played_is_refused():
    run = sc.sample("normal", steps=10, chains=2)
    for result, options, words in (
        (run.draws, {}, "type ndarray"),
        (sc.MarkovChain([[1]]), {}, "type MarkovChain"),
        (run, {"follow": 3}, "from 1 to 2"),
    ):
        with pytest.raises(sc.SamplingError, match=words):
            sampling_ui.animate(result, **options)


def test_a_large_run_is_kept_out_of_the_notebook_but_its_warnings_are_not(monkeypatch):
    run = sc.sample("normal", step_size=1e4, steps=500, seed=1)
    assert run.warnings[0] in repr(sampling_ui.animate(run))
    monkeypatch.setattr(notebook, "_MOST_IN_A_CELL", 1000)
    shown = html.unescape(sampling_ui.animate(run)._repr_html_())
    assert (".save(" in shown, run.warnings[0] in shown, "<iframe" in shown) == (True, True, False)
    monkeypatch.setattr(notebook, "_MOST_IN_A_FILE", 1000)
    with pytest.raises(sc.SamplingError, match="fewer steps"):
        sampling_ui.animate(run)
