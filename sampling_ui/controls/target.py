"""Choosing a target, or typing one."""

import math
import re
from collections.abc import Sequence

import sampling_core as sc
from sampling_core.parameters import Parameter
from sampling_core.targets.built_in import TARGETS
from sampling_ui.controls.form import Form

_OPTIONS = {name: entry.label for name, entry in TARGETS.items()} | {"formula": "Type your own…"}
_LOWER = Parameter("lower", "From", -math.inf, math.inf, "The density is zero below this.")
_UPPER = Parameter("upper", "To", -math.inf, math.inf, "The density is zero above this.")
_SPACED = re.compile(r"[\w)] +[\w(.]")
_NOTATION = (
    "A formula in one variable, up to a constant factor. Use `+ - * / ^`, brackets, `pi`, and "
    "functions such as `exp`, `log`, `sqrt`, `abs`, `sin` and `gamma`. Press Enter to apply it."
)


def target_controls(form: Form, resets: Sequence[str]) -> sc.Target | sc.SamplingError:
    """Draw the target's controls. Choosing another target resets the settings in `resets`.

    A refusal is returned, not raised, so that the controls that follow keep their values.
    """
    name = form.choice("target", "Target", _OPTIONS, resets)
    try:
        if name == "formula":
            target = _typed(form)
        else:
            with form.folded("Target's parameters"):
                values = {each.name: form.slider(each) for each in TARGETS[name].parameters}
            target = sc.target(name, **values)
        form.latex(target.latex)
        target.survey  # noqa: B018  # refuses a density that is nowhere positive
    except sc.SamplingError as error:
        return error
    return target


def or_raise(target: sc.Target | sc.SamplingError) -> sc.Target:
    """Call this once every control has been drawn."""
    if isinstance(target, sc.SamplingError):
        raise target
    return target


def _typed(form: Form) -> sc.Target:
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
    form.remember("density", "lower", "upper", "log")
    text = form.text("density", "Density", "exp(-x^2/2) * (1 + sin(3x)^2)", _NOTATION)
    left, right = form.side_by_side()
    with left:
        lower = form.optional_number(_LOWER, "−∞")
    with right:
        upper = form.optional_number(_UPPER, "∞")
    is_log = form.flag("log", "It is a log density")
    support = (-math.inf if lower is None else lower, math.inf if upper is None else upper)
    return sc.formula(text, support, log=is_log)
