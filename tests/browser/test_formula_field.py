import re

from playwright.sync_api import expect

from tools.driving import grab_slider


def test_a_pasted_function_keeps_its_lines_and_a_reading_is_one_click_away(visit):
    viewer = visit("target=formula&density=exp(-x^2)&log=0")
    field = viewer.page.get_by_role("textbox", name="Density")
    one_line = field.bounding_box()["height"]
    assert one_line < 45
    pasted = "def g(x):  # a tail\n    if x < 0:\n        return 0"
    with viewer.another_run():
        field.fill(pasted)
        viewer.press("Shift+Enter")
        viewer.page.keyboard.insert_text("    return e^-x/2")
        viewer.press("Enter")
    assert field.bounding_box()["height"] > 2 * one_line
    with viewer.another_run():
        viewer.page.get_by_role("button", name="Use e^(-x/2)").click()
    expect(field).to_have_value(f"{pasted}\n    return e^(-x/2)")
    expect(viewer.page.get_by_test_id("stAlert")).to_have_count(0)


def test_a_slider_mends_a_formula_and_brings_its_echo(visit):
    viewer = visit("target=formula&density=s = 2; dnorm(x, 0, s)&density.s=-1&log=0")
    expect(viewer.page.get_by_test_id("stAlert")).to_contain_text("no Normal distribution")
    viewer.page.get_by_role("textbox", name="s, as a number").first.fill("7")
    viewer.press("Enter")
    expect(viewer.page.get_by_test_id("stSidebar").locator(".katex-html")).to_contain_text("sd 7")
    expect(viewer.page.get_by_test_id("stAlert")).to_have_count(0)


def test_an_unknown_name_becomes_a_slider_that_can_be_written_into_the_text(visit):
    viewer = visit("target=formula&density=x^2 exp(-x)&lower=0&log=0")
    field = viewer.page.get_by_role("textbox", name="Density")
    note = viewer.page.locator(".overrides")
    field.fill("x^(a-1) exp(-x)")
    viewer.press("Enter")
    with viewer.another_run():
        viewer.button("Make it a slider").click()
    expect(field).to_have_value("a = 2; x^(a-1) exp(-x)")
    expect(note).to_be_hidden()

    def drag_and_expect_its_mean(position):
        """The mean of this density is a, and the picture follows before the release."""
        grab_slider(viewer.page, "a", position)
        value = viewer.page.get_by_role("textbox", name="a, as a number").first.input_value()
        expect(note).to_contain_text(f"a = {value} is used, not the text's 2.")
        expect(mean).to_have_text(re.compile(rf"^{float(value):.1f}0*$"))
        viewer.page.mouse.up()
        expect(viewer.page).to_have_url(re.compile(rf"density\.a={value}&"))
        return value

    mean = viewer.player.locator("[data-exact=mean]")
    drag_and_expect_its_mean(0.7)
    viewer.button("Reset").click()
    expect(mean).to_have_text(re.compile(r"^2\.0*$"))
    expect(note).to_be_hidden()

    value = drag_and_expect_its_mean(0.45)
    viewer.button("Write it in").click()
    expect(field).to_have_value(f"a = {value}; x^(a-1) exp(-x)")
    expect(note).to_be_hidden()
