"""A box for a formula, and beneath it the offers to mend it and its constants' sliders."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st

from sampling_core import SamplingError
from sampling_core.interface.direct import quantity
from sampling_core.interface.formulas import Doubt, Unknowns, doubts_in, shortened, unknowns_in
from sampling_ui.controls import edits
from sampling_ui.controls.constants import constant_sliders
from sampling_ui.controls.form import Form
from sampling_ui.links.query import Query
from sampling_ui.player import bundle
from sampling_ui.text.messages import as_code

_KEYS = "Enter applies it, and Shift+Enter starts a new line."
_MOST_NAMED = 4


class Check(NamedTuple):
    """How a field finds the names that could be sliders, and judges their first values."""

    unknowns: Callable[[str], Unknowns | None]
    is_good: Callable[[Form], bool]
    """Given a form that reads the mended text. A `SamplingError` counts as no."""


_AS_FUNCTION = Check(
    partial(unknowns_in, is_density=False), lambda form: bool(quantity(form.query.given["f"]))
)


def formula_field(
    form: Form, name: str, label: str, default: str, meaning: str, check: Check = _AS_FUNCTION
) -> str:
    """Return the text with its sliders' values written in. The link keeps it as it was typed."""
    if not form.draws:
        return constant_sliders(form, name, form.text(name, label, default, meaning))
    with st.container(key=f"formula_{name}"):
        # A text area, since a one-line field would join the lines of a pasted function.
        text = form.text(name, label, default, f"{meaning} {_KEYS}", height="content")
        with st.container(key=f"keys_of_{name}"):
            st.components.v2.component("enter", js=bundle.script("enter.js"))(key=f"enter_{name}")
        for doubt in doubts_in(text)[:1]:  # the next is offered once this one is settled
            _offer_readings(name, text, doubt)
        if unknowns := check.unknowns(text):
            _offer_sliders(form.query, name, unknowns, check)
    return constant_sliders(form, name, text)


def _offer_readings(name: str, text: str, doubt: Doubt) -> None:
    with st.container(key=f"readings_{name}"):
        st.markdown(f"{as_code(shortened(text[doubt.at : doubt.end]))} can be read in two ways.")
        with st.container(horizontal=True, gap="xsmall"):
            for verb, reading in (("Use", doubt.other), ("Keep", doubt.kept)):
                st.button(
                    f"{verb} {as_code(shortened(reading))}",
                    key=f"{verb}_{name}",
                    on_click=edits.edit,
                    args=({name: doubt.replaced(text, reading)},),
                )


def _offer_sliders(query: Query, name: str, unknowns: Unknowns, check: Check) -> None:
    *others, last = (as_code(shortened(label)) for label in unknowns.labels.values())
    if len(others) >= _MOST_NAMED:
        others, last = others[: _MOST_NAMED - 1], f"{len(others) + 2 - _MOST_NAMED} more"
    subject = f"{', '.join(others)} and {last} have" if others else f"{last} has"
    with st.container(key=f"unknowns_{name}"):
        st.markdown(f"{subject} no value.")
        st.button(
            "Make them sliders" if others else "Make it a slider",
            key=f"define_{name}",
            # By the time of a click, the support and the other settings have been read too.
            on_click=partial(_define, query.settled, name, unknowns, check),
        )


def _define(settings: Mapping[str, str], name: str, unknowns: Unknowns, check: Check) -> None:
    def is_good(text: str) -> bool:
        try:
            return check.is_good(Form.reading({**settings, name: text}))
        except SamplingError:
            return False

    edits.edit({name: unknowns.best_defined(is_good)})
