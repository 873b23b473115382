"""The words beside the picture keep to their room."""

_LINES = "e => Math.round(e.offsetHeight / parseFloat(getComputedStyle(e).lineHeight))"


def test_the_ratio_keeps_to_one_line_when_every_number_has_a_power_of_ten(visit):
    data = "+".join(str(at % 17) for at in range(150))
    viewer = visit(f"model=normal&data={data}&step_size=5&steps=50", "posterior")
    line = viewer.player.locator("p:has([data-figure=ratio])")
    powers = []
    for step in range(1, 7):
        viewer.pause_at(step)
        powers.append(line.inner_text().count("×10"))
        assert line.evaluate(_LINES) == 1, line.inner_text()
    assert 3 in powers


def test_the_walkers_words_fill_their_panel(visit):
    viewer = visit("target=normal&start=5&step=9", "why_it_works")
    side, words, numbers = (
        viewer.player.locator(each).bounding_box() for each in (".side", ".rows", ".readouts")
    )
    assert 0 < numbers["y"] - words["y"] - words["height"] < side["height"] / 5
