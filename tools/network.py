"""A proxy on loopback that brings back what loopback hides: delay, and a limit on a request."""

import asyncio
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

LONGEST_LINE = 8000  # bytes, for the request line and each header; nginx allows 8,192
CLOUD_FRAME = "/~/+"  # where Community Cloud serves the app itself

Pages = Callable[[str], str | None]


@dataclass
class Proxy:
    server_port: int
    round_trip: float
    pages: Pages
    port: int = 0
    refused: list[int] = field(default_factory=list)
    """The length of each line that was over the limit."""

    def url(self, host: str = "127.0.0.1") -> str:
        return f"http://{host}:{self.port}"

    async def connect(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError, asyncio.CancelledError):
            answers, server = await asyncio.open_connection("127.0.0.1", self.server_port)
            requests = asyncio.StreamReader()
            try:
                await asyncio.gather(
                    self._screen(reader, requests, writer),
                    self._pass_on(requests, server),
                    self._pass_on(answers, writer),
                )
            finally:
                server.close()
        writer.close()

    async def _screen(
        self,
        reader: asyncio.StreamReader,
        allowed: asyncio.StreamReader,
        browser: asyncio.StreamWriter,
    ) -> None:
        """Read requests, which have no bodies here, and answer those not meant for the server."""
        with suppress(OSError, asyncio.IncompleteReadError):
            head = b""
            while b"upgrade: websocket" not in head.lower():
                head = await reader.readuntil(b"\r\n\r\n")
                if (longest := max(map(len, head.split(b"\r\n")))) > LONGEST_LINE:
                    self.refused.append(longest)
                    browser.write(_response("414 URI Too Long", "The request is too long."))
                elif page := self.pages(head.split()[1].decode()):
                    browser.write(_response("200 OK", page))
                else:
                    allowed.feed_data(head.replace(f" {CLOUD_FRAME}/".encode(), b" /", 1))
            while data := await reader.read(2**16):
                allowed.feed_data(data)
        allowed.feed_eof()

    async def _pass_on(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        under_way: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

        async def arrive() -> None:
            while (packet := await under_way.get())[1]:
                await asyncio.sleep(packet[0] - time.monotonic())
                if not writer.is_closing():
                    writer.write(packet[1])
            writer.close()

        arriving = asyncio.create_task(arrive())
        with suppress(OSError):
            while data := await reader.read(2**20):
                under_way.put_nowait((time.monotonic() + self.round_trip / 2, data))
        under_way.put_nowait((0, b""))
        await arriving


def _response(status: str, page: str) -> bytes:
    body = page.encode()
    headers = f"Content-Type: text/html; charset=utf-8\r\nContent-Length: {len(body)}"
    return f"HTTP/1.1 {status}\r\n{headers}\r\n\r\n".encode() + body


@contextmanager
def proxy_to(port: int, round_trip: float = 0, pages: Pages = lambda _: None) -> Iterator[Proxy]:
    """Stand before the server on `port`, adding `round_trip` seconds.

    `pages` is given each request's path and query. It may return HTML to serve in the app's place.
    """
    proxy, loop, stop = Proxy(port, round_trip, pages), asyncio.new_event_loop(), asyncio.Event()
    listening = threading.Event()

    async def listen() -> None:
        listener = await asyncio.start_server(proxy.connect, "127.0.0.1", 0, limit=2**22)
        proxy.port = listener.sockets[0].getsockname()[1]
        listening.set()
        await stop.wait()
        listener.close()

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(listen())

    # In a thread, since Playwright keeps an event loop running in this one.
    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    listening.wait()
    try:
        yield proxy
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()
