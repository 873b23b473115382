"""Downloads, over a slow network and while other things happen."""

from playwright.sync_api import expect

import sampling_core as sc
from sampling_ui.exports.downloads import PART_BYTES
from tests.browser.viewer import Viewer
from tests.ui.reading import as_csv
from tools.network import proxy_to


def test_a_file_of_several_parts_is_of_the_run_that_was_clicked_on(server, profile, tmp_path):
    expected = as_csv(sc.sample("normal", step_size=1, steps=30_000, seed=1))
    assert len(expected) > 3 * PART_BYTES
    with proxy_to(server.port, round_trip=0.1) as proxy:
        viewer = Viewer(profile, f"{proxy.url()}/?target=normal&steps=30000&show=export")
        page = viewer.page
        with page.expect_download() as event:
            page.get_by_role("button", name="CSV").click()
            # Neither closing the section nor leaving the page may lose it.
            page.get_by_text("Export", exact=True).click()
            page.get_by_role("link", name="Lessons").click()
        assert event.value.path().read_bytes() == expected
        expect(page).to_have_url(f"{proxy.url()}/lessons")
        expect(page.locator("#sampling-lab-notice")).to_have_count(0)
        page.close()
    # Other viewers' runs delete the files under /media, so nothing may be fetched from there.
    assert not any(str(each).startswith(f"{proxy.url()}/media/") for each in viewer.sent)
    assert viewer.errors == []


# Drops the page's first and third messages to the server: the click, and the first part's receipt.
_LOSE_MESSAGES = """() => {
  const send = WebSocket.prototype.send;
  window.sentCount = 0;
  WebSocket.prototype.send = function (data) {
    if (![1, 3].includes(++window.sentCount)) send.call(this, data);
  };
}"""


def test_a_click_and_a_receipt_that_are_lost_are_sent_again(visit):
    page = visit("target=normal&steps=10000&show=export").page
    expect(page.get_by_role("button", name="HTML")).to_be_enabled()
    page.evaluate(_LOSE_MESSAGES)
    with page.expect_download() as event:
        page.get_by_role("button", name="CSV").click()
    expected = as_csv(sc.sample("normal", step_size=1, steps=10_000, seed=1))
    assert len(expected) > PART_BYTES
    assert event.value.path().read_bytes() == expected
    assert page.evaluate("sentCount") > 3
