"""The frame rate while a long run plays, against the same browser with nothing to draw."""

from collections.abc import Iterator

from playwright.sync_api import Page

from benchmarks.result import Result
from tools.chromium import launch
from tools.driving import open_app
from tools.serving import serve

_CLOUD = "?target=correlated-normal&rho=0&algorithm=componentwise&step_size=0.1&steps=90000"
_THREE = "compare?target=correlated-normal&algorithm_2=componentwise&algorithm_3=gibbs"
# Name, link, the step to play from, and the speed slider's position out of 100.
_CASES = (
    ("100,000 steps, whole run", "?target=cauchy&steps=100000", 0, 100),
    ("100,000 steps, near the end", "?target=cauchy&steps=100000", 95_000, 50),
    ("100,000 steps, in phases", "?target=cauchy&steps=100000", 99_000, 10),
    ("cloud of 90,000, whole run", _CLOUD, 0, 100),
    ("cloud of 90,000, near the end", _CLOUD, 88_000, 50),
    ("cloud of 90,000, in phases", _CLOUD, 89_900, 10),
    ("three on a line", "compare", 300, 50),
    ("three on the plane, whole run", _THREE, 0, 100),
    ("three on the plane, in phases", _THREE, 2000, 10),
)

_FRAME_RATE = """() => new Promise((resolve) => {
  let first, frames = 0;
  requestAnimationFrame(function tick(now) {
    first ??= now;
    if (now - first < 2700) { frames++; requestAnimationFrame(tick); }
    else resolve(1000 * frames / (now - first));
  });
})"""


def _frame_rate(page: Page) -> float:
    return float(page.evaluate(_FRAME_RATE))


def measure() -> Iterator[Result]:
    messages = 0
    with serve() as app, launch() as browser:
        for name, link, step, speed in _CASES:
            sent: list[object] = []
            page = open_app(browser, f"{app.url}/{link}", on_message=sent.append)
            page.get_by_role("button", name="Pause").click()
            page.get_by_label("Position in the run").fill(str(step))
            page.get_by_label("Speed").fill(str(speed))
            page.wait_for_timeout(1000)
            idle = _frame_rate(page)
            sent.clear()
            page.get_by_role("button", name="Play").click()
            playing = _frame_rate(page)
            if int(page.get_by_test_id("player").get_attribute("data-step") or 0) <= step:
                raise RuntimeError(f"The player did not move in: {name}")
            messages += len(sent)
            page.close()
            detail = f"{playing:.1f} against {idle:.1f} frames/s"
            yield Result(f"Frame rate / idle: {name}", playing / idle, detail, at_least=0.95)
    yield Result("Messages to the server during playback", messages, "", at_most=0)
