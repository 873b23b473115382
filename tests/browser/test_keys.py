"""Who gets a key: the slider that has the focus, or the player."""

from playwright.sync_api import expect


def test_a_slider_takes_keys_from_a_screen_reader_and_not_after_the_mouse(visit):
    viewer = visit("step=50")
    size, speed = (viewer.page.get_by_role("slider", name=name) for name in ("Step size", "Speed"))
    size.focus()
    with viewer.another_run():
        viewer.press("ArrowRight")
    viewer.expect(50)

    viewer.button("Step back").click()
    speed.focus()
    for key, value in (("End", "100"), ("ArrowLeft", "99"), ("Home", "0")):
        viewer.press(key)
        expect(speed).to_have_value(value)
    viewer.expect(49)
    viewer.press("PageUp")
    viewer.expect(48)

    speed.click()
    clicked = speed.input_value()
    viewer.press("ArrowLeft")
    viewer.expect(47)
    expect(speed).to_have_value(clicked)

    viewer.button("Step back").focus()
    speed.focus()
    viewer.press("Home")
    expect(speed).to_have_value("0")
    viewer.expect(47)
