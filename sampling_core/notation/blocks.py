"""Cut a text's tokens into statements: in braces, by indentation, or up to an `end`."""

from collections.abc import Iterator

from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation.cursor import BREAKS, ELSE_IFS, ENDS, Cursor
from sampling_core.notation.extents import Setting, read_value
from sampling_core.notation.greek import canonical
from sampling_core.notation.headers import BodyStyle, Header
from sampling_core.notation.lists import as_list
from sampling_core.notation.spans import TESTS, Spans, bracketed
from sampling_core.notation.statements import (
    Assignment,
    BareExpression,
    Block,
    Branch,
    Definition,
    Failure,
    Statement,
    Tilde,
    can_leave,
)
from sampling_core.notation.tokens import INDEXED, Tokens

MOST_NESTED = 40
_BETWEEN = BREAKS | {"COMMA", "GAP"}
_STAN_BLOCKS = {"data", "parameters", "functions"}
_LINES = frozenset({"NEWLINE"})


def read_block(cursor: Cursor) -> Block:
    """Return all the statements of a text."""
    first = cursor.past(_LINES, 0)
    if cursor.word(first) == "model" and cursor[first + 1].kind == "LBRACE":
        block = _braces(cursor, Setting(), first + 1)
        cursor.at = cursor.past(_BETWEEN, cursor.at)
    else:
        block = _block(cursor, Setting())
    # A function that was copied from a longer file may be followed by a stray `end`.
    while cursor.word(cursor.at) in ENDS:
        cursor.at = cursor.past(_BETWEEN, cursor.at + 1)
    if cursor.at < len(cursor):
        cause = f"{quote(cursor.token.typed)} is outside the function or the `if` it belongs to"
        raise cursor.refusal(cursor.at, cause, "Check the indentation, the braces and each `end`.")
    return block


def _block(cursor: Cursor, setting: Setting) -> Block:
    statements: list[Statement] = []
    while True:
        at = cursor.past(_BETWEEN, cursor.at)
        starts_line = cursor.has({"NEWLINE"}, cursor.at, at)
        if starts_line and at < len(cursor) and cursor.column(at) < setting.indentation:
            return tuple(statements)
        cursor.at = at
        if (
            cursor.is_block_end(at)
            or cursor.word(at) == "else"
            or (cursor.token.kind == "RBRACE" and setting.in_braces)
            or (setting.nesting and cursor.shape.startswith(("fn", "f["), at))
        ):
            return tuple(statements)
        last = statements[-1] if statements else None
        if isinstance(last, BareExpression) and last.returns and not cursor.header(at):
            fix = "Check the indentation, or end the line before with an operator."
            raise cursor.refusal(at, "this comes after `return`, and would be left out", fix)
        statements += _statement(cursor, setting._replace(function="", is_single=False))


def _statement(cursor: Cursor, setting: Setting) -> Iterator[Statement]:
    """Yield one statement, preceded by any definitions that follow it, as in "where a = 2"."""
    at, token = cursor.at, cursor.token
    if setting.nesting > MOST_NESTED:
        raise SamplingError(f"The text nests more than {MOST_NESTED} blocks; simplify it.")
    if cursor.word(at) in _STAN_BLOCKS and cursor[at + 1].kind == "LBRACE":
        fix = "Keep only the lines inside `model`, and set the parameters' bounds as the support."
        raise cursor.refusal(at, "a whole Stan program cannot be read", fix)
    if cursor.is_loop(at):
        fix = "Write the terms out, or use a vector, as in sum(dnorm(c(1, 2), x, log = TRUE))."
        raise cursor.refusal(at, "a loop cannot be read", fix)
    if header := cursor.header(at):
        yield _definition(cursor, setting, header)
    elif equals := cursor.targets_end(at):
        yield from _assignment(cursor, setting, equals)
    elif cursor.is_branch(at) and not _is_restricted_choice(cursor):
        yield _branch(cursor, setting)
    elif cursor.is_failure(at):
        cursor.at = cursor.line_end(at, BREAKS | {"RBRACE", "ELSE"})
        yield Failure(token)
    elif cursor.is_assertion(at):
        yield from _assertion(cursor)
    elif law := cursor.tilde_end(at):
        cursor.at = law
        value, definitions = read_value(cursor, setting)
        yield from definitions
        yield Tilde(token, cursor.tokens[at:law] + value)
    else:
        returns = token.kind == "RETURN"
        cursor.at += returns
        if returns and cursor.token.kind in BREAKS:
            yield BareExpression(token, [], returns)
            return
        value, definitions = read_value(cursor, setting)
        if cursor.at == at:
            raise cursor.refusal(at, "a value is missing", "Add what should stand here.")
        yield from definitions
        yield BareExpression(token, value, returns)


def _is_restricted_choice(cursor: Cursor) -> bool:
    """Say whether this `if` is a choice of values with a condition on the whole of it.

    In "if (x < 0) a else b, |x| < 1", the last condition holds for both values.
    """
    end = cursor.line_end(cursor.at)
    pauses = cursor.find({"COMMA", "FOR", "GAP"}, cursor.at, end)
    is_code = cursor.has_ends or cursor.find({"RETURN", "EQUALS", "COLON"}, cursor.at, end)
    return bool(pauses and not is_code and cursor.find({"ELSE"}, cursor.at, pauses[0]))


def _definition(cursor: Cursor, outer: Setting, header: Header) -> Definition:
    indentation, defined = cursor.column(cursor.at), set(cursor.defined)
    cursor.defined |= {each.name for each in header.parameters}
    cursor.at = header.end
    variables = tuple(each.name for each in header.parameters if not each.default)
    setting = outer._replace(variables=variables, function=header.name, nesting=outer.nesting + 1)
    first = cursor.past(_LINES, cursor.at)
    if header.style is BodyStyle.INDENTED:
        is_indented = first == cursor.at or cursor.column(first) > indentation
        body = _block(cursor, setting._replace(indentation=(indentation + 1) * is_indented))
    elif header.style is not BodyStyle.FORMULA and _opens_block(cursor, first):
        body = _braces(cursor, setting, first)
    elif header.style is BodyStyle.UNTIL_END:
        body = _block(cursor, setting)
        cursor.at += cursor.word(cursor.at) in ENDS
    else:
        cursor.at = first
        body = tuple(_statement(cursor, setting)) if first < len(cursor) else ()
    cursor.defined = defined
    if not body:
        raise cursor.refusal(header.end - 1, "the function is empty", "Add its formula.")
    if header.style is BodyStyle.FORMULA and isinstance(inner := body[0], Definition):
        # In "log p(x) = l(x) = …", both headers describe the one formula.
        says_log, parameters = header.says_log or inner.header.says_log, inner.header.parameters
        header = header._replace(says_log=says_log, parameters=parameters or header.parameters)
        body = inner.body
    return Definition(header, body)


def _opens_block(cursor: Cursor, at: int) -> bool:
    """Say whether a brace opens a block. If an operator follows the pair, they are brackets."""
    following = cursor[cursor.after(at)].kind
    in_code = cursor.find({"EQUALS", "RETURN", "IF"}, at + 1, cursor.after(at) - 1)
    ends = following in {"", "ELSE", "RBRACE", "RETURN", *BREAKS}
    return cursor[at].kind == "LBRACE" and (ends or bool(in_code))


def _braces(cursor: Cursor, setting: Setting, at: int) -> Block:
    cursor.at = at + 1
    body = _block(cursor, setting._replace(in_braces=True, indentation=0))
    if cursor.word(cursor.at) == "else":
        raise cursor.refusal(cursor.at, "this `else` has no `if`", "Check the braces before it.")
    if cursor.token.kind != "RBRACE":
        raise cursor.refusal(at, "this “{” never closes", "Add a “}”.")
    cursor.at += 1
    return body


def _assignment(cursor: Cursor, setting: Setting, equals: int) -> Iterator[Statement]:
    at, mask = cursor.at, []
    targets = [each for each in cursor.tokens[at:equals] if each.kind == "NAME"]
    if cursor.is_masked(at):
        targets, mask = targets[:1], cursor.tokens[at + 1 : equals]
    written, entry = targets[0].value, ""
    if [each.kind for each in mask] == ["LPAR", "NUMBER", "RPAR"]:
        written, mask = written + "".join(each.value for each in mask), []
    names = tuple(canonical(each.value) for each in targets)
    if indexed := INDEXED.fullmatch(written):
        names, entry = (canonical(indexed["stem"]), *names[1:]), written[indexed.end("stem") :]
    if any(map(INDEXED.fullmatch, names)) or (entry and names[1:]):
        raise cursor.refusal(at, "several entries are given values at once", "Give each a line.")
    operation = cursor[equals].value[0] if cursor[equals].kind == "UPDATE" else ""
    cursor.at = equals + 1
    if not (operation or mask or entry) and (
        cursor.header(cursor.at) or cursor.shape[cursor.at :][:2] == "n="
    ):
        # In "y = f(x) = …" the first name is only a label, and in "a = b = 1" both get the value.
        *earlier, last = _statement(cursor, setting._replace(nesting=setting.nesting + 1))
        yield from (*earlier, last)
        if isinstance(last, Assignment):
            cursor.defined |= set(names)
            yield Assignment(targets[0], names, [last.token])
        return
    if len(names) > 1:
        cursor.at = cursor.line_end(cursor.at, BREAKS | {"RBRACE", "RETURN"})
        value = as_list(cursor.tokens[equals + 1 : cursor.at])
    else:
        value, definitions = read_value(cursor, setting, names[0])
        cursor.defined |= {each.names[0] for each in definitions}
        yield from definitions
    if not value:
        raise cursor.refusal(
            equals, f"nothing follows {quote(cursor[equals].typed)}", "Add a value."
        )
    cursor.defined |= set(names)
    yield Assignment(targets[0], names, _without_mask(value, mask), operation, mask, entry)


def _without_mask(value: Tokens, mask: Tokens) -> Tokens:
    """Remove the repeats of `mask` from `value`, as in p[x > 0] = exp(-x[x > 0])."""
    kept, wanted, at = [], [each[:2] for each in mask], 0
    while at < len(value):
        kept.append(value[at])
        at += 1
        is_operand = kept[-1].kind == "NAME" and kept[-1].value not in {"exp", "log", "sqrt"}
        if mask and is_operand and [each[:2] for each in value[at : at + len(mask)]] == wanted:
            at += len(mask)
    return kept


def _assertion(cursor: Cursor) -> Iterator[Statement]:
    token, first = cursor.token, cursor.at + 1
    cursor.at = cursor.line_end(first, BREAKS | {"RBRACE"})
    is_call = cursor[first].kind == "LPAR" and cursor.after(first) == cursor.at
    for test in cursor.inside(first) if is_call else cursor.split({"COMMA"}, first, cursor.at):
        if test and not Spans(test).has({"STRING"}):
            yield Branch(token, test, (), (Failure(token),))


def _branch(cursor: Cursor, outer: Setting) -> Branch:
    """Read an `if`, or an `elif` or `elseif`, with all that follows in its chain."""
    at, token = cursor.at, cursor.token
    setting = outer._replace(in_branch=True, function="", nesting=outer.nesting + 1)
    if setting.nesting > MOST_NESTED:
        raise SamplingError(f"The text has more than {MOST_NESTED} branches in a row; simplify it.")
    end = cursor.line_end(at)
    marks = [
        each
        for each in cursor.outer(at + 1, end)
        if cursor[each].kind in {"COLON", "QUESTION"} or cursor.word(each) == "then"
    ]
    if marks and cursor[marks[0]].kind == "COLON":
        test, yes, no = _indented_branch(cursor, setting, marks[0])
    elif cursor.has_ends:
        test, yes, no = _branch_until_end(cursor, setting)
    else:
        is_then = bool(marks) and cursor.word(marks[0]) == "then"
        test_end = marks[0] if is_then else cursor.after(at + 1)
        if not is_then and cursor[at + 1].kind != "LPAR":
            fix = "Write “if x < 0:” as in Python, or “if (x < 0)” as in R."
            raise cursor.refusal(at, "it is unclear where the condition ends", fix)
        test, cursor.at = cursor.tokens[at + 1 : test_end], test_end + is_then
        yes, no = _braced_body(cursor, setting), ()
        if cursor.word(following := cursor.past(BREAKS, cursor.at)) == "else":
            cursor.at = following + 1
            no = _braced_body(cursor, setting._replace(in_branch=outer.in_branch))
    if not test:
        raise cursor.refusal(at, "the condition is missing", "Add one, such as x < 0.")
    return Branch(token, bracketed(test), yes, no)


def _braced_body(cursor: Cursor, setting: Setting) -> Block:
    cursor.at = cursor.past(_LINES, cursor.at)
    if _opens_block(cursor, cursor.at):
        return _braces(cursor, setting, cursor.at)
    return tuple(_statement(cursor, setting._replace(is_single=True)))


def _branch_until_end(cursor: Cursor, setting: Setting) -> tuple[Tokens, Block, Block]:
    at = cursor.at
    cursor.at = next(
        each
        for each in (*cursor.outer(at + 1), len(cursor))
        if cursor[each].kind in {"", "RETURN", *_BETWEEN}
        or (cursor.targets_end(each) and cursor.has(TESTS, at, each))
    )
    test, yes = cursor.tokens[at + 1 : cursor.at], _block(cursor, setting)
    no: Block = ()
    if cursor.word(cursor.at) in ELSE_IFS:
        return test, yes, (_branch(cursor, setting),)
    if cursor.word(cursor.at) == "else":
        cursor.at += 1
        no = _block(cursor, setting)
    if cursor.word(cursor.at) not in ENDS:
        raise cursor.refusal(at, "this `if` never ends", "Add its `end`.")
    cursor.at += 1
    return test, yes, no


def _indented_branch(cursor: Cursor, setting: Setting, colon: int) -> tuple[Tokens, Block, Block]:
    test, indentation = cursor.tokens[cursor.at + 1 : colon], cursor.column(cursor.at)
    yes = _suite(cursor, setting, colon, indentation)
    following = cursor.past(BREAKS, cursor.at)
    if following < len(cursor) and cursor.column(following) >= indentation:
        if cursor.word(following) in ELSE_IFS:
            cursor.at = following
            return test, yes, (_branch(cursor, setting),)
        if cursor.word(following) == "else" and cursor[following + 1].kind == "COLON":
            return test, yes, _suite(cursor, setting, following + 1, indentation)
    return test, yes, ()


def _suite(cursor: Cursor, setting: Setting, colon: int, indentation: int) -> Block:
    """Read what follows a colon in Python: indented lines, or the rest of this one."""
    cursor.at, first = colon + 1, cursor.past(_LINES, colon + 1)
    if first > cursor.at and cursor.column(first) > indentation:
        return _block(cursor, setting._replace(indentation=indentation + 1))
    cursor.at, single = first, setting._replace(is_single=True)
    body = tuple(_statement(cursor, single))
    while cursor.token.kind == "SEMICOLON" and not can_leave(body):
        cursor.at += 1
        if cursor.token.kind not in {"", "NEWLINE"}:
            body += tuple(_statement(cursor, single))
    has_else = cursor.word(cursor.past(BREAKS, cursor.at)) in {"else", *ELSE_IFS}
    if first > colon + 1 and not (can_leave(body) or has_else):
        cause = "the lines are not indented, so it is unclear which belong to the `if`"
        raise cursor.refusal(first, cause, "Indent them.")
    return body
