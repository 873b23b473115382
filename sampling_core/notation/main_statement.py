"""Find which of a text's statements is the formula, and work out its value."""

from collections.abc import Iterator
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError, quote
from sampling_core.notation.calls import is_function, without_module
from sampling_core.notation.cursor import uses
from sampling_core.notation.expressions import placed_at
from sampling_core.notation.greek import canonical
from sampling_core.notation.program import STAN_TOTAL, TILDES, call, value_of
from sampling_core.notation.scope import Scope, Unset, variable_called, variables_in
from sampling_core.notation.spans import Spans
from sampling_core.notation.statements import (
    Assignment,
    BareExpression,
    Block,
    Branch,
    Definition,
    Failure,
    Statement,
    Tilde,
)
from sampling_core.notation.tokens import Token
from sampling_core.notation.tree import ELSEWHERE, Name, Node, in_pairs, node
from sampling_core.notation.values import Keyword, Vector, single

SAYS_LOG, PRODUCT = "log p", "a product"


class Main(NamedTuple):
    tree: Node
    declared: tuple[str, ...] = ()
    """The variables that a header or a tilde names."""
    title: str = ""
    """Its name; `SAYS_LOG` if it says that it is a log; `PRODUCT` if each line is a factor."""
    results: tuple[str, ...] = ()
    """The local names and functions that are terms of the sum that it returns."""


def main_of(block: Block, scope: Scope) -> Main:
    """Return the formula that a block of statements gives.

    That is the product of one line for each variable, or else the closing expression, or else the
    one definition that no other statement uses.
    """
    with placed_at(scope.findings.text, block[-1].token):
        if lines := _lines_of_a_product(block):
            return _of_product(lines, block, scope)
        ends = [at for at, each in enumerate(block) if isinstance(each, BareExpression | Branch)]
        # Constants may be listed after the formula, whether it uses them or not.
        cut = ends[-1] + 1 if ends and isinstance(block[ends[-1]], BareExpression) else len(block)
        if all(map(_is_number, block[cut:])):
            value_of(block[cut:], scope.inner(0))  # only to refuse what cannot be read
            block = block[:cut]
        value = value_of(block, scope)
        main = _the_unused(block, scope)
        if ends:
            return Main(single(value), (), _name(block[-1]), _results(block))
        return _of_name(main, scope)


def _is_number(statement: Statement) -> bool:
    return isinstance(statement, Assignment) and not Spans(statement.value).has({"NAME"})


def _lines_of_a_product(block: Block) -> list[Tilde | Definition]:
    """Return the tildes, and the functions that share a name, as p(μ) and p(σ) do."""
    names = [_name(each) for each in block if isinstance(each, Definition)]
    tildes = [token for each in block if isinstance(each, Tilde) for token in each.value]
    return [
        each
        for each in block
        if isinstance(each, Tilde | Definition)
        if isinstance(each, Tilde)
        or names.count(_name(each)) > 1
        or (tildes and not uses(list(_tokens(block)), _name(each)))
    ]


def _of_product(lines: list[Tilde | Definition], block: Block, scope: Scope) -> Main:
    """Multiply the densities that a text gives for its variables, one to a line."""
    text = scope.findings.text
    for each in block:
        if isinstance(each, BareExpression | Branch | Failure):
            fix = "Give each variable a line of its own, or write the whole density as one formula."
            raise FormulaError(text, each.token.at, "this line names no variable", fix)
    value_of(block, scope)
    parts = [single(scope.look_up(TILDES))] if TILDES in scope.values else []
    if STAN_TOTAL in scope.values:
        parts.append(node("exp", single(scope.look_up(STAN_TOTAL))))
    declared: list[str] = []
    for each in lines:
        if isinstance(each, Tilde):
            subject = Spans(each.value).split({"TILDE", "BAR"})[0]
            names = [canonical(token.value) for token in subject if token.kind == "NAME"]
            values = (scope.look_up(name) for name in names)
            names = [value.name for value in values if isinstance(value, Name)]
        else:
            main = _of_name(each, scope)
            parts.append(node("exp", main.tree) if main.title == SAYS_LOG else main.tree)
            names = list(main.declared)
        if isinstance(each, Definition) and (not names or set(names) & set(declared)):
            fix = "Keep one, or give each a condition, as in f(x) = 0 for x < 0."
            raise FormulaError(text, each.token.at, "the same density is given again", fix)
        declared += names
    product = in_pairs([(1, each) for each in parts], "*", "/")
    return Main(single(scope.checked(product)), tuple(dict.fromkeys(declared)), PRODUCT)


def _of_name(main: Statement, scope: Scope) -> Main:
    if not isinstance(main, Definition):
        is_total = isinstance(main, Assignment) and main.operation and _name(main) == STAN_TOTAL
        value = scope.values.get(_name(main), ELSEWHERE)
        tree = ELSEWHERE if isinstance(value, Unset) else single(value)
        return Main(tree, (), SAYS_LOG if is_total else _name(main), _results((main,)))
    header = main.header
    variables = {name: variable_called(name) for name in _variables(main, scope)}
    given = {name: scope.look_up(name) for name, default in header.parameters if not default}
    arguments = tuple(Keyword(*each) for each in (given | variables).items())
    return Main(
        single(call(main, scope, arguments, 1)),
        tuple(each.name for each in variables.values()),
        SAYS_LOG if header.says_log or _has_log_flag(main) else header.name,
        _results(main.body),
    )


def _has_log_flag(definition: Definition) -> bool:
    """Say whether it has the argument log = TRUE, as R's own densities can."""
    flags = (default for name, default in definition.header.parameters if name == "log")
    return any(each.value in {"TRUE", "True", "T"} for default in flags for each in default)


def _variables(definition: Definition, scope: Scope) -> tuple[str, ...]:
    """Return a function's variables: its first argument, and others with no default or value."""
    names = tuple(each.name for each in definition.header.parameters)
    needed = [each.name for each in definition.header.parameters if not each.default]
    if not needed:
        return names[:2] if set(names[:2]) == {"x", "y"} else names[:1]
    first, *others = needed
    others = [name for name in others if name not in scope.values]
    is_data = bool(others) and isinstance(scope.values.get(first), Vector)
    return tuple(others if is_data else [first, *others])


def _the_unused(block: Block, scope: Scope) -> Statement:
    """Return the one function, varying name or expression that nothing else uses."""
    named = {_name(each): each for each in block if _could_be_main(each, scope)}
    used_by = [(_name(each), list(_tokens((each,)))) for each in block]
    unused = [
        each
        for name, each in named.items()
        if not any(name and user != name and uses(tokens, name) for user, tokens in used_by)
    ]
    if len(unused) > 1:
        first, second = (each.token for each in unused[:2])
        cause = f"a second formula begins, which does not use {quote(first.typed)}"
        fix = "Delete one, or end with a line that uses the one you want."
        raise FormulaError(scope.findings.text, second.at, cause, fix)
    return (unused or list(named.values()) or block)[-1]


def _could_be_main(statement: Statement, scope: Scope) -> bool:
    if isinstance(statement, Assignment):
        value = scope.values.get(statement.names[0], ELSEWHERE)
        is_coordinate = len(statement.names) > 1
        return isinstance(value, Unset) or (bool(variables_in(value)) and not is_coordinate)
    return isinstance(statement, Definition | BareExpression)


def _tokens(block: Block) -> Iterator[Token]:
    """Yield the tokens of every expression in a block."""
    for each in block:
        if isinstance(each, Definition):
            own = {name for name, _ in each.header.parameters}
            yield from (token for token in _tokens(each.body) if canonical(token.value) not in own)
            yield from (token for _, default in each.header.parameters for token in default)
        elif isinstance(each, Branch):
            yield from (*each.test, *_tokens(each.yes + each.no))
        elif not isinstance(each, Failure):
            yield from each.value


def _name(statement: Statement) -> str:
    if isinstance(statement, Definition):
        return statement.header.name
    return statement.names[0] if isinstance(statement, Assignment) else ""


def _results(body: Block) -> tuple[str, ...]:
    """Return the names in "return log_prior + log_lik(x) - x", or that of a closing assignment."""
    last = body[-1]
    if not isinstance(last, BareExpression | Assignment):
        return ()
    spans = Spans(last.value)
    if spans[0].kind == "LPAR" and spans.after(0) == len(spans):
        spans = Spans(last.value[1:-1])
    terms = [Spans(Spans(each).split({"MINUS"})[0]) for each in spans.split({"PLUS"})]
    names = tuple(canonical(each[0].value) for each in terms if _is_name_or_call(each))
    return names + (last.names if isinstance(last, Assignment) else ())


def _is_name_or_call(spans: Spans) -> bool:
    is_call = spans[1].kind == "LPAR" and spans.after(1) == len(spans)
    is_own = spans[0].kind == "NAME" and not is_function(without_module(spans[0].value))
    return is_own and (len(spans) == 1 or is_call)
