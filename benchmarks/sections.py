"""From a click on Diagnostics or Tuning to its last plot, against a bare Streamlit page."""

import time
from collections.abc import Iterator

from benchmarks.response import lap, ratio_of, serve_yardstick
from benchmarks.result import Result
from tools.chromium import launch
from tools.driving import grab_slider, open_app
from tools.serving import serve

_WARM_UP, _ROUNDS = 3, 11
_CASES = (
    ("Diagnostics", "?target=normal&step_size=2.4&chains=4&spread=1&step=1", 5),
    ("Tuning", "?target=normal&step=1", 2),
)
_STOPWATCH = """(plots) => {
  window.lap = new Promise((resolve) => {
    const once = { capture: true, once: true };
    addEventListener("pointerup", () => {
      const released = performance.now();
      requestAnimationFrame(function look() {
        const drawn = document.querySelectorAll(".chart .chart-grid");
        if (drawn.length < plots) return requestAnimationFrame(look);
        const painting = performance.now() - released;
        requestAnimationFrame(() => resolve([performance.now() - released, painting]));
      });
    }, once);
  });
}"""


def measure() -> Iterator[Result]:
    with serve() as app, serve_yardstick() as yardstick, launch() as browser:
        bare = open_app(browser, yardstick.url)
        for name, link, plots in _CASES:
            page = open_app(browser, f"{app.url}/{link}")
            page.get_by_text("Target's parameters").click()
            button = page.get_by_text(name, exact=True)
            ours, theirs = [], []
            for index in range(_WARM_UP + _ROUNDS):
                theirs.append(lap(bare, "Step size", 0.3 + 0.03 * index))
                page.bring_to_front()
                grab_slider(page, "Standard deviation", 0.25 + 0.03 * index)  # so nothing is cached
                page.mouse.up()
                page.wait_for_timeout(600)
                page.evaluate(_STOPWATCH, plots)
                button.click()
                time.sleep(0.8)
                ours.append(page.evaluate("window.lap"))
                button.click()
                page.wait_for_timeout(500)
            page.close()
            ratio, detail = ratio_of(ours[_WARM_UP:], theirs[_WARM_UP:])
            yield Result(f"Click to last plot / bare page: {name}", ratio, detail, at_most=10)
