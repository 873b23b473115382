"""The slider of an exported page, and the static site, as a reader finds them."""

from urllib.parse import parse_qs, urlsplit

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import sampling_core as sc
from sampling_ui.exports.site import write_site
from sampling_ui.links import lessons
from tests.browser.test_numbers import assert_step_is_shown
from tests.browser.viewer import OVERFLOWING, Viewer


def type_value(viewer, label, text):
    box = viewer.page.get_by_role("textbox", name=label)
    box.fill(text)
    box.press("Enter")
    return box


def test_the_slider_switches_runs_at_the_same_playhead(visit, browser, tmp_path):
    app = visit("target=normal&step_size=1e5&steps=400&show=export")
    file = app.download("HTML", tmp_path)
    viewer = Viewer(browser, file.as_uri(), offline=True, reduced_motion="reduce")
    page, slider = viewer.page, viewer.page.get_by_role("slider", name="Step size", exact=True)
    assert viewer.player.get_attribute("data-run") == app.player.get_attribute("data-run")
    stuck = sc.sample("normal", step_size=1e5, steps=400, seed=1)
    assert stuck.warnings
    expect(page.locator("#warnings > *")).to_have_text(list(stuck.warnings))
    viewer.pause_at(321)

    # The picture changes while the button is still down.
    box = slider.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"], steps=5)
    expect(page.locator("#settings")).to_contain_text("step_size = 0.01,")
    page.mouse.up()
    expect(page.locator("#warnings > *")).to_have_count(0)
    assert viewer.player.get_attribute("data-run") != app.player.get_attribute("data-run")

    expect(type_value(viewer, "Step size", "2.5")).to_have_value("2.4")
    expect(page.locator("#settings")).to_contain_text("step_size = 2.4,")
    assert_step_is_shown(viewer, sc.sample("normal", step_size=2.4, steps=400, seed=1), 321)
    link = page.get_by_role("link").get_attribute("href")
    assert parse_qs(urlsplit(link).query)["step_size"] == ["2.4"]

    page.set_viewport_size({"width": 390, "height": 750})
    for each in (slider, viewer.player.locator("canvas").first):
        expect(each).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 1280, "height": 720})
    viewer.button("Full screen").click()
    page.wait_for_function("() => document.fullscreenElement?.querySelector('.slider-track')")
    expect(slider).to_be_in_viewport(ratio=1)
    assert (len(viewer.sent), viewer.errors) == (1, [])
    page.close()


def test_a_reader_goes_through_the_site(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "SITE", tmp_path)
    (folder := tmp_path / "lessons").mkdir()
    for name, link in (("1 a#", "/?target=normal&steps=60&step=40"), ("2", "/lessons")):
        (folder / f"{name}.toml").write_text(
            f'title = "Lesson {name}"\nquestion = "Is $x^2$ large?"\nlink = "{link}"\n'
            'explanation = "**No**, ![it](http://lab.test/a.png) is not."'
        )
    assert write_site(tmp_path / "any path" / "site", None, print)

    page, requests = browser.new_page(offline=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "any path/site/index.html").as_uri())
    assert Axe().run(page).response["violations"] == []
    page.get_by_role("link", name="Lesson 1").click()
    player = page.get_by_test_id("player")
    expect(player).to_have_attribute("data-step", "40")
    expect(player).to_have_attribute("data-playing", "false")
    assert player.evaluate(OVERFLOWING) == []
    assert Axe().run(page).response["violations"] == []
    for each in (page.locator(".question msup"), page.get_by_text("Explanation")):
        expect(each).to_be_in_viewport()
    expect(page.get_by_text("is not.")).to_be_hidden()
    page.get_by_text("Explanation").click()
    expect(page.get_by_text("is not.")).to_be_visible()

    page.get_by_role("link", name="Next").click()
    expect(page.get_by_text("has no animation")).to_be_visible()
    page.get_by_role("link", name="Previous").click()
    page.get_by_role("link", name="All lessons").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Lessons")
    assert [urlsplit(each).scheme for each in requests] == ["file"] * 5
    page.close()
