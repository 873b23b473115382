"""Tell a formula that has no value from one whose value a float cannot hold.

At s = -900, exp(s) underflows to 0, so a normal with that standard deviation comes out as NaN.
Nothing is wrong with the formula there. At s = -1, sqrt(s) is NaN because it has no value.
"""

from collections import Counter
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sampling_core.foundations.arrays import Array
from sampling_core.notation.functions import OPERATIONS
from sampling_core.notation.terms import Term, in_order
from sampling_core.targets.target import Target

Mask = NDArray[np.bool_]

_BLOCK = 16_384
_CAN_UNDERFLOW = {"*", "/", "^", "times", "times_log", "exp", "erfc", "ndtr", "log_ndtr", "beta"}
_HAVE_POLES = {"log1p", "gamma", "lgamma", "digamma", "beta", "log_beta", "factorial"}  # below 0
_LEVEL_OFF = {"exp", "expm1", "cosh", "tanh", "erf", "erfc", "ndtr", "^", "sqrt"}
_CAN_CANCEL = {"+", "-", "log", "log1p"}


class _Traced(NamedTuple):
    value: Array
    lost: Mask
    """Where it is 0, infinite or NaN only because of what floats cannot hold."""
    rounded: Mask
    """Where a small part was rounded away on the way to it, as in 1 + 1e-20."""


def beyond_floats(target: Target, points: Array) -> Mask:
    """Say for each row whether log p is lost there to underflow or overflow alone."""
    if (term := target.density.term) is None:
        return np.zeros(len(points), bool)
    terms = in_order([term])
    blocks = np.array_split(points, 1 + len(points) // _BLOCK)
    with np.errstate(all="ignore"):
        return np.concatenate([_lost_at(terms, target.variables, each) for each in blocks])


def _lost_at(terms: list[Term], variables: tuple[str, ...], points: Array) -> Mask:
    nowhere = np.zeros(len(points), bool)
    uses = Counter(each for term in terms for each in term.arguments)
    traced: dict[Term, _Traced] = {}
    for term in terms:
        if term.arguments:
            traced[term] = _step(term.name, [traced[each] for each in term.arguments])
        elif term.name == "variable":
            traced[term] = _Traced(points[:, variables.index(term.symbol)], nowhere, nowhere)
        else:
            traced[term] = _Traced(np.full(len(points), term.value), nowhere, nowhere)
        for each in term.arguments:
            uses[each] -= 1
            if not uses[each]:
                del traced[each]
    return traced[terms[-1]].lost


def _step(name: str, arguments: list[_Traced]) -> _Traced:
    values = [each.value for each in arguments]
    value = OPERATIONS[name].on_arrays(*values)
    if name == "where":  # the branch that was not taken plays no part
        test, yes, no = arguments
        taken = _Traced(*(np.where(test.value != 0, *pair) for pair in zip(yes, no, strict=True)))
        lost = test.lost | taken.lost & ~np.isnan(test.value)
        return _Traced(value, lost & ~_is_ordinary(value), taken.rounded)

    inherited = _in_any([each.lost for each in arguments])
    was_rounded = _in_any([each.rounded for each in arguments])
    rounded = was_rounded
    if name in {"+", "-"}:
        left, right = arguments
        rounded = rounded | _absorbs(value, left, right) | _absorbs(value, right, left)
    elif name in _LEVEL_OFF:
        at_limit = (np.abs(value) == 1) | (value == 2) & (name == "erfc")
        ordinary = (values[0] != 0) & (np.abs(values[0]) != 1)
        rounded = rounded | at_limit & (ordinary | inherited)

    extreme = ~_is_ordinary(value)
    if not extreme.any():
        return _Traced(value, extreme, rounded)
    from_ordinary = ~_in_any([~_is_ordinary(each) for each in values])
    overflowed = np.isinf(value) & from_ordinary
    if name in _HAVE_POLES:
        overflowed &= ~_in_any([each < 0 for each in values])
    underflowed = (value == 0) & from_ordinary & (name in _CAN_UNDERFLOW)
    cancelled = was_rounded & ~np.isnan(value) & (name in _CAN_CANCEL)
    has_no_value = _in_any([np.isnan(each.value) & ~each.lost for each in arguments])
    lost = extreme & ~has_no_value & (inherited | overflowed | underflowed | cancelled)
    return _Traced(value, lost, rounded)


def _absorbs(total: Array, large: _Traced, small: _Traced) -> Mask:
    unchanged: Mask = (np.abs(total) == np.abs(large.value)) & ((small.value != 0) | small.lost)
    return unchanged


def _is_ordinary(values: Array) -> Mask:
    ordinary: Mask = np.isfinite(values) & (values != 0)
    return ordinary


def _in_any(masks: list[Mask]) -> Mask:
    return reduce(np.logical_or, masks)
