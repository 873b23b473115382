"""Someone at the app: what they can do, and what they can read off the screen."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import Page, expect

from tools.driving import go_to, grab_slider

expect.set_options(timeout=30_000)
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--", "%,")


def as_number(text):
    return float(text.replace("×10", "e").translate(_PLAIN))


def assert_rounds_to(text, value):
    decimals = len(text.rstrip("%").partition(".")[2])
    assert as_number(text) == pytest.approx(value, abs=0.5001 * 10**-decimals)


class Viewer:
    """Waits here use `wait_for`. Each time `expect` looks in vain, it describes the whole page."""

    def __init__(self, where, url, **options):
        """`where` is a tab, or else a browser or a profile in which to open one."""
        self.errors, self.sent = [], []
        self.page = where if isinstance(where, Page) else where.new_page(**options)
        self.player = self.page.get_by_test_id("player")
        self._listeners = {
            "pageerror": lambda error: self.errors.append(error),
            "request": lambda request: self.sent.append(request.url),
            "websocket": lambda socket: socket.on("framesent", lambda data: self.sent.append(data)),
        }
        for event, listener in self._listeners.items():
            self.page.on(event, listener)
        go_to(self.page, url)

    def stop_listening(self):
        for event, listener in self._listeners.items():
            self.page.remove_listener(event, listener)

    @property
    def step(self):
        return int(self.player.get_attribute("data-step"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def pause_at(self, step):
        if self.player.get_attribute("data-playing") == "true":
            self.button("Pause").click()
        self.player.get_by_label("Position in the run").fill(str(step))
        self.expect(step)

    def expect(self, step, phase=None):
        expect(self.player).to_have_attribute("data-step", str(step))
        if phase:
            expect(self.player).to_have_attribute("data-phase", phase)

    def wait_until_past(self, step):
        self.page.wait_for_function(
            "([root, step]) => Number(root.dataset.step) > step",
            arg=[self.player.element_handle(), step],
        )

    @contextmanager
    def another_run(self):
        before, url = self.player.get_attribute("data-run"), self.page.url
        yield
        self.page.locator(f'[data-testid=player]:not([data-run="{before}"])').wait_for()
        self.page.wait_for_url(lambda now: now != url)

    def drag(self, label, position):
        with self.another_run():
            grab_slider(self.page, label, position)
            self.page.mouse.up()
        track = self.page.get_by_role("slider", name=label, exact=True).first
        name = track.locator("..").get_attribute("data-setting")
        self.expect_setting(name, track.get_attribute("aria-valuetext"))

    def expect_setting(self, name, value):
        self.page.wait_for_url(re.compile(rf"[?&]{name}={re.escape(value)}(&|#|$)"))

    def choose(self, label, option):
        with self.another_run():
            self.page.get_by_role("combobox", name=label).click()
            self.page.get_by_role("option", name=option, exact=True).click()

    def download(self, name, folder):
        with self.page.expect_download() as event:
            self.page.get_by_role("button", name=name).click()
        event.value.save_as(path := folder / event.value.suggested_filename)
        return path

    def choose_example(self, label):
        row = self.page.locator(".st-key-examples").get_by_text(label, exact=True)
        with self.another_run():
            if row.count():
                row.click()
            else:
                self.page.get_by_role("button", name="More").click()
                self.page.get_by_test_id("stPopoverBody").get_by_text(label, exact=True).click()
        expect(self.page.get_by_test_id("stPopoverBody")).to_have_count(0)

    def texts(self, attribute):
        """The visible numbers that carry `data-<attribute>`, by name."""
        read = "(all, name) => all.map(e => [e.dataset[name], e.textContent]).filter(e => e[1])"
        return dict(self.player.locator(f"[data-{attribute}]").evaluate_all(read, attribute))

    def columns_of(self, canvas, color, row):
        """Where, as shares of a canvas's width, a row of it has the theme's `color`."""
        return self.player.locator("canvas").nth(canvas).evaluate(_FIND_COLOR, [color, row])


_FIND_COLOR = """(canvas, [role, share]) => {
  const hex = getComputedStyle(canvas).getPropertyValue(`--${role}`);
  const wanted = [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));
  const { data } = canvas.getContext("2d").getImageData(0, share * canvas.height, canvas.width, 1);
  return [...Array(canvas.width).keys()]
    .filter((x) => data[4 * x + 3] > 100)
    .filter((x) => wanted.every((c, i) => Math.abs(data[4 * x + i] - c) < 30))
    .map((x) => x / canvas.width);
}"""

OVERFLOWING = """(root) => [root, ...root.querySelectorAll(".side, .transport, figcaption, .title")]
  .filter((e) => e.scrollWidth > e.clientWidth + 1 || e.scrollHeight > e.clientHeight + 2)
  .map((e) => e.className || e.tagName)"""
