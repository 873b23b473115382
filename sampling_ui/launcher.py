"""The `sampling-lab` command."""

import os
import sys
from pathlib import Path

from streamlit.web import cli


def main() -> None:
    """Start the app on loopback, passing any flags on to `streamlit run`."""
    package = Path(__file__).resolve().parent
    in_wheel = package / "site" / "app.py"
    script = in_wheel if in_wheel.exists() else package.parent / "app.py"
    # Not in config.toml, which hosts read too. A flag outranks the environment.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    cli.main(["run", str(script), *sys.argv[1:]], prog_name="streamlit")
