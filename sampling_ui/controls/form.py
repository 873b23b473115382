"""Widgets bound to the URL. Each call reads one setting, draws its widget and returns the value."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import streamlit as st

from sampling_core.parameters import Parameter
from sampling_ui.query import Query, spell

_SETTLED = "form_settled"
_EDITED = "form_edited"
_DECADE = (1, 1.2, 1.5, 2, 2.4, 3, 4, 5, 6, 8)


class Form:
    def __init__(self, page: str, opening: Mapping[str, str]) -> None:
        """Begin a run of `page`, using the settings in `opening` if the URL has none."""
        self._page = page
        # After a move, the session's copy is newer than the URL, which may still be in transit.
        if (edited := st.session_state.pop(_EDITED, None)) is not None:
            self.query = Query(edited, False, st.session_state.get(_SETTLED, {}))
        else:
            self.query = Query(st.query_params.to_dict() or opening)

    def finish(self) -> None:
        """Write the settings to the URL, unless it is a bad link whose messages should last."""
        query = self.query
        query.report_unread()
        # An empty number means "not set", but an empty formula must not turn into the default.
        link = {name: text for name, text in query.settled.items() if text or name == "density"}
        st.session_state[_SETTLED] = link
        if not (query.from_link and query.problems) and link != st.query_params.to_dict():
            st.query_params.from_dict(link)

    @staticmethod
    def replace_all(settings: Mapping[str, str]) -> None:
        """From a widget's callback: use `settings` in the run that follows."""
        st.session_state[_EDITED] = dict(settings)

    def choice(
        self, name: str, label: str, options: Mapping[str, str], resets: Sequence[str] = ()
    ) -> str:
        """Offer `options` (name → label). Choosing puts the settings in `resets` to default."""
        value = self.query.choice(name, options)
        bound = self._bind(name, value, resets)
        st.selectbox(label, list(options), format_func=options.__getitem__, **bound)
        return value

    def slider(self, parameter: Parameter, default: float | None = None) -> float:
        """Offer the parameter's slider, stretched if a link's value lies beyond it."""
        value = self.query.number(parameter, default)
        low, high, step = parameter.slider or (parameter.low, parameter.high, 1)
        stops = (round(low + step * i, 10) for i in range(round((high - low) / step) + 1))
        self._stops(parameter, parameter.label, value, [float(stop) for stop in stops])
        return value

    def log_slider(self, parameter: Parameter, default: float) -> float:
        """Offer round values, evenly spread in their logs, from a 100th to 100 times `default`."""
        value = self.query.number(parameter, default)
        middle = round(math.log10(default))
        stops = [float(f"{m}e{power}") for power in range(middle - 2, middle + 2) for m in _DECADE]
        self._stops(parameter, parameter.label, value, [*stops, float(f"1e{middle + 2}")])
        return value

    def number(self, parameter: Parameter, default: float | None = None, step: float = 1) -> float:
        value = self.query.number(parameter, default)
        self._number_field(parameter, value, step, "")
        return value

    def optional_number(self, parameter: Parameter, placeholder: str) -> float | None:
        value = self.query.optional_number(parameter)
        self._number_field(parameter, value, 1, placeholder)
        return value

    def text(self, name: str, label: str, default: str, help_text: str) -> str:
        value = self.query.text(name, default)
        st.text_input(label, help=help_text, autocomplete="off", **self._bind(name, value))
        return value

    def flag(self, name: str, label: str) -> bool:
        value = self.query.flag(name)
        st.checkbox(label, **self._bind(name, value))
        return value

    def _stops(self, parameter: Parameter, label: str, value: float, stops: list[float]) -> None:
        allowed = {stop for stop in stops if parameter.low <= stop <= parameter.high}
        st.select_slider(
            label,
            sorted(allowed | {float(value)}),
            format_func=spell,
            help=parameter.help,
            **self._bind(parameter.name, float(value)),
        )

    def _number_field(
        self, parameter: Parameter, value: float | None, step: float, placeholder: str
    ) -> None:
        # No min_value or max_value: a refusal should come with our message, which gives the range.
        st.number_input(
            parameter.label,
            value=None,
            step=int(step) if parameter.whole else float(step),
            format="%d" if parameter.whole else "%g",
            help=parameter.help,
            placeholder=placeholder,
            **self._bind(parameter.name, value),
        )

    def _bind(self, name: str, value: object, resets: Sequence[str] = ()) -> dict[str, Any]:
        """Return the arguments that make a widget show `value` and report its changes."""
        key = f"{self._page}:{name}"
        # Assigning an unchanged value would snatch back a slider that is being dragged again.
        if key not in st.session_state or st.session_state[key] != value:
            st.session_state[key] = value
        return {"key": key, "on_change": _editor(name, key, resets)}


def _editor(name: str, key: str, resets: Sequence[str]) -> Callable[[], None]:
    def edit() -> None:
        before = st.session_state.get(_EDITED) or st.session_state.get(_SETTLED, {})
        kept = {setting: text for setting, text in before.items() if setting not in resets}
        Form.replace_all(kept | {name: spell(st.session_state[key])})

    return edit
