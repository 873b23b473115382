"""The functions that build, name or rearrange a matrix."""

import math
from dataclasses import replace

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.arithmetic import power, product
from sampling_core.pasted.calls import FunctionCall, typed, unchanged
from sampling_core.pasted.values import (
    Items,
    Numbers,
    Style,
    Value,
    check_count,
    computed,
    labelled,
    stacked,
    whole_number,
    whole_numbers,
    with_dimnames,
)


def array(call: FunctionCall) -> Value:
    given = call.bound("data", "dtype", "dim", "dimnames", "name", "order", "copy", "device")
    if call.name == "array" and isinstance(given.get("dim", given.get("dtype")), Numbers):
        return structure(call)
    if isinstance(given["data"], Items):
        return given["data"]
    data = typed(call, call.numbers(given["data"]), given.get("dtype", "float"))
    if {"dim", "dimnames"} & given.keys():
        raise call.refusal("with these arguments")
    return replace(data, style=Style.ARRAY)


def matrix_of(call: FunctionCall) -> Value:
    given = call.bound("data", "nrow", "ncol", "byrow", "dimnames", "dtype")
    data = call.numbers(given["data"])
    if given.keys() <= {"data", "dtype"} and (data.values.ndim == 2 or call.name != "matrix"):
        style = Style.ARRAY if call.name == "as.matrix" else Style.MATRIX
        return replace(typed(call, data, given.get("dtype", "float")), style=style)
    shape = [
        whole_number(given[side], call.name, 1) if side in given else -1
        for side in ("nrow", "ncol")
    ]
    by_row = "byrow" in given and call.is_true(given["byrow"])
    in_order = data.rearranged(lambda each: each.ravel("F"))
    matrix = _shaped(call, in_order, shape if max(shape) > 0 else [-1, 1], by_row=by_row)
    return with_dimnames(matrix, given["dimnames"]) if "dimnames" in given else matrix


def structure(call: FunctionCall) -> Value:
    """R's array, and the structure that dput writes."""
    plain = FunctionCall(
        call.name, [(key.lstrip(".").lower(), value) for key, value in call.arguments]
    )
    given = plain.bound("data", "dim", "dimnames", needed=2)
    matrix = _shaped(call, given["data"], whole_numbers(given["dim"], call.name), by_row=False)
    return with_dimnames(matrix, given["dimnames"]) if "dimnames" in given else matrix


def reshape(call: FunctionCall) -> Value:
    given = call.bound("x", "shape", "columns", "order", needed=2)
    sides = [given[each] for each in ("shape", "columns") if each in given]
    shape = [side for each in sides for side in whole_numbers(each, call.name, -1)]
    order = given.get("order", "F" if call.name == "reshape" else "C")  # MATLAB's, or NumPy's
    if order not in ("C", "F"):
        raise call.refusal("with that order")
    return _shaped(call, given["x"], shape, by_row=order == "C")


def bind(call: FunctionCall) -> Value:
    """Stack rows, as rbind does, or columns."""
    by_row = call.name.endswith("rbind")
    named = [(key, value) for key, value in call.arguments if key != "row.names"]
    parts = [call.numbers(value) for _, value in named]
    parts = [each if by_row or each.values.ndim < 2 else each.transposed for each in parts]
    matrix = stacked(parts, Style.ARRAY, "Row" if by_row else "Column")
    names = [
        name for (key, _), part in zip(named, parts, strict=True) for name in part.rows or [key]
    ]
    if any(names):
        matrix = labelled(
            matrix, Items(tuple(name or str(at) for at, name in enumerate(names, 1))), None
        )
    return labelled(
        matrix if by_row else matrix.transposed, dict(call.arguments).get("row.names"), None
    )


def data_frame(call: FunctionCall) -> Value:
    given = call.bound("data", "index", "columns", "dtype")
    data = typed(call, call.numbers(given["data"]), given.get("dtype", "float"))
    if data.style is Style.MAPPING:  # its keys name columns
        if "columns" in given or (data.columns and "index" in given):
            raise call.refusal("with names both in a dictionary and beside it")
        data = data.transposed
    return labelled(replace(data, style=Style.ARRAY), given.get("index"), given.get("columns"))


def new_chain(call: FunctionCall) -> Value:
    """The chain of R's markovchain package."""
    given = call.bound("Class", "transitionMatrix", "states", "byrow", "name", needed=2)
    if given["Class"] != "markovchain":
        raise call.refusal("for anything but a markovchain")
    matrix = call.numbers(given["transitionMatrix"])
    if "byrow" in given and not call.is_true(given["byrow"]):
        matrix = matrix.transposed
    return matrix if matrix.rows or matrix.columns else labelled(matrix, given.get("states"), None)


def named_chain(call: FunctionCall) -> Value:
    """MATLAB's dtmc(P, 'StateNames', names), and MarkovChain(P, names)."""
    arguments = [(key, value) for key, value in call.arguments if value != "StateNames"]
    given = FunctionCall(call.name, arguments).bound(
        "matrix", "names", "StateNames", "state_values"
    )
    matrix, *names = (given[each] for each in ("matrix", *sorted(given.keys() - {"matrix"})))
    return labelled(call.numbers(matrix), names[0] if names else None, None)


def transpose(call: FunctionCall) -> Value:
    given = call.numbers(unchanged(call))
    return given if given.values.ndim < 2 and call.name != "transpose" else given.transposed


def matrix_power(call: FunctionCall) -> Value:
    given = call.bound("a", "n", needed=2)
    return power(call.numbers(given["a"]), given["n"], call.name)


def matrix_product(call: FunctionCall) -> Value:
    given = call.bound("a", "b", needed=2)
    return product(call.numbers(given["a"]), call.numbers(given["b"]), call.name)


def identity(call: FunctionCall) -> Value:
    size = whole_number(unchanged(call), call.name, 1)
    check_count(size**2)
    return computed(np.eye(size), Style.MATRIX if call.name == "eye" else Style.ARRAY)


def ones_or_zeros(call: FunctionCall) -> Value:
    """ones and zeros. Given one size, MATLAB's make a square and NumPy's a vector."""
    shape = [
        side
        for each in call.bound("shape", "columns").values()
        for side in whole_numbers(each, call.name, 1)
    ]
    is_matlab = "." not in call.name
    shape *= 2 if is_matlab and len(shape) == 1 else 1
    if len(shape) > 2:
        raise call.refusal("with that shape")
    check_count(math.prod(shape))
    values = np.full(shape, float(call.name.endswith("ones")))
    return computed(values, Style.MATRIX if is_matlab else Style.ARRAY)


def _shaped(call: FunctionCall, data: Value, shape: list[int], *, by_row: bool) -> Numbers:
    """Fill a matrix of this shape. One side may be -1, and is then worked out from the other."""
    given = call.numbers(data)
    if len(shape) != 2 or max(shape) < 1 or 0 in shape:
        raise call.refusal("with that shape")
    count = given.values.size
    rows, columns = (side if side > 0 else max(count // max(shape), 1) for side in shape)
    check_count(rows * columns)
    if count not in {1, rows * columns}:
        raise SamplingError(
            f"{quote(call.name)} is given {count:,} numbers, but {rows} rows and {columns} "
            f"columns take {rows * columns:,}."
        )
    filled = given.rearranged(
        lambda each: np.resize(each.ravel("C" if by_row else "F"), rows * columns).reshape(
            (rows, columns), order="C" if by_row else "F"
        )
    )
    is_matlab = call.name == "reshape"
    return replace(filled, style=Style.MATRIX if is_matlab else Style.ARRAY)
