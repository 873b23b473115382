"""Long settings in links, behind a proxy that refuses a line over 8,000 bytes."""

import html
import re
from urllib.parse import urlencode

import numpy as np
import pytest
from playwright.sync_api import expect

from sampling_ui.exports.sharing import link_to
from tools.driving import go_to
from tools.network import proxy_to

DATA = " ".join(map(repr, np.random.default_rng(1).normal(5, 2, 10_000).tolist()))
MATRIX = "\n".join(
    f"état_{index} " + " ".join(map(repr, row))
    for index, row in enumerate(np.random.default_rng(2).dirichlet(np.ones(12), 12).tolist())
)
PACKED = re.compile(r"\?packed=\w+&[^#]*#v1\.")


@pytest.fixture
def proxy(server):
    with proxy_to(server.port) as running:
        yield running


def test_ten_thousand_observations_outlast_a_reload_and_can_be_shared(proxy, visit):
    viewer = visit("model=normal&steps=300&show=share", "posterior", at=proxy.url())
    page, field = viewer.page, viewer.page.get_by_role("textbox", name="Observations")
    with viewer.another_run():
        field.fill(DATA)
        viewer.press("Control+Enter")
    viewer.drag("Step size", 0.3)
    assert PACKED.search(page.url)
    drawn = viewer.player.get_attribute("data-run")
    page.reload()
    expect(viewer.player).to_have_attribute("data-run", drawn)
    expect(field).to_have_value(DATA)

    shared = page.get_by_test_id("stCode").first.inner_text().strip()
    page.goto(f"{proxy.url()}/_stcore/health")
    page.evaluate("localStorage.clear(), sessionStorage.clear()")
    go_to(page, shared)
    step_size = re.search(r"step_size=([^&]+)", shared)[1]
    expect(page.get_by_label("Step size, as a number")).to_have_value(step_size)
    assert viewer.player.get_attribute("data-run") == drawn
    assert proxy.refused == []


def test_a_long_query_is_packed_and_back_returns_to_it(visit, tmp_path):
    query = urlencode({"matrix": MATRIX, "show": "export"})
    viewer = visit(query, "markov_chains")
    page, field = viewer.page, viewer.page.get_by_role("textbox", name="Matrix")
    expect(page).to_have_url(PACKED)
    exported = viewer.download("HTML", tmp_path).read_text("utf-8")
    assert f'href="{html.escape(page.url.replace("&show=export", ""))}"' in exported
    for text, is_packed in ((MATRIX.replace("état", "state"), True), ("0 1\n1 0", False)):
        with viewer.another_run():
            field.fill(text)
            viewer.press("Control+Enter")
        assert ("#" in page.url) == is_packed
    page.evaluate("history.go(-2)")
    expect(field).to_have_value(MATRIX)


def test_a_link_that_was_cut_shows_no_picture_until_it_is_whole(proxy, tabs):
    link = link_to(f"{proxy.url()}/markov_chains", {"chain": "matrix", "matrix": MATRIX})
    page = tabs.lend()
    page.goto(link[:-100])
    expect(page.get_by_test_id("stAlert")).to_contain_text("This link is incomplete")
    expect(page.get_by_test_id("player")).to_have_count(0)
    page.goto(link)
    expect(page.get_by_role("textbox", name="Matrix")).to_have_value(MATRIX)
    # The proxy does refuse what is too long.
    assert page.goto(f"{proxy.url()}/?data={'1' * 8000}").status == 414
