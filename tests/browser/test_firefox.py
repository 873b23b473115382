"""The player, the sliders and the exported page, in Firefox."""

import io
import math

import numpy as np
import pytest
from PIL import Image

import sampling_core as sc
from tests.browser.firefox_viewer import FirefoxViewer
from tests.browser.viewer import OVERFLOWING, as_number, assert_rounds_to
from tools.firefox import launch


@pytest.fixture(scope="module")
def firefox():
    # No skipping: without Firefox this raises, and says how to install it.
    with launch() as running:
        yield running


@pytest.fixture
def viewer(firefox):
    viewer = FirefoxViewer(firefox)
    yield viewer
    firefox.actions.release()
    assert viewer.uncaught_errors() == []


def assert_shows(viewer, run, step):
    viewer.expect(step)
    viewer.wait_for(lambda: "state" in viewer.texts("figure"))
    shown, record, at = viewer.texts("figure"), run.record, (0, step - 1)
    assert_rounds_to(shown["proposed"], record.proposed[at][0])
    assert_rounds_to(shown["state"], record.states[at][0])
    ratio = math.exp(record.log_p_proposed[at] - record.log_p_current[at])
    assert as_number(shown["ratio"]) == pytest.approx(float(f"{ratio:.3g}"))
    estimates = viewer.texts("estimate")
    assert_rounds_to(estimates["acceptance"], 100 * record.accepted[0, :step].mean())
    assert_rounds_to(estimates["mean"], record.states[0, :step].mean())


def colored_pixels(viewer, panel, role):
    """Count the pixels of a panel, as it is on the screen, that have one of the theme's colours."""
    canvas = viewer.run("return all('.panels canvas')")[panel]
    script = "return getComputedStyle(arguments[0]).getPropertyValue(arguments[1])"
    color = list(bytes.fromhex(viewer.run(script, canvas, f"--{role}")[1:]))
    picture = Image.open(io.BytesIO(viewer.firefox.screenshot(canvas, format="binary")))
    return (np.abs(np.asarray(picture.convert("RGB")) - np.array(color)).sum(axis=-1) < 30).sum()


def value_of(viewer, label):
    return float(viewer.labelled(label).get_attribute("aria-valuetext"))


def test_the_player_draws_plays_and_steps(server, viewer):
    viewer.open(f"{server.url}/?target=normal&step_size=2&step=700")
    run = sc.sample("normal", step_size=2, seed=1)
    assert_shows(viewer, run, 700)
    assert colored_pixels(viewer, 0, "proposal") > 200
    assert colored_pixels(viewer, -1, "draws") > 200
    assert viewer.run(f"return ({OVERFLOWING})(arguments[0])", viewer.find(".player")) == []

    viewer.press("ARROW_LEFT")
    assert_shows(viewer, run, 699)
    viewer.press("END")
    assert_shows(viewer, run, 5000)
    viewer.press("HOME", "ARROW_RIGHT", "ARROW_RIGHT")
    viewer.expect(2)
    viewer.click(viewer.labelled("Speed"))
    viewer.press("SPACE")
    viewer.wait_for(lambda: int(viewer.state("step")) > 10)
    viewer.click(viewer.labelled("Pause"))
    viewer.labelled("Play")


def test_a_slider_follows_the_mouse_a_typed_value_and_the_keys(server, viewer):
    def assert_settles_on(size):
        viewer.wait_for(lambda: float(viewer.link["step_size"]) == size)
        run = sc.sample("normal", step_size=size, seed=1)
        rate = f"{run.exact_acceptance_rate:.1%}"
        viewer.wait_for(lambda: viewer.texts("exact")["acceptance"] == rate)
        assert_shows(viewer, run, 700)

    viewer.open(f"{server.url}/?target=normal&step_size=1&step=700")
    assert_settles_on(1)
    first = viewer.state("run")
    viewer.grab("Step size", 0.2)
    viewer.wait_for(lambda: viewer.state("run") != first)
    assert viewer.link["step_size"] == "1"
    viewer.drag_on("Step size", 0.7)
    viewer.release()
    released = value_of(viewer, "Step size")
    assert released > 2
    assert_settles_on(released)

    viewer.click(viewer.labelled("Step size, as a number"))
    viewer.press("2.37", "ENTER")
    assert_settles_on(2.37)

    # A screen reader gives the focus without a click.
    viewer.run("arguments[0].focus()", viewer.labelled("Step size"))
    viewer.press("ARROW_RIGHT", "ARROW_RIGHT")
    assert_settles_on(3)


def test_the_exported_page_plays_from_disk_with_its_slider(server, viewer, tmp_path):
    viewer.firefox.set_prefs(
        {"browser.download.folderList": 2, "browser.download.dir": str(tmp_path)}
    )
    viewer.open(f"{server.url}/?target=normal&step_size=1&steps=300&show=export")
    viewer.click(viewer.find("button:enabled", "HTML"))
    (path,) = viewer.wait_for(
        lambda: [each for each in tmp_path.glob("*.html") if each.stat().st_size]
    )
    viewer.open(path.as_uri())
    viewer.press("END")
    assert_shows(viewer, sc.sample("normal", step_size=1, steps=300, seed=1), 300)
    assert colored_pixels(viewer, -1, "draws") > 200

    first = viewer.state("run")
    viewer.grab("Step size", 0.75)
    viewer.wait_for(lambda: viewer.state("run") != first)
    viewer.release()
    size = value_of(viewer, "Step size")
    assert size > 2
    run = sc.sample("normal", step_size=size, steps=300, seed=1)
    viewer.wait_for(
        lambda: viewer.texts("exact")["acceptance"] == f"{run.exact_acceptance_rate:.1%}"
    )
    assert_shows(viewer, run, 300)
