from playwright.sync_api import expect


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
