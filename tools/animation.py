"""Make the README's animation: the real app, while the step size is dragged."""

import io

from PIL import Image
from playwright.sync_api import Page

from tools.chromium import launch
from tools.driving import open_app, point_on_slider
from tools.serving import ROOT, serve

_STEP = 3003
# The slider's stops that the mouse passes, of 40: up to a wide step, down to a tiny one, and back.
_PATH = (*range(20, 32), *range(32, 11, -1), *range(11, 20))
_RESTS = (20, 32, 11)
_FRAME_MS, _REST_MS = 130, 900

# A screenshot leaves the mouse out, so the page draws one.
_POINTER = """() => {
  const pointer = document.body.appendChild(document.createElement("div"));
  pointer.innerHTML = `<svg width="26" height="30" viewBox="0 0 13 15"><path fill="#182033"
    stroke="#fff" stroke-width=".8" d="M1 1v11l3-2.6 2 4.6 2-.9-2-4.4h4z"/></svg>`;
  pointer.style = "position: fixed; z-index: 9999999; pointer-events: none";
  addEventListener("pointermove", ({ clientX, clientY }) => {
    Object.assign(pointer.style, { left: `${clientX}px`, top: `${clientY}px` });
  }, true);
}"""


def _frame_at(page: Page, stop: int) -> Image.Image:
    page.mouse.move(*point_on_slider(page, "Step size", stop / 40))
    size = page.get_by_role("slider", name="Step size").get_attribute("aria-valuetext")
    page.get_by_text(f"Normal(x, sd {size})").wait_for()
    page.wait_for_timeout(100)
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def main() -> None:
    with serve() as server, launch() as browser:
        page = open_app(browser, server.url, reduced_motion="reduce")
        page.get_by_label("Position in the run").fill(str(_STEP))
        for _ in ("propose", "weigh", "decide"):
            page.keyboard.press("Shift+ArrowRight")
        page.evaluate(_POINTER)
        page.wait_for_timeout(1000)
        page.mouse.move(*point_on_slider(page, "Step size"))
        page.mouse.down()
        frames = [_frame_at(page, stop) for stop in _PATH]
    # With one palette for all frames, the GIF stores the parts that do not change only once.
    palette = frames[0].quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in frames)
    is_rest = [stop in _RESTS and _PATH.index(stop) == at for at, stop in enumerate(_PATH)]
    first.save(
        ROOT / "docs" / "drag.gif",
        save_all=True,
        append_images=rest,
        duration=[_REST_MS if each else _FRAME_MS for each in is_rest],
        loop=0,
    )


if __name__ == "__main__":
    main()
