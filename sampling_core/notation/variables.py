"""Which of a formula's names are its variables. Any other is refused."""

import re
from collections.abc import Collection

from sampling_core.errors import FormulaError, SamplingError, quote, suggest
from sampling_core.notation.calls import ALWAYS_CALLED
from sampling_core.notation.parser import Parsed
from sampling_core.notation.tree import Name, Node, free_names, renamed

PAIRS = (("x", "y"), ("x1", "x2"), ("x_1", "x_2"), ("x[0]", "x[1]"), ("x[1]", "x[2]"), ("X", "Y"))
_CAPITALS = {"E": Name("e"), "PI": Name("pi"), "Pi": Name("pi")}


def with_constants(tree: Node) -> Node:
    """Read E and Pi as constants, unless the formula would then have no variable."""
    return renamed(tree, _CAPITALS) if set(free_names(tree)) - set(_CAPITALS) else tree


def find_variables(parsed: Parsed) -> tuple[str, ...]:
    """Return the formula's one variable, or its pair of them."""
    names, declared = free_names(parsed.tree), parsed.declared
    for pair in PAIRS:
        as_vector = "x" not in pair and declared == ("x",)
        if set(names) == set(pair) and (not declared or as_vector):
            return pair
        if set(names) <= set(pair) == set(declared):
            return pair
    likeliest = "x" if "x" in names or not names else min(names, key=len)
    variables: tuple[str, ...] = (declared[0] if declared else likeliest,)
    if not declared:
        variables = next((pair for pair in PAIRS if set(pair) <= set(names)), variables)
    for name in names:
        if re.fullmatch(r"x\d+", name) and name not in declared and len(variables) == 1:
            cause = f"the name {quote(name)} looks like two things run together"
            fix = "Put an operator such as * or ^ between them, or use both x1 and x2."
            raise FormulaError(parsed.text, parsed.names[name].at, cause, fix)
        if name not in variables:
            raise unknown_name(
                parsed,
                name,
                variables,
                f"A formula has one variable, here {quote(variables[0])}, or the two x and y: put "
                "numbers in place of other names, and * between names that are multiplied.",
            )
    return variables


def unknown_name(parsed: Parsed, name: str, known: Collection[str], fix: str) -> SamplingError:
    token = parsed.names[name]
    guess = suggest(
        token.typed, [*known, *(("pi", *ALWAYS_CALLED) if name.isascii() else ())]
    ).lstrip()
    cause = f"the name {quote(token.typed)} is unknown"
    return FormulaError(parsed.text, token.at, cause, f"{guess} {fix}".lstrip())
