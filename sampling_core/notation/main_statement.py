"""Find which of a text's statements is the formula, and work out its value."""

from collections.abc import Iterator
from typing import NamedTuple

from sampling_core.errors import FormulaError, quote
from sampling_core.notation.calls import is_function, without_module
from sampling_core.notation.cursor import uses
from sampling_core.notation.expressions import placed_at
from sampling_core.notation.greek import canonical
from sampling_core.notation.program import STAN_TOTAL, TILDES, call, value_of
from sampling_core.notation.scope import Scope, Unset, variable_called, variables_in
from sampling_core.notation.spans import Spans
from sampling_core.notation.statements import (
    Assignment,
    Block,
    Branch,
    Definition,
    Failure,
    Result,
    Statement,
    Tilde,
)
from sampling_core.notation.tokens import Token
from sampling_core.notation.tree import ELSEWHERE, Node, free_names, node
from sampling_core.notation.values import Keyword, Vector, single

SAYS_LOG = "log p"


class Main(NamedTuple):
    tree: Node
    declared: tuple[str, ...] = ()
    """The variables that a header or a tilde names."""
    title: str = ""
    """Its name, or `SAYS_LOG` if the text says outright that it is a log."""
    results: tuple[str, ...] = ()
    """The local names whose sum it returns, if that is all that it returns."""


def main_of(block: Block, scope: Scope) -> Main:
    """It is the product of the tildes, the closing expression, or what nothing else uses."""
    with placed_at(scope.findings.text, block[-1].token):
        if any(isinstance(each, Tilde) for each in block):
            return _of_tildes(block, scope)
        ends = [at for at, each in enumerate(block) if isinstance(each, Result | Branch)]
        # Constants may be listed after the formula, whether it uses them or not.
        cut = ends[-1] + 1 if ends and isinstance(block[ends[-1]], Result) else len(block)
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


def _of_tildes(block: Block, scope: Scope) -> Main:
    for each in block:
        if isinstance(each, Result | Branch | Failure):
            fix = "Keep the lines with ~, or write the whole density as one formula."
            raise FormulaError(scope.findings.text, each.token.at, "this follows no tilde", fix)
    value_of(block, scope)
    tree = single(scope.look_up(TILDES))
    if STAN_TOTAL in scope.values:
        tree = node("*", tree, node("exp", single(scope.look_up(STAN_TOTAL))))
    subjects = (
        canonical(token.value)
        for each in block
        if isinstance(each, Tilde)
        for token in Spans(each.value).split({"TILDE"})[0]
    )
    return Main(tree, tuple(name for name in dict.fromkeys(subjects) if name in free_names(tree)))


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
        SAYS_LOG if header.says_log else header.name,
        _results(main.body),
    )


def _variables(definition: Definition, scope: Scope) -> tuple[str, ...]:
    """The first argument is a variable. So is any other that has no default and no value."""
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
    return isinstance(statement, Definition | Result)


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
    """Return the names in "return log_prior + log_lik(x)"; nothing if it holds anything else."""
    last = body[-1]
    if not isinstance(last, Result | Assignment):
        return ()
    spans = Spans(last.value)
    if spans[0].kind == "LPAR" and spans.after(0) == len(spans):
        spans = Spans(last.value[1:-1])
    terms = [Spans(each) for each in spans.split({"PLUS"})]
    if all(_is_name_or_call(each) for each in terms):
        return tuple(canonical(each[0].value) for each in terms)
    return last.names if isinstance(last, Assignment) else ()


def _is_name_or_call(spans: Spans) -> bool:
    is_call = spans[1].kind == "LPAR" and spans.after(1) == len(spans)
    is_own = spans[0].kind == "NAME" and not is_function(without_module(spans[0].value))
    return is_own and (len(spans) == 1 or is_call)
