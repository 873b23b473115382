"""The server's side of the sliders."""

import threading
import time
from dataclasses import replace

import pytest

from sampling_ui.controls.form import Form
from sampling_ui.page import load_page
from sampling_ui.server import priority
from sampling_ui.shell import result_cache
from tests.ui.reading import errors, link, relayed, sliders, widget


def basis(app):
    return relayed(app, "feed")[1]["offer"]["basis"]


def test_a_slider_keeps_the_basis_of_the_browsers_cache_and_any_other_control_changes_it(open_link):
    app = open_link(target="normal")
    first = basis(app)
    assert basis(widget(app, "Step size").set_value(3).run()) == first
    assert basis(open_link(target="normal", show="exact", step=5)) == first
    assert basis(open_link(target="normal", seed=2)) != first
    assert basis(widget(app, "Proposal").set_value("uniform").run()) != first


def test_a_value_that_a_browser_should_not_send_is_refused_in_words(open_link):
    app = open_link(target="normal", step_size=2)
    widget(app, "Step size").set_value(-1).run()
    assert "It stays as it was" in errors(app)
    assert link(app)["step_size"] == "2"


def test_the_url_waits_for_the_release(open_link):
    app = open_link("why_it_works", view="balance", step_size=1)
    widget(app, "Step size").set_value(3).run(is_final=False)
    assert (widget(app, "Step size").value, link(app)["step_size"]) == (3, "1")
    assert link(widget(app, "Step size").run())["step_size"] == "3"


def test_a_broken_link_is_sent_a_picture_to_stand_in(open_link):
    _, header, picture = relayed(open_link(target="formula", density="exp(-x"), "feed")
    assert "never closes" in header["shown"]["problem"]
    assert picture == relayed(open_link(), "feed")[2]


def test_each_lanes_main_sliders_are_out_of_its_fold(open_link):
    app = open_link("compare", target="banana", algorithm_2="gibbs", algorithm_3="hmc")
    lanes = {each.name: each.lane for each in sliders(app) if each.lane is not None}
    assert lanes == {"step_size_1": 0, "step_size_3": 2, "leapfrog_steps_3": 2}


@pytest.mark.parametrize(
    "settings", [{"step": 1000}, {"seed": 2}, {"target": "banana"}, {"view": "samplers"}]
)
def test_a_link_that_says_nothing_of_the_samplers_compares_different_ones(open_link, settings):
    app = open_link("compare", **settings)
    assert len({lane.title for lane in app.scenes[-1].lanes}) == 3
    assert not errors(app)


def test_a_step_alone_waits_in_the_opening_comparison(open_link):
    assert link(open_link("compare", step=1000)) == link(open_link("compare")) | {"step": "1000"}


def test_viewers_share_a_run_but_not_a_large_one():
    calls = []
    page = load_page("app.py")
    counting = replace(page, compute=lambda each: calls.append(each.steps) or page.compute(each))
    for steps in (1234, 1234, 90_000, 90_000):
        settings = page.controls(form := Form.reading({"steps": str(steps), "seed": "8642"}))
        assert (
            result_cache.computed(counting, form.query.link, settings).result.scene.steps == steps
        )
    assert calls == [1234, 90_000, 90_000]


def work_in_turn(order, urgency):
    def work():
        with priority.turn(urgency):
            order.append(urgency)

    thread = threading.Thread(target=work)
    thread.start()
    return thread


def test_urgent_work_overtakes_the_queue(monkeypatch):
    monkeypatch.setattr(priority, "_LONGEST_TURN_SECONDS", 60)
    order = []
    with priority.turn(priority.Urgency.PICTURE):
        threads = [work_in_turn(order, each) for each in reversed(priority.Urgency)]
        while len(priority._queue._waiting) + len(order) < len(threads):
            time.sleep(0.001)
        assert order == []
    for thread in threads:
        thread.join()
    assert order == list(priority.Urgency)


def test_work_that_keeps_its_turn_too_long_stalls_nobody():
    order = []
    with priority.turn(priority.Urgency.PICTURE):
        work_in_turn(order, priority.Urgency.BACKGROUND).join(30)
        assert order == [priority.Urgency.BACKGROUND]


def test_a_slow_run_lets_one_drag_through_and_does_not_wait_for_them_all(monkeypatch):
    monkeypatch.setattr(priority, "_LONGEST_TURN_SECONDS", 60)
    monkeypatch.setattr(priority, "_QUICK_SECONDS", -1)
    order = []
    with priority.possibly_slow_work() as give_way:
        assert give_way()
        threads = [work_in_turn(order, priority.Urgency.BACKGROUND) for _ in range(3)]
        while len(priority._queue._waiting) < len(threads):
            time.sleep(0.001)
        while not order:
            give_way()
        assert len(order) == 1
    for thread in threads:
        thread.join()


def test_an_edit_that_a_change_of_page_cuts_short_does_not_replace_the_next_link(open_link):
    app = open_link(target="normal")
    app.session_state["settings_edited"] = link(app) | {"step_size": "3"}
    app.switch_page("pages/rejection.py")
    app.query_params.clear()
    app.query_params["target"] = "beta"
    assert link(app.run())["target"] == "beta"
