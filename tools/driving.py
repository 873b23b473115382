"""Use the app in a browser the way a person does."""

from collections.abc import Callable
from typing import Any

from playwright.sync_api import Browser, BrowserContext, Page

_HALF_A_THUMB = 8  # pixels
_PATIENCE_MILLISECONDS = 90_000  # a new server has yet to import the app


def open_app(
    browser: Browser | BrowserContext,
    url: str,
    on_message: Callable[[object], None] | None = None,
    **options: Any,
) -> Page:
    """Open `url` at 1280×720 and wait for a picture. `on_message` hears all that the page sends."""
    page = browser.new_page(**options)  # that size is Playwright's default
    if on_message:
        page.on("websocket", lambda socket: socket.on("framesent", lambda data: on_message(data)))
        page.on("request", lambda request: on_message(request.url))
    go_to(page, url)
    return page


def go_to(page: Page, url: str) -> None:
    """Load `url` and wait for a picture."""
    page.goto(url)
    page.locator("[data-testid=player][data-run]").wait_for(timeout=_PATIENCE_MILLISECONDS)


def point_on_slider(page: Page, label: str, position: float | None = None) -> tuple[float, float]:
    """Return the point at `position` (0 to 1) along the first slider of that name, or its thumb."""
    slider = page.get_by_role("slider", name=label, exact=True).first
    slider.scroll_into_view_if_needed()
    if position is None:
        position = slider.evaluate("(track) => track.value / track.max")
    if not (box := slider.bounding_box()):
        raise RuntimeError(f"The slider {label!r} is not visible.")
    x = box["x"] + _HALF_A_THUMB + position * (box["width"] - 2 * _HALF_A_THUMB)
    return x, box["y"] + box["height"] / 2


def grab_slider(page: Page, label: str, position: float, steps: int = 3) -> None:
    """Drag a slider to `position` (0 to 1), leaving the mouse button down."""
    page.mouse.move(*point_on_slider(page, label))
    page.mouse.down()
    page.mouse.move(*point_on_slider(page, label, position), steps=steps)
