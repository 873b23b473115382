"""Find Firefox, install it, and launch it.

It is driven by Marionette, Mozilla's own protocol, which every Firefox speaks. Playwright needs a
patched build, or else commands that the extended support release does not have.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.request import urlretrieve

from marionette_driver.marionette import Marionette  # type: ignore[import-untyped]

from tools import apt

_NAMES = ("firefox-esr", "firefox")
_DOWNLOAD = "https://download.mozilla.org/?product=firefox-esr-latest-ssl&lang=en-US&os="
_SYSTEMS = {"x86_64": "linux64", "aarch64": "linux64-aarch64"}
_DOWNLOADED = Path.home() / ".cache" / "sampling-lab"
_PLACES = (
    _DOWNLOADED / "firefox" / "firefox",
    Path("/Applications/Firefox.app/Contents/MacOS/firefox"),
    Path("C:/Program Files/Mozilla Firefox/firefox.exe"),
)
_INSTALLERS = {
    "brew": ("install", "--cask", "firefox"),
    "winget": ("install", "--exact", "--id", "Mozilla.Firefox"),
}
_WIDTH, _HEIGHT = 1280, 720
_PREFERENCES = {
    # Marionette turns off updates, telemetry and the like. With no names looked up and no proxy,
    # whatever it has missed cannot leave the machine either. The tests only use 127.0.0.1.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    # The player then waits to be started, as in the tests with Chromium.
    "ui.prefersReducedMotion": 1,
    # The list of downloads would open over the page, and take the focus from it.
    "browser.download.alwaysOpenPanel": False,
    # A spare process, started ahead of time, would only compete with the tests.
    "dom.ipc.processPrelaunch.enabled": False,
}


def _find() -> str | None:
    """Look at the FIREFOX variable, then on the PATH, then in the usual places."""
    on_path = (Path(each).resolve() for each in map(shutil.which, _NAMES) if each)
    # Ubuntu's is a script that starts a snap, which cannot read a temporary profile.
    whole = (each for each in on_path if each.with_name("application.ini").exists())
    found = next((each for each in (*whole, *_PLACES) if each.exists()), None)
    return os.environ.get("FIREFOX") or (str(found) if found else None)


@contextmanager
def launch() -> Iterator[Marionette]:
    """Start Firefox without a window, with a fresh profile and a page of 1280×720."""
    if (path := _find()) is None:
        raise RuntimeError("Firefox was not found. Run: python -m tools.chromium")
    with tempfile.TemporaryDirectory() as scratch:
        firefox = Marionette(
            app="fxdesktop",
            bin=path,
            port=0,
            headless=True,
            prefs=_PREFERENCES,
            workspace=scratch,
            gecko_log=scratch,
        )
        try:
            firefox.start_session()
            wider, taller = firefox.execute_script(
                "return [outerWidth - innerWidth, outerHeight - innerHeight]"
            )
            firefox.set_window_rect(width=_WIDTH + wider, height=_HEIGHT + taller)
            yield firefox
        finally:
            firefox.cleanup()
            firefox.instance = None  # if it outlives its folder, it complains when Python exits


def install() -> None:
    if _find():
        return
    if apt.is_usable():
        apt.install("--no-install-recommends", "firefox-esr")  # it recommends video codecs
    elif sys.platform == "linux" and (system := _SYSTEMS.get(platform.machine())):
        subprocess.run([sys.executable, "-m", "playwright", "install-deps", "firefox"], check=False)
        with tempfile.TemporaryDirectory() as scratch:
            archive, _ = urlretrieve(_DOWNLOAD + system, Path(scratch) / "firefox.tar")
            _DOWNLOADED.mkdir(parents=True, exist_ok=True)
            subprocess.run(["tar", "-xf", archive, "-C", _DOWNLOADED], check=True)
    elif installer := next(filter(shutil.which, _INSTALLERS), None):
        subprocess.run([installer, *_INSTALLERS[installer]], check=True)
    else:
        sys.exit("Install Firefox, or set FIREFOX to where it is. The browser tests need it.")
