"""Choosing a target, or typing one."""

import re
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import TypeVar

import sampling_core as sc
from sampling_core.interface.formulas import unknowns_in
from sampling_core.interface.targets import (
    ALL_TARGETS,
    PLANE_TARGETS,
    TARGETS,
    LineTarget,
    Target,
    one_dimensional,
)
from sampling_ui.controls.axes import (
    OF_A_FORMULA,
    nameless_space,
    typed_variables,
)
from sampling_ui.controls.constants import keep_place_for_echo, remember_formula
from sampling_ui.controls.form import Form
from sampling_ui.controls.formula import Check, formula_field
from sampling_ui.controls.stand_in import count_while_refused
from sampling_ui.controls.support import support_controls

Chosen = TypeVar("Chosen", bound=Target)

_ON_LINE = {name: entry.label for name, entry in TARGETS.items()}
_ON_PLANE = {name: f"{entry.label} (2-D)" for name, entry in PLANE_TARGETS.items()}
TYPED = {"formula": "Type your own…"}
_PARAMETERS = {each.name for entry in ALL_TARGETS.values() for each in entry.parameters}
_SPACED = re.compile(r"[\w)] +[\w(.]")
_TO_BEGIN_WITH = "exp(-x^2/2) * (1 + sin(3x)^2)"
_NOTATION = (
    "A formula, up to a constant factor: `6x(1-x)`, `exp(-x), x > 0`, `dgamma(x, 3, 2)`, "
    "`exp(-x^2 - y^2 - z^2)`. Or paste a function from R, MATLAB or Python, or LaTeX. "
    "A named constant gets a slider: `a = 3; x^(a-1) exp(-x), x > 0`."
)


def target_controls(
    form: Form, resets: Sequence[str], *, plane: bool = True
) -> Target | sc.SamplingError:
    """Draw the target's controls. Choosing another target resets the settings in `resets`.

    A refusal is returned, not raised, so that the controls that follow keep their values.
    """
    name = form.choice(
        "target", "Target", _ON_LINE | (_ON_PLANE if plane else {}) | TYPED, (*resets, *_PARAMETERS)
    )
    try:
        if name == "formula":
            target = _typed(form)
        else:
            with form.folded("Target's parameters"):
                parameters = ALL_TARGETS[name].parameters
                values = {each.name: form.slider(each) for each in parameters}
            target = sc.target(name, **values)
        form.latex(target.latex)
        return integrated(form, target if plane else one_dimensional(target))
    except sc.SamplingError as error:
        form.point_at(error)
        return error


def line_target_controls(form: Form, resets: Sequence[str]) -> LineTarget | sc.SamplingError:
    """As `target_controls`, for a page that can only draw one dimension."""
    target = target_controls(form, resets, plane=False)
    assert isinstance(target, LineTarget | sc.SamplingError)
    return target


def integrated(form: Form, target: Chosen) -> Chosen:
    """Find the exact answers or make the pilot run. Both refuse a density that has no mass."""
    doing = "Integrating" if target.dimensions == 2 else "Exploring the density"
    with form.busy(doing) if target.dimensions > 1 else nullcontext():
        _ = target.marginals or target.pilot
    return target


def or_raise(target: Chosen | sc.SamplingError) -> Chosen:
    """Call this once every control has been drawn."""
    if isinstance(target, sc.SamplingError):
        raise target
    return target


def _typed(form: Form) -> Target:
    query = form.query
    # The app's own links always have "log", and always write a plus sign as %2B.
    if (
        query.from_link
        and "log" not in query.given
        and _SPACED.search(query.given.get("density", ""))
    ):
        query.cautions.append(
            "A space in the formula was read as multiplication. If the link had a plus sign "
            "there, write it as %2B: in a link, a bare plus sign stands for a space."
        )
    remember_formula(form, "density", "log", *OF_A_FORMULA)
    check = Check(partial(unknowns_in, log=query.given.get("log") == "1"), _is_proper)
    text = formula_field(form, "density", "Density", _TO_BEGIN_WITH, _NOTATION, check)
    # A formula that cannot be read is refused below, once its controls have been drawn.
    names = typed_variables({**query.given, **query.settled})
    names = names or nameless_space(count_while_refused(query)).names
    support = support_controls(form, names)
    is_log = form.flag("log", "It is a log density")
    keep_place_for_echo(form, "density")
    return sc.formula(text, support if len(names) > 1 else support[0], log=is_log)


def _is_proper(form: Form) -> bool:
    """Judge by the exact answers or, where no quadrature is tried, by the pilot run."""
    target = _typed(form)
    return not pilot.cautions if (pilot := target.pilot) else target.marginals is not None
