"""A viewer without a browser: a real Streamlit connection, speaking its protocol."""

import asyncio
import random
import time
from dataclasses import dataclass, field

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

_PATIENCE_SECONDS = 40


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

    async def change(self, label: str, chance: random.Random) -> float:
        """Move a slider or choose from a menu. Return the seconds until the new picture came."""
        identity, options, fragment = self._widgets[label]
        before, state = self._states.get(label), WidgetState(id=identity)
        while state == before or not state.WhichOneof("value"):
            if fragment:
                state.string_array_value.data[:] = [chance.choice(options[12:30])]
            else:
                state.string_value = chance.choice(options)
        self._states[label] = state
        return await self.run(fragment)

    async def run(self, fragment: str = "") -> float:
        request = BackMsg()
        request.rerun_script.query_string = self.query
        request.rerun_script.fragment_id = fragment
        request.rerun_script.widget_states.widgets.extend(self._states.values())
        began, picture = time.perf_counter(), None
        await self.socket.send(request.SerializeToString())
        async with asyncio.timeout(_PATIENCE_SECONDS):
            while True:
                data = await self.socket.recv()
                assert isinstance(data, bytes)
                message = ForwardMsg.FromString(data)
                if self._read(message):
                    picture = time.perf_counter() - began
                if message.WhichOneof("type") == "script_finished":
                    break
        if picture is None:
            self.errors.append("No picture came.")
        return picture or time.perf_counter() - began

    def _read(self, message: ForwardMsg) -> bool:
        """Take note of a message, and say whether it carries a run."""
        if message.WhichOneof("type") == "page_info_changed":
            self.query = message.page_info_changed.query_string
        element = message.delta.new_element
        match element.WhichOneof("type"):
            case "slider" | "selectbox" as kind:
                widget = getattr(element, kind)
                fragment = message.delta.fragment_id
                self._widgets[widget.label] = widget.id, list(widget.options), fragment
            case "exception":
                self.errors.append(element.exception.message)
            case "alert" if element.alert.format == element.alert.ERROR:
                self.errors.append(element.alert.body)
            case "bidi_component":
                return len(element.bidi_component.bytes) > 1000
        return False
