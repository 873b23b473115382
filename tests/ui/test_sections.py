"""The sections: diagnostics, tuning, the source and the take-aways."""

import csv
import gc
import inspect
import io
import json

import numpy as np
import pytest

import sampling_core as sc
from benchmarks.verdict import BUILT_TO_FAIL, WELL_TUNED, grades
from sampling_core.diagnostics.verdict import Grade
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.theory import tuning
from sampling_ui.exports.sharing import embedding, link_to
from sampling_ui.shell import result_cache
from tests.ui.reading import as_csv, errors, link, text_of, widget


def charts_of(app):
    drawn = [each.proto for each in app.get("bidi_component")]
    return next((json.loads(each.json) for each in drawn if each.component_name == "charts"), None)


def test_the_verdict_on_the_examples():
    # One seed each; `make bench` measures the rates over a hundred.
    assert sum(grades(label, 1) != [Grade.SOUND] for label in WELL_TUNED) <= 2
    assert sum(grades(label, 1)[0] < least for label, least in BUILT_TO_FAIL.items()) <= 1


def test_diagnostics_offer_spread_out_chains_and_show_the_cores_numbers(open_link):
    app = open_link(target="gamma", step_size=4, start=2, show="diagnostics")
    app.button[0].click().run()
    draws = sc.sample("gamma", step_size=4, chains=4, start="spread", seed=1).draws
    measures = (
        sc.diagnostics.ess_bulk(draws),
        sc.diagnostics.ess_tail(draws),
        sc.diagnostics.rhat(draws),
    )
    assert "| {:,.0f} | {:,.0f} | {:.3f} |".format(*measures) in text_of(app)
    assert "It worked" in app.success[0].value
    ((_, charts),) = charts_of(app)["groups"]
    assert [len(chart["series"]) for chart in charts] == [4, 3, 4, 5, 2]


def test_one_click_adopts_the_best_step(open_link):
    app = open_link(target="normal", step_size=0.1, show="tuning")
    app.button[0].click().run()
    assert link(app)["step_size"] == "2.4"
    assert widget(app, "Step size").value == 2.4


def test_another_step_size_moves_the_marker_and_sweeps_nothing_again(open_link, monkeypatch):
    app = open_link(target="cauchy", step_size=1, show="tuning")
    before = charts_of(app)
    for name in ("sample", "autocorrelation_time"):
        monkeypatch.delattr(tuning, name)
    widget(app, "Step size").set_value(2.0).run()
    assert not errors(app)
    assert charts_of(app)["groups"] == before["groups"]
    assert (before["marker"]["value"], charts_of(app)["marker"]["value"]) == (1, 2)


@pytest.mark.parametrize("show", ["diagnostics", "tuning", "exact", "export"])
@pytest.mark.parametrize(
    "settings",
    [
        {"target": "normal", "steps": 3},
        {"target": "normal", "step_size": 1e9, "chains": 2},
        {"target": "formula", "density": "exp(x)"},
        {"target": "beta", "a": 0.1, "algorithm": "metropolis-hastings", "proposal": "lognormal"},
        {"target": "cauchy", "algorithm": "independence", "proposal": "uniform"},
        {"target": "normal", "step_size": 1e9, "mistake": "drop-rejected"},
        {"target": "formula", "density": "exp(-x^2 + 0y)", "algorithm": "slice", "steps": 200},
    ],
    ids=lambda each: "-".join(map(str, each.values())),
)
def test_awkward_runs_give_a_section_or_a_message(open_link, settings, show):
    app = open_link(**settings, show=show)
    assert link(app)["show"] == show
    said = "Z, the integral" in text_of(app) or "There are none" in text_of(app)
    assert app.error or charts_of(app) or app.code or said


@pytest.mark.parametrize("algorithm", ["gibbs", "nuts"])
def test_the_source_is_the_samplers_own(open_link, algorithm):
    app = open_link(target="banana", algorithm=algorithm, steps=9, show="source")
    assert inspect.getsource(SAMPLERS[algorithm].sources[0].step).strip() in app.code[0].value


TYPED = "exp(-x^2/2) # ''" + """'"); raise SystemExit \\"""


@pytest.mark.parametrize(
    ("page", "settings"),
    [
        (None, {"target": "gamma", "shape": 2.5, "chains": 3, "spread": 1, "burn_in": 7}),
        (None, {"target": "formula", "density": TYPED, "lower": 0, "mistake": "redraw-in-bounds"}),
        (None, {"target": "formula", "density": "-x^2-y^4", "log": 1, "start": 1, "start_y": 0}),
        (None, {"target": "donut", "algorithm": "nuts", "adapt": 1, "seed": 8}),
        (None, {"target": "banana", "algorithm": "independence"}),
        ("posterior", {"model": "normal", "data": "1,5 NA 2,5 7 3", "algorithm": "gibbs"}),
        ("compare", {"target": "beta", "algorithm_1": "slice", "algorithm_2": "mala"}),
    ],
)
def test_the_snippet_reproduces_the_run_exactly(open_link, page, settings):
    app, names = open_link(page, **settings, steps=300, show="export"), {}
    exec(app.code[-1].value, names)  # noqa: S102
    run, prefix = (names["run_2"], "1:") if page == "compare" else (names["run"], "")
    shown = app.scenes[-1].columns[f"{prefix}proposed"][1:]
    np.testing.assert_array_equal(shown, run.record.proposed[0, :, 0])


@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_the_csv_holds_every_step_to_the_last_digit(algorithm):
    target = sc.posterior("dnorm(y, mu, sigma)", "1", [1, 2, 4, 8, 9], [(-9, 19), (0, 19)])
    run = sc.sample(target, algorithm, steps=20, burn_in=5, chains=2, seed=1)
    rows = list(csv.DictReader(io.StringIO(as_csv(run).decode("utf-8-sig"))))
    kept = [row for row in rows if row["burn_in"] == "0"]
    assert [float(row["state_σ"]) for row in kept] == run.draws[..., 1].ravel().tolist()
    if "u" in rows[0]:
        verdicts = [
            "accepted" if float(row["u"]) < float(row["alpha"]) else "rejected" for row in rows
        ]
        assert [row["verdict"] for row in rows] == verdicts


def test_a_link_leaves_out_the_hosts_frame_and_keeps_text_as_text():
    text = link_to("https://lab.example/~/+/compare", {"density": '"><b>1+x'})
    assert text == "https://lab.example/compare?density=%22%3E%3Cb%3E1%2Bx"
    assert link_to("https://lab.example/~/+", {}) == "https://lab.example/"
    assert "2Bx&amp;embed=true" in embedding(text)


def test_a_mistake_is_marked_and_goes_when_it_no_longer_applies(open_link):
    app = open_link(target="exponential", mistake="redraw-in-bounds")
    assert [row.faulty for row in app.scenes[-1].phases[0].rows] == [False, True]
    assert "mean 1.180" in app.warning[0].value
    widget(app, "Target").set_value("normal").run()
    assert not errors(app)
    assert link(app)["mistake"] == "none"
    assert "nothing to show" in errors(open_link(target="normal", mistake="stale-gibbs"))


def test_each_lane_of_a_comparison_is_its_own_run(open_link):
    app = open_link(
        "compare", target="gamma", samplers=2, step_size_1=3, algorithm_2="hmc", burn_in=0
    )
    runs = (
        sc.sample("gamma", step_size=3, steps=3000, seed=1),
        sc.sample("gamma", "hmc", steps=3000, seed=1),
    )
    for lane, run, cost in zip(
        app.scenes[-1].lanes, runs, (1, runs[1].tuning["leapfrog_steps"]), strict=True
    ):
        per_step, per_call = (float(note.split(" per ")[0].split()[-1]) for note in lane.notes)
        assert per_step == pytest.approx(sc.diagnostics.ess_bulk(run.draws) / 30, rel=0.01)
        assert per_call == pytest.approx(per_step / cost, rel=0.05)


@pytest.mark.parametrize("show", ["", "diagnostics", "tuning", "share", "export"])
def test_a_session_holds_on_to_no_run(open_link, show):
    app = open_link(target="normal", steps=4321, show=show)
    assert app.scenes[-1]
    result_cache._KEPT.clear()  # what viewers share is bounded
    gc.collect()
    assert not [
        each for each in gc.get_objects() if type(each) is sc.Run and each.draws.size == 4321
    ]


def test_a_mistake_is_never_said_to_have_worked(open_link):
    app = open_link(target="normal", step_size=2.4, mistake="drop-rejected", show="diagnostics")
    assert not app.success
