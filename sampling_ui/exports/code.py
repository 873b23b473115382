"""A few lines of Python that give the very draws on screen."""

import math
import textwrap
from collections.abc import Mapping, Sequence

from sampling_core.targets.built_in import ALL_TARGETS
from sampling_core.targets.space import Bounds
from sampling_ui.controls.constants import sampled_text


def literal(value: object) -> str:
    """Write a value as Python. Typed text goes through `repr`, so it cannot become code."""
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, float) and math.isinf(value):
        return "math.inf" if value > 0 else "-math.inf"
    return repr(float(value) if isinstance(value, float) else value)


def call(function: str, arguments: Sequence[object], keywords: Mapping[str, object]) -> str:
    """Write a call, leaving out the keywords that are None."""
    named = (f"{name}={literal(value)}" for name, value in keywords.items() if value is not None)
    return f"sc.{function}({', '.join([*map(literal, arguments), *named])})"


def support_of(bounds: Bounds) -> object:
    return bounds if len(bounds) > 1 else bounds[0]


def target_call(settings: Mapping[str, str], bounds: Bounds) -> str:
    """Write the target that these settings of the main page stand for."""
    if (name := settings["target"]) in ALL_TARGETS:
        values = {each.name: float(settings[each.name]) for each in ALL_TARGETS[name].parameters}
        return call("target", [name], values)
    keywords = {"support": support_of(bounds), "log": settings["log"] == "1" or None}
    return call("formula", [sampled_text(settings, "density")], keywords)


def script(target: str, runs: Mapping[str, tuple[str, Mapping[str, object]]]) -> str:
    """`runs` gives each run's name its algorithm and its other arguments."""
    lines = [*["import math"] * ("math.inf" in target), "import sampling_core as sc", ""]
    lines.append(f"target = {target}")
    for name, (algorithm, keywords) in runs.items():
        line = f"{name} = " + call("sample", [algorithm], keywords).replace("(", "(target, ", 1)
        lines += textwrap.wrap(line, 88, subsequent_indent="    ", break_on_hyphens=False)
    return "\n".join(lines) + "\n"
