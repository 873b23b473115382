"""The functions that build a list of numbers."""

import math
from dataclasses import replace

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.pasted.arithmetic import operate
from sampling_core.pasted.calls import FunctionCall
from sampling_core.pasted.values import (
    Numbers,
    Style,
    Value,
    check_count,
    computed,
    joined,
    listed,
    single,
    whole_numbers,
)


def combine(call: FunctionCall) -> Value:
    keywords, values = [each for each, _ in call.arguments], [each for _, each in call.arguments]
    if not all(isinstance(each, Numbers) for each in values):
        return listed(values)
    vector = joined([call.numbers(each) for each in values])
    is_named = all(keywords) and len(keywords) == vector.values.size
    return replace(vector, columns=tuple(keywords)) if is_named else vector


def list_of(call: FunctionCall) -> Value:
    if len(call.arguments) == 1 and isinstance(only := call.arguments[0][1], Numbers):
        return replace(only, style=Style.LIST)
    return listed([value for _, value in call.arguments])


def fraction(call: FunctionCall) -> Value:
    given = call.bound("numerator", "denominator", needed=2)
    return operate("/", given["numerator"], given["denominator"])


def repeat(call: FunctionCall) -> Value:
    """R's rep, and NumPy's repeat, whose count is R's `each`."""
    is_r = call.name == "rep"
    given = call.bound("x", "times", "each") if is_r else call.bound("x", "repeats", needed=2)
    vector = joined([call.numbers(given["x"])])
    for way in ("each", "repeats", "times"):
        if way in given:
            counts, size = whole_numbers(given[way], call.name), vector.values.size
            if len(counts) not in {1, size}:
                raise SamplingError(
                    f"{quote(call.name)} has {len(counts)} counts for {size} numbers."
                )
            check_count(sum(counts) * (size if len(counts) == 1 else 1))
            as_a_whole = way == "times" and len(counts) == 1
            order = (
                np.tile(np.arange(size), counts)
                if as_a_whole
                else np.repeat(np.arange(size), counts)
            )
            vector = Numbers(vector.values[order], vector.places[order])
    return vector


def seq(call: FunctionCall) -> Value:
    given = {
        key: single(value, call.name)
        for key, value in call.bound("from", "to", "by", needed=2).items()
    }
    return sequence(
        given["from"], given["to"], given.get("by", math.copysign(1, given["to"] - given["from"]))
    )


def python_range(call: FunctionCall) -> Value:
    given = {
        key: single(value, call.name) for key, value in call.bound("start", "stop", "step").items()
    }
    start, stop = (given["start"], given["stop"]) if "stop" in given else (0, given["start"])
    return sequence(start, stop, given.get("step", 1), has_last=False)


def sequence(first: float, last: float, step: float, *, has_last: bool = True) -> Numbers:
    steps = (last - first) / step if step else math.nan
    if not steps >= 0:
        raise SamplingError(f"Steps of {step:g} do not lead from {first:g} to {last:g}.")
    check_count(steps)
    count = math.floor(steps + 1e-10) + 1 if has_last else math.ceil(steps)
    return computed(first + step * np.arange(count))
