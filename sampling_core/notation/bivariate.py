"""The normal distribution in two variables, as R, MATLAB, SciPy and Stan call it."""

import math
from functools import partial

from sampling_core.notation.log_space import plain
from sampling_core.notation.signatures import Signature
from sampling_core.notation.tree import CONSTANTS, Name, Node, Number, free_names, node
from sampling_core.notation.values import CallError, Value, Vector, single

_ZERO = Number(0)
_ONLY_TWO = (
    "This function is read in two variables only. In more, write the exponent out, or multiply "
    "conditional densities, as in dnorm(x) dnorm(y, x) dnorm(z, y)."
)


def _pair(what: str, value: Value) -> tuple[Value, ...]:
    if not (isinstance(value, Vector) and len(value.items) == 2):
        count = len(value.items) if isinstance(value, Vector) else 1
        cause = f"the normal's {what} has {count} {'entry' if count == 1 else 'entries'}"
        raise CallError(cause, _ONLY_TWO)
    return value.items


def _covariance(given: Value) -> tuple[Node, Node, Node]:
    """Return both variances, and the covariance. A number or a vector gives the diagonal."""
    if not isinstance(given, Vector):
        return single(given), single(given), _ZERO
    first, second = _pair("covariance", given)
    if not given.is_matrix:
        return single(first), single(second), _ZERO
    a, upper, lower, b = (single(each) for row in given.items for each in _pair("covariance", row))
    known = not free_names(node("+", upper, lower))
    if upper != lower and not (known and math.isclose(plain(upper).value, plain(lower).value)):
        raise CallError(
            "the covariance matrix is not symmetric", "Make the two off-diagonals equal."
        )
    return a, b, upper


def _normal(first: int, x: Value, mean: Value | None, covariance: Value) -> Node:
    """`first` is the index that the language gives to a vector's first entry."""
    if isinstance(x, Name) and x.name not in CONSTANTS:
        x = Vector(tuple(Name(f"{x.name}[{first + axis}]") for axis in (0, 1)))
    places = (*_pair("variable", x), *(_pair("mean", mean) if mean else (_ZERO, _ZERO)))
    return node("bivariate_normal", *map(single, places), *_covariance(covariance))


def _signature(parameters: str, first: int = 1) -> Signature:
    return Signature(parameters, partial(_normal, first), takes_vectors=True)


DMVNORM = _signature("x mean=? sigma=1")
MVNPDF = _signature("x mu=? Sigma=1")
MULTIVARIATE_NORMAL = _signature("x mean=? cov=1", first=0)
