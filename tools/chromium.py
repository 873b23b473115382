"""Find Chromium and launch it. Run as a script, install it and Firefox, if they are missing."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Playwright, sync_playwright

from tools import apt, firefox

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
# The same engine without a browser's own windows, whose drawing takes a quarter of a test's time.
_SHELL = "chromium-headless-shell"
# Browsers trust 127.0.0.1 as if it were HTTPS. A name such as lab.test reaches it without that.
_FLAGS = ("--host-resolver-rules=MAP *.test 127.0.0.1", "--no-proxy-server")
# A test's page is gone before optimising its scripts would pay, and memory is not scarce.
_BRIEF_PAGES = (
    "--js-flags=--no-turbofan --no-maglev --no-flush-bytecode --single-threaded-gc"
    " --min-semi-space-size=64"
)


def _find(playwright: Playwright, names: Sequence[str] = _NAMES) -> str | None:
    """Look at the CHROMIUM variable, then on the PATH, then among Playwright's downloads."""
    found = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    downloaded = playwright.chromium.executable_path
    return found or (downloaded if Path(downloaded).exists() else None)


@contextmanager
def launch(*, lightest: bool = False) -> Iterator[Browser]:
    """Tests ask for the `lightest` one. Benchmarks time the whole browser."""
    with sync_playwright() as playwright:
        path = _find(playwright, (_SHELL, *_NAMES) if lightest else _NAMES)
        if path is None:
            raise RuntimeError("Chromium was not found. Run: python -m tools.chromium")
        flags = (*_FLAGS, _BRIEF_PAGES) if lightest else _FLAGS
        browser = playwright.chromium.launch(executable_path=path, args=flags)
        try:
            yield browser
        finally:
            browser.close()


def install() -> None:
    with sync_playwright() as playwright:
        if _find(playwright) and (shutil.which(_SHELL) or not apt.is_usable()):
            return
    if apt.is_usable():
        apt.install("chromium")
        apt.install(_SHELL, check=False)  # only for speed
    else:
        with_libraries = ["--with-deps"] if sys.platform == "linux" else []
        command = [sys.executable, "-m", "playwright", "install", *with_libraries, "chromium"]
        subprocess.run(command, check=True)


if __name__ == "__main__":
    install()
    firefox.install()
