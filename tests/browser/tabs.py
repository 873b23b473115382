"""Tabs that pass from test to test.

A tab that has shown the app keeps Streamlit's scripts compiled, and loads it again in half the
time. Each load is still a new document, with a new session on the server.
"""

DEFAULTS = {
    "viewport": {"width": 1280, "height": 720},
    "color_scheme": "light",
    "reduced_motion": "reduce",  # the player waits to be started
}


class Tabs:
    def __init__(self, profile, blank_url):
        """`blank_url` must be of the app's origin, or the tab would move to another process."""
        self._profile, self._blank_url = profile, blank_url
        self._idle, self._lent = [], []

    def lend(self, **options):
        """Return a blank tab. The options are those of `DEFAULTS`."""
        page = self._idle.pop() if self._idle else self._profile.new_page()
        self._lent.append(page)
        media = DEFAULTS | options
        page.set_viewport_size(media.pop("viewport"))
        page.emulate_media(**media)
        return page

    def take_back(self):
        """Clear what a test has left in its tabs. The first one lent is the next to be lent."""
        while self._lent:
            page = self._lent.pop()
            if page.is_closed():
                continue
            page.goto(self._blank_url)
            page.evaluate("localStorage.clear(), sessionStorage.clear()")
            page.mouse.move(0, 0)
            page.mouse.up()
            devtools = self._profile.new_cdp_session(page)
            devtools.send("Page.resetNavigationHistory")
            devtools.detach()
            self._idle.append(page)
