import pytest

from tests.browser.tabs import DEFAULTS, Tabs
from tests.browser.viewer import Viewer
from tools.chromium import launch
from tools.serving import serve


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture(scope="session")
def browser():
    # No skipping: without Chromium this raises, and says how to install it.
    with launch(lightest=True) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def profile(browser):
    """The profile that tests share, in which the player waits to be started."""
    return browser.new_context(**DEFAULTS)


@pytest.fixture(scope="session")
def _all_tabs(server, profile):
    return Tabs(profile, f"{server.url}/_stcore/health")


@pytest.fixture
def tabs(_all_tabs):
    yield _all_tabs
    _all_tabs.take_back()


@pytest.fixture
def visit(server, browser, tabs):
    """Open a link, of the shared server unless `at` names another. Options are Playwright's.

    A test that changes the tab for good, with a false clock, a route or an initial script, must
    ask for its `own_profile`.
    """
    viewers, own_pages = [], []

    def open_link(query="", page="", *, at=server.url, own_profile=False, **options):
        if own_profile or options.keys() - DEFAULTS.keys():
            own_pages.append(tab := browser.new_page(**DEFAULTS | options))
        else:
            tab = tabs.lend(**options)
        viewers.append(Viewer(tab, f"{at}/{page}?{query}"))
        return viewers[-1]

    yield open_link
    for viewer in viewers:
        viewer.stop_listening()
    for tab in own_pages:
        tab.close()
    assert [error for viewer in viewers for error in viewer.errors] == []
