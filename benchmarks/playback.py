"""The frame rate while a long run plays, against the same browser with nothing to draw."""

from collections.abc import Iterator
from typing import NamedTuple

from playwright.sync_api import Page

from benchmarks.result import Result
from tools.chromium import launch
from tools.driving import open_app
from tools.serving import serve


class Case(NamedTuple):
    name: str
    link: str
    step: int
    """To play from."""
    speed: int
    """The speed slider's position, out of 100."""
    is_picture_only: bool = False


_LINE = "?target=cauchy&steps=100000"
_CLOUD = "?target=correlated-normal&rho=0&algorithm=componentwise&step_size=0.1&steps=90000"
_THREE = "compare?target=correlated-normal&algorithm_2=componentwise&algorithm_3=gibbs"
_WHOLE_PLAYER = (
    Case("100,000 steps, whole run", _LINE, 0, 100),
    Case("100,000 steps, near the end", _LINE, 95_000, 50),
    Case("100,000 steps, in phases", _LINE, 99_000, 10),
    Case("cloud of 90,000, whole run", _CLOUD, 0, 100),
    Case("cloud of 90,000, near the end", _CLOUD, 88_000, 50),
    Case("cloud of 90,000, in phases", _CLOUD, 89_900, 10),
    Case("three on a line", "compare", 300, 50),
    Case("three on the plane, whole run", _THREE, 0, 100),
    Case("three on the plane, in phases", _THREE, 2000, 10),
)
CASES = (
    *_WHOLE_PLAYER,
    *(
        each._replace(name=f"{each.name}, picture only", is_picture_only=True)
        for each in _WHOLE_PLAYER
    ),
)
# How many times slower the processor is made, and the share of the idle frame rate to reach.
_BOUNDS = {1: 0.95, 2: 0.9}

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


def _wait_at_the_start(page: Page, case: Case) -> None:
    player = page.get_by_test_id("player")
    if player.get_attribute("data-playing") == "true":
        page.keyboard.press("Space")
    if player.get_attribute("data-picture-only") != str(case.is_picture_only).lower():
        page.keyboard.press("p")
    page.get_by_label("Position in the run").fill(str(case.step))
    page.get_by_label("Speed").fill(str(case.speed))
    page.wait_for_timeout(1000)


def measure() -> Iterator[Result]:
    messages = 0
    with serve() as app, launch() as browser:
        for case in CASES:
            sent: list[object] = []
            page = open_app(browser, f"{app.url}/{case.link}", on_message=sent.append)
            devtools = page.context.new_cdp_session(page)
            for slowdown, bound in _BOUNDS.items():
                devtools.send("Emulation.setCPUThrottlingRate", {"rate": slowdown})
                _wait_at_the_start(page, case)
                idle = _frame_rate(page)
                sent.clear()
                page.get_by_role("button", name="Play").click()
                playing = _frame_rate(page)
                if int(page.get_by_test_id("player").get_attribute("data-step") or 0) <= case.step:
                    raise RuntimeError(f"The player did not move in: {case.name}")
                messages += len(sent)
                name = (
                    f"Frame rate / idle, CPU {slowdown}× slower"
                    if slowdown > 1
                    else "Frame rate / idle"
                )
                detail = f"{playing:.1f} against {idle:.1f} frames/s"
                yield Result(f"{name}: {case.name}", playing / idle, detail, at_least=bound)
            page.close()
    yield Result("Messages to the server during playback", messages, "", at_most=0)
