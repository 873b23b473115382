"""The player's modules as one script, since a Streamlit component takes its code as one text."""

import re
from functools import cache
from importlib.resources import files

_WEB = files("sampling_ui.player").joinpath("web")
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w-]+\.js)";\n', re.MULTILINE)
_COMMENT = re.compile(r"^\s*(/\*\*.*?\*/|//[^\n]*)\n", re.MULTILINE | re.DOTALL)


def read(name: str) -> str:
    return _WEB.joinpath(name).read_text("utf-8")


@cache
def script(entry: str) -> str:
    """Join `entry` and all it imports, dependencies first. Top-level names must be unique."""
    modules: dict[str, str] = {}

    def include(name: str) -> None:
        if name not in modules:
            source = read(name)
            for dependency in _IMPORT.findall(source):
                include(dependency)
            modules[name] = _COMMENT.sub("", _IMPORT.sub("", source))

    include(entry)
    return "\n".join(modules.values())


@cache
def styles() -> str:
    """Join the player's style sheets, in order of name."""
    names = sorted(each.name for each in _WEB.iterdir() if each.name.endswith(".css"))
    return "".join(map(read, names))
