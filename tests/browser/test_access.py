"""Our own markup under axe-core, and what a screen reader hears."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize(
    ("page", "query"), [("", "target=exponential&mistake=drop-rejected"), ("compare", "samplers=2")]
)
def test_axe_finds_nothing_in_the_player(visit, page, query, theme):
    viewer = visit(f"{query}&step=300", page, color_scheme=theme)
    viewer.press("Shift+ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight")
    viewer.page.wait_for_timeout(700)
    results = Axe().run(viewer.page, ".st-key-player", {"resultTypes": ["violations"]}).response
    assert "button-name" in [each["id"] for each in results["passes"]]  # it saw the player
    assert [
        (v["id"], v["nodes"][0]["failureSummary"], v["nodes"][0]["html"])
        for v in results["violations"]
    ] == []


def test_a_step_without_a_verdict_is_announced_too(visit):
    viewer = visit("target=correlated-normal&algorithm=gibbs&step=5")
    viewer.press("ArrowRight")
    expect(viewer.player.get_by_role("status")).to_contain_text("Step 6 of 5,000: now at")
