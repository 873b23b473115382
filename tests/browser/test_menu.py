"""The menu of pages, and the gallery."""

import re

from playwright.sync_api import expect

from sampling_ui.links.site_map import COURSE
from tests.browser.test_frames import CLOUD_PAGE
from tools.network import CLOUD_FRAME, proxy_to

# The posterior's surfaces take seconds to draw in software. test_other_pages.py draws them.
WITHOUT_WEBGL = """() => {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...more) {
    return kind.includes("webgl") ? null : getContext.call(this, kind, ...more);
  };
}"""


def menu_of(page):
    return page.get_by_role("navigation", name="Pages")


def test_the_menu_is_in_view_and_leads_through_every_page(visit):
    viewer = visit("target=beta")
    page, menu = viewer.page, menu_of(viewer.page)
    page.evaluate(WITHOUT_WEBGL)
    for link, title in zip(menu.locator("ol a").all(), COURSE.values(), strict=True):
        before = viewer.player.get_attribute("data-run")
        expect(link).to_be_in_viewport(ratio=1)
        link.click()
        expect(page).to_have_title(f"{title} · Sampling Lab")
        expect(menu.locator("[aria-current=page]")).to_have_accessible_name(re.compile(title))
        expect(viewer.player).not_to_have_attribute("data-run", before)
        expect(viewer.player).to_be_visible()
        expect(page.get_by_test_id("stAlert")).to_have_count(0)
        if title == COURSE["app.py"]:
            expect(page).to_have_url(re.compile("target=beta"))  # as it was left
            assert page.get_by_role("slider", name="Step size").first.bounding_box()["y"] < 600

    menu.get_by_role("link", name="Lessons").press("Enter")
    expect(page).to_have_url(re.compile("/lessons$"))
    expect(menu.locator("[aria-current=page]")).to_be_focused()


def test_on_a_phone_the_menu_gets_out_of_the_way_and_an_embedded_app_stays_so(visit):
    page = visit("embed=true", viewport={"width": 390, "height": 780}, reduced_motion="reduce").page
    page.get_by_role("button", name="Expand sidebar").click()
    menu_of(page).get_by_role("link", name="Rejection").click()
    expect(page).to_have_url(re.compile(r"/rejection\?(?=.*embed=true)(?=.*view=darts)"))
    expect(page.get_by_test_id("stSidebar")).not_to_be_in_viewport()


def test_the_gallery_on_community_cloud(server, profile):
    def host_page(path):
        return None if path.startswith(CLOUD_FRAME) else CLOUD_PAGE

    with proxy_to(server.port, pages=host_page) as proxy, profile.new_page() as page:
        page.goto(f"{proxy.url('lab.test')}/gallery")
        frame = page.frame_locator("iframe")
        box, titles = frame.get_by_role("searchbox"), frame.locator(".card strong:visible")
        picture = frame.locator(".card img").first
        expect(picture).to_have_js_property("naturalWidth", 480)
        assert re.search(r"/~/\+/.*-light\.webp", picture.evaluate("image => image.src"))

        box.fill("Gutter")
        expect(titles).to_have_text(["HMC on a donut"])
        expect(frame.locator("mark:visible")).to_have_text("gutter")
        box.fill("<b>quokka")
        expect(titles).to_have_count(0)
        frame.get_by_role("button", name="Show every scene").click()
        box.press_sequentially("hmc donu")
        expect(titles).to_have_text(["Hamiltonian Monte Carlo", "HMC on a donut"])

        titles.first.click()
        expect(frame.get_by_test_id("player")).to_contain_text("Hamiltonian (HMC)")
        expect(frame.get_by_text("Predict.")).to_be_visible()
        expect(page).to_have_url(re.compile("lesson=13-hamiltonian"))
        page.evaluate("history.back()")
        expect(box).to_have_value("hmc donu")
        expect(titles).to_have_count(2)
