"""The picture follows a slider while it is held."""

from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from sampling_ui.controls.form import Form
from sampling_ui.page import load_page
from sampling_ui.player.payload import encode
from tools.driving import grab_slider, point_on_slider

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
_HOLD = """() => {
  const send = WebSocket.prototype.send;
  window.held = [];
  WebSocket.prototype.send = function (data) { held.push(() => send.call(this, data)); };
  window.letGo = () => { WebSocket.prototype.send = send; for (const each of held) each(); };
}"""


@contextmanager
def requests_held(viewer):
    viewer.page.evaluate(_HOLD)
    yield
    viewer.page.evaluate("letGo()")


def settings_of(viewer):
    return dict(parse_qsl(urlsplit(viewer.page.url).query))


def run_of(settings, page=""):
    """The name that the player gives the run of a link, worked out with no browser."""
    described = load_page(f"pages/{page}.py" if page else "app.py")
    picture = encode(described.compute(described.controls(Form.reading(settings))).scene)
    return picture.partition(b'"run":"')[2][:8].decode()


def slider(viewer, label="Step size"):
    return viewer.page.get_by_role("slider", name=label, exact=True)


def value_of(viewer, label="Step size"):
    return slider(viewer, label).first.get_attribute("aria-valuetext")


def expect_run(viewer, settings, page=""):
    expect(viewer.player).to_have_attribute("data-run", run_of(settings, page))


def test_the_picture_follows_the_hand_and_the_url_is_written_once(visit):
    viewer = visit("target=cauchy&step=700")
    viewer.expect_setting("step_size", "1")
    page, before = viewer.page, settings_of(viewer)
    entries = page.evaluate("history.length")
    grab_slider(page, "Step size", 0.5)
    for position in (0.6, 0.75, 0.2):
        page.mouse.move(*point_on_slider(page, "Step size", position))
        expect_run(viewer, before | {"step_size": value_of(viewer)})
    assert (viewer.step, settings_of(viewer)) == (700, before)
    page.mouse.up()
    viewer.expect_setting("step_size", value_of(viewer))
    assert page.evaluate("history.length") == entries + 1
    expect(page.locator("body")).to_have_attribute("data-previewing", "false")
    expect_run(viewer, settings_of(viewer))
    assert viewer.step == 700

    released, sent = value_of(viewer), len(viewer.sent)
    grab_slider(page, "Step size", 0.2)
    for position in (0.75, 0.5, 0.6):  # all seen before the release
        page.mouse.move(*point_on_slider(page, "Step size", position))
        assert value_of(viewer) != released
        expect_run(viewer, before | {"step_size": value_of(viewer)})
    assert len(viewer.sent) == sent


def test_one_request_is_in_flight_and_the_drag_ends_on_the_value_released(visit):
    viewer = visit("target=cauchy", own_profile=True)
    viewer.expect_setting("step_size", "1")
    page = viewer.page
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now() / 1000") + 1)
    with requests_held(viewer):
        grab_slider(page, "Step size", 0.9, steps=12)
        page.clock.run_for(500)
        expect(page.get_by_text("The picture is behind")).to_contain_text("Step size = 1.")
        page.mouse.up()
        page.clock.run_for(100)
        assert page.evaluate("held.length") == 1
    page.clock.resume()
    assert value_of(viewer) == "40"
    viewer.expect_setting("step_size", "40")
    expect_run(viewer, settings_of(viewer))
    expect(page.get_by_text("The picture is behind")).to_have_count(0)


def test_a_slider_takes_a_typed_value_and_the_arrow_keys(visit):
    viewer = visit("target=cauchy&step=5")
    box = viewer.page.get_by_label("Step size, as a number")
    for text, reason in (("0", "must be a number from"), ("0,5", "comma"), ("big", "a number")):
        box.fill(text)
        box.press("Enter")
        expect(viewer.page.locator(".slider-problem")).to_contain_text(reason)
        expect(box).to_have_value(text)
    box.fill("2.38")
    box.press("Enter")
    viewer.expect_setting("step_size", "2.38")
    expect_run(viewer, settings_of(viewer))
    expect(viewer.page.locator(".slider-problem")).to_be_hidden()

    slider(viewer).focus()
    viewer.press("ArrowRight", "ArrowRight")
    viewer.expect_setting("step_size", "3")
    expect(box).to_have_value("3")
    assert viewer.step == 5


@pytest.mark.parametrize(
    ("page", "query", "fold", "name"),
    [
        ("", "target=correlated-normal", "Target's parameters", "rho"),
        ("importance", "", "", "scale"),
        ("compare", "", "", "step_size_1"),
    ],
)
def test_other_sliders_are_live_too(visit, page, query, fold, name):
    viewer = visit(query, page)
    viewer.page.wait_for_url(f"**/*{name}=*")
    before = settings_of(viewer)
    if fold:
        viewer.page.get_by_text(fold).click()
        expect(viewer.page.locator("[data-slider=rho]")).to_be_in_viewport(ratio=1)
    label = viewer.page.locator(f"[data-setting={name}] [type=range]").get_attribute("aria-label")
    grab_slider(viewer.page, label, 0.6)
    assert value_of(viewer, label) != before[name]
    expect_run(viewer, before | {name: value_of(viewer, label)}, page)
    expect(viewer.page.locator("body")).to_have_attribute(
        "data-other-formula", "true" if fold else "false"
    )
    assert settings_of(viewer) == before


def test_the_warnings_are_those_of_the_picture(visit):
    viewer = visit("target=normal&proposal=cauchy&scale=1&by_hand=1&envelope=10", "rejection")
    label = viewer.page.locator("[data-setting=envelope] [type=range]").get_attribute("aria-label")
    warning = viewer.page.locator(".live-warnings p, [data-testid=stAlert]").filter(visible=True)
    grab_slider(viewer.page, label, 0.2)
    expect(warning).to_have_count(1)
    words = warning.inner_text()
    viewer.page.mouse.up()
    expect(viewer.page.get_by_test_id("stAlert")).to_contain_text(words[:20])
    expect(warning).to_have_count(1)
    grab_slider(viewer.page, label, 0.9)
    expect(warning).to_have_count(0)


def test_a_figure_follows_the_hand_too(visit):
    viewer = visit("", "why_it_works")
    viewer.page.get_by_role("combobox", name="View").click()
    viewer.page.get_by_role("option", name="Detailed balance").click()
    viewer.expect_setting("view", "balance")
    before, table = settings_of(viewer), viewer.page.locator(".st-key-details table").first
    numbers = table.inner_text()
    grab_slider(viewer.page, "Step size", 0.7)
    expect(table).not_to_have_text(numbers, use_inner_text=True)
    assert settings_of(viewer) == before
    viewer.page.mouse.up()
    viewer.expect_setting("step_size", value_of(viewer))


def test_an_example_that_is_chosen_straight_after_a_move_wins(visit):
    viewer = visit("target=normal")
    slider(viewer).focus()
    viewer.press("ArrowRight")
    viewer.page.locator(".st-key-examples").get_by_text("Cauchy", exact=True).click()
    viewer.expect_setting("target", "cauchy")
    viewer.page.get_by_text("Steps, chains, start and seed").click()
    expect(slider(viewer, "Chains")).to_be_visible()
    assert (value_of(viewer), settings_of(viewer)["step_size"]) == ("1", "1")
    expect_run(viewer, settings_of(viewer))


@pytest.mark.parametrize("place", ["full screen", "phone", "embedded"])
def test_the_slider_is_in_view_with_the_picture(visit, place):
    options = {"phone": PHONE, "embedded": {"viewport": {"width": 700, "height": 620}}}
    viewer = visit("embed=true" * (place == "embedded"), **options.get(place, {}))
    if place == "full screen":
        viewer.button("Full screen").click()
    expect(viewer.player.get_by_role("slider", name="Step size")).to_be_in_viewport(ratio=1)
    expect(slider(viewer)).to_have_count(1)
    expect(viewer.player.locator("canvas").first).to_be_in_viewport(ratio=1)
    viewer.drag("Step size", 0.7)


def test_a_broken_link_shows_an_example_until_it_is_mended(visit):
    viewer = visit("target=formula&density=exp(-x^2&log=0")
    expect(viewer.page.get_by_test_id("stAlert")).to_contain_text("never closes")
    expect(viewer.player).to_have_attribute("data-outdated", "true")
    expect(viewer.page.get_by_text("only an example")).to_be_visible()
    field = viewer.page.get_by_role("textbox", name="Density")
    with viewer.another_run():
        field.fill("exp(-x^2)")
        field.press("Enter")
    expect(viewer.player).to_have_attribute("data-outdated", "false")
    expect(viewer.page.get_by_text("only an example")).to_have_count(0)
    assert viewer.step == 0


def test_a_slider_works_after_going_back_from_a_page_without_a_player(visit):
    viewer = visit("target=normal")
    viewer.expect_setting("step_size", "1")
    viewer.page.get_by_role("link", name="Lessons").click()
    expect(viewer.player).to_have_count(0)
    viewer.page.go_back()
    expect(slider(viewer)).to_be_visible()
    with requests_held(viewer):
        grab_slider(viewer.page, "Step size", 0.7)
        viewer.page.wait_for_function("held.length > 0", timeout=10_000)  # less than the hold-off


def test_a_click_on_the_stage_does_not_undo_the_move_before_it(visit):
    viewer = visit("target=normal")
    viewer.expect_setting("step_size", "1")
    with requests_held(viewer):
        grab_slider(viewer.page, "Step size", 0.9, steps=1)
        viewer.page.mouse.up()
        viewer.player.locator("canvas").first.click()
    viewer.page.wait_for_url("**/*&start=*")
    viewer.expect_setting("step_size", "40")


def test_an_edit_is_not_lost_when_it_travels_with_a_sliders_request(visit):
    viewer = visit("target=formula&density=exp(-x^2)&log=0")
    viewer.expect_setting("step_size", "1")
    viewer.page.get_by_role("textbox", name="Density").fill("exp(-x^4)")
    slider(viewer).evaluate("""(track) => {
      track.dispatchEvent(new PointerEvent("pointerdown"));
      document.activeElement.blur();
      track.value = 30;
      track.dispatchEvent(new Event("input"));
    }""")
    viewer.page.wait_for_url("**/*x%5E4*")
    expect_run(viewer, settings_of(viewer) | {"step_size": "10"})
