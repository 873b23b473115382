"""Follow a text's statements, putting each name's value in its place. Nothing is run as code.

Both sides of an `if` are followed, and the result is a choice between their values.
"""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from sampling_core.foundations.errors import quote
from sampling_core.notation.board import without_tilde
from sampling_core.notation.builder import Builder
from sampling_core.notation.expressions import evaluate, placed_at
from sampling_core.notation.greek import canonical
from sampling_core.notation.log_space import plain
from sampling_core.notation.scope import Scope, Unset, variable_called
from sampling_core.notation.signatures import matched
from sampling_core.notation.statements import (
    Assignment,
    BareExpression,
    Block,
    Branch,
    Definition,
    Failure,
    Tilde,
    can_leave,
)
from sampling_core.notation.tokens import NOTHING, Token
from sampling_core.notation.tree import ELSEWHERE, Name, Node, free_names, is_test
from sampling_core.notation.values import (
    Arguments,
    CallError,
    Keyword,
    Value,
    Vector,
    for_each,
    single,
)

STAN_TOTAL = "target"  # what Stan adds each log density to
TILDES = "~"  # the name under which the product of the laws after tildes is kept


class _Ending(NamedTuple):
    """What a block gives if it comes to its end without a result."""

    output: str = ""
    last: Value = ELSEWHERE


def value_of(block: Block, scope: Scope, output: str = "") -> Value:
    """Return what a function's body gives: its result, or else the last value that it assigns."""
    return _follow(block, scope, _Ending(output))


def _follow(block: Block, scope: Scope, ending: _Ending) -> Value:
    text = scope.findings.text
    for at, statement in enumerate(block):
        rest = block[at + 1 :]
        with placed_at(text, statement.token):
            match statement:
                case Definition() if scope.depth and not rest:
                    raise CallError("a function gives a function", "Keep only the inner one.")
                case Definition():
                    scope.functions[statement.header.name] = partial(call, statement, scope)
                case Assignment():
                    ending = ending._replace(last=_assign(statement, scope))
                case Tilde():
                    _multiply_in(statement, scope)
                    ending = ending._replace(last=scope.look_up(TILDES))
                case Failure():
                    return ELSEWHERE
                case BareExpression(value=[]):
                    break
                case BareExpression():
                    if rest and not statement.returns:
                        fix = "Give it a name, as in z = …, or delete it."
                        raise CallError("this value is not used by the lines after it", fix)
                    return evaluate(statement.value, scope)
                case Branch() if rest and not can_leave((statement,)):
                    _merge(statement, scope)
                case Branch():
                    return _choose(statement, rest, scope, ending)
    value = scope.values.get(ending.output, ending.last)
    return ELSEWHERE if isinstance(value, Unset) else value


def _test(branch: Branch, scope: Scope) -> Node | bool:
    """Return a branch's test, or True or False if it has no variable and so is known already."""
    test = single(evaluate(branch.test, scope))
    if test in (Name("T"), Name("F")):
        return test == Name("T")
    return test if free_names(test) else bool(plain(test).value)


def _choose(branch: Branch, rest: Block, scope: Scope, ending: _Ending) -> Value:
    test = _test(branch, scope)
    ending = ending if rest else ending._replace(last=ELSEWHERE)
    if isinstance(test, bool):
        side = branch.yes if test else branch.no
        if side and isinstance(side[0], Failure):
            raise CallError("this check fails for the values given", "Change them, or delete it.")
        return _follow(side + rest, scope.inner(scope.depth + 1), ending)
    sides = [
        _follow(side + rest, scope.inner(scope.depth + 1), ending)
        for side in (branch.yes, branch.no)
    ]
    return Builder(scope).apply("where", test, *sides)


def _merge(branch: Branch, scope: Scope) -> None:
    """After an `if` that only assigns, each name is a choice between its two values."""
    test = _test(branch, scope)
    if isinstance(test, bool):
        scope.values.update(_assigned_by(branch.yes if test else branch.no, scope))
        return
    sides = [_assigned_by(side, scope) for side in (branch.yes, branch.no)]
    for name in sides[0] | sides[1]:
        yes, no = (side.get(name, scope.values.get(name, Unset())) for side in sides)
        if isinstance(yes, Unset) or isinstance(no, Unset):
            scope.values[name] = Unset()
        else:
            scope.values[name] = Builder(scope).apply("where", test, yes, no)


def _assigned_by(block: Block, scope: Scope) -> dict[str, Value | Unset]:
    inner = scope.inner(scope.depth + 1)
    # With a statement after it, an `if` at the end of the block is merged too.
    _follow((*block, BareExpression(NOTHING, [], returns=True)), inner, _Ending())
    return dict(inner.values.maps[0])


def _multiply_in(statement: Tilde, scope: Scope) -> None:
    if canonical(statement.token.value) == "pi":
        scope.values.setdefault("pi", variable_called("pi"))
    value = evaluate(without_tilde(scope.findings.text, statement.value), scope)
    for each in value.items if isinstance(value, Vector) else (value,):
        if TILDES in scope.values:
            each = Builder(scope).apply("*", scope.look_up(TILDES), each)
        scope.values[TILDES] = each


def _assign(statement: Assignment, scope: Scope) -> Value:
    value, name = evaluate(statement.value, scope, is_assigned=True), statement.names[0]
    if len(statement.names) > 1:
        for each, item in zip(statement.names, _unpacked(value, len(statement.names)), strict=True):
            _give(scope, each, item)
        return value
    if statement.entry:
        value = _with_entry(statement, value, scope)
    elif name in scope.values:
        if statement.operation:
            value = Builder(scope).apply(statement.operation, scope.look_up(name), value)
        if statement.mask:
            mask = for_each(_as_mask, evaluate(statement.mask, scope))
            value = Builder(scope).apply("where", mask, value, scope.look_up(name))
    elif statement.mask or statement.operation not in ("", "+" * (name == STAN_TOTAL)):
        raise CallError(f"{quote(statement.token.typed)} has no value yet", "Give it one first.")
    _give(scope, name, value)
    return value


def _with_entry(statement: Assignment, value: Value, scope: Scope) -> Vector:
    """Return the whole vector after x[2] = …. The variable is then a vector of its coordinates."""
    name, entry = statement.names[0], statement.entry
    index, whole = int(float(entry[1:-1])), scope.look_up(name)
    if name not in scope.values:
        raise CallError(f"{quote(name)} has no value yet", "Give it one first, as in c(0, 0).")
    if isinstance(whole, Name):
        indices = _indices_of_variable(name, index, scope)
        whole = Vector(tuple(scope.look_up(f"{name}[{each}]") for each in indices), indices[0])
        scope.values[name] = whole
    earlier = scope.look_up(name + entry)  # this refuses what is no vector, and a bad index
    assert isinstance(whole, Vector)
    if statement.operation:
        value = Builder(scope).apply(statement.operation, earlier, value)
    at = index - (1 if entry[0] == "(" else whole.first)
    return replace(whole, items=(*whole.items[:at], single(value), *whole.items[at + 1 :]))


def _indices_of_variable(name: str, assigned: int, scope: Scope) -> range:
    """The variable has two entries, unless the text uses more."""
    indexed = re.findall(r"(\w+)[\[(](\d{1,3})[\])]", scope.findings.text)
    used = {int(index) for stem, index in indexed if canonical(stem) == name}
    if max(used, default=0) > 2 or used >= {0, 2}:
        return range(0 if 0 in used else 1, max(used) + 1)
    first = int(assigned == 2 or (assigned == 1 and not scope.findings.is_python))
    return range(first, first + 2)


def _as_mask(mask: Node) -> Node:
    if not is_test(mask):
        raise CallError(
            "this index cannot be read", "Use a plain whole number, or a test such as x < 0."
        )
    return mask


def _give(scope: Scope, name: str, value: Value) -> None:
    scope.values[name] = value
    scope.findings.defined.append(name)
    if isinstance(value, Name) and value.name.endswith("]"):
        scope.findings.aliases.setdefault(value.name, variable_called(name).name)


def _unpacked(value: Value, count: int) -> tuple[Value, ...]:
    if isinstance(value, Name) and free_names(value):
        return tuple(Name(f"{value.name}[{index}]") for index in range(count))
    items = value.items if isinstance(value, Vector) else (value,)
    if len(items) != count:
        raise CallError(f"{count} names are given {len(items)} values", "Give one for each.")
    return items


def call(definition: Definition, outer: Scope, arguments: Arguments, depth: int) -> Value:
    """Return the value of one of the text's own functions."""
    header, scope = definition.header, outer.inner(depth)
    names = [each.name for each in header.parameters]
    arguments = tuple(
        each._replace(name=canonical(each.name)) if isinstance(each, Keyword) else each
        for each in arguments
    )
    optional = [each.name for each in header.parameters if each.default]
    usage = f"{header.token.typed}({', '.join(names)})"
    scope.values.update(matched(header.token.typed, usage, names, optional, arguments))
    # In π(x) = 1/π (1 + x²), and in p(p) = p(1 - p), the name inside is no call.
    is_a_value = header.name == "pi" or header.name in names
    scope.functions[header.name] = None if is_a_value else partial(_refuse_recursion, header.token)
    for name, default in header.parameters:
        if name not in scope.values.maps[0]:
            scope.values[name] = evaluate(default, scope, is_assigned=True)
    return value_of(definition.body, scope, header.output)


def _refuse_recursion(token: Token, *_: object) -> Value:
    raise CallError(f"{quote(token.typed)} calls itself", "Write its formula out.")
