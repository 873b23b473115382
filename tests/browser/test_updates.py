"""Files that change under a running server, as they do after a push to Community Cloud."""

import shutil

from playwright.sync_api import expect

from tests.browser.viewer import Viewer
from tools.driving import grab_slider
from tools.serving import ROOT, serve, streamlit_command


def replace(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def append(path, text):
    path.write_text(path.read_text("utf-8") + text, "utf-8")


def test_no_old_code_is_left_running(profile, tmp_path):
    for name in ("sampling_core", "sampling_ui", "pages", ".streamlit"):
        shutil.copytree(ROOT / name, tmp_path / name)
    app = shutil.copy(ROOT / "app.py", tmp_path / "app.py")
    errors, ui = tmp_path / "sampling_core/foundations/errors.py", tmp_path / "sampling_ui"

    with serve(streamlit_command(app), tmp_path) as server:
        viewer = Viewer(profile, f"{server.url}/?step=7")
        page = viewer.page
        append(errors, '\nNEWS = "From the core"\n')
        append(app, "from sampling_core.foundations.errors import NEWS\n")
        append(app, "shell.layout.st.sidebar.text(NEWS)\n")
        append(ui / "styles" / "layout.css", "h1 { word-spacing: 7px; }")
        replace(ui / "player" / "web" / "player.js", "`Step ${", "`Move ${")
        page.wait_for_timeout(1500)

        # Even a viewer who only moves a slider, which reruns a part of the page, gets all of it.
        grab_slider(page, "Step size", 0.7)
        page.mouse.up()
        expect(page.get_by_text("From the core")).to_be_visible()
        expect(page.locator("h1")).to_have_css("word-spacing", "7px")
        expect(viewer.player).not_to_contain_text("Step 7 of")
        viewer.pause_at(9)
        expect(viewer.player).to_contain_text("Move 9 of")
        assert "step_size=1&" not in page.url
        assert "Traceback" not in server.log.read_text()

        # A push that breaks the app can be mended by another.
        append(errors, "raise ValueError('A bad push')\n")
        page.reload()
        expect(page.get_by_test_id("stException")).to_contain_text("A bad push")
        replace(errors, "raise ValueError('A bad push')", "NEWS = 'Mended'")
        page.wait_for_timeout(1500)
        page.reload()
        expect(page.get_by_text("Mended")).to_be_visible()
        page.close()
