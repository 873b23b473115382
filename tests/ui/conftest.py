import inspect

import pytest
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest, local_script_runner

from sampling_ui.shell import layout, result_cache
from tools.serving import ROOT


@pytest.fixture(autouse=True)
def _no_search_for_components(monkeypatch):
    """Each AppTest would read every installed package's metadata. The app uses none of theirs."""
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)


@pytest.fixture(autouse=True)
def _no_polling(monkeypatch):
    """AppTest would interrupt the app a thousand times a second, to ask if it has finished."""
    poll = local_script_runner.require_widgets_deltas

    def wait(runner, timeout):
        runner._script_thread.join(timeout)
        poll(runner, timeout)

    monkeypatch.setattr(local_script_runner, "require_widgets_deltas", wait)


@pytest.fixture
def _shared_results(request):
    """Tests share results as viewers do, unless they patch the app, as by changing its limits."""
    patches = "monkeypatch" in inspect.signature(request.function).parameters
    if patches:
        result_cache._KEPT.clear()
    yield
    if patches:
        result_cache._KEPT.clear()


@pytest.fixture
def open_link(monkeypatch, _shared_results):
    """Run the app on a link's settings. `app.scenes` lists what was sent to the player."""

    compute = layout._compute

    def run(page=None, /, **settings):
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
        if page:
            app.switch_page(f"pages/{page}.py")
        app.scenes = []

        def record(*arguments):
            result, shown = compute(*arguments)
            app.scenes.append(result.scene)
            return result, shown

        monkeypatch.setattr(layout, "_compute", record)
        app.query_params.update({name: str(value) for name, value in settings.items()})
        app.run()
        assert not app.exception
        return app

    return run
