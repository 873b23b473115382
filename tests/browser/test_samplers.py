"""Every sampler in the player, and the stage of the plane."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
from playwright.sync_api import expect

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from tests.browser.viewer import OVERFLOWING, assert_rounds_to
from tools.driving import grab_slider


def assert_plays(viewer, run):
    """Go through one step's phases, and compare the screen with the record."""
    record, step = run.record, 40
    viewer.pause_at(step - 1)
    for _ in range(viewer.player.locator(".phases li").count()):
        viewer.press("Shift+ArrowRight")
        assert viewer.player.evaluate(OVERFLOWING) == [], run.algorithm
    viewer.expect(step, "record")
    shown, estimates = viewer.texts("figure"), viewer.texts("estimate")
    assert "–" not in shown.values(), run.algorithm
    for name, value in zip(("state", "state_y"), record.states[0, step - 1], strict=False):
        assert_rounds_to(shown[name], value)
    if "alpha" in shown and run.algorithm != "tempering":
        assert_rounds_to(shown["alpha"], np.ravel(record.alpha[0, step - 1])[0])
    draws = np.vstack(record.states[:, :step])  # an ensemble has many chains
    name, values = ("mean", draws.mean(axis=0))
    if run.algorithm == "annealing":
        name, values = "best", record.best[0, step - 1]
    for text, value in zip(estimates[name].split(", "), values, strict=True):
        assert_rounds_to(text, value)
    if "correlation" in estimates:
        assert_rounds_to(estimates["correlation"], np.corrcoef(draws.T)[0, 1])
    viewer.button("Play").click()
    viewer.wait_until_past(step)
    viewer.pause_at(step)


def play_each(viewer, target, algorithms):
    viewer.page.get_by_label("Speed").fill("50")
    for algorithm in algorithms:
        viewer.choose("Algorithm", SAMPLERS[algorithm].label)
        settings = dict(parse_qsl(urlsplit(viewer.page.url).query))
        size = {"step_size": float(settings["step_size"])} if "step_size" in settings else {}
        proposal = settings.get("proposal")
        run = sc.sample(target, algorithm, proposal=proposal, steps=300, seed=1, **size)
        assert_plays(viewer, run)


def test_each_sampler_on_the_plane(visit):
    play_each(visit("target=banana&algorithm=slice&steps=300"), "banana", SAMPLERS)


def test_each_sampler_on_a_line(visit):
    own = [name for name, entry in SAMPLERS.items() if entry.parameters]
    play_each(visit("target=gamma&steps=300"), "gamma", own)


def test_a_click_on_the_stage_sets_the_start(visit):
    viewer = visit("target=correlated-normal")
    viewer.pause_at(300)
    stage, starts = viewer.player.locator("canvas").first, []
    box = stage.bounding_box()
    for across, down in ((0.3, 0.3), (0.65, 0.8)):
        with viewer.another_run():
            stage.click(position={"x": across * box["width"], "y": down * box["height"]})
        viewer.expect(0)
        settings = dict(parse_qsl(urlsplit(viewer.page.url).query))
        starts.append([float(settings[name]) for name in ("start", "start_y")])
        viewer.pause_at(1)
        assert_rounds_to(viewer.texts("figure")["current_y"], starts[-1][1])
    assert np.sign(starts).tolist() == [[-1, 1], [1, -1]]


def test_the_histogram_in_three_dimensions(visit):
    viewer = visit("target=donut")
    viewer.page.get_by_text("3-D histogram").click()
    expect(viewer.page.locator(".js-plotly-plot .gl-container canvas")).to_have_count(2)


def test_a_slider_that_makes_a_run_slow_brings_up_its_progress(visit):
    viewer = visit("target=banana&algorithm=nuts&step_size=1&steps=20000")
    grab_slider(viewer.page, "Step size", 0)
    viewer.page.mouse.up()
    expect(viewer.page.get_by_test_id("stProgress")).to_contain_text("Sampling")
    with viewer.another_run():
        viewer.player.evaluate(
            "() => new MutationObserver(() => (window.late ||= document.querySelector("
            "'[data-testid=stAlert]')?.textContent)).observe(document.body, "
            "{subtree: true, childList: true})"
        )
        grab_slider(viewer.page, "Step size", 0.6)
        viewer.page.mouse.up()
    expect(viewer.page.get_by_test_id("stProgress")).to_have_count(0)
    assert "limit" not in (viewer.page.evaluate("window.late") or "")  # it was stopped
