"""Targets that a user types."""

import math
from collections.abc import Sequence
from functools import lru_cache

from sampling_core.errors import SamplingError, quote
from sampling_core.notation.analysis import check_constants
from sampling_core.notation.parser import find_variable, parse
from sampling_core.notation.tree import Node
from sampling_core.targets.density import Target

_LARGEST_BOUND = 1e15
_NARROWEST = 1e-9


def formula(text: str, support: Sequence[float] | None = None, *, log: bool = False) -> Target:
    """Make a target from a typed density, which need not be normalised.

    Args:
        text: A formula in one variable, such as "x * exp(-x)". See docs/formulas.md.
        support: (lower, upper), outside which the density is zero. The whole line by default.
        log: Whether `text` is the natural log of the density.

    Raises:
        SamplingError: If the text or the support cannot be read.
    """
    tree, variable = read_formula(text)
    return Target(tree, variable, _check_support(support), bool(log))


def read_formula(text: str) -> tuple[Node, str]:
    """Return the tree of a formula in one variable, and the variable's name."""
    if not isinstance(text, str):
        raise SamplingError(f'A formula is text, such as "exp(-x^2)", not {quote(text)}.')
    return _read(text)


@lru_cache(maxsize=64)
def _read(text: str) -> tuple[Node, str]:
    tree = parse(text)
    variable = find_variable(tree, text)
    check_constants(tree)
    return tree, variable


def _check_support(support: Sequence[float] | None) -> tuple[float, float]:
    if support is None:
        return -math.inf, math.inf
    try:
        lower, upper = (float(bound) for bound in support)
    except (TypeError, ValueError, OverflowError):
        raise SamplingError(
            f"The support must be two numbers, such as (0, math.inf), not {quote(support)}."
        ) from None
    if not lower < upper:
        raise SamplingError(
            f"The support runs from {lower:g} to {upper:g}. "
            "Its lower end must be a number below its upper end."
        )
    size = max((abs(bound) for bound in (lower, upper) if math.isfinite(bound)), default=0.0)
    if size > _LARGEST_BOUND:
        raise SamplingError(
            f"The ends of the support must be within ±{_LARGEST_BOUND:g}, or else unbounded."
        )
    if upper - lower < _NARROWEST * max(size, _NARROWEST):
        raise SamplingError(
            f"The support from {lower!r} to {upper!r} is too narrow to compute with. "
            "Widen it, or shift and rescale the variable."
        )
    return lower, upper
