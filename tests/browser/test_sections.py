"""The sections' buttons, and the sections that stand beside the picture."""

import pytest
from playwright.sync_api import expect

from tests.browser.viewer import OVERFLOWING
from tools.driving import grab_slider

# As the sliders do at each move of the hand.
TELL_VALUES = """(values) => {
  document.body.dataset.previewing = "true";
  window.samplingLabValues = { ...window.samplingLabValues, ...values };
  dispatchEvent(new Event("sampling-lab-sliders"));
}"""


def open_section(viewer, label):
    viewer.page.locator(".st-key-sections").get_by_text(label, exact=True).click()


def assert_all_is_in_view(viewer, charts):
    page, section = viewer.page, viewer.page.locator(".st-key-section_beside")
    expect(section.locator(".chart .chart-grid")).to_have_count(charts)
    slider = page.get_by_test_id("stSidebar").get_by_text("Step size", exact=True)
    for part in (section, viewer.player, page.locator(".st-key-sections button").last):
        expect(part).to_be_in_viewport(ratio=1)
    expect(slider).to_be_in_viewport()
    assert section.evaluate(
        "e => [e.scrollHeight - e.clientHeight, e.scrollWidth - e.clientWidth]"
    ) == [0, 0]
    assert page.get_by_test_id("stMain").evaluate("e => e.scrollTop") == 0
    picture = viewer.player.locator(".panels").bounding_box()
    assert picture["x"] + picture["width"] <= section.bounding_box()["x"]
    assert viewer.player.evaluate(OVERFLOWING) == []
    return section


def test_diagnostics_stand_beside_the_picture_until_they_are_closed(visit):
    viewer = visit("target=banana&step_size=0.05&steps=2000&step=9")
    open_section(viewer, "Diagnostics")
    section = assert_all_is_in_view(viewer, charts=5)
    heading, finding = (
        section.locator(tag).first.evaluate("e => parseFloat(getComputedStyle(e).fontSize)")
        for tag in ("strong", "li")
    )
    assert heading > finding
    traces = section.locator(".chart-thin").get_attribute("d")
    viewer.button("Plots of y").click()
    expect(section.locator(".chart-thin")).not_to_have_attribute("d", traces)

    with viewer.another_run():
        grab_slider(viewer.page, "Step size", 0.5)
        expect(section).to_have_css("opacity", "0.35")
        viewer.page.mouse.up()
    expect(section).to_have_css("opacity", "1")

    words = viewer.player.get_by_text("α = min(1, r)")
    expect(words).to_be_hidden()
    open_section(viewer, "Source")
    expect(words).to_be_visible()
    expect(viewer.page.get_by_text("the very code that made this run")).to_be_in_viewport()
    expect(viewer.page.locator(".st-key-sections")).to_be_in_viewport(ratio=0.99)


def test_the_marker_slides_along_curves_that_only_another_slider_outdates(visit):
    viewer = visit("target=normal&step_size=1&show=tuning")
    section = assert_all_is_in_view(viewer, charts=2)
    beads = section.locator(".chart-marker circle")
    resting = beads.first.get_attribute("cx")
    with viewer.another_run():
        grab_slider(viewer.page, "Step size", 0.6)
        expect(viewer.page.locator("body")).to_have_attribute("data-previewing", "true")
        expect(beads.first).not_to_have_attribute("cx", resting)
        expect(section).to_have_css("opacity", "1")
        viewer.page.mouse.up()
    expect(viewer.page.get_by_test_id("stApp")).to_have_attribute(
        "data-test-script-state", "notRunning"
    )

    viewer.page.wait_for_load_state("networkidle")
    viewer.sent.clear()
    heights = {}
    for size in (0.5, 2, 2.4, 8):
        viewer.page.evaluate(TELL_VALUES, {"step_size": size})
        heights[size] = beads.evaluate_all("all => all.map((e) => -e.getAttribute('cy'))")
    assert max(heights, key=lambda size: heights[size][0]) == 2.4
    # On a standard normal the share accepted is (2/π) arctan(2 / step size): 0.844, 0.5 and 0.156.
    assert heights[2][1] == pytest.approx((heights[0.5][1] + heights[8][1]) / 2, abs=0.5)
    assert heights[0.5][1] > heights[8][1] + 50
    assert viewer.sent == []
    expect(section).to_have_css("opacity", "1")
    viewer.page.evaluate(TELL_VALUES, {"sd": 2})
    expect(section).to_have_css("opacity", "0.35")
