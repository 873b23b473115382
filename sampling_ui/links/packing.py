"""Settings as a link. Long ones are packed into its fragment, which is never sent to a server."""

import base64
import binascii
import hashlib
import json
import re
import zlib
from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote_plus, urlencode

from sampling_core import SamplingError
from sampling_core.interface.basics import cached

PACKED = "packed"
"""The setting that stands for the packed ones. Its value is their checksum."""

_VERSION = 1
# Both limits count percent-encoded characters. Servers commonly refuse a request line over 8,000
# bytes, and a host's sign-in page may be sent the link encoded once more, which can double it.
_LONG_SETTING, _MOST_UNPACKED = 200, 2500
_LONGEST_FRAGMENT = 1_000_000  # characters; Firefox opens no address over 2²⁰
_MOST_BYTES = 4_000_000  # once unpacked
_FRAGMENT = re.compile(r"v(\d{1,4})\.([\w-]*)[.,;:!?)\]>\s]*", re.ASCII)

_ASK_AGAIN = "Copy the whole link again, or ask for it in a file, since mail can cut a long link."


class Pack(NamedTuple):
    settings: Mapping[str, str]
    checksum: str
    fragment: str
    """Empty if the settings are too long even for a fragment."""


def pack_of(settings: Mapping[str, str]) -> Pack | None:
    """Pack the long ones among `settings`, or return None if a query has room for them all."""
    # Encoding only lengthens a text, so its beginning is enough to tell that it is too long.
    lengths = {
        name: len(quote_plus(text[: _MOST_UNPACKED + 1], errors="replace"))
        for name, text in settings.items()
    }
    long = sorted(name for name, length in lengths.items() if length > _LONG_SETTING)
    if sum(lengths[name] for name in long) <= _MOST_UNPACKED:
        return None
    return _pack(tuple((name, settings[name]) for name in long))


@cached
def _pack(items: tuple[tuple[str, str], ...]) -> Pack:
    data = json.dumps(dict(items), ensure_ascii=False).encode(errors="replace")
    fragment = ""
    if len(data) <= _MOST_BYTES:
        letters = base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
        fragment = f"v{_VERSION}.{letters}" if len(letters) <= _LONGEST_FRAGMENT else ""
    return Pack(dict(items), _checksum(data), fragment)


def _checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def query_of(settings: Mapping[str, str]) -> dict[str, str]:
    """Return the settings as they stand in a link's query."""
    if (pack := pack_of(settings)) is None:
        return dict(settings)
    # The checksum comes first, so that a link which is cut short anywhere still shows that
    # something is missing.
    rest = {name: text for name, text in settings.items() if name not in pack.settings}
    return {PACKED: pack.checksum} | rest


def query_and_fragment(settings: Mapping[str, str]) -> tuple[str, str]:
    pack = pack_of(settings)
    return urlencode(query_of(settings)), pack.fragment if pack else ""


def with_unpacked(query: Mapping[str, str], packed: Mapping[str, str]) -> dict[str, str]:
    """Return all of a link's settings. One that is in both places is taken from the query."""
    return dict(packed) | {name: text for name, text in query.items() if name != PACKED}


def unpack(fragment: str, checksum: str) -> dict[str, str]:
    """Return the settings in a link's fragment, or say what has happened to the link."""
    if not fragment:
        raise SamplingError(
            f"This link is incomplete: its long settings should follow a # sign. {_ASK_AGAIN}"
        )
    damaged = SamplingError(
        f"This link is damaged: the long settings after its # sign cannot be read. {_ASK_AGAIN}"
    )
    if not (parts := _FRAGMENT.fullmatch(fragment)):
        raise damaged
    if int(parts[1]) > _VERSION:
        raise SamplingError("This link was made by a newer version of the app than this one.")
    # A last letter that is alone in its group of four holds no whole byte.
    letters = parts[2][:-1] if len(parts[2]) % 4 == 1 else parts[2]
    inflater = zlib.decompressobj()
    try:
        data = inflater.decompress(base64.urlsafe_b64decode(letters + "=="), _MOST_BYTES + 1)
    except (binascii.Error, zlib.error):
        raise damaged from None
    if len(data) > _MOST_BYTES:
        raise SamplingError(
            f"This link's settings come to over {_MOST_BYTES / 1e6:g} MB, too much to read."
        )
    if not inflater.eof:
        raise SamplingError(
            f"This link is incomplete: the long settings after its # sign break off. {_ASK_AGAIN}"
        )
    if _checksum(data) != checksum or (settings := _as_settings(data)) is None:
        raise damaged
    return settings


def _as_settings(data: bytes) -> dict[str, str] | None:
    # Checked first, since other JSON, such as a million empty lists, takes far more memory.
    text = r'"(?:[^"\\]++|\\.)*+"'
    flat_object = rf"\s*\{{(?:\s*{text}\s*:\s*{text}\s*,?){{1,100}}+\s*\}}\s*"
    try:
        if not re.fullmatch(flat_object, source := data.decode()):
            return None
        settings: dict[str, str] = json.loads(source)
        "".join([*settings, *settings.values()]).encode()  # refuses half of a surrogate pair
    except ValueError:
        return None
    return settings
