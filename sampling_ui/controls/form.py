"""Widgets bound to the URL. Each call reads one setting, draws its widget and returns the value.

A page's controls go through a `Form` alone. That lets them run without drawing, to read the
settings of a closed section, or all of them when a slider reruns nothing but the result.
"""

import html
import math
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import Any, Literal

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sampling_core.interface.basics import FormulaError, Parameter, round_numbers
from sampling_ui.controls import edits
from sampling_ui.links import address
from sampling_ui.links.query import Query, spell
from sampling_ui.player.sliders import SliderSetting

_EXCERPT = 22  # characters that fit in the sidebar
_LONG_FORMULA = 150  # characters of LaTeX

Section = AbstractContextManager[object]


class Form:
    def __init__(self, page: str, query: Query, *, draws: bool) -> None:
        self.query = query
        self._page, self._typed, self._draws = page, f"typed:{page}", draws
        self._has_sidebar = draws
        self._slots: dict[str, DeltaGenerator] = {}
        self._latex: dict[str, str] = {}
        self.sliders: dict[str, SliderSetting] = {}
        """Every slider read so far, drawn or not, by its setting's name."""
        self._remembered: tuple[str, ...] = ()
        self._suffix, self._is_folded, self._remembers_all = "", False, False
        self._lane: int | None = None
        self._is_minor = False
        self.main: Section = st.sidebar.container() if draws else nullcontext()

    @classmethod
    def begin(cls, page: str, opening: Mapping[str, str], drawn: "Form | None") -> "Form":
        """Begin a run of `page`. With no settings in the URL, it is as it was left, or `opening`.

        Given a form that is already `drawn`, this one draws nothing but the formulas.
        """
        # After a move, the session's copy is newer than the URL, which may still be in transit.
        if found := edits.read():
            edited, before = found
            query = Query(edited, False, before)
        else:
            query = Query(address.read_settings() or st.session_state.get(f"left:{page}", opening))
        form = cls(page, query, draws=drawn is None)
        form._slots = drawn._slots if drawn else {}
        return form

    @classmethod
    def reading(cls, link: Mapping[str, str]) -> "Form":
        """Return a form that only reads a link's settings, and needs no browser."""
        return cls("", Query(link), draws=False)

    @classmethod
    def trying(cls, link: Mapping[str, str], changes: Mapping[str, str]) -> "Form":
        """Return a form that reads `link` as it would be if controls made these `changes`."""
        return cls("", Query({**link, **changes}, False, link), draws=False)

    @property
    def formulas(self) -> list[str]:
        """The LaTeX of the formulas read so far."""
        return list(self._latex.values())

    @property
    def draws(self) -> bool:
        """Whether widgets are drawn here: not in a closed section, nor when only reading."""
        return self._draws

    def finish(self, *, is_final: bool = True) -> None:
        """Typeset the formulas and write the URL. A bad link stays, so that its messages last.

        In the middle of a drag the settings are not final, and the URL waits for the release.
        """
        for name, slot in self._slots.items():
            if name in self._latex:
                slot.latex(self._latex[name])
            else:
                slot.empty()
        query = self.query
        query.report_unread()
        link = query.link
        edits.settle(link, is_in_url=is_final)
        st.session_state[f"left:{self._page}"] = {n: link[n] for n in link if n != "step"}
        names = query.settled if self._remembers_all else self._remembered
        typed = {name: query.settled[name] for name in names if name in query.settled}
        st.session_state[self._typed] = st.session_state.get(self._typed, {}) | typed
        if is_final and not (query.from_link and query.problems):
            address.write_settings(link)

    def remember(self, *names: str) -> None:
        """Restore these settings if another choice dropped them. Call it before reading them."""
        self._remembered += names
        is_edited = self._page and not self.query.from_link  # with no page there is no session
        if is_edited and not any(name in self.query.given for name in names):
            typed = st.session_state.get(self._typed, {})
            self.query.given = {n: typed[n] for n in names if n in typed} | dict(self.query.given)

    def remember_view(self) -> None:
        """Restore a view's settings if another view dropped them. Call it before reading them."""
        self._remembers_all = True
        if self.query.changed("view"):
            self.query.given = {**st.session_state.get(self._typed, {}), **self.query.given}

    @contextmanager
    def folded(self, title: str, *, apart: bool = False) -> Iterator[None]:
        """Begin a section below the main controls. Its widgets exist only while it is open.

        Inside another section it becomes part of that one, unless it is to stand `apart`.
        """
        before = self._draws, self._is_folded, self._is_minor
        section: Section = nullcontext()
        if self._has_sidebar if apart else self._draws and not self._is_folded:
            section = st.sidebar.expander(title, key=f"{self._page}:{title}", on_change="rerun")
            self._draws, self._is_folded = bool(section.open), True
        self._is_minor = True
        try:
            with section:
                yield
        finally:
            self._draws, self._is_folded, self._is_minor = before

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Read settings without drawing their widgets."""
        before, self._draws = self._draws, False
        try:
            yield
        finally:
            self._draws = before

    @contextmanager
    def lane(self, index: int, suffix: str) -> Iterator[None]:
        """Read one of several runs side by side. In the URL, its settings' names end in `suffix`.

        Its main sliders stand under its picture, even if its other controls are folded away.
        """
        outer, was_minor = self.query, self._is_minor
        self.query, self._suffix = outer.scope(suffix), suffix
        self._lane, self._is_minor = index, False
        try:
            yield
        finally:
            own = self.query.settled.items()
            outer.settled |= {name + suffix: text for name, text in own}
            self.query, self._suffix = outer, ""
            self._lane, self._is_minor = None, was_minor

    def busy(self, doing: str) -> Section:
        """Show a spinner if what follows takes a while."""
        return st.spinner(f"{doing}…") if self._draws else nullcontext()

    def side_by_side(self) -> Sequence[Section]:
        return st.columns(2) if self._draws else (nullcontext(), nullcontext())

    def latex(self, source: str, name: str = "latex") -> None:
        """Typeset a formula. It keeps up with the sliders."""
        # The sidebar is narrow: let a product wrap, though not straight after its coefficient.
        size = r"\footnotesize " * (len(source) > _LONG_FORMULA)
        wrapping = re.sub(r"(?<!\d)\\,", r"\\,\\allowbreak ", source)
        self._latex[name] = size + wrapping
        if self._draws:
            self._slots[name] = st.container()

    def point_at(self, error: BaseException) -> None:
        """Show the place in a formula that an error is about, if it has one."""
        found = error.__cause__ or error
        if self._draws and isinstance(found, FormulaError):
            first = max(0, found.at - _EXCERPT // 2 - 4)
            excerpt = re.sub(r"\s", " ", found.text[first : first + _EXCERPT])
            st.code(f"{excerpt}\n{' ' * (found.at - first)}^", language=None)

    def choice(
        self, name: str, label: str, options: Mapping[str, str], resets: Sequence[str] = ()
    ) -> str:
        """Offer `options` (name → label). Choosing puts the settings in `resets` to default."""
        value = self.query.choice(name, options)
        self._widget(
            st.selectbox,
            name,
            value,
            resets,
            label=label,
            options=list(options),
            index=list(options).index(value),
            format_func=options.__getitem__,
        )
        return value

    def slider(self, parameter: Parameter, default: float | None = None) -> float:
        """Offer the evenly spaced values of `parameter.slider`."""
        value = self.query.number(parameter, default)
        low, high, step = parameter.slider or (parameter.low, parameter.high, 1)
        decimals = 10 - min(math.floor(math.log10(step)), 0)
        stops = [round(low + step * i, decimals) for i in range(round((high - low) / step) + 1)]
        self._stops(parameter, value, stops)
        return value

    def log_slider(
        self, parameter: Parameter, default: float, around: float | None = None
    ) -> float:
        """Offer round values, evenly spread in their logs, from a 100th to 100 times `around`."""
        value = self.query.number(parameter, default)
        middle = 10.0 ** round(math.log10(around or default))
        self._stops(parameter, value, round_numbers(middle / 100, middle * 100))
        return value

    def number(self, parameter: Parameter, default: float | None = None, step: float = 1) -> float:
        value = self.query.number(parameter, default)
        self._number_field(parameter, value, step, "")
        return value

    def optional_number(self, parameter: Parameter, placeholder: str) -> float | None:
        value = self.query.optional_number(parameter)
        shown = value if value is not None and math.isfinite(value) else None
        self._number_field(parameter, shown, 1, placeholder)
        return value

    def text(
        self,
        name: str,
        label: str,
        default: str,
        help_text: str,
        *,
        height: int | Literal["content"] = 0,
    ) -> str:
        """Offer a line to type in, or a box: `height` pixels tall, or as tall as its "content"."""
        value = self.query.text(name, default)
        widget = (
            partial(st.text_area, height=height)
            if height
            else partial(st.text_input, autocomplete="off")
        )
        self._widget(widget, name, value, label=label, value=value, help=help_text)
        return value

    def flag(self, name: str, label: str, *, default: bool = False, help_text: str = "") -> bool:
        value = self.query.flag(name, default)
        self._widget(st.checkbox, name, value, label=label, value=value, help=help_text or None)
        return value

    def _stops(self, parameter: Parameter, value: float, stops: list[float]) -> None:
        """Note a slider, and leave a place in which the player's script will draw it."""
        # A link may hold a value between or beyond the stops. It becomes one more.
        allowed = {
            float(stop) for stop in (*stops, value) if parameter.low <= stop <= parameter.high
        }
        name, lane = parameter.name + self._suffix, None if self._is_minor else self._lane
        self.sliders[name] = SliderSetting(
            name,
            parameter.label,
            float(value),
            tuple(sorted(allowed)),
            parameter.help,
            main=not self._is_minor,
            lane=lane,
            low=max(parameter.low, -sys.float_info.max),
            high=min(parameter.high, sys.float_info.max),
            whole=parameter.whole,
        )
        if self._draws and lane is None:
            st.html(f'<div data-slider="{html.escape(name)}"></div>')

    def _number_field(
        self, parameter: Parameter, value: float | None, step: float, placeholder: str
    ) -> None:
        # No min_value or max_value: a refusal should come with our message, which gives the range.
        self._widget(
            st.number_input,
            parameter.name,
            value,
            label=parameter.label,
            value=None,
            step=int(step) if parameter.whole else float(step),
            format="%d" if parameter.whole else "%g",
            help=parameter.help,
            placeholder=placeholder,
        )

    def _widget(
        self,
        widget: Callable[..., object],
        name: str,
        shown: object,
        resets: Sequence[str] = (),
        **arguments: Any,
    ) -> None:
        """Draw a widget with the value `shown`, which `arguments` should give as its default too.

        An assigned value is sent only once. If another run follows before the browser has drawn
        the widget, it starts from its default, and would send that back as if it had been typed.
        """
        if not self._draws:
            return
        name, resets = name + self._suffix, [each + self._suffix for each in resets]
        key = f"{self._page}:{name}"
        # Assigning an unchanged value would snatch back a field that is being typed in again.
        if key not in st.session_state or st.session_state[key] != shown:
            st.session_state[key] = shown
        widget(key=key, on_change=partial(_edit, name, key, resets), **arguments)


def _edit(name: str, key: str, resets: Sequence[str]) -> None:
    edits.edit({name: spell(st.session_state[key])}, resets)
