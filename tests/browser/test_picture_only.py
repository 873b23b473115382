"""Picture-only mode: the stage takes the window, and the player still works."""

from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.viewer import OVERFLOWING, Viewer

# Marks are clipped to the plotted area, so the first clip on each canvas measures it.
PLOTTED_AREAS = """(root) => {
  const { rect } = CanvasRenderingContext2D.prototype;
  const boxes = new Map();
  CanvasRenderingContext2D.prototype.rect = function (...box) {
    if (!boxes.has(this.canvas)) boxes.set(this.canvas, box);
    rect.apply(this, box);
  };
  const scrubber = root.querySelector(".scrubber");
  scrubber.valueAsNumber += scrubber.valueAsNumber ? -1 : 1;
  scrubber.dispatchEvent(new Event("input"));
  CanvasRenderingContext2D.prototype.rect = rect;
  return [...root.querySelectorAll(".stage canvas")].map((canvas) => {
    const [[x, y, width, height], corner] = [boxes.get(canvas), canvas.getBoundingClientRect()];
    return [corner.x + x, corner.y + y, width, height - 1];
  });
}"""


def assert_stage_takes_the_window(viewer):
    expect(viewer.player).to_have_attribute("data-picture-only", "true")
    viewer.page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    plots = viewer.player.evaluate(PLOTTED_AREAS)
    assert sum(width * height for _, _, width, height in plots) >= 0.6 * 1280 * 720
    assert all(x >= 0 and y >= 0 and x + w <= 1280 and y + h <= 720 for x, y, w, h in plots)
    assert viewer.player.evaluate(OVERFLOWING) == []
    for part in (viewer.button("Step forward"), viewer.player.locator(".position")):
        expect(part).to_be_in_viewport(ratio=1)
    return plots


@pytest.mark.parametrize(
    ("page", "query"), [("compare", "algorithm_2=hmc"), ("compare", "target=banana")]
)
def test_the_stage_takes_most_of_the_window_where_it_has_least_room(visit, page, query):
    viewer = visit(query, page)
    viewer.press("p")
    assert_stage_takes_the_window(viewer)


def test_a_line_in_a_window_in_full_screen_and_exported(visit, browser, tmp_path):
    viewer = visit("step=40&show=export")
    exported = Viewer(browser, viewer.download("HTML", tmp_path).as_uri(), reduced_motion="reduce")
    exported.button("Picture only").click()
    assert_stage_takes_the_window(exported)
    exported.page.close()

    viewer.press("p")
    assert_stage_takes_the_window(viewer)
    expect(viewer.player.locator(".verdict:not(:empty)")).to_be_in_viewport(ratio=1)
    viewer.press("f")
    viewer.page.wait_for_function("document.fullscreenElement !== null")
    assert_stage_takes_the_window(viewer)
    viewer.press("f", "Escape")
    expect(viewer.player).to_have_attribute("data-picture-only", "false")
    expect(viewer.player.locator("canvas")).to_have_count(3)
    expect(viewer.page.get_by_role("combobox", name="Target")).to_be_visible()


def test_the_plane_is_undistorted_and_takes_a_start_and_a_photograph(visit, tmp_path):
    viewer = visit("target=correlated-normal&step=400")
    viewer.press("p")
    ((left, top, width, height),) = assert_stage_takes_the_window(viewer)
    picture = np.asarray(Image.open(viewer.download("Save the picture", tmp_path)).convert("RGB"))
    assert picture.shape[1] > 1.5 * width
    assert (picture[..., 2].astype(int) - picture[..., 0] > 30).sum() > 2000  # the draws

    # The target is centred, so a click as far right as it is up must give equal coordinates.
    with viewer.another_run():
        viewer.page.mouse.click(left + width / 2 + 200, top + height / 2 - 200)
    link = parse_qs(urlsplit(viewer.page.url).query)
    assert float(link["start"][0]) == pytest.approx(float(link["start_y"][0]), abs=0.03)
    assert 1.5 < float(link["start"][0]) < 3
    expect(viewer.player).to_have_attribute("data-picture-only", "true")
