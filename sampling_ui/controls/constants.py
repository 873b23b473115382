"""A slider for each named constant in a formula.

A slider is a setting of its own, such as density.a, whose default is the number in the text.
"""

import math
from collections import Counter
from collections.abc import Mapping

import streamlit as st

from sampling_core.interface.basics import ANY_FINITE, Parameter
from sampling_core.interface.formulas import (
    NAMES,
    Constant,
    constants_in,
    is_untouched,
    shortened,
    with_values,
)
from sampling_ui.controls import edits
from sampling_ui.controls.form import Form
from sampling_ui.links.query import Query, spell
from sampling_ui.player import bundle

_MOST_UNFOLDED = 4
_FIELDS = {
    "density": "the density",
    "f": "f",
    "likelihood": "the likelihood",
    "prior_density": "the prior",
}


def constant_sliders(form: Form, field: str, text: str) -> str:
    """Draw the sliders of the text in `field`, and return it with their values written in."""
    _follow_edit(form.query, field, text)
    constants = _by_setting(field, text)
    if constants is None:
        _keep_unread(form.query, field)
        return text
    every = list(constants.items())
    for setting, each in every[:_MOST_UNFOLDED]:
        _slider(form, field, setting, each)
    if folded := every[_MOST_UNFOLDED:]:
        with form.folded(f"More constants of {_FIELDS[field]}"):
            for setting, each in folded:
                _slider(form, field, setting, each)
    if constants and form.draws:
        _show_overrides(form, field, text, constants)
    return sampled_text(form.query.settled, field)


def sampled_text(settings: Mapping[str, str], field: str) -> str:
    """Return a formula with its sliders' values written in, from settings that have been read."""
    text = settings[field]
    constants = _by_setting(field, text) or {}
    values = {each: float(settings[setting]) for setting, each in constants.items()}
    # A number that has not been moved stays as typed: 1/3 is not written as a decimal.
    return with_values(text, {each: x for each, x in values.items() if x != each.value})


def remember_formula(form: Form, field: str, *others: str) -> None:
    """As `Form.remember`. The formula's sliders are restored only if the formula itself is."""
    query, is_given = form.query, field in form.query.given
    form.remember(field, *others)
    given = query.given
    form.remember(*(_by_setting(field, given.get(field, "")) or ()))
    if is_given:
        query.given = given


def keep_place_for_echo(form: Form, *fields: str, name: str = "latex") -> None:
    """Reserve the place of a formula's LaTeX, though the formula is refused now.

    A slider may mend it, and the rerun after a slider's release cannot add places to the sidebar.
    """
    if any(setting.partition(".")[0] in fields for setting in form.sliders):
        form.latex("", name)


def _by_setting(field: str, text: str) -> dict[str, Constant] | None:
    """Return the constants under their names in a link; None if the text cannot be read."""
    if (constants := constants_in(text)) is None:
        return None
    seen: Counter[str] = Counter()
    found = {}
    for each in constants:
        stem, mark, subscript = each.name.partition("_")
        setting = f"{field}.{NAMES.get(stem, stem)}{mark}{subscript}"
        seen[setting] += 1  # two functions may each have a constant of one name
        found[setting if seen[setting] == 1 else f"{setting}.{seen[setting]}"] = each
    return found


def _slider(form: Form, field: str, setting: str, constant: Constant) -> None:
    label, taken = constant.label, {each.label for each in form.sliders.values()}
    if (repeat := setting.rpartition(".")[2]).isdigit():
        label = f"{label} ({repeat})"
    if label in taken:
        label = f"{label} in {_FIELDS[field]}"
    meaning = f"A constant of {_FIELDS[field]}. Moving it leaves your text as it is."
    parameter = Parameter(setting, label, *ANY_FINITE, meaning, slider=constant.slider)
    form.slider(parameter, constant.value)


def _follow_edit(query: Query, field: str, text: str) -> None:
    """After an edit of the text, drop the sliders whose own numbers were edited."""
    before = query.previous.get(field, text)
    if before == text:
        return
    old, new = _by_setting(field, before), _by_setting(field, text)
    if old is not None and new is not None:
        kept = [name for name in new if name in old and old[name].value == new[name].value]
    elif old is not None:  # the text is broken now, so only sliders that were moved are kept
        moved = {name: each for name, each in old.items() if _is_moved(query, name, each)}
        kept = [name for name, each in moved.items() if is_untouched(each, before, text)]
    elif new is not None:
        kept = [name for name, each in new.items() if is_untouched(each, text, before)]
    else:
        return
    query.forget(*(name for name in _given_for(query, field) if name not in kept))


def _is_moved(query: Query, setting: str, constant: Constant) -> bool:
    return query.given.get(setting) != spell(constant.value)


def _given_for(query: Query, field: str) -> list[str]:
    return [name for name in query.given if name.startswith(f"{field}.")]


def _keep_unread(query: Query, field: str) -> None:
    """While a text is broken, its sliders' values wait in the link until it is mended."""
    for name in _given_for(query, field):
        query.text(name, "")


def _show_overrides(form: Form, field: str, text: str, constants: Mapping[str, Constant]) -> None:
    """Note which sliders differ from the text. The browser does it, so it follows a drag."""
    key = f"overrides_{field}"

    def settle() -> None:
        edits.edit(*settled_by(st.session_state[key].get("settle"), field, text))

    data = [
        {
            "name": setting,
            "label": form.sliders[setting].label,
            "value": each.value,
            "typed": shortened(text[each.at : each.end]),
        }
        for setting, each in constants.items()
    ]
    note = st.components.v2.component(
        "overrides", js=bundle.script("overrides.js"), isolate_styles=False
    )
    note(key=key, data=data, on_settle_change=settle)


def settled_by(values: object, field: str, text: str) -> tuple[dict[str, str], list[str]]:
    """Return the edit that writes `values` into the text, and puts every slider back to that."""
    constants = _by_setting(field, text) or {}
    written = {
        constants[setting]: value
        for setting, value in (values.items() if isinstance(values, dict) else ())
        if setting in constants and isinstance(value, int | float) and math.isfinite(value)
    }
    return {field: with_values(text, written)}, list(constants)
