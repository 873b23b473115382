"""From a click on a slider to the new picture, against a bare Streamlit page."""

import re
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from itertools import count, cycle

import numpy as np
from playwright.sync_api import Page

from benchmarks.result import Result
from sampling_core.samplers.catalogue import SAMPLERS
from tools.chromium import launch
from tools.driving import open_app, point_on_slider
from tools.serving import ROOT, Server, serve, streamlit_command

_MOVES = 15  # on one page, after which it is opened with a new seed
_THUMB = 0.07  # its width, as a share of the track
_SEED = re.compile(r"&seed=\d+")
# Name, link, slider, whether it plays meanwhile, and the most it may take in bare pages.
_MAIN_PAGE = (
    ("Cauchy, paused", "", "Step size", False, 2),
    ("Cauchy, playing", "", "Step size", True, 2),
    ("typed density", "?target=formula&density=x*exp(-x)&lower=0", "Step size", False, 2),
)
_NORMAL, _BANANA = "?target=correlated-normal&algorithm=", "?target=banana&algorithm="
_SAMPLERS = (
    *((name, _NORMAL + name, "Step size", False, 3) for name in ("metropolis", "componentwise")),
    ("gibbs, normal", _NORMAL + "gibbs", "Correlation ρ", False, 3),
    ("gibbs, banana", _BANANA + "gibbs", "Bend", False, 6),
    *(
        (name, _BANANA + name, "Step size", False, 6)
        for name, entry in SAMPLERS.items()
        if entry.parameters
    ),
)
# Gibbs has no step size, so the target is moved instead.
_IN_FOLDED_SECTION = {"Correlation ρ": "Target's parameters", "Bend": "Target's parameters"}
_DATA = "+".join(f"{y:.3f}" for y in np.random.default_rng(1).normal(5, 2, 2000))
_TYPED = "model=formula&likelihood=dt((y-m)/s,4)/s&prior_density=1/s&lower_y=0"
_OTHER_PAGES = (
    ("Monte Carlo", "monte_carlo", "Draws", False, 3),
    ("rejection", "rejection?target=beta", "Scale", False, 3),
    ("importance", "importance", "Scale", False, 3),
    ("Markov chains", "markov_chains", "Steps", False, 3),
    (
        "posterior, 2,000 normal observations",
        f"posterior?model=normal&data={_DATA}",
        "Step size",
        False,
        10,
    ),
    ("posterior, typed t likelihood", f"posterior?{_TYPED}&data={_DATA}", "Step size", False, 10),
    ("walkers", "why_it_works", "Step size", False, 6),
)

# Timed inside the page, from the event that sets a slider off: ours acts on the press, Streamlit's
# on the release. The first frame after data-run changes paints the new picture; it is on screen
# when the next frame begins. Both times are reported.
_STOPWATCH = """(root, event) => {
  window.lap = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("No new picture came.")), 20000);
    let released;
    const once = { capture: true, once: true };
    addEventListener(event, () => { released = performance.now(); }, once);
    new MutationObserver((_, observer) => {
      observer.disconnect();
      requestAnimationFrame(() => {
        const painting = performance.now() - released;
        requestAnimationFrame(() => resolve([performance.now() - released, painting]));
      });
    }).observe(root, { attributeFilter: ["data-run"] });
  });
}"""


def lap(page: Page, slider: str, position: float) -> list[float]:
    """Time the bare page's slider."""
    page.bring_to_front()
    page.get_by_test_id("player").evaluate(_STOPWATCH, "pointerup")
    widget = page.get_by_test_id("stSlider").filter(has_text=slider)
    thumb = widget.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
    track = widget.bounding_box()
    assert thumb
    assert track
    y = thumb["y"] + thumb["height"] / 2
    page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
    page.mouse.down()
    page.mouse.move(track["x"] + position * track["width"], y, steps=3)
    page.wait_for_timeout(100)
    page.mouse.up()
    return _read_stopwatch(page)


def _our_lap(page: Page, slider: str, position: float) -> list[float]:
    page.bring_to_front()
    page.get_by_test_id("player").evaluate(_STOPWATCH, "pointerdown")
    page.mouse.move(*point_on_slider(page, slider, position))
    page.wait_for_timeout(100)
    page.mouse.down()
    milliseconds = _read_stopwatch(page)
    page.mouse.up()
    page.locator("body[data-previewing=false]").wait_for(state="attached")
    page.wait_for_timeout(150)
    return milliseconds


def _read_stopwatch(page: Page) -> list[float]:
    time.sleep(0.25)  # the driver keeps off the processor while the clock runs
    milliseconds: list[float] = page.evaluate("window.lap")
    return milliseconds


def serve_yardstick() -> AbstractContextManager[Server]:
    """It starts in the checkout, like the app, so both have the same configuration."""
    return serve(streamlit_command(ROOT / "benchmarks" / "bare_page.py"))


def ratio_of(ours: list[list[float]], theirs: list[list[float]]) -> tuple[float, str]:
    mine, base = (np.median(laps, axis=0) for laps in (ours, theirs))
    return float(mine[0] / base[0]), (
        f"{mine[0]:.0f} against {base[0]:.0f} ms on screen; "
        f"{mine[1]:.0f} against {base[1]:.0f} ms before painting"
    )


def measure_main_page() -> Iterator[Result]:
    return _measure(_MAIN_PAGE, pages=2)


def measure_samplers() -> Iterator[Result]:
    return _measure(_SAMPLERS)


def measure_other_pages() -> Iterator[Result]:
    return _measure(_OTHER_PAGES)


def _unseen_positions(page: Page, slider: str) -> list[float]:
    """Return stops of the slider's upper middle, in a jumbled order, without the present one."""
    track = page.get_by_role("slider", name=slider, exact=True)
    last, present = int(track.get_attribute("max") or 0), int(track.input_value())
    stops = (round(last * (0.39 + 0.026 * (index * 8 % _MOVES))) for index in range(_MOVES))
    path = [present]
    for stop in stops:
        # A press on the thumb itself would move nothing.
        if stop not in path and abs(stop - path[-1]) > _THUMB * last:
            path.append(stop)
    return [stop / last for stop in path[1:]]


def _measure(cases: Sequence[tuple[str, str, str, bool, int]], pages: int = 1) -> Iterator[Result]:
    """A first page warms up. Each has its own seed, so that no run comes from a cache."""
    seeds, bare_moves = count(2), cycle((0.39, 0.6, 0.45, 0.7))
    with serve() as app, serve_yardstick() as yardstick, launch() as browser:
        bare = open_app(browser, yardstick.url)
        for name, link, slider, playing, bound in cases:
            page = open_app(browser, f"{app.url}/{link}")
            page.wait_for_url(_SEED)
            full_link, laps = page.url, []
            for is_warm in (False, *[True] * pages):
                page.goto(_SEED.sub(f"&seed={next(seeds)}", full_link))
                page.get_by_role("button", name="Pause").click()
                page.get_by_label("Position in the run").fill("20" if name == "walkers" else "500")
                if section := _IN_FOLDED_SECTION.get(slider):
                    page.get_by_text(section, exact=True).click()
                page.wait_for_timeout(1000)
                for position in _unseen_positions(page, slider):
                    theirs = lap(bare, "Step size", next(bare_moves))
                    if playing:
                        page.keyboard.press("Space")
                    ours = _our_lap(page, slider, position)
                    if playing:
                        page.keyboard.press("Space")
                    laps += [(ours, theirs)] * is_warm
            page.close()
            ratio, detail = ratio_of(*map(list, zip(*laps, strict=True)))
            yield Result(f"Slider to picture / bare page: {name}", ratio, detail, at_most=bound)
