"""Match a call's arguments to a function's parameters."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from sampling_core.foundations.errors import quote
from sampling_core.notation.tree import Name, Number
from sampling_core.notation.values import Arguments, CallError, Keyword, Value, for_each

TRUTHS = {
    spell(str(value)): Number(value)
    for value in (True, False)
    for spell in (str, str.upper, str.lower)
}
_ABSENT = Name("None")


class Signature(NamedTuple):
    parameters: str
    """As the language's manual lists them, such as "x mean=0 sd=1". A default of ? is None."""
    build: Callable[..., Value]
    takes_vectors: bool = False
    """Whether `build` takes vectors whole. If not, it is applied to each entry."""

    def bind(self, function: str, arguments: Arguments) -> Value:
        defaults = dict(each.partition("=")[::2] for each in self.parameters.split())
        usage = f"{function}({', '.join(self.parameters.replace('=?', '').split())})"
        optional = [name for name, default in defaults.items() if default]
        given = matched(function, usage, list(defaults), optional, arguments)
        values = [
            given.get(name) or (None if default == "?" else Number(float(default)))
            for name, default in defaults.items()
        ]
        if self.takes_vectors:
            return self.build(*values)
        return for_each(self.build, *filter(None, values))  # type: ignore[arg-type]


def matched(
    function: str, usage: str, names: Sequence[str], optional: Collection[str], arguments: Arguments
) -> dict[str, Value]:
    """Match the keywords first and then the rest in order, as R does."""
    fix, values = f"Write it as {usage}.", {}
    for each in arguments:
        if isinstance(each, Keyword):
            if each.name not in names or each.name in values:
                raise CallError(f"{function} cannot take this {quote(each.name)}", fix)
            values[each.name] = each.value
    free = [name for name in names if name not in values]
    plain = [each for each in arguments if not isinstance(each, Keyword)]
    if len(plain) > len(free):
        raise CallError(f"{function} is given too many arguments", fix)
    for name in free[len(plain) :]:
        if name not in optional:
            raise CallError(f"{function} is missing its {quote(name)}", fix)
    values |= zip(free, plain, strict=False)
    return {
        name: value for name, value in values.items() if value != _ABSENT or name not in optional
    }


def truth(name: str, value: Value) -> bool:
    """Return the setting of a flag such as log = TRUE."""
    if value in (Name("T"), Number(1)):
        return True
    if value in (Name("F"), Number(0)):
        return False
    raise CallError(
        f"{quote(name)} is neither TRUE nor FALSE", "Give one of those, or leave it out."
    )
