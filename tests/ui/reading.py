"""Reading an AppTest."""

import json
import secrets

from streamlit.proto.WidgetStates_pb2 import WidgetState

from sampling_ui.exports.steps import csv_parts


def relayed(app, channel):
    """The component of one of the player's channels, and the header and picture that it carries."""
    for each in app.get("bidi_component"):
        if each.proto.component_name == "relay":
            line, _, picture = each.proto.bytes.partition(b"\n")
            if (header := json.loads(line))["channel"] == channel:
                return each.proto, header, picture
    raise LookupError(channel)


class Slider:
    """One of the app's own sliders. Running it sends what the browser does on release."""

    def __init__(self, app, setting):
        self.app = app
        self.__dict__.update(setting)

    def set_value(self, value):
        self.value = value
        return self

    def run(self, is_final=True):
        feed, header, _ = relayed(self.app, "feed")
        request = {"id": secrets.token_hex(), "values": {self.name: self.value}}
        request |= {"isFinal": is_final, "cue": header["offer"]["cue"]}
        states = self.app._tree.get_widget_states()
        states.widgets.append(WidgetState(id=feed.id, json_value=json.dumps({"request": request})))
        return self.app._run(states)


def sliders(app):
    """Those that can be seen: with a place in the sidebar, or under a lane."""
    places = " ".join(each.proto.body for each in app.sidebar.get("html"))
    return [
        Slider(app, each)
        for each in relayed(app, "feed")[1]["offer"]["sliders"]
        if each["lane"] is not None or f'data-slider="{each["name"]}"' in places
    ]


def link(app):
    return {
        name: value[0] if isinstance(value, list) else value
        for name, value in app.query_params.items()
    }


def widget(app, label):
    (found,) = (
        each
        for each in (
            *app.selectbox,
            *sliders(app),
            *app.text_input,
            *app.text_area,
            *app.checkbox,
            *app.number_input,
        )
        if each.label == label
    )
    return found


def errors(app):
    assert not app.exception
    return " ".join(each.value for each in app.error)


def text_of(app):
    return " ".join(each.value for each in app.markdown)


def as_csv(run):
    return b"".join(csv_parts(run))
