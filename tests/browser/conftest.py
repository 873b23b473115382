import pytest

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
    """Tests that need no options share one, in which the player waits to be started."""
    return browser.new_context(reduced_motion="reduce")


@pytest.fixture
def visit(server, browser, profile):
    viewers = []

    def open_link(query="", page="", **options):
        viewers.append(
            Viewer(browser if options else profile, f"{server.url}/{page}?{query}", **options)
        )
        return viewers[-1]

    yield open_link
    for viewer in viewers:
        viewer.page.close()
    assert [error for viewer in viewers for error in viewer.errors] == []
