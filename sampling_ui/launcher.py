"""The `sampling-lab` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import urlsplit

from sampling_ui.links.site_map import SITE

_USAGE = """\
sampling-lab [OPTIONS]       Start the app. The options are those of `streamlit run`, below.
sampling-lab export FOLDER   Write the lessons as a static site. See `sampling-lab export --help`.
"""
_ABOUT_EXPORT = """\
Write every lesson as a page that plays with no server and no network, with one slider each, and an
index. Open FOLDER/index.html, or copy the folder to any file host. Your own lessons are included if
the environment variable SAMPLING_LAB_LESSONS names their folder. Pages of an earlier export are
replaced, and no other file is touched.
"""


def main() -> None:
    """Start the app on loopback, passing any flags on to `streamlit run`, or export the lessons."""
    arguments = sys.argv[1:]
    if arguments[:1] == ["export"]:
        sys.exit(_export(arguments[1:]))
    if "--help" in arguments:
        print(_USAGE)
    from streamlit.web import cli

    # This is not set in config.toml, because hosts read that too. A flag overrides it.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    cli.main(["run", str(SITE / "app.py"), *arguments], prog_name="streamlit")


def _export(arguments: Sequence[str]) -> int:
    """Return the exit status: 1 if a lesson could not be played, and 2 if it did not finish."""
    parser = argparse.ArgumentParser("sampling-lab export", description=_ABOUT_EXPORT)
    parser.add_argument("folder", metavar="FOLDER", type=_folder, help="made if it does not exist")
    parser.add_argument(
        "--app",
        metavar="ADDRESS",
        type=_address,
        help="where the app is hosted, so that each page can link to its settings there",
    )
    options = parser.parse_args(arguments)
    # Imported only now, so that --help answers at once.
    from sampling_core import SamplingError
    from sampling_ui.exports.site import write_site

    try:
        return 0 if write_site(options.folder, options.app, _say) else 1
    except SamplingError as error:
        print(f"sampling-lab export: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("sampling-lab export: stopped. Run it again to finish the site.", file=sys.stderr)
        return 2


def _folder(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("it is empty. For the present folder, write a full stop.")
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's own raises for an unknown user)


def _address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in {"http", "https"} or not parts.netloc:
        raise argparse.ArgumentTypeError("it must begin with http:// or https://")
    return parts._replace(path=parts.path.rstrip("/"), query="", fragment="").geturl()


def _say(line: str) -> None:
    # A Windows console's encoding may lack a lesson's letters.
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "replace").decode(encoding), flush=True)
