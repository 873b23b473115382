"""Judge from its places in a formula which values suit a constant."""

import math
from collections.abc import Iterator, Mapping
from enum import Enum, auto

from sampling_core.foundations.parameters import Slider
from sampling_core.notation.laws import LAWS
from sampling_core.notation.log_space import plain
from sampling_core.notation.tree import (
    Apply,
    Name,
    Node,
    Number,
    factors,
    free_names,
    renamed,
    walk,
)

_STOPS = 100
_PLACES = {"mean", "median", "mode", "mean of log"}
_FARTHEST = 10  # a location beyond this is taken for a measurement, so its slider keeps its sign
_SIZES = 1e-300, 1e300


class Role(Enum):
    """What a constant does in one place. Of several roles, the first listed counts."""

    COUNT = auto()
    TRIALS = auto()
    CORRELATION = auto()
    PROBABILITY = auto()
    OTHER = auto()
    LOCATION = auto()


_BY_PARAMETER = {"count": Role.COUNT, "trials": Role.TRIALS, "chance": Role.PROBABILITY}


def roles_of(name: str, tree: Node, constants: Mapping[str, float]) -> list[Role]:
    """The names in `tree` that are not among the `constants` are its variables."""
    roles = set(_roles(Name(name), tree, constants))
    if name.startswith(("ρ", "corr")):
        roles.add(Role.CORRELATION)
    return sorted(roles, key=lambda role: role.value)


def _roles(name: Name, tree: Node, constants: Mapping[str, float]) -> Iterator[Role]:
    if not isinstance(tree, Apply) or name.name not in tree.names:
        return
    if tree.name == "-" and tree.arguments[0] == Number(1):
        if tree.arguments[1] == name:
            yield Role.PROBABILITY
        elif tree.arguments[1] in (Apply("^", (name, Number(2))), Apply("*", (name, name))):
            yield Role.CORRELATION
    if tree.name == "bivariate_normal" and (1, name) in factors(tree.arguments[-1]):
        variances = Apply("*", tree.arguments[4:6])
        yield Role.OTHER if name.name in variances.names else Role.CORRELATION
    for place, each in enumerate(tree.arguments):
        if each == name:
            yield _role_in(tree, place, constants)
        else:
            roles = _roles(name, each, constants)
            # The a of x^(1 - a) is no probability.
            is_exponent = tree.name == "^" and place == 1
            yield from (role for role in roles if not (is_exponent and role is Role.PROBABILITY))


def _role_in(parent: Apply, place: int, constants: Mapping[str, float]) -> Role:
    if law := LAWS.get(parent.name):
        parameter = ("count" if law.counts else "value", *law.parameters)[place]
        if parameter in _PLACES and not (law.counts or parent.name == "exponential_mean"):
            return Role.LOCATION
        return _BY_PARAMETER.get(parameter, Role.OTHER)
    if parent.name == "choose":
        return (Role.TRIALS, Role.COUNT)[place]
    if parent.name == "factorial":
        return Role.COUNT
    if parent.name in {"+", "-"}:
        other = parent.arguments[1 - place]
        if isinstance(other, Name) and set(free_names(other)) - set(constants):
            return Role.LOCATION
    return Role.OTHER


def slider_for(name: str, tree: Node, constants: Mapping[str, float]) -> Slider:
    """Return a range of about a hundred round stops, around the value in `constants`."""
    value, roles = constants[name], roles_of(name, tree, constants)
    is_count = value >= 0 and float(value).is_integer()
    if is_count and {Role.COUNT, Role.TRIALS} & set(roles):
        return _whole_numbers(name, tree, constants)
    # A constant that is absent from the tree was used as a vector's length or to choose a branch.
    if is_count and not roles and value > 1:
        high, step = _whole_numbers(name, tree, constants)[1:]
        return Slider(step, high, step)
    if Role.CORRELATION in roles and abs(value) < 1:
        return Slider(-0.98, 0.98, 0.02)
    if Role.PROBABILITY in roles and 0 <= value <= 1:
        high = min(1, _round_up(5 * value)) if 0 < value < 0.05 else 1
        return Slider(high / _STOPS, min(high, 0.99), high / _STOPS)
    if value == 0 or (roles == [Role.LOCATION] and abs(value) <= _FARTHEST):
        high = _round_up(2 * abs(value)) if 0 < abs(value) < 0.1 or abs(value) > 2.5 else 5
        return Slider(-high, high, 2 * high / _STOPS)
    high = _round_up((2 if roles == [Role.LOCATION] else 3) * abs(value))
    step = high / _STOPS
    return Slider(step, high, step) if value > 0 else Slider(-high, -step, step)


def _whole_numbers(name: str, tree: Node, constants: Mapping[str, float]) -> Slider:
    """Return a slider that keeps a count from exceeding its number of trials."""
    value = constants[name]
    low, high = 0.0, _round_up(max(3 * value, 10))
    numbers = {each: Number(number) for each, number in constants.items()}
    for count, trials in _counts_and_trials(tree):
        other = plain(renamed(trials if count == Name(name) else count, numbers))
        known = other.value if other.name == "constant" else math.nan
        if count == Name(name) and max(value, 1) <= known < math.inf:
            high = min(high, math.floor(known))
        elif trials == Name(name):
            low = max(low, math.ceil(known) if 1 <= known <= value else 1)
    step = max(1, _round_up(max(high - low, 1) / _STOPS))
    return Slider(step * math.ceil(low / step), step * math.floor(high / step), step)


def _counts_and_trials(tree: Node) -> Iterator[tuple[Node, Node]]:
    for each in walk(tree):
        if isinstance(each, Apply) and each.name in {"binomial", "choose"}:
            first, second = each.arguments[:2]
            yield (first, second) if each.name == "binomial" else (second, first)


def _round_up(size: float) -> float:
    """Return the next number that is 1, 2 or 5 times a power of ten."""
    size = min(max(size, _SIZES[0]), _SIZES[1])
    power = math.floor(math.log10(size))
    round_numbers = (float(f"{multiple}e{power}") for multiple in (1, 2, 5, 10))
    return next(each for each in round_numbers if each >= size * (1 - 1e-9))
