"""Choosing the pair on stage, in three variables."""

from urllib.parse import urlencode


def test_choosing_the_others_variable_swaps_the_stage_and_keeps_the_draws(visit):
    density = "dnorm(x) dnorm(y) dnorm(z, 50)"
    settings = {"target": "formula", "density": density, "log": 0, "up": "z"}
    viewer = visit(urlencode(settings | {"steps": 200, "step": 200}))
    viewer.expect(200)
    x, z = viewer.texts("estimate")["mean"].split(", ")
    assert abs(float(z) - 50) < 2

    viewer.choose("Across the stage", "z")
    viewer.expect_setting("up", "x")
    viewer.pause_at(200)
    assert viewer.texts("estimate")["mean"] == f"{z}, {x}"
