"""The words that say what the contours are must be in the picture itself."""

from playwright.sync_api import expect

import sampling_core as sc
import sampling_ui

RECORD_TEXT = """window.written = [];
const { fillText } = CanvasRenderingContext2D.prototype;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
  window.written.push(text);
  fillText.call(this, text, ...rest);
};"""
LABEL = "exact contours of z and x"


def test_the_label_is_drawn_in_an_export_and_in_picture_only_mode(profile, tmp_path):
    run = sc.sample(sc.formula("exp(-x^2 - y^2 - z^2)"), steps=20, seed=1)
    sampling_ui.animate(run, pair=("z", "x")).save(tmp_path / "run.html")
    page = profile.new_page()
    page.add_init_script(RECORD_TEXT)
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.get_by_role("img", name=LABEL)).to_be_visible()
    page.wait_for_function("(label) => written.includes(label)", arg=LABEL)
    page.evaluate("written.length = 0")
    page.keyboard.press("p")
    expect(page.locator("[data-picture-only=true]")).to_be_visible()
    page.wait_for_function("(label) => written.includes(label)", arg=LABEL)
    page.close()
