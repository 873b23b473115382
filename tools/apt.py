"""Install Debian's packages, where that is possible."""

import os
import subprocess
from functools import cache
from pathlib import Path


def is_usable() -> bool:
    """Debian's browsers bring their libraries along. Ubuntu's are only pointers to snaps."""
    release = Path("/etc/os-release")
    is_debian = release.exists() and "ID=debian" in release.read_text().splitlines()
    return is_debian and os.geteuid() == 0


def install(*arguments: str, check: bool = True) -> None:
    _update()
    subprocess.run(["apt-get", "install", "-y", "-qq", *arguments], check=check)


@cache
def _update() -> None:
    subprocess.run(["apt-get", "update", "-qq"], check=True)
