"""Take the pictures in docs/tutorial.md, by following its steps in the real app."""

import io
import re
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, expect

from tools.chromium import launch
from tools.driving import open_app
from tools.serving import ROOT, serve

_FOLDER = ROOT / "docs" / "tutorial"
_DENSITY = "m = 3; exp(-x^2/2) + 0.5 exp(-2(x - m)^2)"
_SCALE = 1.5
_QUALITY = 90
_MARGIN = 4  # pixels
_SETTLING_MS = 1500


def _save(name: str, png: bytes) -> None:
    image = Image.open(io.BytesIO(png)).convert("RGB")
    image.save(_FOLDER / f"{name}.webp", quality=_QUALITY, method=6)


def _take(page: Page, name: str, *parts: str) -> None:
    """Save the smallest part of the window that holds all the elements with these selectors."""
    page.mouse.move(0, 0)
    page.wait_for_timeout(_SETTLING_MS)
    boxes = [page.locator(each).evaluate("(it) => it.getBoundingClientRect()") for each in parts]
    left, top = (max(min(box[side] for box in boxes) - _MARGIN, 0) for side in ("left", "top"))
    right, bottom = (max(box[side] for box in boxes) + _MARGIN for side in ("right", "bottom"))
    width, height = right - left, bottom - top
    _save(name, page.screenshot(clip={"x": left, "y": top, "width": width, "height": height}))


def _type_beside_slider(page: Page, label: str, value: float) -> None:
    box = page.get_by_role("textbox", name=f"{label}, as a number")
    box.fill(str(value))
    box.press("Enter")
    box.blur()


def _set_slider(page: Page, label: str, value: float) -> None:
    """Give a slider a value, and wait until the address shows that the app has taken it."""
    _type_beside_slider(page, label, value)
    expect(page).to_have_url(re.compile(rf"={value}&"))


def _download(page: Page, button: str, folder: Path) -> Path:
    with page.expect_download() as event:
        page.get_by_role("button", name=button).click()
    event.value.save_as(path := folder / event.value.suggested_filename)
    return path


def follow_the_tutorial(page: Page, scratch: Path) -> None:
    for _ in ("propose", "weigh", "decide", "record"):
        page.keyboard.press("Shift+ArrowRight")
    _take(page, "step", ".player .panels", ".player .side")

    page.keyboard.press("End")
    _set_slider(page, "Step size", 0.06)
    _take(page, "small-steps", ".player .panels", ".player .side")
    _set_slider(page, "Step size", 6)

    page.get_by_role("combobox", name="Target").click()
    page.get_by_role("option", name="Type your own…").click()
    field = page.get_by_role("textbox", name="Density")
    field.fill(_DENSITY)
    field.press("Enter")
    expect(page).to_have_url(re.compile(r"density\.m=3"))
    _take(page, "density", "[data-testid=stSidebar] h1", ".player .side")

    _set_slider(page, "m", 7)
    page.keyboard.press("p")
    page.wait_for_timeout(_SETTLING_MS)
    _save("slide", _download(page, "Save the picture", scratch).read_bytes())
    page.keyboard.press("Escape")

    page.get_by_text("Export", exact=True).click()
    page.goto(_download(page, "A page that plays offline (HTML)", scratch).as_uri())
    page.locator("[data-testid=player][data-run]").wait_for()
    page.keyboard.press("End")
    _type_beside_slider(page, "Step size", 1)
    _take(page, "offline", ".player")


def main() -> None:
    _FOLDER.mkdir(exist_ok=True)
    expect.set_options(timeout=30_000)
    with serve() as server, launch() as browser, tempfile.TemporaryDirectory() as scratch:
        # With reduced motion the player waits at the start, as after Space and Home.
        page = open_app(browser, server.url, device_scale_factor=_SCALE, reduced_motion="reduce")
        follow_the_tutorial(page, Path(scratch))


if __name__ == "__main__":
    main()
