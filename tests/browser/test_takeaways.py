"""Sharing, exporting, and carrying on without the server."""

import base64
import re
import struct
import time
from urllib.parse import quote

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import sampling_core as sc
from tests.browser.test_numbers import assert_step_is_shown
from tests.browser.viewer import OVERFLOWING, Viewer
from tools.serving import serve


def test_the_share_link_follows_the_playhead_and_opens_there(visit):
    viewer = visit("target=gamma&seed=4")
    viewer.pause_at(321)
    viewer.page.get_by_text("Share", exact=True).click()
    shown = viewer.page.get_by_test_id("stCode").first
    expect(shown).to_contain_text("&step=321")
    viewer.pause_at(654)
    expect(shown).to_contain_text("&step=654")
    expect(viewer.page.get_by_role("img", name="QR code")).to_be_visible()
    other = visit(shown.inner_text().partition("?")[2].strip())
    other.expect(654)
    expect(other.button("Play")).to_be_visible()
    assert_step_is_shown(other, sc.sample("gamma", seed=4), 654)


def test_the_files(visit, browser, tmp_path):
    typed = "exp(-x^2) # </script><img src=x onerror=alert(1)> $run"
    viewer = visit(f"target=formula&density={quote(typed)}&steps=900&step=400&show=export")
    run = sc.sample(sc.formula("exp(-x^2)"), steps=900, seed=1)
    rows = viewer.download("CSV", tmp_path).read_text().splitlines()
    assert float(rows[-1].split(",")[-1]) == run.draws[0, -1, 0]

    offline = Viewer(browser, viewer.download("HTML", tmp_path).as_uri(), offline=True)
    offline.wait_until_past(0)
    offline.pause_at(777)
    assert_step_is_shown(offline, run, 777)
    assert offline.player.evaluate(OVERFLOWING) == []
    expect(offline.page.locator("main > p")).to_contain_text(typed)
    assert (offline.page.locator("img").count(), len(offline.sent), offline.errors) == (0, 1, [])
    offline.page.close()

    picture = np.asarray(Image.open(viewer.download("Save the picture", tmp_path)).convert("RGB"))
    blue = (np.abs(picture - np.array([47, 102, 216])).sum(axis=-1) < 30).any(axis=0)
    assert blue[: len(blue) // 2].sum() > 200  # the trace
    assert blue[-len(blue) // 4 :].sum() > 20  # the estimates


# As in Firefox and older Chromium, a recorder that is asked for slices writes no duration.
AS_A_LIVE_STREAM = """() => {
  const { start } = MediaRecorder.prototype;
  MediaRecorder.prototype.start = function () { start.call(this, 100); };
}"""
WITHOUT_MP4_ENCODER = """() => {
  const { start } = MediaRecorder.prototype;
  MediaRecorder.prototype.start = function () {
    if (this.mimeType.includes("mp4")) this.dispatchEvent(new Event("stop"));
    else start.call(this);
  };
}"""
MEASURE_VIDEO = """async (bytes) => {
  const video = document.createElement("video");
  video.src = URL.createObjectURL(await (await fetch(`data:;base64,${bytes}`)).blob());
  await new Promise((loaded, failed) => { video.onloadeddata = loaded; video.onerror = failed; });
  return [video.duration, video.videoWidth];
}"""


def test_a_clip_is_mp4_or_else_webm_and_has_a_duration(visit, tmp_path):
    viewer = visit("step=400")
    for change, suffix in (
        ("0", ".mp4"),
        (AS_A_LIVE_STREAM, ".mp4"),
        (WITHOUT_MP4_ENCODER, ".webm"),
    ):
        viewer.page.evaluate(change)
        began = time.monotonic()
        viewer.button("Record a clip").click()
        viewer.page.wait_for_timeout(1500)
        clip = viewer.download("Record a clip", tmp_path)
        longest, data = time.monotonic() - began, clip.read_bytes()
        seconds, width = viewer.page.evaluate(MEASURE_VIDEO, base64.b64encode(data).decode())
        assert (clip.suffix, width > 800) == (suffix, True)
        assert 0 < seconds < longest
        if suffix == ".mp4":  # a browser can work the length out, but other players need it stated
            scale, ticks = struct.unpack_from(">IQ", data, data.index(b"mvhd\1") + 24)
            assert 0 < ticks / scale < longest


def test_the_animation_outlasts_the_server_and_a_reload_restores_it(browser):
    with serve() as first:
        viewer = Viewer(browser, f"{first.url}/?target=student-t")
        viewer.choose_example("Exponential")
        viewer.page.get_by_label("Speed").fill("45")
        drawn = viewer.player.get_attribute("data-run")
    viewer.wait_until_past(viewer.step + 20)
    with serve(port=first.port):
        step = viewer.step
        expect(viewer.page.get_by_role("slider", name="Step size")).to_be_enabled()
        viewer.page.wait_for_timeout(1500)
        assert viewer.step > step
        viewer.page.reload()
        expect(viewer.player).to_have_attribute("data-run", drawn)
    viewer.page.close()


def test_a_lesson_sets_its_scene_and_waits(server, tabs):
    page = tabs.lend(reduced_motion="no-preference")
    page.goto(f"{server.url}/lessons")
    expect(page.get_by_text("It takes 4,000")).to_be_hidden()
    page.get_by_role("link", name="Set the scene").nth(4).click()
    expect(page).to_have_url(re.compile("lesson=05"))
    expect(page.get_by_text("What are its chances")).to_be_in_viewport()
    expect(page.get_by_test_id("player")).to_have_attribute("data-playing", "false")
