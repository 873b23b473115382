"""A viewer without a browser: a real Streamlit connection, speaking its protocol."""

import asyncio
import json
import random
import secrets
import time
from dataclasses import dataclass, field
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

_PATIENCE_SECONDS = 40
_STEP_SIZE = "step_size"
_DOWNLOADS = "downloads"  # the component that receives files


def open_connection(port: int) -> connect:
    address = f"ws://127.0.0.1:{port}/_stcore/stream"
    return connect(address, max_size=None, compression=None, proxy=None, open_timeout=30)


@dataclass
class Viewer:
    socket: ClientConnection
    query: str
    errors: list[str] = field(default_factory=list)
    _widgets: dict[str, tuple[str, list[str], str]] = field(default_factory=dict)
    """By label: the widget's id, its options, and its fragment."""
    _states: dict[str, WidgetState] = field(default_factory=dict)
    _part: bytes = b""
    """The latest message about a download."""
    _feed: dict[str, Any] = field(default_factory=dict)
    """The header of the latest picture that the whole page was drawn for."""

    async def choose(self, label: str, chance: random.Random) -> float:
        """Choose from a menu. Return the seconds until the new picture came."""
        identity, options, _ = self._widgets[label]
        before = self._states[label].string_value if label in self._states else options[0]
        choice = chance.choice([each for each in options if each != before])
        self._states[label] = WidgetState(id=identity, string_value=choice)
        return await self.run()

    async def click_slider(self, chance: random.Random) -> float:
        """Click on a stop of the step size, as `live.js` would with no run in its cache."""
        (slider,) = (each for each in self._feed["offer"]["sliders"] if each["name"] == _STEP_SIZE)
        value = chance.choice([each for each in slider["stops"][12:30] if each != slider["value"]])
        seconds = await self.preview(value)
        request = {
            "values": {_STEP_SIZE: value},
            "isFinal": True,
            "cue": self._feed["offer"]["cue"],
        }
        known = [self._feed["offer"]["basis"], self._values(value)]
        await self._exchange(self._ask("feed", request | {"known": known}))
        if not (self._feed["shown"] and f"{_STEP_SIZE}={value:g}&" in self.query):
            self.errors.append("The page did not follow the slider.")
        return seconds

    async def preview(self, step_size: float) -> float:
        """Ask for one picture of a drag. Return the seconds until it came."""
        request = {"basis": self._feed["offer"]["basis"], "values": self._values(step_size)}
        return await self.run(self._ask("preview", request))

    def _values(self, step_size: float) -> dict[str, float]:
        values = {each["name"]: each["value"] for each in self._feed["offer"]["sliders"]}
        return values | {_STEP_SIZE: step_size}

    def _ask(self, channel: str, request: dict[str, object]) -> str:
        """Leave a request for the next exchange, and return the fragment that answers it."""
        identity, _, fragment = self._widgets[channel]
        state = json.dumps({"request": {"id": secrets.token_hex(4), **request}})
        self._states[channel] = WidgetState(id=identity, json_value=state)
        return fragment

    async def download(self, kind: str) -> int:
        """Press the button that has `kind` in its label, and return the size of a whole file.

        It answers each part as `downloads.js` does. A failure is added to `errors`.
        """
        identity, _, fragment = next(each for label, each in self._widgets.items() if kind in label)
        await self._exchange(fragment, WidgetState(id=identity, trigger_value=True))
        received, done = 0, False
        while not done:
            line, _, part = self._part.partition(b"\n")
            header = json.loads(line or "{}")
            if failure := header.get("failure", "No file came."):
                self.errors.append(failure)
                if not header:
                    break
            received += len(part)
            done = bool(failure) or received == header["size"]
            receipt = {"ticket": header["ticket"], "received": received, "done": done}
            identity, _, fragment = self._widgets[_DOWNLOADS]
            answer = WidgetState(id=identity, json_value=json.dumps({"receipt": receipt}))
            self._states[_DOWNLOADS] = answer
            await self._exchange(fragment)
        return received

    async def run(self, fragment: str = "") -> float:
        began = time.perf_counter()
        if (picture := await self._exchange(fragment)) is None:
            self.errors.append("No picture came.")
        return (picture or time.perf_counter()) - began

    async def _exchange(self, fragment: str, *clicks: WidgetState) -> float | None:
        """Ask for a run and read it to its end. Return the time when a picture came, if one did."""
        request = BackMsg()
        request.rerun_script.query_string = self.query
        request.rerun_script.fragment_id = fragment
        request.rerun_script.widget_states.widgets.extend([*self._states.values(), *clicks])
        picture = None
        await self.socket.send(request.SerializeToString())
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while True:
                data = await self.socket.recv()
                assert isinstance(data, bytes)
                message = ForwardMsg.FromString(data)
                if self._read(message):
                    picture = time.perf_counter()
                is_end = message.WhichOneof("type") == "script_finished"
                if is_end and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                    return picture

    def _read(self, message: ForwardMsg) -> bool:
        """Take note of a message, and say whether it carries a run."""
        if message.WhichOneof("type") == "page_info_changed":
            self.query = message.page_info_changed.query_string
        element = message.delta.new_element
        match element.WhichOneof("type"):
            case "selectbox":
                menu = element.selectbox
                self._widgets[menu.label] = menu.id, list(menu.options), message.delta.fragment_id
            case "button":
                button = element.button
                self._widgets[button.label] = button.id, [], message.delta.fragment_id
            case "exception":
                self.errors.append(element.exception.message)
            case "alert" if element.alert.format == element.alert.ERROR:
                self.errors.append(element.alert.body)
            case "bidi_component" if element.bidi_component.component_name == _DOWNLOADS:
                component = element.bidi_component
                self._widgets[_DOWNLOADS] = component.id, [], message.delta.fragment_id
                self._part = component.bytes
            case "bidi_component" if element.bidi_component.component_name == "relay":
                component = element.bidi_component
                line, _, picture = component.bytes.partition(b"\n")
                header = json.loads(line)
                self._widgets[header["channel"]] = component.id, [], message.delta.fragment_id
                if header["channel"] == "feed":
                    self._feed = header
                return bool(picture)
        return False
