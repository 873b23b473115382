"""Someone at the app in Firefox, with a real mouse and keyboard."""

from urllib.parse import parse_qsl, urlsplit

from marionette_driver import Wait
from marionette_driver.keys import Keys

PLAYER = "[data-testid=player][data-run]"
_HALF_A_THUMB = 8  # pixels
# The player is inside a shadow root, where a plain query does not look.
_ALL = """const all = (selector, root = document) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")]
    .flatMap((e) => e.shadowRoot ? all(selector, e.shadowRoot) : []),
].filter((e) => e.checkVisibility());
"""
_UNCAUGHT = """const messages = Services.console.getMessageArray();
Services.console.reset();
return messages
  .filter((m) => m instanceof Ci.nsIScriptError && m.flags === 0)
  .filter((m) => m.category === "content javascript")
  .map((m) => m.message);"""


class FirefoxViewer:
    def __init__(self, firefox):
        self.firefox = firefox

    def open(self, url):
        self.firefox.navigate(url)
        self.find(PLAYER)

    def run(self, script, *arguments):
        """Run the body of a function, which can call `all` to find what is visible."""
        return self.firefox.execute_script(_ALL + script, arguments, sandbox=None)

    def wait_for(self, condition):
        return Wait(self.firefox, timeout=30, interval=0.05).until(lambda _: condition())

    def find(self, selector, text=""):
        script = "return all(arguments[0]).find((e) => e.textContent.includes(arguments[1]))"
        return self.wait_for(lambda: self.run(script, selector, text))

    def labelled(self, label):
        return self.find(f'[aria-label="{label}"]')

    def state(self, name):
        """One of the player's `data-` attributes."""
        return self.run("return all(arguments[0])[0]?.dataset[arguments[1]]", PLAYER, name)

    def expect(self, step):
        self.wait_for(lambda: self.state("step") == str(step))

    def texts(self, attribute):
        """The visible numbers that carry `data-<attribute>`, by name."""
        script = "return all(arguments[0]).map((e) => [e.dataset[arguments[1]], e.textContent])"
        return {
            name: text for name, text in self.run(script, f"[data-{attribute}]", attribute) if text
        }

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.run("return location.href")).query))

    def press(self, *keys):
        """Each is the name of a key in `Keys`, or else text to type."""
        actions = self.firefox.actions.sequence("key", "keyboard")
        actions.send_keys("".join(getattr(Keys, key, key) for key in keys)).perform()

    def click(self, element):
        self.move_to(element, 0.5).click().perform()

    def grab(self, label, position):
        """Drag a slider to `position` (0 to 1), leaving the mouse button down."""
        track = self.labelled(label)
        thumb = self.run("return arguments[0].value / arguments[0].max", track)
        self.move_to(track, thumb).pointer_down().perform()
        self.drag_on(label, position)

    def drag_on(self, label, position):
        self.move_to(self.labelled(label), position, duration=100).perform()

    def release(self):
        self._mouse().pointer_up().perform()

    def move_to(self, element, position, duration=0):
        script = """arguments[0].scrollIntoView({ block: "nearest" });
        return arguments[0].getBoundingClientRect().toJSON();"""
        box = self.run(script, element)
        x = box["x"] + _HALF_A_THUMB + position * (box["width"] - 2 * _HALF_A_THUMB)
        return self._mouse().pointer_move(round(x), round(box["y"] + box["height"] / 2), duration)

    def uncaught_errors(self):
        """Those of every page since this was last asked."""
        with self.firefox.using_context("chrome"):
            return self.firefox.execute_script(_UNCAUGHT)

    def _mouse(self):
        return self.firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
