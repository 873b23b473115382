"""The functions that make vectors and matrices, or reduce them to one number."""

from collections.abc import Callable
from functools import partial

from sampling_core.notation.signatures import Signature, truth
from sampling_core.notation.tree import Node, Number, in_pairs, node
from sampling_core.notation.values import (
    NO_MATRIX_ALGEBRA,
    Arguments,
    CallError,
    Keyword,
    Value,
    Vector,
    for_each,
    single,
    whole_number,
)

LONGEST = 1000
_LARGEST_MATRIX = 10
LIST, ROWS = "[,]", "[;]"  # what lists.py calls a list in brackets


def _items(value: Value) -> tuple[Value, ...]:
    return value.items if isinstance(value, Vector) else (value,)


def _numbers(value: Value) -> list[Node]:
    if isinstance(value, Vector) and value.is_matrix:
        raise CallError("a matrix stands where a vector is needed", NO_MATRIX_ALGEBRA)
    return [single(each) for each in _items(value)]


def _vector(items: list[Value] | list[Node], first: int = 1) -> Value:
    if not 1 <= len(items) <= LONGEST:
        raise CallError(f"a vector has {len(items):,} values", f"It may have 1 to {LONGEST:,}.")
    return Vector(tuple(items), first)


def _joined(*values: Value) -> Value:
    items = [each for value in values for each in _numbers(value)]
    return items[0] if len(items) == 1 else _vector(items)


def _stacked(*rows: Value) -> Value:
    """MATLAB's column, [1; 2], is a vector like its row."""
    items = [_numbers(row) for row in rows]
    if len({len(row) for row in items}) != 1:
        raise CallError("the rows of a matrix differ in length", "Check each row.")
    return _joined(*rows) if len(items[0]) == 1 else _vector([_vector(row) for row in items])


def _listed(*values: Value) -> Value:
    nested = any(isinstance(each, Vector) for each in values)
    return Vector(_items(_stacked(*values) if nested else _vector(list(values))), 0, is_list=True)


def _side_by_side(*columns: Value) -> Value:
    if all(not isinstance(each, Vector) for each in columns):
        return _joined(*columns)
    rows = zip(*map(_items, _items(_stacked(*columns))), strict=True)
    return _stacked(*(Vector(row) for row in rows))


def _matrix(data: Value, rows: Value | None, columns: Value | None, by_row: Value) -> Value:
    items = _numbers(data)
    height, width = (whole_number(each, _LARGEST_MATRIX) if each else 0 for each in (rows, columns))
    height = height or len(items) // (width or 1)
    width = width or len(items) // height
    if height * width != len(items):
        cause = f"{len(items)} values do not fill a matrix of {height} × {width}"
        raise CallError(cause, "Give one for each place.")
    if truth("byrow", by_row):
        return _stacked(*(_vector(items[at * width :][:width]) for at in range(height)))
    return _stacked(*(_vector(items[at::height]) for at in range(height)))


def _diagonal(value: Value, size: Value | None = None) -> Value:
    items = _numbers(value)
    if len(items) == 1:
        items = [items[0] if size else Number(1)] * whole_number(size or value, _LARGEST_MATRIX)
    places = range(whole_number(Number(len(items)), _LARGEST_MATRIX))
    return _stacked(*(_vector([items[i] if i == j else Number(0) for j in places]) for i in places))


def _repeated(value: Value, times: Value, again: Value | None = None) -> Value:
    """MATLAB's zeros(1, 2) gives its length as two numbers."""
    lengths = sorted(whole_number(each, LONGEST) for each in (times, again or Number(1)))
    if lengths[0] > 1:
        raise CallError("a matrix stands where a vector is needed", NO_MATRIX_ALGEBRA)
    return _joined(*[value] * lengths[1])


def joined_by(operation: str, value: Value) -> Node:
    return in_pairs([(1, each) for each in _numbers(value)], operation)


_total, _product = partial(joined_by, "+"), partial(joined_by, "*")


def _length(value: Value) -> Node:
    return Number(len(_numbers(value)))


def _log_sum_exp(*values: Value) -> Node:
    return node("log", _total(for_each(lambda each: node("exp", each), _joined(*values))))


def _on_vectors(names: str, parameters: str, build: Callable[..., Value]) -> dict[str, Signature]:
    return dict.fromkeys(names.split(), Signature(parameters, build, takes_vectors=True))


# When one of these is applied to the variable, the variable is taken to be a single number.
REDUCTIONS = {
    **_on_vectors("sum", "x", _total),
    **_on_vectors("prod", "x", _product),
    **_on_vectors("mean", "x", lambda x: node("/", _total(x), _length(x))),
}
_WITH_SIGNATURE = {
    **REDUCTIONS,
    **_on_vectors("any", "x", partial(joined_by, "or")),
    **_on_vectors("all", "x", partial(joined_by, "and")),
    **_on_vectors("length len numel size", "x", _length),
    **_on_vectors("matrix", "data nrow=? ncol=? byrow=0", _matrix),
    **_on_vectors("diag eye identity", "x nrow=?", _diagonal),
    **_on_vectors("rep", "x times", _repeated),
    **_on_vectors("zeros numeric", "n m=?", lambda *size: _repeated(Number(0), *size)),
    **_on_vectors("ones", "n m=?", lambda *size: _repeated(Number(1), *size)),
    **_on_vectors("array asarray atleast_1d", "x dtype=?", lambda x, _: for_each(lambda a: a, x)),
    **_on_vectors("zeros_like", "x dtype=?", lambda x, _: for_each(lambda _: Number(0), x)),
    **_on_vectors("ones_like", "x dtype=?", lambda x, _: for_each(lambda _: Number(1), x)),
    **_on_vectors("full_like", "x fill dtype=?", lambda x, a, _: for_each(lambda _, b: b, x, a)),
}
_VARIADIC: dict[str, Callable[..., Value]] = {
    "c": _joined,
    "rbind": _stacked,
    "cbind": _side_by_side,
    LIST: _listed,
    ROWS: _stacked,
    **dict.fromkeys(("log_sum_exp", "logsumexp", "logaddexp"), _log_sum_exp),
}
VECTOR_FUNCTIONS = (*_WITH_SIGNATURE, *_VARIADIC)


def call_on_vectors(name: str, arguments: Arguments) -> Value:
    if name in _WITH_SIGNATURE:
        return _WITH_SIGNATURE[name].bind(name, arguments)
    values = [each for each in arguments if not isinstance(each, Keyword)]
    if not values or len(values) < len(arguments):
        raise CallError(f"{name} takes values, without names", f"Write it as {name}(a, b).")
    return _VARIADIC[name](*values)
