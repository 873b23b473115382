"""`sampling_ui.animate` in a real Jupyter page, with a real kernel."""

import json
import os
import secrets
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

import sampling_core as sc
from tests.browser.test_numbers import assert_step_is_shown
from tests.browser.viewer import OVERFLOWING, Viewer
from tools.serving import ROOT

CELLS = (
    """import sampling_core as sc, sampling_ui
first = sampling_ui.animate(sc.sample("normal", step_size=2, seed=3))
first.save("run.html")
first""",
    'sampling_ui.animate(sc.sample("banana", step_size=500, steps=300, chains=2, seed=1))',
    "",
)


@pytest.fixture
def notebook_address(tmp_path):
    blank = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = {
        "cells": [blank | {"source": source} for source in CELLS],
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
        "nbformat": 4,
        "nbformat_minor": 4,
    }
    (tmp_path / "lecture.ipynb").write_text(json.dumps(notebook))
    token, private = secrets.token_hex(8), tmp_path / "jupyter"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = dict.fromkeys(folders, str(private)) | {
        "JUPYTER_TOKEN": token,
        "PYTHONPATH": str(ROOT),
    }
    flags = ("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0")
    log = tmp_path / "server.log"
    with log.open("wb") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "nbclassic", *flags],
            cwd=tmp_path,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 90
        while "is running at" not in log.read_text():
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        (described,) = private.glob("jpserver-*.json")
        port = json.loads(described.read_text())["port"]
        yield f"http://127.0.0.1:{port}/notebooks/lecture.ipynb?token={token}"
    finally:
        server.terminate()  # which lets it stop its kernel
        server.wait()


class Output(Viewer):
    """The animation under one cell."""

    def __init__(self, page, index):
        self.page, self.element = page, page.locator(".output iframe").nth(index)
        self.frame = self.element.content_frame
        self.player = self.frame.get_by_test_id("player")
        self.player.wait_for(timeout=90_000)


def test_two_animations_share_a_notebook(browser, notebook_address, tmp_path):
    page, errors = browser.new_page(reduced_motion="reduce"), []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(notebook_address)
    page.wait_for_function("window.Jupyter?.notebook?.kernel?.info_reply?.status", timeout=90_000)
    errors.clear()  # the notebook's own
    editors = page.locator(".input_area")
    editors.first.click()

    # Jupyter's keys still work once an animation has come into view.
    page.keyboard.press("Shift+Enter")
    first = Output(page, 0)
    expect(first.frame.get_by_text("For keys, click here")).to_be_visible()
    assert page.evaluate("document.activeElement.tagName") != "IFRAME"
    page.keyboard.press("Shift+Enter")
    page.keyboard.press("Enter")
    page.keyboard.type("f g")
    second = Output(page, 1)
    second.element.scroll_into_view_if_needed()
    expect(second.frame.locator("#warnings")).to_contain_text("step size")
    page.keyboard.type(" g f")
    expect(editors.last).to_have_text("f g g f", use_inner_text=True)
    assert page.locator(".output_stderr, .output_error").count() == 0

    second.player.locator("canvas").first.click()
    second.press("End")
    second.expect(300)
    first.expect(0)
    first.frame.get_by_label("Position in the run").fill("777")
    assert_step_is_shown(first, sc.sample("normal", step_size=2, seed=3), 777)
    second.expect(300)

    for output in (first, second):
        assert 400 < output.element.bounding_box()["height"] < 700
        assert output.player.evaluate(OVERFLOWING) == []
        assert output.player.evaluate("document.documentElement.scrollHeight <= innerHeight")
    height = second.element.bounding_box()["height"]
    second.frame.get_by_role("button", name="Picture only").click()
    expect(second.player).to_have_attribute("data-picture-only", "true")
    page.wait_for_timeout(200)
    assert second.element.bounding_box()["height"] == height
    assert errors == []

    saved = Viewer(browser, (tmp_path / "run.html").as_uri(), offline=True)
    assert saved.player.get_attribute("data-run") == first.player.get_attribute("data-run")
    saved.page.close()
    page.close()
