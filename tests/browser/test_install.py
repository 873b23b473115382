"""The ways of getting the app, each tried outside the checkout."""

import os
import shutil
import socket
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tools.driving import go_to, open_app
from tools.serving import ROOT, serve

BIN = "Scripts" if sys.platform == "win32" else "bin"


def run(*command, folder=None):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


@pytest.fixture(autouse=True)
def _no_checkout_on_the_path(monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)


@pytest.fixture
def clone(tmp_path):
    """A repository holding the files as they are now, committed or not."""
    folder = tmp_path / "clone"
    for name in run("git", "ls-files", "-co", "--exclude-standard", folder=ROOT).splitlines():
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    run("git", "init", folder=folder)
    run("git", "add", ".", folder=folder)
    run(
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "commit",
        "-m",
        "test",
        folder=folder,
    )
    return folder


@pytest.fixture
def python(tmp_path):
    """A new environment that has the dependencies, borrowed to save a download, but not the app."""
    folder = tmp_path / "environment"
    venv.create(folder)
    executable = folder / BIN / "python"
    packages = run(
        executable, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))"
    ).strip()
    # A folder named in a .pth file has its own .pth files ignored, the editable install among them.
    Path(packages, "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return executable


def assert_plays(browser, server):
    # First a cold link to a sub-page.
    page = open_app(browser, f"{server.url}/markov_chains", reduced_motion="reduce")
    go_to(page, server.url)
    expect(page.get_by_test_id("player")).to_contain_text("77.5%")
    # The theme is set in the same file that turns off usage statistics and the e-mail prompt.
    expect(page.get_by_test_id("stSidebar")).to_have_css("background-color", "rgb(243, 245, 249)")
    page.close()


def assert_exports(browser, command, folder):
    """To be quick, the lecturer's lessons take the place of all the built-in ones but the first."""
    (own := folder / "own").mkdir()
    first, *others = sorted((ROOT / "lessons").glob("*.toml"))
    for path in others:
        fields = ('title = "A"', 'question = "B"', 'link = "/lessons"', 'explanation = "C"')
        (own / path.name).write_text("\n".join(fields))
    environment = os.environ | {"SAMPLING_LAB_LESSONS": str(own)}
    done = subprocess.run(
        [command, "export", "site"], cwd=folder, env=environment, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    open_app(browser, (folder / "site" / f"lesson-{first.stem}.html").as_uri()).close()


def build_wheel(clone, folder):
    """Build it from the source distribution, and check that a git URL gives the very same."""
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, clone)
    (wheel,) = folder.glob("*.whl")
    pip_wheel = (sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation")
    run(*pip_wheel, "--no-cache-dir", "--wheel-dir", folder / "git", f"git+{clone.as_uri()}")
    assert checksums(folder / "git" / wheel.name) == checksums(wheel)
    return wheel


def checksums(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {each.filename: each.CRC for each in archive.infolist()}


def test_the_installed_command_runs_the_app_on_loopback(browser, clone, python, tmp_path):
    wheel = build_wheel(clone, tmp_path)
    run(python, "-m", "pip", "install", "--no-deps", "--ignore-installed", wheel)
    where = run(python, "-c", "import sampling_ui; print(sampling_ui.__file__)", folder=tmp_path)
    assert "environment" in where

    assert_exports(browser, python.parent / "sampling-lab", tmp_path)
    with serve([str(python.parent / "sampling-lab")], tmp_path) as server:
        assert_plays(browser, server)
        assert f"started on 127.0.0.1:{server.port}" in server.log.read_text()
        # Another loopback address would answer if the server had bound every interface.
        with socket.socket() as probe:
            probe.settimeout(2)
            assert probe.connect_ex(("127.0.0.2", server.port)) != 0


def test_a_bare_clone_runs_as_on_community_cloud(browser, clone, python):
    run(python, "-m", "pip", "install", "--no-index", "-r", "requirements.txt", folder=clone)
    command = [str(python), "-P", "-m", "streamlit", "run", "app.py", "--server.address=127.0.0.1"]
    with serve(command, clone) as server:
        assert_plays(browser, server)


def test_requirements_are_those_of_the_package():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    assert [line for line in lines if not line.startswith("#")] == project["dependencies"]


def test_the_configuration_asks_nothing_and_reports_nothing():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
    assert config["browser"]["gatherUsageStats"] is False
    assert config["server"]["showEmailPrompt"] is False
