"""Turn terms into a Python function, one assignment for each operation.

The function is assembled from syntax nodes, not from source. Nothing that a user typed is in it
but numbers: every name is made up here, and every call is to an entry of the whitelist.
"""

import ast
from collections.abc import Callable, Sequence
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from sampling_core.notation.functions import OPERATIONS
from sampling_core.notation.terms import Term, in_order

_INFIX: dict[str, ast.operator] = {
    "+": ast.Add(),
    "-": ast.Sub(),
    "*": ast.Mult(),
    "/": ast.Div(),
}


class _Assignment(NamedTuple):
    operation: str
    operands: tuple[int | str, ...]
    """A variable or an earlier assignment is given by its number, and a constant in hexadecimal."""


def on_floats(results: Term | Sequence[Term], symbols: Sequence[str]) -> Callable[..., Any]:
    """Compile for speed on floats. The function may raise where NumPy would give inf or NaN."""
    functions = {name: function.on_floats for name, function in OPERATIONS.items()}
    return _compile(results, symbols, functions, _INFIX | {"times": ast.Mult()})


def on_arrays(results: Term | Sequence[Term], symbols: Sequence[str]) -> Callable[..., Any]:
    """Compile for arrays, which are broadcast. A constant result comes back as a float."""
    functions = {name: function.on_arrays for name, function in OPERATIONS.items()}
    return _compile(results, symbols, functions, _INFIX)


def _schedule(
    results: Sequence[Term], symbols: Sequence[str]
) -> tuple[dict[_Assignment, int], list[int | str]]:
    """Number the variables and then the distinct operations, and say where the results are."""
    assignments: dict[_Assignment, int] = {}
    places: dict[Term, int | str] = {}
    for term in in_order(results):
        if term.name == "constant":
            places[term] = term.value.hex()
        elif term.name == "variable":
            places[term] = symbols.index(term.symbol)
        else:
            assignment = _Assignment(term.name, tuple(places[each] for each in term.arguments))
            places[term] = assignments.setdefault(assignment, len(symbols) + len(assignments))
    return assignments, [places[each] for each in results]


def _compile(
    results: Term | Sequence[Term],
    symbols: Sequence[str],
    functions: dict[str, Callable[..., Any]],
    infix: dict[str, ast.operator],
) -> Callable[..., Any]:
    assignments, returned = _schedule([results] if isinstance(results, Term) else results, symbols)
    last_use = {place: at for each, at in assignments.items() for place in each.operands}
    names = {number: f"v{number}" for number in range(len(symbols))}
    spare: list[str] = []  # reusing a name frees the array that it held

    def load(place: int | str) -> ast.expr:
        if isinstance(place, str):
            return ast.Constant(float.fromhex(place))
        return ast.Name(names[place], ast.Load())

    module = ast.parse("def formula(): pass")
    (definition,) = (each for each in module.body if isinstance(each, ast.FunctionDef))
    definition.args.args = [ast.arg(name) for name in names.values()]
    for (operation, operands), number in assignments.items():
        arguments = [load(place) for place in operands]
        value: ast.expr = ast.Call(ast.Name(operation, ast.Load()), arguments, [])
        if operation in infix:
            value = ast.BinOp(arguments[0], infix[operation], arguments[1])
        spare += [
            names[place]
            for place in dict.fromkeys(operands)
            if isinstance(place, int) and last_use[place] == number and place not in returned
        ]
        names[number] = spare.pop() if spare else f"v{number}"
        definition.body.append(ast.Assign([ast.Name(names[number], ast.Store())], value))
    values = [load(place) for place in returned]
    single = isinstance(results, Term)
    definition.body.append(ast.Return(values[0] if single else ast.Tuple(values, ast.Load())))

    constants = compile(ast.fix_missing_locations(module), "<formula>", "exec").co_consts
    (code,) = (each for each in constants if isinstance(each, CodeType))
    return FunctionType(code, {"__builtins__": {}, **functions})
