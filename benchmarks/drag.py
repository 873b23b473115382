"""Pictures a second while a slider is dragged, against a bare component."""

from collections.abc import Iterator
from contextlib import ExitStack

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.result import Result
from tools.chromium import launch
from tools.driving import grab_slider, open_app, point_on_slider
from tools.network import proxy_to
from tools.serving import ROOT, serve, streamlit_command

_WARM_UP, _ROUNDS, _ANSWERS = 1, 7, 40
_LINE, _PLANE = "target=cauchy&burn_in=500&half_width=", "target=banana&bend="
# Name, link, whether it plays meanwhile, the added round trip in seconds, and the bound.
_CASES = (
    ("on a line", _LINE, False, 0, 0.6),
    ("on a line, playing", _LINE, True, 0, 0.6),
    ("in the plane", _PLANE, False, 0, 0.3),
    ("on a line, 100 ms away", _LINE, False, 0.1, 0.7),
)

_BARE_RATE = """(answers) => new Promise((resolve) => {
  const times = [];
  window.onAnswer = () => {
    if (times.push(performance.now()) < answers) return askAgain();
    window.onAnswer = null;
    resolve(1000 * (answers - 1) / (times.at(-1) - times[0]));
  };
  askAgain();
})"""

# The hand keeps one stop ahead of the latest request, so no picture has been seen before. A picture
# counts once a frame has shown it.
_OUR_RATE = """([root, track]) => new Promise((resolve, reject) => {
  setTimeout(() => reject(new Error("The drag did not end.")), 60000);
  const send = WebSocket.prototype.send, times = [];
  let shown = root.dataset.run;
  const moveOn = () => {
    if (track.valueAsNumber === Number(track.max)) return;
    track.valueAsNumber++;
    track.dispatchEvent(new Event("input"));
  };
  WebSocket.prototype.send = function (data) { send.call(this, data); moveOn(); };
  requestAnimationFrame(function frame(now) {
    if (root.dataset.run !== shown) times.push(now);
    shown = root.dataset.run;
    const isOver = track.valueAsNumber === Number(track.max) && now > times.at(-1) + 1000;
    if (!isOver) return requestAnimationFrame(frame);
    WebSocket.prototype.send = send;
    resolve(1000 * (times.length - 1) / (times.at(-1) - times[0]));
  });
  moveOn();
})"""


def _our_rate(page: Page, is_playing: bool) -> float:
    if is_playing:
        page.get_by_role("button", name="Play").click()
    page.mouse.move(*point_on_slider(page, "Step size", 0))
    page.mouse.down()
    page.wait_for_timeout(500)
    parts = page.get_by_test_id("player"), page.get_by_role("slider", name="Step size")
    return float(page.evaluate(_OUR_RATE, [each.element_handle() for each in parts]))


def _messages_for_values_seen(browser: Browser, url: str) -> int:
    sent: list[object] = []
    page = open_app(browser, f"{url}/?{_LINE}1&step_size=0.01&step=2500", on_message=sent.append)
    _our_rate(page, is_playing=False)
    page.mouse.up()
    page.wait_for_timeout(1000)
    sent.clear()
    grab_slider(page, "Step size", 0, steps=40)
    page.wait_for_timeout(500)
    page.close()
    return len(sent)


def measure() -> Iterator[Result]:
    yardstick = streamlit_command(ROOT / "benchmarks" / "bare_drag_page.py")
    with serve() as app, serve(yardstick) as bare_server, launch() as browser:
        seed = 0
        for name, link, is_playing, round_trip, bound in _CASES:
            with ExitStack() as proxies:
                ours_url, bare_url = (
                    proxies.enter_context(proxy_to(each.port, round_trip)).url()
                    if round_trip
                    else each.url
                    for each in (app, bare_server)
                )
                bare, rates = open_app(browser, bare_url), []
                for _ in range(_WARM_UP + _ROUNDS):
                    # A new seed and a new target, so that the server has nothing in its caches.
                    seed += 1
                    query = f"{link}{1 + seed / 1000}&seed={seed}&step_size=0.01&step=2500"
                    page = open_app(browser, f"{ours_url}/?{query}")
                    ours = _our_rate(page, is_playing)
                    page.close()
                    bare.bring_to_front()
                    bare.wait_for_timeout(300)
                    rates.append((ours, bare.evaluate(_BARE_RATE, _ANSWERS)))
                bare.close()
            mine, theirs = np.median(rates[_WARM_UP:], axis=0)
            detail = f"{mine:.1f} against {theirs:.1f} a second"
            yield Result(
                f"Pictures in a drag / bare: {name}", mine / theirs, detail, at_least=bound
            )
        messages = _messages_for_values_seen(browser, app.url)
        yield Result("Messages in a drag over values already seen", messages, "", at_most=0)
