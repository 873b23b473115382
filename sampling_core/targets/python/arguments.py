"""Check what `density` is given, and write its names as LaTeX."""

import inspect
import re
from collections import Counter
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.foundations.parameters import Parameter
from sampling_core.notation.greek import canonical
from sampling_core.notation.latex import to_latex
from sampling_core.notation.tree import Name
from sampling_core.notation.variables import MOST_VARIABLES
from sampling_core.targets.space import Space
from sampling_core.targets.typed import bounds_of

_DIMENSIONS = Parameter(
    "dimensions", "The number of coordinates", 1, MOST_VARIABLES, "", whole=True
)
_LONGEST_NAME = 40
_MOST_NAMES_IN_LATEX = 6
_PLAIN_NAME = re.compile(r"[A-Za-zΑ-ω][A-Za-z0-9_]*(\[[0-9]+\])?")
_ESCAPES = {each: "\\" + each for each in "{}$&#%_"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
}


def _default_names(dimensions: int) -> tuple[str, ...]:
    if dimensions <= 2:
        return ("x", "y")[:dimensions]
    return tuple(f"x{axis + 1}" for axis in range(dimensions))


def space_of(dimensions: object, support: Any, names: Any) -> Space:
    """Return the space that the arguments describe, or refuse them if they disagree."""
    listed = None if names is None else _checked_names(names)
    if np.iterable(support) and not isinstance(support, str):
        support = list(support)
    pairs = support if _has_pair_for_each(support) else None
    if dimensions is None:
        dimensions = len(listed) if listed is not None else len(pairs) if pairs else 1
    if isinstance(dimensions, Integral) and int(dimensions) > MOST_VARIABLES:
        raise SamplingError(
            f"A target may have at most {MOST_VARIABLES} dimensions, not {quote(dimensions)}, "
            "because every step of a run is recorded in full."
        )
    count = int(_DIMENSIONS.check(dimensions))
    has = f"The target has {count} dimension{'s' * (count > 1)}"
    if listed is not None and len(listed) != count:
        raise SamplingError(f"{has}, but names has {len(listed)}. Give one name for each.")
    if pairs and len(pairs) != count:
        raise SamplingError(
            f"{has}, but the support has {len(pairs)} pair{'s' * (len(pairs) > 1)}. Give one "
            "(lower, upper) for all the coordinates, or a list with a pair for each."
        )
    listed = listed or _default_names(count)
    return Space(
        listed, bounds_of(pairs, listed) if pairs else bounds_of(support, listed[:1]) * count
    )


def _has_pair_for_each(support: object) -> bool:
    return isinstance(support, list) and any(
        np.iterable(each) and not isinstance(each, str) for each in support
    )


def _checked_names(names: Any) -> tuple[str, ...]:
    if isinstance(names, str):
        names = [names]
    if not isinstance(names, Iterable) or isinstance(names, set | frozenset):
        raise SamplingError(f'names must be a list, such as ["mu", "sigma"], not {quote(names)}.')
    names = tuple(names)
    for name in names:
        if not isinstance(name, str):
            raise SamplingError(f'Each name must be text, such as "mu", not {quote(name)}.')
        if not (name.strip() and name.isprintable() and len(name) <= _LONGEST_NAME):
            raise SamplingError(
                f"Each name must be one line of 1 to {_LONGEST_NAME} printable characters, not "
                f"{quote(repr(name))}."
            )
    for name, count in Counter(map(canonical, names)).items():
        if count > 1:
            first = next(each for each in names if canonical(each) == name)
            raise SamplingError(f"The name {quote(first)} is given twice. Names must be distinct.")
    return tuple(map(str, names))


def check_callable(function: object, role: str, space: Space) -> None:
    """Refuse what cannot be called with one point. `role` is "log_p" or "gradient"."""
    if not callable(function):
        fix = "Pass the function itself, without calling it."
        if isinstance(function, str):
            fix = "For a density written as text, use sc.formula."
        elif hasattr(function, "logpdf"):
            fix = "A SciPy distribution is a target as it is: pass it to sc.sample."
        raise SamplingError(f"{role} must be a function, not {quote(function)}. {fix}")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # some compiled functions do not tell
        return
    try:
        signature.bind(0.0)
    except TypeError:
        point = "a float" if space.dimensions == 1 else f"an array of {space.dimensions} numbers"
        raise SamplingError(
            f"{role} must take one argument, the point, as {point}. This function takes "
            f"{quote(signature)}. Wrap it: lambda v: f(v[0], v[1]) unpacks two coordinates (with "
            "dimensions=2), and lambda v: f(v, data) passes data."
        ) from None


def latex_of_call(space: Space, function: object) -> str:
    """Write "ln p(x) = f(x) + c", for a function with the name given."""
    is_named = isinstance(function, str) and function.isidentifier()
    name = latex_text(str(function)) if is_named else "f"
    point = latex_of_point(space)
    return rf"\ln p({point}) = {name}({point}) + c"


def latex_of_point(space: Space) -> str:
    names = [
        to_latex(Name(canonical(each))) if _PLAIN_NAME.fullmatch(each) else latex_text(each)
        for each in space.names
    ]
    if len(names) > _MOST_NAMES_IN_LATEX:
        names[2:-1] = [r"\dots"]
    return ", ".join(names)


def latex_text(text: str) -> str:
    """Write any text so that LaTeX shows it as it is."""
    return r"\text{" + "".join(_ESCAPES.get(each, each) for each in text) + "}"
