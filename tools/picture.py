"""Take the README's picture from the real app."""

from tools.chromium import launch
from tools.driving import open_app
from tools.serving import ROOT, serve


def main() -> None:
    with serve() as server, launch() as browser:
        page = open_app(browser, server.url, device_scale_factor=1.5, reduced_motion="reduce")
        page.get_by_label("Position in the run").fill("3003")
        for _ in ("propose", "weigh", "decide"):
            page.keyboard.press("Shift+ArrowRight")
        page.get_by_text("What to watch").click()  # takes the focus ring off the scrubber
        page.wait_for_timeout(1000)
        page.screenshot(path=ROOT / "docs" / "app.png")


if __name__ == "__main__":
    main()
