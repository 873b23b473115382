"""A class of a hundred on one server, and the same with one viewer who asks for the most."""

import asyncio
import random
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import cycle

import numpy as np
import psutil
from websockets.exceptions import WebSocketException

from benchmarks.connection import Viewer, open_connection
from benchmarks.result import Result
from tools.serving import Server, serve

_VIEWERS, _SECONDS, _PAUSE_SECONDS = 100, 120, 10
_HEAVY_SECONDS = 60
_SHARE_OF_MENUS = 0.2  # a menu reruns the whole page, and a slider only the result
# Each is close to the limit on memory: the longest walk, the longest trails, the widest records.
_HEAVIEST = (
    "target=cauchy&steps=500000&chains=2",
    "target=banana&algorithm=nuts&step_size=0.01&max_depth=10&steps=4000",
    "target=banana&algorithm=componentwise&steps=500000",
    "target=mixture&algorithm=tempering&temperatures=8&steps=150000",
)


@dataclass
class _Log:
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    dropped: int = 0
    peak_bytes: int = 0


async def _attend(server: Server, log: _Log, seed: int, until: float, pause: float) -> None:
    chance = random.Random(seed)
    await asyncio.sleep(chance.uniform(0, pause))
    try:
        async with open_connection(server.port) as socket:
            viewer = Viewer(
                socket, f"target=cauchy&step_size=0.01&burn_in=500&seed={seed}", log.errors
            )
            await viewer.run()
            while (wake := time.monotonic() + pause * chance.uniform(0.5, 1.5)) < until:
                await asyncio.sleep(wake - time.monotonic())
                label = "Proposal" if chance.random() < _SHARE_OF_MENUS else "Step size"
                log.seconds.append(await viewer.change(label, chance))
            await asyncio.sleep(until - time.monotonic())
            await (await socket.ping())
    except (OSError, WebSocketException):  # a time-out among them
        log.dropped += 1


async def _ask_for_the_most(server: Server, until: float) -> None:
    for query in cycle(_HEAVIEST):
        async with open_connection(server.port) as socket:
            await Viewer(socket, query).run()  # it may well be stopped at the time limit
        if time.monotonic() > until:
            return


async def _lecture(server: Server, viewers: int, seconds: float, pause: float, heavy: bool) -> _Log:
    log, until, process = _Log(), time.monotonic() + seconds, psutil.Process(server.pid)
    everyone = asyncio.gather(
        *(_attend(server, log, seed, until, pause) for seed in range(viewers)),
        *([_ask_for_the_most(server, until)] if heavy else []),
    )
    while not everyone.done():
        log.peak_bytes = max(log.peak_bytes, process.memory_info().rss)
        await asyncio.sleep(0.02)
    await everyone
    return log


def measure() -> Iterator[Result]:
    with serve() as server:
        asyncio.run(_lecture(server, 1, 5, 0.1, heavy=False))  # to warm up
        lone = np.quantile(asyncio.run(_lecture(server, 1, 25, 0.25, heavy=False)).seconds, 0.95)
        for name, seconds, heavy in (
            ("class", _SECONDS, False),
            ("one heavy", _HEAVY_SECONDS, True),
        ):
            log = asyncio.run(_lecture(server, _VIEWERS, seconds, _PAUSE_SECONDS, heavy))
            slow = float(np.quantile(log.seconds, 0.95))
            detail = (
                f"{1e3 * slow:.0f} against {1e3 * lone:.0f} ms, over {len(log.seconds)} changes; "
                f"the longest {1e3 * max(log.seconds):.0f} ms"
            )
            yield Result(
                f"95th percentile / a lone viewer's: {name}",
                slow / lone,
                detail,
                at_most=10 if heavy else 5,
            )
            faults = len(log.errors) + log.dropped + server.log.read_text().count("Traceback")
            yield Result(
                f"Errors and dropped viewers: {name}", faults, " ".join(log.errors[:2]), at_most=0
            )
            yield Result(f"Server's peak memory, MB: {name}", log.peak_bytes / 1e6, "", at_most=690)
