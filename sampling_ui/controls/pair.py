"""Choosing which two of three or more variables are on stage. The choice changes no draw."""

from sampling_core import SamplingError
from sampling_core.interface.basics import quote
from sampling_core.interface.targets import Space
from sampling_ui.controls.axes import PAIR
from sampling_ui.controls.form import Form
from sampling_ui.controls.stand_in import Subject
from sampling_ui.links.query import Query

_LABELS = ("Across the stage", "Up the stage")


def pair_controls(form: Form, subject: Subject) -> tuple[int, int]:
    """Return the axes that run across and up the stage."""
    query, names = form.query, subject.space.names
    if len(names) < 3 or subject.is_refused:
        return 0, 1
    pair = _chosen_axes(query, subject.space)
    chosen = {key: names[axis] for key, axis in zip(PAIR, pair, strict=True)}
    query.given = {**query.given, **chosen}
    for column, key, label in zip(form.side_by_side(), PAIR, _LABELS, strict=True):
        with column:
            form.choice(key, label, {name: name for name in names})
    return pair


def _chosen_axes(query: Query, space: Space) -> tuple[int, int]:
    across, up = (_axis(query, key, space) for key in PAIR)
    if across is not None and across == up:
        earlier = [query.previous.get(key, "") for key in PAIR]
        if set(earlier) <= set(space.names):  # one was set to the other's variable, so they swap
            return space.names.index(earlier[1]), space.names.index(earlier[0])
        if query.from_link:
            query.problems.append("across and up name the same variable, so up was ignored.")
        up = None
    if across is None:
        across = 1 if up == 0 else 0
    if up is None:
        up = 0 if across == 1 else 1
    return across, up


def _axis(query: Query, key: str, space: Space) -> int | None:
    """Return None if the setting names no variable. Only a link is told so."""
    if not (name := query.given.get(key, "").strip()):
        return None
    try:
        if isinstance(axis := space.axes_of(name), int):
            return axis
        problem = f"{quote(name)} is a vector. Name one entry, such as {space.names[axis[0]]}."
    except SamplingError as error:
        problem = str(error)
    if query.from_link:
        query.problems.append(f"{problem} The link's {key} was ignored.")
    return None
