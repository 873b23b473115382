"""The ends of each variable's support."""

import math
from collections.abc import Sequence
from dataclasses import replace

from sampling_core.interface.basics import Parameter
from sampling_ui.controls.axes import LOWERS, SAME_SUPPORT, UPPERS
from sampling_ui.controls.form import Form

_LOWER = Parameter("lower", "From", -math.inf, math.inf, "The density is zero below this.")
_UPPER = Parameter("upper", "To", -math.inf, math.inf, "The density is zero above this.")


def support_controls(form: Form, names: Sequence[str]) -> list[tuple[float, float]]:
    """Return (lower, upper) for each variable. With three or more, the fields are folded away."""
    if len(names) == 1:
        return [_ends(form, 0)]
    if len(names) == 2:
        return [_ends(form, axis, name) for axis, name in enumerate(names)]
    with form.folded("Support of the variables"):
        if not form.flag(SAME_SUPPORT, "The same for every variable"):
            return [_ends(form, axis, name) for axis, name in enumerate(names)]
        with form.hidden():  # the others' own ends wait in the link until the box is cleared
            for axis in range(1, len(names)):
                _ends(form, axis)
        return [_ends(form, 0)] * len(names)


def _ends(form: Form, axis: int, variable: str = "") -> tuple[float, float]:
    def end(parameter: Parameter, name: str, infinity: float, placeholder: str) -> float:
        label = f"{variable} {parameter.label.lower()}" if variable else parameter.label
        value = form.optional_number(replace(parameter, name=name, label=label), placeholder)
        return infinity if value is None else value

    left, right = form.side_by_side()
    with left:
        lower = end(_LOWER, LOWERS[axis], -math.inf, "−∞")
    with right:
        return lower, end(_UPPER, UPPERS[axis], math.inf, "∞")
