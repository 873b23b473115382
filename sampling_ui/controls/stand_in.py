"""While a target is refused, another stands in for it, so that the other controls stay."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import sampling_core as sc
from sampling_core.interface.samplers import SAMPLERS
from sampling_core.interface.targets import Space, Target
from sampling_ui.controls.axes import (
    LAST_COUNT,
    OF_A_FORMULA,
    count_variables,
    nameless_space,
    typed_variables,
)
from sampling_ui.links.query import Query

# These suit every proposal. A sampler has the same controls in three variables as in more.
STAND_INS = {
    1: sc.target("exponential"),
    2: sc.formula("exp(-x - y)", [(0, math.inf)] * 2),
    3: sc.formula("exp(-x - y - z)", (0, math.inf)),
}


class Subject(NamedTuple):
    """What the controls of a run are drawn for."""

    target: Target
    """The chosen target, or else its stand-in."""
    space: Space
    is_refused: bool
    is_new: bool
    """Whether a control has just put another target in place. Mending a formula does not."""
    dimensions_before: int

    @property
    def is_resized(self) -> bool:
        return self.space.dimensions != self.dimensions_before


def subject_of(query: Query, target: Target | sc.SamplingError) -> Subject:
    """Call this once the target's own settings have been read."""
    is_changed = bool(query.previous) and query.changed("target", "density")
    if isinstance(target, Target):
        query.forget(LAST_COUNT)
        is_new = is_changed and (query.changed("target") or LAST_COUNT not in query.previous)
        before = count_variables(query.previous) if is_changed else target.dimensions
        return Subject(target, target.space, False, is_new, before)
    count = count_while_refused(query)
    is_unreadable = "density" in query.settled and not typed_variables(query.settled)
    if is_unreadable or query.changed("density") or LAST_COUNT in query.given:
        query.settled[LAST_COUNT] = str(count)
    if "density" in query.settled:  # settings that have no control for now wait in the link
        for name in OF_A_FORMULA:
            if name in query.given:
                query.settled.setdefault(name, query.given[name])
    return Subject(STAND_INS[min(count, 3)], nameless_space(count), True, False, count)


def count_while_refused(query: Query) -> int:
    """Return the number of variables to keep settings for, until the target is mended."""
    is_same_field = "density" in query.previous and not query.changed("target")
    count = count_variables(query.previous if is_same_field else query.given)
    sampler = SAMPLERS.get(query.given.get("algorithm", ""))
    return max(count, 2 if sampler and sampler.takes_axes_in_turn else 1)


def leave_unfitted(query: Query, subject: Subject, names: Iterable[str]) -> None:
    """Keep the defaults that suit a stand-in out of the link. The mended target gets its own."""
    for name in names if subject.is_refused else ():
        if name not in query.given:
            query.settled.pop(name, None)
