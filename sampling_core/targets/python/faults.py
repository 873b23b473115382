"""Read what a user's function returned, and say what is wrong when it fails."""

import math
import sysconfig
import traceback
from collections.abc import Callable
from decimal import Decimal
from inspect import unwrap
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from sampling_core.foundations.errors import SamplingError, quote, show_point
from sampling_core.foundations.vectors import Vector
from sampling_core.targets.space import Space

_MOST_SHOWN = 6  # coordinates of a point
_LONGEST_LINE = 160
_NOT_THE_USERS = (
    *(sysconfig.get_path(each) for each in ("stdlib", "purelib", "platlib")),
    str(Path(np.__file__).parents[1]),
    str(Path(__file__).parent),
)
# What `math` says of an argument outside its domain, before and since Python 3.14.
_DOMAIN_ERRORS = ("math domain error", "expected a positive", "expected a non", "expected a number")
_KEEP_OUT = "Give support= to keep the sampler out of there, or return -math.inf there."


class WrongValueError(Exception):
    """A function returned something that cannot be used."""

    def __init__(self, what: str, fix: str) -> None:
        super().__init__(what, fix)
        self.what, self.fix = what, fix


class InfiniteValueError(WrongValueError, ArithmeticError):
    """A log density of +inf."""


def as_number(value: Any) -> float:
    """Return a log density as a float, which may be -inf or NaN."""
    is_float = isinstance(value, float)  # the usual case, and much the quickest to tell
    if is_float or (not isinstance(value, bool) and isinstance(value, Real | Decimal)):
        number = float(value)
    else:
        values = _as_floats(value, "Return one number, the log of the density.")
        if values.size != 1:
            raise WrongValueError(
                f"{values.size} numbers",
                "It must return one. If these are the terms of the log density, return their sum.",
            )
        number = values.item()
    if number == math.inf:
        raise InfiniteValueError(
            "+inf", "A density must be finite. Where it is zero, return -math.inf, with a minus."
        )
    return number


def as_slopes(value: Any, dimensions: int) -> Vector:
    fix = "Return the slope of log_p along each coordinate, and nothing else."
    values = _as_floats(value, fix)
    if values.size != dimensions:
        count = f"{values.size} number{'s' * (values.size != 1)}"
        raise WrongValueError(f"{count} in place of {dimensions}", fix)
    return tuple(values.ravel().tolist())


def _as_floats(value: Any, fix: str) -> Any:
    if value is None:
        raise WrongValueError("None", "Check that every path through it ends in a return.")
    if isinstance(value, str | bytes):
        raise WrongValueError(f"the text {quote(value)}", fix)
    if isinstance(value, np.ma.MaskedArray):  # NumPy would hand over what lies under the mask
        value = np.ma.filled(value.astype(float), math.nan)
    try:
        values = np.asarray(value)
    except (TypeError, ValueError):  # as for a ragged list
        values = np.array(None)
    if values.dtype.kind == "c":
        raise WrongValueError(
            "a complex number",
            f"A fractional power of a negative number gives one. {_KEEP_OUT}",
        )
    if values.dtype.kind == "b":
        raise WrongValueError(
            f"the truth value {quote(value)}",
            f"{fix} For a flat density, that is 0 inside the region and -math.inf outside.",
        )
    if values.dtype.kind not in "fiu":
        raise WrongValueError(f"{quote(value)}, of type {type(value).__name__}", fix)
    return values.astype(float, copy=False)


def is_arithmetic(error: Exception) -> bool:
    """Say whether a number's going out of range could be all that is behind `error`."""
    return isinstance(error, ArithmeticError | np.linalg.LinAlgError) or (
        isinstance(error, ValueError) and (_is_domain_error(error) or "infs or NaNs" in str(error))
    )


def _is_domain_error(error: Exception) -> bool:
    return isinstance(error, ValueError) and str(error).startswith(_DOMAIN_ERRORS)


def refusal(
    role: str, function: Callable[..., object], error: Exception, x: Vector, space: Space
) -> SamplingError:
    """Say what `function` did at `x`, where in the user's code, and what is likely to mend it."""
    at = at_point(x, space)
    if isinstance(error, WrongValueError):
        return SamplingError(
            f"{role}{defined_at(function)} returned {error.what} {at}. {error.fix}"
        )
    said = f" ({_cut(str(error))})" if str(error) else ""
    return SamplingError(
        f"{role} raised {type(error).__name__}{said} {at}{_failing_line(error)}. "
        + _likely_fix(error, space)
    )


def at_point(x: Vector, space: Space) -> str:
    if len(x) == 1:
        return f"at {space.names[0]} = {show_point(x)}"
    if len(x) <= _MOST_SHOWN:
        return f"at ({', '.join(space.names)}) = {show_point(x)}"
    return f"at the point {show_point(x[:_MOST_SHOWN])[:-1]}, …)"


def defined_at(function: Callable[..., object]) -> str:
    code = getattr(unwrap(function), "__code__", None)
    if code is None or code.co_filename.startswith(_NOT_THE_USERS):
        return ""
    return f" (line {code.co_firstlineno} of {Path(code.co_filename).name})"


def _failing_line(error: Exception) -> str:
    """Name the last line on the way to the error that is not in a library."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [
        each
        for each in frames
        # Compiled libraries give the paths that they were built from.
        if not (each.filename.startswith(_NOT_THE_USERS) or each.filename.endswith(".pyx"))
    ]
    if not own:
        return ""
    last = own[-1]
    code = f", “{_cut(last.line)}”" if last.line else ""
    return f", in line {last.lineno} of {Path(last.filename).name}{code}"


def _cut(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_LINE else line[:_LONGEST_LINE] + "…"


def _likely_fix(error: Exception, space: Space) -> str:
    text, count = str(error), space.dimensions
    if _is_domain_error(error):
        return (
            f"It took the log or the root of a number that has none. {_KEEP_OUT} If it takes the "
            "log of a density that has rounded to 0, add up logs instead, as logpdf does."
        )
    if isinstance(error, OverflowError):
        return "Add up logs in place of large factors, as with math.lgamma for math.gamma."
    if is_arithmetic(error):
        return f"The density may have no value there. {_KEEP_OUT}"
    if count == 1 and "'float'" in text and isinstance(error, TypeError | AttributeError):
        return "In one dimension it is given a float. For an array, set dimensions= to its length."
    if isinstance(error, IndexError) or "to unpack" in text or "shape" in text:
        given = "a float" if count == 1 else f"an array of {count} numbers, indexed from 0"
        return f"It is given {given}. Check that dimensions= matches what it expects."
    if count > 1 and ("truth value" in text or "scalar" in text):
        return (
            f"It is given an array of {count} numbers. Pick a coordinate as x[0], or use NumPy's "
            "functions, such as np.log, np.sum and np.any."
        )
    return f"Mend that line, unless the point is one that should be ruled out. {_KEEP_OUT}"
