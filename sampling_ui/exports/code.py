"""A few lines of Python that give the very draws on screen."""

import math
import textwrap
from collections.abc import Mapping

from sampling_ui.controls.target_call import Call


def literal(value: object) -> str:
    """Write a value as Python. Typed text goes through `repr`, so it cannot become code."""
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, float) and math.isinf(value):
        return "math.inf" if value > 0 else "-math.inf"
    return repr(float(value) if isinstance(value, float) else value)


def written(call: Call) -> str:
    function, arguments, keywords = call
    named = (f"{name}={literal(value)}" for name, value in keywords.items() if value is not None)
    return f"sc.{function}({', '.join([*map(literal, arguments), *named])})"


def script(target: Call, runs: Mapping[str, tuple[str, Mapping[str, object]]]) -> str:
    """`runs` maps each run's name to its algorithm and its other arguments."""
    made = written(target)
    lines = [*["import math"] * ("math.inf" in made), "import sampling_core as sc", ""]
    lines.append(f"target = {made}")
    for name, (algorithm, keywords) in runs.items():
        sampled = written(Call("sample", [algorithm], keywords)).replace("(", "(target, ", 1)
        line = f"{name} = {sampled}"
        lines += textwrap.wrap(line, 88, subsequent_indent="    ", break_on_hyphens=False)
    return "\n".join(lines) + "\n"
