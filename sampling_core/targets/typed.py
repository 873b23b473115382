"""Targets that a user types."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation.analysis import check_constants, check_continuous
from sampling_core.notation.densities import (
    about_counts,
    as_density,
    as_function,
    check_has_variable,
)
from sampling_core.notation.doubts import Doubt
from sampling_core.notation.parser import parse
from sampling_core.notation.tree import Node
from sampling_core.notation.variables import (
    PAIRS,
    about_variables,
    check_not_counted,
    find_variables,
    listed,
    with_constants,
)
from sampling_core.targets.formula import Formula
from sampling_core.targets.space import Bounds, Space
from sampling_core.targets.target import JointTarget, LineTarget, target_of

_LARGEST_BOUND = 1e15
_NARROWEST = 1e-9


def formula(
    text: str,
    support: Sequence[float] | Sequence[Sequence[float]] | None = None,
    *,
    log: bool = False,
) -> LineTarget | JointTarget:
    """Make a target from a typed density, which need not be normalised.

    Args:
        text: A formula or a function in up to 100 variables, such as "x * exp(-x)". See
            docs/formulas.md.
        support: (lower, upper), outside which the density is zero, or such a pair for each
            variable. In three or more variables, one pair may stand for all. Unbounded by default.
        log: Whether `text` is the natural log of the density.

    Raises:
        SamplingError: If the text or the support cannot be read.
    """
    read = read_formula(text, log=bool(log))
    variables = read.variables
    if len(variables) == 1 and len(_intervals(support, 1)) == 2:  # flat along the other axis
        variables = next((pair for pair in PAIRS if variables[0] in pair), variables)
    space = Space(variables, bounds_of(support, variables))
    return target_of(Formula(read.tree, space, read.is_log), read.notes)


class ReadFormula(NamedTuple):
    tree: Node
    variables: tuple[str, ...]
    is_log: bool
    notes: tuple[str, ...]
    """What was assumed in reading it."""


def read_formula(text: str, *, log: bool = False, is_density: bool = True) -> ReadFormula:
    """Read a density, or any other function, in which nothing cancels and no log is inferred."""
    if not isinstance(text, str):
        raise SamplingError(f'A formula is text, such as "exp(-x^2)", not {quote(text)}.')
    return _read(text, log, is_density)


@cached
def _read(text: str, log: bool, is_density: bool) -> ReadFormula:
    parsed = parse(text)
    parsed = parsed._replace(tree=with_constants(parsed.tree, parsed.declared))
    tree, is_log, notes = as_density(parsed, log=log) if is_density else as_function(parsed)
    variables = find_variables(parsed._replace(tree=tree))
    check_not_counted(parsed, variables)
    check_constants(tree)
    check_has_variable(parsed)
    check_continuous(tree, variables)
    notes = (*parsed.notes, *notes, *about_variables(parsed, variables))
    return ReadFormula(
        tree, variables, is_log, (*notes, *about_counts(tree, variables * is_density))
    )


@cached
def doubts_in(text: str) -> tuple[Doubt, ...]:
    """Return the places that can be read in two ways; none if the text cannot be read at all."""
    try:
        return parse(text).doubts
    except SamplingError:
        return ()


def bounds_of(support: object, variables: tuple[str, ...]) -> Bounds:
    given = _intervals(support, len(variables))
    if len(variables) > 2 and len(given) == 1:
        given *= len(variables)
    if len(given) != len(variables):
        needed = {1: "(lower, upper)", 2: "[(lower, upper), (lower, upper)]"}.get(
            len(variables), f"one pair (lower, upper) for all, or a list of {len(variables)} pairs"
        )
        raise SamplingError(
            f"The formula is in {listed(variables)}, so its support must be {needed}, "
            f"not {quote(support)}."
        )
    return tuple(map(_check_support, given))


def _intervals(support: Any, dimensions: int) -> list[Any]:
    """Return what was given for each axis."""
    if support is None:
        return [None] * dimensions
    if not isinstance(support, Iterable):
        return [support]
    parts = list(support)
    nested = any(np.iterable(each) and not isinstance(each, str) for each in parts)
    return parts if nested else [parts]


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
