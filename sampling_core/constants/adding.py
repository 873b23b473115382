"""Turn the names that a text leaves without a value into constants."""

import re
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import NamedTuple

from sampling_core.constants.finding import MOST_CONSTANTS, constants_in, label_of
from sampling_core.constants.ranges import Role, roles_of
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.notation.densities import as_density
from sampling_core.notation.parser import Parsed, parse
from sampling_core.notation.tree import Node
from sampling_core.notation.variables import likeliest_variables, meant_as_constants, with_constants

_FIRST_GUESSES = {Role.COUNT: 3, Role.TRIALS: 10, Role.CORRELATION: 0.5, Role.PROBABILITY: 0.5}
# 2 is tried before 1, since a factor or an exponent of 1 has no visible effect.
_SIMPLE_VALUES = (2, 1, 0.5, 3, -2)
_PATIENCE_SECONDS = 2  # of processor time; a single try can take that long in several variables
# A new definition must go after the opening of Stan's block, and after a console's prompt.
_OPENING = re.compile(r"\s*model\s*\{[^\S\n]*\n?")
_PROMPT = re.compile(r"\s*(>{1,3}) ")


class Unknowns(NamedTuple):
    """Names that a text leaves without a value, and that could be given one."""

    text: str
    labels: Mapping[str, str]
    """Each name, and how it is written."""
    tree: Node

    def defined(self, values: Sequence[float]) -> str:
        """Return the text with a definition of each name in front. The rest is left as typed."""
        text = self.text
        sign = "<-" if re.search(r"<-\s*function\b", text) else "="
        definitions = [
            f"{label} {sign} {value:g}"
            for label, value in zip(self.labels.values(), values, strict=True)
        ]
        at = opening.end() if (opening := _OPENING.match(text)) else 0
        if "\n" not in text.strip() and not _PROMPT.match(text):
            return text[:at] + "".join(f"{each}; " for each in definitions) + text[at:]
        if prompt := _PROMPT.match(text):
            start = f"{prompt[1]} "
        else:
            start = text[at:].removesuffix(text[at:].lstrip(" \t")) if opening else ""
        end = ";\n" if re.search(r";[ \t]*$", text, re.MULTILINE) else "\n"
        return text[:at] + "".join(start + each + end for each in definitions) + text[at:]

    def best_defined(self, is_good: Callable[[str], bool]) -> str:
        """Define the names with the first simple values that pass `is_good`, or the likeliest."""
        texts = list(dict.fromkeys(map(self.defined, self._guesses())))
        deadline = time.thread_time() + _PATIENCE_SECONDS
        in_time = takewhile(lambda _: time.thread_time() < deadline, texts)
        return next(filter(is_good, in_time), texts[0])

    def _guesses(self) -> Iterator[list[float]]:
        unknown = dict.fromkeys(self.labels, 1.0)
        roles = [(*roles_of(name, self.tree, unknown), Role.OTHER)[0] for name in self.labels]
        # Each location gets a place of its own, so that the parts of a mixture can be told apart.
        suited = [
            3 * roles[:at].count(role) if role is Role.LOCATION else _FIRST_GUESSES.get(role)
            for at, role in enumerate(roles)
        ]
        count = len(roles)
        first, *others = ([value] * count for value in _SIMPLE_VALUES)
        for values in (first, range(1, count + 1), *others, range(count, 0, -1)):
            yield [value if own is None else own for own, value in zip(suited, values, strict=True)]
        yield from (first, *others)


def unknowns_among(parsed: Parsed, names: Sequence[str]) -> Unknowns | None:
    """Return None unless a definition in front of the text makes each name a constant."""
    if not 1 <= len(names) <= MOST_CONSTANTS:
        return None
    unknowns = Unknowns(parsed.text, {name: label_of(parsed, name) for name in names}, parsed.tree)
    constants = constants_in(unknowns.defined([2] * len(names))) or ()
    return unknowns if set(names) <= {each.name for each in constants} else None


@cached
def unknowns_in(text: str, *, is_density: bool = True, log: bool = False) -> Unknowns | None:
    """Return the names in a density, or in a function f, that are most likely constants."""
    try:
        parsed = parse(text)
        parsed = parsed._replace(tree=with_constants(parsed.tree, parsed.declared))
        if is_density:  # a factor that cancels needs no value
            parsed = parsed._replace(tree=as_density(parsed, log=log).tree)
    except SamplingError:
        return None
    names = meant_as_constants(parsed)
    if not is_density:  # f has one variable
        names = list(dict.fromkeys([*names, *likeliest_variables(parsed)[1:]]))
    return unknowns_among(parsed, names)
