"""From releasing a slider to the new picture, against a bare Streamlit page."""

import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager

import numpy as np
from playwright.sync_api import Page

from benchmarks.result import Result
from sampling_core.algorithms.catalogue import ALGORITHMS
from tools.chromium import launch
from tools.driving import grab_slider, open_app
from tools.serving import ROOT, Server, serve, streamlit_command

_WARM_UP, _ROUNDS = 10, 31
# Name, link, slider, whether it plays meanwhile, and the most it may take in bare pages.
_MAIN_PAGE = (
    ("Cauchy, paused", "", "Step size", False, 2),
    ("Cauchy, playing", "", "Step size", True, 2),
    ("typed density", "?target=formula&density=x*exp(-x)&lower=0", "Step size", False, 2),
)
_NORMAL, _BANANA = "?target=correlated-normal&algorithm=", "?target=banana&algorithm="
_SAMPLERS = (
    *((name, _NORMAL + name, "Step size", False, 3) for name in ("metropolis", "componentwise")),
    ("gibbs, normal", _NORMAL + "gibbs", "Correlation", False, 3),
    ("gibbs, banana", _BANANA + "gibbs", "Bend", False, 6),
    *(
        (name, _BANANA + name, "Step size", False, 6)
        for name, entry in ALGORITHMS.items()
        if entry.parameters
    ),
)
# Gibbs has no step size, so the target is moved instead.
_IN_FOLDED_SECTION = {"Correlation": "Target's parameters", "Bend": "Target's parameters"}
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

# Timed inside the page, from the release. The first frame after data-run changes paints the new
# picture; it is on screen when the next frame begins. Both times are reported.
_STOPWATCH = """(root) => {
  window.lap = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("No new picture came.")), 20000);
    let released;
    const once = { capture: true, once: true };
    addEventListener("pointerup", () => { released = performance.now(); }, once);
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
    page.bring_to_front()
    page.get_by_test_id("player").evaluate(_STOPWATCH)
    grab_slider(page, slider, position)
    page.wait_for_timeout(100)
    page.mouse.up()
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
    return _measure(_MAIN_PAGE)


def measure_samplers() -> Iterator[Result]:
    return _measure(_SAMPLERS, rounds=15)


def measure_other_pages() -> Iterator[Result]:
    return _measure(_OTHER_PAGES, rounds=15)


def _measure(
    cases: Sequence[tuple[str, str, str, bool, int]], rounds: int = _ROUNDS
) -> Iterator[Result]:
    with serve() as app, serve_yardstick() as yardstick, launch() as browser:
        bare = open_app(browser, yardstick.url)
        for name, link, slider, playing, bound in cases:
            page = open_app(browser, f"{app.url}/{link}")
            page.get_by_role("button", name="Pause").click()
            page.get_by_label("Position in the run").fill("20" if name == "walkers" else "500")
            if section := _IN_FOLDED_SECTION.get(slider):
                page.get_by_text(section, exact=True).click()
                page.wait_for_timeout(1000)
            grab_slider(page, slider, 0.3)  # so that the first move is a change
            page.mouse.up()
            page.wait_for_timeout(1000)
            ours, theirs = [], []
            for index in range(_WARM_UP + rounds):
                position = 0.39 + 0.026 * (index * 8 % 15)  # never the same twice running
                theirs.append(lap(bare, "Step size", position))
                if playing:
                    page.keyboard.press("Space")
                ours.append(lap(page, slider, position))
                if playing:
                    page.keyboard.press("Space")
            page.close()
            ratio, detail = ratio_of(ours[_WARM_UP:], theirs[_WARM_UP:])
            yield Result(f"Slider to picture / bare page: {name}", ratio, detail, at_most=bound)
