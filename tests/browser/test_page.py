"""The page around the player: layout, themes, messages and typed text."""

import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from sampling_ui.topics.chain_examples import EXAMPLES
from tests.browser.viewer import OVERFLOWING


@pytest.mark.parametrize("size", [(1280, 720), (1920, 1080)], ids=str)
def test_every_example_fits_the_screen_in_large_type(visit, size):
    viewer = visit("target=student-t", viewport={"width": size[0], "height": size[1]})
    # The type follows the screen, so a sample of the examples will do at the second size.
    for example in EXAMPLES[:: 1 if size[0] == 1280 else 7]:
        viewer.choose_example(example.label)
        viewer.button("Jump to end").click()
        expect(viewer.player).to_be_in_viewport(ratio=1)
        expect(viewer.page.locator(".st-key-details p").first).to_be_in_viewport()
        assert viewer.player.evaluate(OVERFLOWING) == [], example.label
        formula = viewer.page.locator(".katex-display")
        assert formula.evaluate("e => e.scrollWidth <= e.clientWidth + 2"), example.label
    assert viewer.player.evaluate("e => parseFloat(getComputedStyle(e).fontSize)") >= size[1] / 45


def test_a_warning_is_seen_and_leaves_the_controls_in_view(visit):
    viewer = visit("target=formula&density=sin(x)")
    expect(viewer.page.get_by_test_id("stAlert").first).to_be_in_viewport(ratio=0.9)
    expect(viewer.player).to_be_in_viewport(ratio=1)


def test_a_phone_has_sharp_pictures_and_no_sideways_scrolling(visit):
    viewer = visit(viewport={"width": 390, "height": 844}, device_scale_factor=3)
    viewer.button("Jump to end").click()
    assert viewer.player.evaluate(OVERFLOWING) == []
    canvas = viewer.player.locator("canvas").first
    assert canvas.evaluate("c => c.width / c.clientWidth") == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_themes(visit, theme):
    viewer = visit(color_scheme=theme)
    viewer.button("Jump to end").click()
    expect(viewer.player).to_have_attribute("data-theme", theme)
    assert viewer.columns_of(1, "draws", row=0.7)


def test_reduced_motion_waits_to_be_asked(visit):
    viewer = visit(reduced_motion="reduce")
    expect(viewer.button("Play")).to_be_visible()
    viewer.expect(0, "start")


def test_a_typed_density_is_echoed_and_a_broken_one_costs_nothing(visit):
    viewer = visit()
    viewer.pause_at(700)
    viewer.choose("Target", "Type your own…")
    field = viewer.page.get_by_role("textbox", name="Density")
    field.fill("exp(-x^4")
    viewer.press("Enter")
    expect(viewer.page.get_by_test_id("stAlert")).to_contain_text("never closes")
    expect(viewer.player).to_have_attribute("data-outdated", "true")
    with viewer.another_run():
        field.fill("exp(-x^4)")
        viewer.press("Enter")
    expect(viewer.page.get_by_test_id("stAlert")).to_have_count(0)
    expect(viewer.page.locator(".katex annotation")).to_have_text(r"p(x) \propto e^{-x^{4}}")
    viewer.expect(700)


def test_a_bad_number_is_refused_and_the_field_goes_back(visit):
    viewer = visit("target=normal&steps=1234")
    viewer.page.get_by_text("Steps, chains, start and seed").click()
    field = viewer.page.get_by_role("spinbutton", name="Steps")
    field.fill("9000000")
    viewer.press("Enter")
    expect(viewer.page.get_by_test_id("stAlert")).to_contain_text("from 1 to 500,000")
    expect(field).to_have_value("1234")
    with viewer.another_run():
        field.fill("2000")
        viewer.press("Enter")
    viewer.button("Jump to end").click()
    viewer.expect(2000)


def test_the_exact_answers_open_on_a_click(visit):
    viewer = visit("target=cauchy")
    viewer.page.get_by_text("Exact answers").click()
    expect(viewer.page.get_by_role("row", name="the integral")).to_contain_text("3.14159")
    expect(viewer.page.get_by_role("row", name="25% quantile")).to_contain_text("−1.0000")


def test_text_from_a_link_stays_text(visit, server):
    typed = {
        "target": "![a](/a.png) <img src=/b.png>",
        "algorithm": "`**b**` www.a.invalid :red[c] $x$",
        "proposal": "a@b.invalid :smile: _d_",
    }
    viewer = visit("&".join(f"{name}={quote(text)}" for name, text in typed.items()))
    alerts = viewer.page.get_by_test_id("stAlert")
    expect(alerts).to_have_count(3)
    for index, text in enumerate(typed.values()):
        expect(alerts.nth(index)).to_contain_text(text)
    expect(alerts.locator("img, a, strong, em, .katex")).to_have_count(0)
    requested = [each for each in viewer.sent if isinstance(each, str)]
    assert requested
    assert all(url.startswith((server.url, "blob:", "data:")) for url in requested)


def test_a_second_move_during_a_long_run_does_not_undo_the_first(visit):
    viewer = visit("target=cauchy&steps=500000")
    viewer.page.get_by_role("combobox", name="Proposal").click()
    viewer.page.get_by_role("option", name="Uniform").click()
    viewer.drag("Step size", 0.7)
    expect(viewer.page).to_have_url(re.compile(r"proposal=uniform&step_size=(?!1&)"))
