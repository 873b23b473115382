"""Use the app in a browser the way a person does."""

from collections.abc import Callable
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Page


def open_app(
    browser: Browser | BrowserContext,
    url: str,
    on_message: Callable[[object], None] | None = None,
    on_error: Callable[[object], None] = lambda _: None,
    **options: Any,
) -> Page:
    """Open `url` at 1280×720 and wait for a picture. `on_message` hears all that the page sends."""
    page = browser.new_page(**options)  # that size is Playwright's default
    if on_message:
        page.on("websocket", lambda socket: socket.on("framesent", lambda data: on_message(data)))
        page.on("request", lambda request: on_message(request.url))
    page.on("pageerror", lambda error: on_error(error))
    page.goto(url)
    page.locator("[data-testid=player][data-run]").wait_for()
    return page


def grab_slider(page: Page, label: str, position: float) -> None:
    """Drag a Streamlit slider to `position` (0 to 1), leaving the mouse button down."""
    slider = page.get_by_test_id("stSlider").filter(has_text=label)
    slider.scroll_into_view_if_needed()
    thumb = slider.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    track = slider.bounding_box()
    if not (thumb and track):
        raise RuntimeError(f"The slider {label!r} is not visible.")
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(track["x"] + position * track["width"], y, steps=3)
