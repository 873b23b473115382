"""Which of a formula's names are its variables. Any other is refused."""

import re
from collections.abc import Collection, Iterator

from sampling_core.foundations.errors import FormulaError, SamplingError, quote, suggest
from sampling_core.notation.calls import ALWAYS_CALLED
from sampling_core.notation.greek import canonical
from sampling_core.notation.law_calls import board_name, is_density
from sampling_core.notation.main_statement import PRODUCT
from sampling_core.notation.parser import Parsed
from sampling_core.notation.refusals import WHOLE_NUMBERS
from sampling_core.notation.tree import Name, Node, free_names, renamed

PAIRS = (("x", "y"), ("x1", "x2"), ("x_1", "x_2"), ("x[0]", "x[1]"), ("x[1]", "x[2]"), ("X", "Y"))
_USUAL = ("x", "t", "y", "z", "θ", "u")
_USUAL_SECONDS = ("y", "z", "t")
_RUN_TOGETHER = re.compile(r"x\d+e?")
_CAPITALS = {"E": Name("e"), "PI": Name("pi"), "Pi": Name("pi")}
_LOST_POWER = re.compile(r"[tuyz][2-4]|[xt]?e\d*[xt]|[xt]\d+e")
_NUMBERED = re.compile(r"(?P<stem>.*?[^\W\d_])(?P<mark>[_\[]?)(?P<number>\d+)\]?")


def with_constants(tree: Node, declared: Collection[str] = ()) -> Node:
    """Read E and Pi as constants, unless the formula would then have no variable."""
    constants = {name: value for name, value in _CAPITALS.items() if name not in declared}
    return renamed(tree, constants) if set(free_names(tree)) - set(constants) else tree


def find_variables(parsed: Parsed) -> tuple[str, ...]:
    """Return the formula's one variable, or its pair of them."""
    names, declared = free_names(parsed.tree), parsed.declared
    for pair in PAIRS:
        if set(names) <= set(pair) == set(declared):
            return pair
    variables = likeliest_variables(parsed)
    if len(variables) > 2:
        cause = f"there are {len(variables)} variables: {', '.join(variables)}"
        fix = "A formula has one or two. Give the others values, as in a = 2."
        raise FormulaError(parsed.text, parsed.place_of(variables[2]).at, cause, fix)
    for name in names:
        if name not in declared and _is_law(name):
            cause = f"{quote(name)} is the name of a law, and has no arguments"
            fix = "Write it as in dnorm(x, 0, 1) or x ~ normal(0, 1)."
            raise FormulaError(parsed.text, parsed.place_of(name).at, cause, fix)
        if _RUN_TOGETHER.fullmatch(name) and name not in declared and len(variables) == 1:
            cause = f"the name {quote(name)} looks like two things run together"
            fix = "Put an operator such as * or ^ between them, or use both x1 and x2."
            raise FormulaError(parsed.text, parsed.place_of(name).at, cause, fix)
        if name not in variables:
            typed = parsed.place_of(name).typed
            fix = f"Give it a value first, as in {typed} = 2"
            if len(variables) == 1:
                fix += f", or name two variables in a header, as in f({variables[0]}, {typed}) = …"
            raise unknown_name(parsed, name, variables, f"{fix}.".replace("….", "…"))
    return variables


def likeliest_variables(parsed: Parsed) -> tuple[str, ...]:
    """Return the names that are most likely meant to vary, whatever other names there are."""
    names, declared = free_names(parsed.tree), parsed.declared
    coordinates = _coordinates(names, declared)
    if "x" in names and not any(name.startswith("x") for name in coordinates):
        coordinates = ()  # beside x, m1 and m2 are two constants
    if found := coordinates or tuple(name for name in declared if name in names):
        return found
    usual = (name for name in _USUAL if name in names)
    likeliest = next(usual, min(names, key=len, default="x"))
    pairs = (pair for pair in PAIRS if set(pair) <= set(names))
    return declared[:1] or next(pairs, (likeliest,))


def meant_as_constants(parsed: Parsed) -> list[str]:
    """Return the names without a value that are refused, or that a note doubts are variables."""
    variables = likeliest_variables(parsed)
    names, first = free_names(parsed.tree), variables[0]
    if names == [first] and _is_a_product(parsed, first):
        return [first[0]]
    variables = variables[: 1 if _is_doubtful_second(parsed, variables) else 2]
    return [
        name
        for name in names
        if name not in variables and not (_is_law(name) or _RUN_TOGETHER.fullmatch(name))
    ]


def _is_a_product(parsed: Parsed, variable: str) -> bool:
    """Say whether the name of a variable may be a constant times x or t, as kx may."""
    return not parsed.declared and bool(re.fullmatch(r"(?!dt|e)[a-zA-Z][xt]", variable))


def _is_doubtful_second(parsed: Parsed, variables: tuple[str, ...]) -> bool:
    """Say whether a header's second name is more likely a constant, as in f(x, a)."""
    first, *others = variables
    is_unusual = bool(others) and others[0] not in _USUAL_SECONDS
    return first == "x" and is_unusual and parsed.title != PRODUCT


def check_not_counted(parsed: Parsed, variables: Collection[str]) -> None:
    for name, token in parsed.findings.counted.items():
        if name in variables:
            raise FormulaError(parsed.text, token.at, "a count's values are listed", WHOLE_NUMBERS)


def _is_law(name: str) -> bool:
    return len(name) > 3 and (is_density(name) or bool(board_name(name)))


def _coordinates(names: list[str], declared: tuple[str, ...]) -> tuple[str, ...]:
    """Return names such as x0 and x1, or theta[1] and theta[2], if all are of that kind."""
    found = [match for match in map(_NUMBERED.fullmatch, names) if match]
    stems = {(match["stem"], match["mark"]) for match in found}
    if len(stems) != 1 or set(names) & set(declared):
        return ()
    ((stem, mark),) = stems
    numbers = sorted(int(match["number"]) for match in found)
    if declared and canonical(stem) not in declared:
        return ()
    if numbers in ([0, 1], [1, 2]) or len(numbers) > 2 or (declared and mark == "["):
        return tuple(sorted(match[0] for match in found))
    return ()


def about_variables(parsed: Parsed, variables: tuple[str, ...]) -> Iterator[str]:
    """Say what was assumed in choosing the variables, where another choice is likely."""
    first, *others = variables
    if _is_a_product(parsed, first):
        yield (
            f"{quote(first)} was read as the name of one variable. If it is {first[0]} times "
            f"{first[1]}, give {first[0]} a value first, as in {first[0]} = 2."
        )
    if not (parsed.declared or others) and _LOST_POWER.fullmatch(first):
        yield (
            f"{quote(first)} was read as the name of a variable. If it holds a power that has lost "
            "its ^, put that back."
        )
    if _is_doubtful_second(parsed, variables):
        yield (
            f"{quote(others[0])} has no value, so it was read as a second variable. If it is a "
            f"constant, give it one in the header, as in {others[0]} = 2."
        )
    is_paired = first in parsed.findings.paired and first in {"x", "θ", "q", "z"}
    if not others and (is_paired or first in parsed.findings.reduced):
        yield (
            f"{quote(first)} was read as a single number. If it is a vector of two, write its "
            f"entries as {first}[1] and {first}[2]."
        )


def unknown_name(parsed: Parsed, name: str, known: Collection[str], fix: str) -> SamplingError:
    token = parsed.place_of(name)
    defined = parsed.findings.defined
    known = [each for each in known if each != token.typed]
    guess = suggest(
        token.typed, [*defined, *known, *(("pi", *ALWAYS_CALLED) if name.isascii() else ())]
    ).lstrip()
    cause = f"the name {quote(token.typed)} is unknown"
    if name in defined:
        cause, guess = f"{quote(token.typed)} is used where it has no value", ""
    return FormulaError(parsed.text, token.at, cause, f"{guess} {fix}".lstrip())
