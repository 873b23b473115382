"""The `sampling-lab` command."""

import os
import sys

from streamlit.web import cli

from sampling_ui.site_map import SITE


def main() -> None:
    """Start the app on loopback, passing any flags on to `streamlit run`."""
    # Not in config.toml, which hosts read too. A flag outranks the environment.
    os.environ.setdefault("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")
    cli.main(["run", str(SITE / "app.py"), *sys.argv[1:]], prog_name="streamlit")
