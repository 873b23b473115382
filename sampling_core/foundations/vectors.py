"""Arithmetic on points. They are tuples: on two numbers, NumPy's overhead would be the cost.

The cases that the app draws are written out, which makes them about three times as quick.
"""

from collections.abc import Callable
from operator import add, mul

Vector = tuple[float, ...]


def moved(x: Vector, sizes: Vector, direction: Vector) -> Vector:
    """Return x + sizes · direction, coordinate by coordinate."""
    if len(x) == 2:
        return x[0] + sizes[0] * direction[0], x[1] + sizes[1] * direction[1]
    if len(x) == 1:
        return (x[0] + sizes[0] * direction[0],)
    return tuple(map(add, x, map(mul, sizes, direction)))


def along(x: Vector, distance: float, direction: Vector) -> Vector:
    """Return x + distance · direction."""
    return moved(x, (distance,) * len(x), direction)


def scaled(factor: float, x: Vector) -> Vector:
    if len(x) == 2:
        return factor * x[0], factor * x[1]
    return tuple([factor * each for each in x])


def dot(a: Vector, b: Vector) -> float:
    if len(a) == 2:
        return a[0] * b[0] + a[1] * b[1]
    if len(a) == 1:
        return a[0] * b[0]
    total: float = sum(map(mul, a, b))
    return total


def with_coordinate(x: Vector, axis: int, value: float) -> Vector:
    if len(x) == 2:
        return (x[0], value) if axis else (value, x[1])
    return (*x[:axis], value, *x[axis + 1 :])


def drawn(noise: Callable[[], float], like: Vector) -> Vector:
    """Return a vector of fresh random numbers, as long as `like`."""
    if len(like) == 2:
        return noise(), noise()
    return tuple([noise() for _ in like])
