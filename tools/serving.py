"""Run a Streamlit server on loopback for as long as a block lasts."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
_PATIENCE_SECONDS = 90


class Server(NamedTuple):
    url: str
    port: int
    pid: int
    log: Path


def streamlit_command(script: Path = ROOT / "app.py", python: str = sys.executable) -> list[str]:
    return [python, "-m", "streamlit", "run", str(script), "--server.address=127.0.0.1"]


@contextmanager
def serve(command: Sequence[str] = (), folder: Path = ROOT, port: int = 0) -> Iterator[Server]:
    """Start `command` (the checkout's app by default) and wait until it answers. Port 0 is any."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    arguments = [
        *(command or streamlit_command()),
        f"--server.port={port}",
        "--server.headless=true",
    ]
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch) / "server.log"
        with log.open("wb") as output:
            process = subprocess.Popen(
                arguments, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        try:
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while not _answers(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text()}")
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}", port, process.pid, log)
        finally:
            process.kill()
            process.wait()


def _answers(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=2)
    try:
        connection.request("GET", "/_stcore/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()
