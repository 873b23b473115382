"""The stops of an exported page: which they are, and that each is the app's own run."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

import pytest

from sampling_core import SamplingError
from sampling_ui.controls.form import Form
from sampling_ui.exports import page_orders, recording
from sampling_ui.exports.choice import sliders_on_offer, usual_slider
from sampling_ui.exports.page_orders import exported_page
from sampling_ui.page import load_page
from sampling_ui.player.payload import encode
from sampling_ui.server import priority
from tests.ui.exported import contents_of, note_of, payload_of
from tests.ui.reading import link, widget

CHOICE = "Slider in the offline page"


@pytest.fixture(autouse=True)
def _no_recent_files():
    page_orders._RECENT.clear()


def export(query, slider=None, page=None, waited=0):
    page = page or load_page("app.py")
    page.controls(form := Form.reading(dict(parse_qsl(query))))
    sliders = sliders_on_offer(form)
    chosen = sliders[slider] if slider else usual_slider(sliders)
    return exported_page(
        page, form.query.link, chosen, "http://lab.test/", time.monotonic() - waited
    )


def stops_of(file):
    contents = contents_of(file)
    return dict(zip(contents["slider"]["stops"], contents["stops"], strict=True))


def test_the_opening_example_has_every_stop_in_under_six_megabytes():
    file = export("target=cauchy&step_size=1.7&steps=5000&burn_in=500")
    slider, stops = contents_of(file)["slider"], stops_of(file)
    assert (slider["label"], slider["value"], len(stops)) == ("Step size", 1.7, 42)
    assert (len(file) < 6e6, note_of(file)) == (True, "")
    assert set(stops[0.1]["pieces"]) & set(stops[10]["pieces"])


@pytest.mark.parametrize(
    ("script", "query", "name", "label", "value"),
    [
        (None, "target=normal&steps=300", "step_size", "Step size", 100),
        # In the app, chains that are added by hand begin spread out.
        (None, "target=bimodal&steps=100", "chains", "Chains", 4),
        (None, "target=formula&density=a=3;exp(-x^2/a)&steps=50", "density.a", "a", 2),
        ("posterior", "model=coin&steps=50&chains=3", "follow", "Chain on stage", 2),
    ],
)
def test_a_stop_is_what_the_app_shows_after_that_move(open_link, script, query, name, label, value):
    app = open_link(script, **dict(parse_qsl(query)))
    if name in {"chains", "follow"}:
        title = "A Bayesian posterior" if script else "Markov chain Monte Carlo"
        app.session_state[f"{title}:Steps, chains, start and seed"] = True
        app.run()
    widget(app, label).set_value(float(value)).run()
    file = export(query, name, script and load_page(f"pages/{script}.py"))
    stop = stops_of(file)[value]
    assert payload_of(file, stop) == encode(app.scenes[-1])
    assert len(stop["warnings"]) == len(app.warning)
    assert dict(parse_qsl(urlsplit(stop["link"]).query)).items() <= link(app).items()
    assert f"{name} = {value}," in stop["settings"]


def test_large_runs_get_fewer_stops_across_the_whole_slider(monkeypatch):
    monkeypatch.setattr(recording, "MOST_BYTES", 700_000)
    file = export("target=cauchy&step_size=1.7&steps=1000")
    stops = list(stops_of(file))
    assert 650_000 < len(file) <= 700_000
    assert {0.01, 1.7, 100} < set(stops)
    assert f"has {len(stops)} of the app&#x27;s 42 stops" in note_of(file)


def test_a_few_stops_are_not_bunched_together(monkeypatch):
    monkeypatch.setattr(recording, "MOST_BYTES", 850_000)
    stops = list(stops_of(export("target=cauchy&step_size=1&steps=5000")))
    assert 3 <= len(stops) <= 5
    assert (stops[0] < 0.05, stops[-1] > 20) == (True, True)


def test_the_stops_wait_for_another_viewers_move(monkeypatch):
    monkeypatch.setattr(priority, "_LONGEST_TURN_SECONDS", 60)
    page, computed, move_is_over = load_page("app.py"), [], threading.Event()

    def compute(settings):
        computed.append(move_is_over.is_set())
        return page.compute(settings)

    with ThreadPoolExecutor(1) as thread:
        with priority.turn(priority.Urgency.PICTURE):
            file = thread.submit(export, "steps=20", "chains", replace(page, compute=compute))
            while not (computed or file.done()):
                time.sleep(0.01)
            time.sleep(0.2)
            move_is_over.set()
        file.result()
    assert computed == [False] + [True] * 7


def test_a_run_that_is_too_large_by_itself_is_kept_whole(monkeypatch):
    monkeypatch.setattr(recording, "MOST_BYTES", 400_000)
    file, page = export("target=cauchy&steps=9000"), load_page("app.py")
    shown = page.compute(page.controls(Form.reading({"target": "cauchy", "steps": "9000"})))
    contents = contents_of(file)
    assert contents["slider"] is None
    assert [payload_of(file, each) for each in contents["stops"]] == [encode(shown.scene)]
    assert "There is no slider" in note_of(file)


def test_a_long_link_is_stored_once():
    chance = random.Random(1)
    formula = "exp(-x^2) %23 " + "".join(chance.choices("abcdefghij", k=3000))
    file = export(f"target=formula&steps=20&density={formula}", "chains")
    assert file.count(b"#v1.") == 1
    assert all(stop["link"].endswith("#") for stop in stops_of(file).values())


def test_refused_runs_are_left_out_with_the_reason():
    page = load_page("app.py")

    def compute(settings):
        if settings.sampler.tuning["step_size"] > 30:
            raise SamplingError("It is <far> too wide.")
        return page.compute(settings)

    file = export("target=cauchy&steps=20", page=replace(page, compute=compute))
    assert max(stops_of(file)) == 30
    assert note_of(file) == (
        "5 stops are left out. The run at 40 is refused: It is &lt;far&gt; too wide."
    )


def test_the_search_turns_back_at_a_slow_run_and_ends_on_time(monkeypatch):
    page, asked, clock = load_page("app.py"), [], [0.0]
    monkeypatch.setattr(time, "thread_time", lambda: clock[0])

    def compute(settings):
        asked.append(size := settings.sampler.tuning["step_size"])
        clock[0] += 3 if size < 0.5 else 0.5
        return page.compute(settings)

    file = export("target=cauchy&step_size=1&steps=20", page=replace(page, compute=compute))
    assert min(asked) == 0.15
    assert 10 < clock[0] < 14
    assert "too long" in note_of(file)


def test_a_class_shares_one_file_but_not_one_that_was_made_in_a_hurry():
    query = "target=cauchy&steps=20"
    assert len(stops_of(export(query, waited=20))) == 9
    file = export(query)
    assert len(stops_of(file)) == 41
    assert export(query, waited=20) is file
    assert export(query + "&seed=2") != file


@pytest.mark.parametrize(
    ("page", "settings", "usual"),
    [
        (None, {"target": "gamma"}, "step_size"),
        ("compare", {"target": "normal"}, "step_size_1"),
        ("rejection", {"target": "gamma"}, "scale"),
    ],
)
def test_the_step_size_is_offered_first(open_link, page, settings, usual):
    choice = widget(open_link(page, show="export", **settings), CHOICE)
    assert (choice.value, choice.options[-1]) == (usual, "No slider")
    assert len(set(choice.options)) == len(choice.options)


def test_the_choice_outlasts_a_move(open_link):
    app = open_link(target="gamma", steps=20, show="export")
    widget(app, CHOICE).set_value("rate").run()
    widget(app, "Step size").set_value(3.0).run()
    assert widget(app, CHOICE).value == "rate"
