"""The folder that a site is written to. No file in it is touched unless an export wrote it.

Each page ends in a comment with a checksum of its name and contents. That tells an export's own
page from a stranger's, and from one that has been edited or renamed since.
"""

import hashlib
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sampling_core import SamplingError

_SEAL = b"<!-- Written by sampling-lab export, which replaces it unless it is edited: %s -->\n"
_SEAL_LENGTH = len(_SEAL % (b"0" * 16))


class SiteFolder:
    def __init__(self, path: Path, names: Iterable[str]) -> None:
        """Make the folder, and check that the pages with these names may be written there."""
        self.path, self._names = path, set(names)
        with self._explained():
            if path.exists() and not path.is_dir():
                raise SamplingError(f"{path} is a file. Name a folder, which need not exist yet.")
            path.mkdir(parents=True, exist_ok=True)
            there = (path / name for name in sorted(self._names))
            present = (each for each in there if each.is_symlink() or each.exists())
            if foreign := [each.name for each in present if not _is_ours(each)]:
                raise SamplingError(
                    f"{path} holds {', '.join(foreign)}, which an export did not write, or which "
                    "was edited since. Nothing was changed. Move that away, or name another folder."
                )

    def write(self, name: str, page: bytes) -> None:
        """Write a page in one step, so that an export that is cut short leaves none broken."""
        draft = self.path / f".{secrets.token_hex(8)}.part"
        with self._explained():
            try:
                draft.write_bytes(page + _seal(name, page))
                draft.replace(self.path / name)
            finally:
                draft.unlink(missing_ok=True)

    def remove_outdated(self) -> list[str]:
        """Remove the pages of an earlier export that this one has no lesson for, and name them."""
        with self._explained():
            others = (each for each in self.path.glob("*.html") if each.name not in self._names)
            outdated = sorted(filter(_is_ours, others))
            for path in outdated:
                path.unlink()
        return [path.name for path in outdated]

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            cause = error.strerror or error
            raise SamplingError(f"The site cannot be written to {self.path}: {cause}.") from None


def _seal(name: str, page: bytes) -> bytes:
    # Git on Windows changes line endings, which must not count as an edit.
    contents = name.encode(errors="replace") + b"\n" + page.replace(b"\r\n", b"\n")
    return _SEAL % hashlib.sha256(contents).hexdigest()[:16].encode()


def _is_ours(path: Path) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    try:
        data = path.read_bytes().replace(b"\r\n", b"\n")
    except PermissionError:
        return False
    return data[-_SEAL_LENGTH:] == _seal(path.name, data[:-_SEAL_LENGTH])
