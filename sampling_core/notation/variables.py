"""Which of a formula's names are its variables. Any other is refused."""

import re
from collections.abc import Collection, Iterator, Sequence

from sampling_core.foundations.errors import FormulaError, SamplingError, quote, suggest
from sampling_core.notation.calls import ALWAYS_CALLED
from sampling_core.notation.coordinates import (
    are_of_one_vector,
    first_missing,
    leading_series,
    numbered_among,
    squared_alone,
    subjects_of_laws,
)
from sampling_core.notation.greek import canonical
from sampling_core.notation.law_calls import board_name, is_density
from sampling_core.notation.main_statement import PRODUCT
from sampling_core.notation.parser import Parsed
from sampling_core.notation.refusals import WHOLE_NUMBERS
from sampling_core.notation.tree import Name, Node, factors, free_names, renamed, walk

MOST_VARIABLES = 100
PAIRS = (("x", "y"), ("x1", "x2"), ("x_1", "x_2"), ("x[0]", "x[1]"), ("x[1]", "x[2]"), ("X", "Y"))
_WITHOUT_HEADER = (("x", "y", "z", "w"), ("x", "y", "z"), ("X", "Y", "Z"), *PAIRS)
_USUAL = ("x", "t", "y", "z", "θ", "u")
_USUAL_SECONDS = ("y", "z", "t")
_RUN_TOGETHER = re.compile(r"x\d+e?")
_CAPITALS = {"E": Name("e"), "PI": Name("pi"), "Pi": Name("pi")}
_LOST_POWER = re.compile(r"[tuyz][2-4]|[xt]?e\d*[xt]|[xt]\d+e")


def with_constants(tree: Node, declared: Collection[str] = ()) -> Node:
    """Read E and Pi as constants, unless the formula would then have no variable."""
    constants = {name: value for name, value in _CAPITALS.items() if name not in declared}
    return renamed(tree, constants) if set(free_names(tree)) - set(constants) else tree


def find_variables(parsed: Parsed) -> tuple[str, ...]:
    """Return the formula's variables, in order."""
    names, declared = free_names(parsed.tree), parsed.declared
    for pair in PAIRS:
        if set(names) <= set(pair) == set(declared):
            return pair
    variables = likeliest_variables(parsed)
    if len(variables) > 2:
        _check_many(parsed, variables)
    for name in names:
        if name not in declared and _is_law(name):
            cause = f"{quote(name)} is the name of a law, and has no arguments"
            fix = "Write it as in dnorm(x, 0, 1) or x ~ normal(0, 1)."
            raise FormulaError(parsed.text, parsed.place_of(name).at, cause, fix)
        if _is_used_whole_too(name, names):
            stem = name.partition("[")[0]
            cause = f"{quote(stem)} is used both as a whole and by its entries"
            fix = f"Write it out in entries, as in {stem}[1]^2 + {stem}[2]^2 for sum({stem}^2)."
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
            else:
                fix += ", or name every variable in a header, as in f(a, b, c) = …"
            raise unknown_name(parsed, name, variables, f"{fix}.".replace("….", "…"))
    return variables


def _is_used_whole_too(name: str, names: Collection[str]) -> bool:
    return name.endswith("]") and canonical(name.partition("[")[0]) in names


def _check_many(parsed: Parsed, variables: tuple[str, ...]) -> None:
    """Refuse too many variables, a gap in their numbers, and the constants of f(x, mu, sigma)."""
    if len(variables) > MOST_VARIABLES:
        raise SamplingError(
            f"The formula has {len(variables)} variables. It may have at most {MOST_VARIABLES}."
        )
    is_in_header = variables[0] in parsed.declared
    if not is_in_header and are_of_one_vector(variables):
        entries = numbered_among(variables)
        if missing := first_missing(entries):
            cause = f"there is {quote(variables[-1])}, but no {quote(missing)}"
            fix = "Number the variables from 0 or 1 without a gap, or name them in a header."
            raise FormulaError(parsed.text, parsed.place_of(variables[-1]).at, cause, fix)
    if constants := _constants_after_x(parsed, variables):
        cause = f"there are {len(variables)} variables: {', '.join(variables)}"
        fix = (
            f"Give the others values, as in {constants[0]} = 2. If all of them do vary, call them "
            "x1, x2, x3 and so on, or begin the header with a name that is not x."
        )
        raise FormulaError(parsed.text, parsed.place_of(constants[0]).at, cause, fix)


def _out_of_series(parsed: Parsed, variables: tuple[str, ...]) -> tuple[str, ...]:
    """Return those of three or more variables whose names could as well be those of constants."""
    is_unpacked = set(variables) <= set(parsed.findings.aliases.values())
    if len(variables) < 3 or is_unpacked or parsed.title == PRODUCT:
        return ()
    if variables[0] in parsed.declared:
        return variables[len(leading_series(variables)) :]
    # A weight is often called w, and a centre x0.
    return tuple(name for name in variables if name in {"w", "x0", "x_0"})


def _constants_after_x(parsed: Parsed, variables: tuple[str, ...]) -> tuple[str, ...]:
    """Return mu and sigma of f(x, mu, sigma), unless the formula has a named density for each."""
    others = _out_of_series(parsed, variables)
    begins_with_x = variables[0] in parsed.declared and any(variables[0] == x for x, _ in PAIRS)
    return (
        others if others and begins_with_x and set(others) - subjects_of_laws(parsed.tree) else ()
    )


def _doubtful(parsed: Parsed, variables: tuple[str, ...]) -> list[str]:
    """Return those of three or more variables that the formula may mean as constants."""
    tree, doubtful = parsed.tree, []
    if others := _out_of_series(parsed, variables):
        confined = subjects_of_laws(tree) | squared_alone(tree)
        doubtful = [name for name in others if name not in confined]
    only_divides = (-1, Name("z")) in factors(tree) and list(walk(tree)).count(Name("z")) == 1
    return doubtful + ["z"] * (
        variables == ("x", "y", "z") and not parsed.declared and only_divides
    )


def likeliest_variables(parsed: Parsed) -> tuple[str, ...]:
    """Return the names that are most likely meant to vary, whatever other names there are."""
    names, declared = free_names(parsed.tree), parsed.declared
    coordinates = _coordinates(names, declared)
    if "x" in names and not any(name.startswith("x") for name in coordinates):
        coordinates = ()  # beside x, m1 and m2 are two constants
    if coordinates[2:] and set(_USUAL) & set(names) and not declared:
        is_usual = canonical(numbered_among(coordinates)[0].stem) in _USUAL
        coordinates = coordinates if is_usual else ()  # beside t, so are a1, a2 and a3
    if found := coordinates or tuple(name for name in declared if name in names):
        return found
    usual = (name for name in _USUAL if name in names)
    likeliest = next(usual, min(names, key=len, default="x"))
    together = (each for each in _WITHOUT_HEADER if set(each) <= set(names))
    return declared[:1] or next(together, (likeliest,))


def meant_as_constants(parsed: Parsed) -> list[str]:
    """Return the names without a value that are refused, or that a note doubts are variables."""
    variables = likeliest_variables(parsed)
    names, first = free_names(parsed.tree), variables[0]
    if names == [first] and _is_a_product(parsed, first):
        return [first[0]]
    if _is_doubtful_second(parsed, variables):
        variables = variables[:1]
    constants = _constants_after_x(parsed, variables) or _doubtful(parsed, variables)
    return [
        name
        for name in names
        if name in constants
        or not (name in variables or _is_law(name) or _RUN_TOGETHER.fullmatch(name))
    ]


def _is_a_product(parsed: Parsed, variable: str) -> bool:
    """Say whether the name of a variable may be a constant times x or t, as kx may."""
    return not parsed.declared and bool(re.fullmatch(r"(?!dt|e)[a-zA-Z][xt]", variable))


def _is_doubtful_second(parsed: Parsed, variables: tuple[str, ...]) -> bool:
    """Say whether a header's second name is more likely a constant, as in f(x, a)."""
    first, *others = variables
    is_unusual = len(others) == 1 and others[0] not in _USUAL_SECONDS
    return first == "x" and is_unusual and parsed.title != PRODUCT


def check_not_counted(parsed: Parsed, variables: Collection[str]) -> None:
    for name, token in parsed.findings.counted.items():
        if name in variables:
            raise FormulaError(parsed.text, token.at, "a count's values are listed", WHOLE_NUMBERS)


def _is_law(name: str) -> bool:
    return len(name) > 3 and (is_density(name) or bool(board_name(name)))


def _coordinates(names: list[str], declared: tuple[str, ...]) -> tuple[str, ...]:
    """Return names such as x0 and x1, or theta[1] and theta[2], if all are of that kind."""
    found = numbered_among(names)
    if len(of_x := [each for each in found if each.stem == "x"]) > 2:
        found = of_x  # beside x1, x2 and x3, s1 is a constant
    entries = tuple(each.name for each in found)
    if not are_of_one_vector(entries) or set(names) & set(declared):
        return ()
    if declared and canonical(found[0].stem) not in declared:
        return ()
    numbers = [each.number for each in found]
    if numbers in ([0, 1], [1, 2]) or len(numbers) > 2 or (declared and found[0].mark == "["):
        return entries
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
    if doubtful := _doubtful(parsed, variables):
        has, it = (
            ("have", "they were read as variables")
            if doubtful[1:]
            else ("has", "it was read as a variable")
        )
        yield (
            f"{', '.join(map(quote, doubtful))} {has} no value, so {it}. To make a name a "
            f"constant, give it a value, as in {doubtful[0]} = 2."
        )
    if unused := _unused_in_header(parsed, variables):
        yield (
            f"The formula does not use {', '.join(map(quote, unused))}, so it was read as a "
            f"function of {listed(variables)}."
        )
    is_paired = first in parsed.findings.paired and first in {"x", "θ", "q", "z"}
    if not others and (is_paired or first in parsed.findings.reduced):
        yield (
            f"{quote(first)} was read as a single number. If it is a vector, write its "
            f"entries as {first}[1] and {first}[2], and so on."
        )


def _unused_in_header(parsed: Parsed, variables: tuple[str, ...]) -> list[str]:
    """Return the z of f(x, y, z) = exp(-x^2 - y^2)."""
    declared = parsed.declared
    if len(declared) < 3 or leading_series(declared) != declared or variables[0] not in declared:
        return []
    return [name for name in declared if name not in variables]


def listed(variables: Sequence[str]) -> str:
    """Write "x, y and z", or "x1, x2, … and x50"."""
    *others, last = variables if len(variables) <= 6 else (*variables[:2], "…", variables[-1])
    return f"{', '.join(others)} and {last}" if others else last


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
