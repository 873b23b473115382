"""A class: alone, with one viewer who asks for the most, with twenty who drag, downloading."""

import asyncio
import random
import re
import time
from collections.abc import Awaitable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import count, cycle

import numpy as np
import psutil
from playwright.sync_api import Error as BrowserError
from playwright.sync_api import Page
from websockets.exceptions import WebSocketException

from benchmarks.connection import Viewer, open_connection
from benchmarks.result import Result
from tools.chromium import launch
from tools.driving import open_app
from tools.network import proxy_to
from tools.serving import Server, serve

_VIEWERS, _SECONDS, _PAUSE_SECONDS = 100, 120, 10
_BY_ONE_LINK, _DRAGGERS, _SHORT_SECONDS = 300, 20, 60
_SHARE_OF_MENUS = 0.2  # a menu reruns the whole page, and a slider only the result
_SHARE_OF_DOWNLOADS, _ROUND_TRIP_SECONDS = 0.2, 0.1
_LINK = "target=cauchy&step_size=0.01&burn_in=500"
_SEEDS = count(2)  # no lecture finds the runs of an earlier one in the cache
_LARGEST_FILE = "target=cauchy&steps=500000&chains=2&show=export"
_ENDINGS = {"HTML": re.compile(rb"</html>\n$"), "CSV": re.compile(rb"\n1,5000,.*\n$")}
# Each is close to the limit on memory: the longest walk, the longest trails, the widest records.
_HEAVIEST = (
    "target=cauchy&steps=500000&chains=2",
    "target=banana&algorithm=nuts&step_size=0.01&max_depth=10&steps=4000",
    "target=banana&algorithm=componentwise&steps=500000",
    "target=mixture&algorithm=tempering&temperatures=8&steps=150000",
)


@dataclass(frozen=True)
class _Lecture:
    viewers: int
    seconds: float
    pause: float
    is_heavy: bool = False
    """Whether one more viewer asks for the heaviest runs."""
    downloads: bool = False
    by_one_link: bool = False
    """Whether all have the same seed."""
    draggers: int = 0
    """How many more viewers drag a slider without a pause, each with a seed of their own."""


@dataclass
class _Log:
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    files: list[int] = field(default_factory=list)
    """The size of each file that was asked for, as it came."""
    pictures: list[float] = field(default_factory=list)
    """How many pictures a second each dragging viewer got."""
    dropped: int = 0
    peak_bytes: int = 0


async def _attend(port: int, lecture: _Lecture, log: _Log, seed: int, until: float) -> None:
    chance, pause = random.Random(seed), lecture.pause
    query = f"{_LINK}&seed={1 if lecture.by_one_link else next(_SEEDS)}"
    await asyncio.sleep(chance.uniform(0, pause))
    try:
        async with open_connection(port) as socket:
            viewer = Viewer(socket, query + "&show=export" * lecture.downloads, log.errors)
            await viewer.run()
            while (wake := time.monotonic() + pause * chance.uniform(0.5, 1.5)) < until:
                await asyncio.sleep(wake - time.monotonic())
                if lecture.downloads and chance.random() < _SHARE_OF_DOWNLOADS:
                    log.files.append(await viewer.download(chance.choice(("HTML", "CSV"))))
                    continue
                if chance.random() < _SHARE_OF_MENUS:
                    log.seconds.append(await viewer.choose("Proposal", chance))
                else:
                    log.seconds.append(await viewer.click_slider(chance))
            await asyncio.sleep(until - time.monotonic())
            await (await socket.ping())
    except (OSError, WebSocketException):  # a time-out among them
        log.dropped += 1


async def _drag(port: int, log: _Log, until: float) -> None:
    """Every value is a new one, so no picture comes from a cache."""
    chance, pictures = random.Random(seed := next(_SEEDS)), 0
    try:
        async with open_connection(port) as socket:
            viewer = Viewer(socket, f"{_LINK}&seed={seed}", log.errors)
            await viewer.run()
            began = time.monotonic()
            while time.monotonic() < until:
                await viewer.preview(10 ** chance.uniform(-1, 1))
                pictures += 1
            log.pictures.append(pictures / (time.monotonic() - began))
    except (OSError, WebSocketException):
        log.dropped += 1


async def _ask_for_the_most(port: int, until: float) -> None:
    for query in cycle(_HEAVIEST):
        async with open_connection(port) as socket:
            await Viewer(socket, query).run()  # it may well be stopped at the time limit
        if time.monotonic() > until:
            return


async def _hold(server: Server, lecture: _Lecture) -> _Log:
    log, until = _Log(), time.monotonic() + lecture.seconds
    return await _with_peak_memory(
        server,
        log,
        *(_attend(server.port, lecture, log, seed, until) for seed in range(lecture.viewers)),
        *([_ask_for_the_most(server.port, until)] if lecture.is_heavy else []),
        *(_drag(server.port, log, until) for _ in range(lecture.draggers)),
    )


async def _download_the_largest(server: Server) -> _Log:
    """Two viewers ask for the largest file there is, at the same moment."""
    log = _Log()
    async with open_connection(server.port) as first, open_connection(server.port) as second:
        viewers = [Viewer(socket, _LARGEST_FILE, log.errors) for socket in (first, second)]
        for viewer in viewers:
            await viewer.run()

        async def download(viewer: Viewer) -> None:
            log.files.append(await viewer.download("CSV"))

        return await _with_peak_memory(server, log, *map(download, viewers))


async def _with_peak_memory(server: Server, log: _Log, *viewers: Awaitable[None]) -> _Log:
    everyone, process = asyncio.gather(*viewers), psutil.Process(server.pid)
    while not everyone.done():
        log.peak_bytes = max(log.peak_bytes, process.memory_info().rss)
        await asyncio.sleep(0.02)
    await everyone
    return log


def _faults_and_memory(name: str, log: _Log, server: Server) -> Iterator[Result]:
    faults = len(log.errors) + log.dropped + server.log.read_text().count("Traceback")
    yield Result(f"Errors and dropped viewers: {name}", faults, " ".join(log.errors[:2]), at_most=0)
    yield Result(f"Server's peak memory, MB: {name}", log.peak_bytes / 1e6, "", at_most=690)


def measure() -> Iterator[Result]:
    with serve() as server:
        asyncio.run(_hold(server, _Lecture(1, 5, 0.1)))  # to warm up
        lone = np.quantile(asyncio.run(_hold(server, _Lecture(1, 25, 0.25))).seconds, 0.95)
        for name, lecture in (
            ("class", _Lecture(_VIEWERS, _SECONDS, _PAUSE_SECONDS)),
            ("300 by one link", _Lecture(_BY_ONE_LINK, _SECONDS, _PAUSE_SECONDS, by_one_link=True)),
            ("20 drag", _Lecture(_VIEWERS, _SHORT_SECONDS, _PAUSE_SECONDS, draggers=_DRAGGERS)),
            ("one heavy", _Lecture(_VIEWERS, _SHORT_SECONDS, _PAUSE_SECONDS, is_heavy=True)),
        ):
            log = asyncio.run(_hold(server, lecture))
            slow = float(np.quantile(log.seconds, 0.95))
            detail = (
                f"{1e3 * slow:.0f} against {1e3 * lone:.0f} ms, over {len(log.seconds)} changes; "
                f"the longest {1e3 * max(log.seconds):.0f} ms"
            )
            yield Result(
                f"95th percentile / a lone viewer's: {name}",
                slow / lone,
                detail,
                at_most=10 if lecture.is_heavy else 5,
            )
            if lecture.draggers:
                least, mean = min(log.pictures), float(np.mean(log.pictures))
                detail = f"{least:.1f} against {mean:.1f} a second"
                yield Result(
                    "Fewest pictures in a drag / the mean", least / mean, detail, at_least=0.5
                )
            yield from _faults_and_memory(name, log, server)


def measure_downloads() -> Iterator[Result]:
    """The class downloads over a slow network, and so does one viewer with a real browser."""
    lecture = _Lecture(_VIEWERS, _SECONDS, _PAUSE_SECONDS, downloads=True)
    with (
        serve() as server,
        proxy_to(server.port, _ROUND_TRIP_SECONDS) as proxy,
        launch() as browser,
        ThreadPoolExecutor(1) as thread,
    ):
        page = open_app(browser, f"{proxy.url()}/?step=0&show=export")
        held = thread.submit(asyncio.run, _hold(server._replace(port=proxy.port), lecture))
        kinds, saved = cycle(_ENDINGS), []
        while not held.done():
            saved.append(_is_saved_whole(page, next(kinds)))
            time.sleep(1)
        log = held.result()
        detail = f"of {len(saved)}, while the class asked for {len(log.files)} files"
        yield Result("Failed downloads: a browser's", saved.count(False), detail, at_most=0)
        yield from _faults_and_memory("downloading", log, server)
        log = thread.submit(asyncio.run, _download_the_largest(server)).result()
        yield from _faults_and_memory(f"two files of {max(log.files) / 1e6:.0f} MB", log, server)


def _is_saved_whole(page: Page, kind: str) -> bool:
    try:
        with page.expect_download(timeout=60_000) as event:
            page.get_by_role("button", name=kind).click()
        return bool(_ENDINGS[kind].search(event.value.path().read_bytes()[-500:]))
    except BrowserError:
        return False
