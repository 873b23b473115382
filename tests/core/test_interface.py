"""The core's interface lists what the app uses, and no more."""

import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "app.py", *(ROOT / "pages").glob("*.py")]


def imports_in(*paths):
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    return {
        (node.module, each.name)
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("sampling_core.")
        for each in node.names
    }


def test_the_app_takes_from_the_core_just_what_the_interface_lists():
    """The import linter does not see the pages, which are scripts and not a package."""
    listed = {
        (f"sampling_core.interface.{path.stem}", name)
        for path in (ROOT / "sampling_core" / "interface").glob("*.py")
        for _, name in imports_in(path)
    }
    assert imports_in(*PAGES, *(ROOT / "sampling_ui").rglob("*.py")) == listed
