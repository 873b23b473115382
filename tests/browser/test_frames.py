"""The app in a frame, and over plain HTTP: on a course page, and as Community Cloud shows it."""

import re

import pytest
from playwright.sync_api import expect

from sampling_ui.exports.sharing import link_to
from tests.browser.test_links import MATRIX
from tools.network import CLOUD_FRAME, proxy_to

FRAME = '<iframe src="{}" width="1240" height="640"></iframe>'
# A stand-in for the host's page. It passes on the query in both directions, and no fragment.
CLOUD_PAGE = f"""{FRAME.format("")}<script>
  document.querySelector("iframe").src = "{CLOUD_FRAME}" + location.pathname + location.search;
  onmessage = ({{ data }}) => data.type === "SET_QUERY_PARAM" &&
    history.replaceState(null, "", location.pathname + data.queryParams);
</script>"""


def pasted(page):
    page.locator("#notes").fill("")
    page.keyboard.press("Control+V")
    return page.locator("#notes").input_value()


def copy(block):
    block.hover()
    block.get_by_role("button").click()


@pytest.mark.parametrize(
    ("course_host", "app_host"),
    [("lab.test", "lab.test"), ("localhost", "127.0.0.1")],
    ids=["same origin, plain HTTP", "another origin, trusted as HTTPS is"],
)
def test_on_a_course_page(server, profile, course_host, app_host):
    def course_page(path):
        source = f"{proxy.url(app_host)}/?target=gamma&step=5&show=share&embed=true"
        return FRAME.format(source) + '<input id="notes">' if path == "/course/week-3" else None

    with proxy_to(server.port, pages=course_page) as proxy:
        page = profile.new_page()
        page.goto(f"{proxy.url(course_host)}/course/week-3")
        frame = page.frame_locator("iframe")
        player, link = frame.get_by_test_id("player"), frame.get_by_test_id("stCode").first
        hint = frame.get_by_text("click here")
        expect(link).to_contain_text(re.compile(rf"^{proxy.url(app_host)}/\?target=gamma.*step=5"))
        expect(page.locator("iframe")).to_be_focused()
        page.keyboard.press("PageUp")
        expect(player).to_have_attribute("data-step", "4")
        expect(hint).to_be_hidden()
        page.locator("#notes").click()
        hint.click()
        page.keyboard.press("PageUp")
        expect(link).to_contain_text("step=3")
        expect(frame.get_by_role("img", name="QR code")).to_have_attribute(
            "src", re.compile("^data:")
        )

        copy(link)
        expect(link.get_by_role("button", name="Copied")).to_have_count(1)
        assert pasted(page) == link.inner_text().strip()
        link.evaluate("() => { document.execCommand = () => false; }")
        copy(link)
        expect(frame.get_by_role("alert").filter(has_text="could not copy")).to_be_visible()
        page.close()


def test_on_community_cloud_the_public_address_holds_the_long_settings(server, profile):
    def host_page(path):
        return None if path.startswith(CLOUD_FRAME) else CLOUD_PAGE

    with proxy_to(server.port, pages=host_page) as proxy:
        public = f"{proxy.url('lab.test')}/markov_chains"
        link = link_to(public, {"chain": "matrix", "matrix": MATRIX, "show": "share"})
        page = profile.new_page()
        page.goto(link)
        frame = page.frame_locator("iframe")
        expect(frame.get_by_role("textbox", name="Matrix")).to_have_value(MATRIX)
        # The app has filled in the other settings, and the host has copied them.
        expect(page).to_have_url(re.compile(f"&seed=1.*#{link.partition('#')[2]}$"))
        expect(frame.get_by_test_id("stCode").first).to_have_text(
            page.url.replace("&show=share", "")
        )
        page.close()
    assert proxy.refused == []
