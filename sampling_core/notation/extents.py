"""Find where a statement's value ends.

In code a line break ends it. On a homework sheet it may run on: to its conditions, to further
cases, and to the constants that are given after it, as in "λe^(-λx) for x > 0, where λ = 2".
"""

from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from sampling_core.foundations.errors import FormulaError, quote
from sampling_core.notation.calls import is_function
from sampling_core.notation.cursor import BREAKS, Cursor, uses
from sampling_core.notation.greek import canonical
from sampling_core.notation.refusals import DECIMALS
from sampling_core.notation.spans import ENDS_A_VALUE, SIGNS, STARTS_A_VALUE, TESTS, Spans
from sampling_core.notation.statements import Assignment
from sampling_core.notation.tokens import INDEXED, Tokens
from sampling_core.notation.tree import CONSTANTS

_PAUSES = BREAKS | {"COMMA", "GAP", "FOR"}
_MOST_PAUSES = 150
_STARTS_A_LINE = STARTS_A_VALUE | SIGNS | {"NOT", "TILDE", "BANG", "BAR", "STRING"}


class Setting(NamedTuple):
    """What surrounds a statement."""

    variables: tuple[str, ...] = ()
    indentation: int = 0
    """A line that is indented less is outside its block."""
    in_braces: bool = False
    in_branch: bool = False
    is_single: bool = False
    """Whether it is the one statement of a branch, which a line break ends."""
    function: str = ""
    """The function whose whole body it is."""
    nesting: int = 0


class Value(NamedTuple):
    tokens: Tokens
    definitions: tuple[Assignment, ...]
    """The definitions that follow the value, in an order in which they can be worked out."""


def read_value(cursor: Cursor, setting: Setting, assigned: str = "") -> Value:
    """Move the cursor past a value. `assigned` is the name that it is given to, if any."""
    taken: Tokens = []
    given: dict[str, Assignment] = {}
    pauses = 0
    while not _stops(cursor, setting, taken, cursor.at):
        at = cursor.at
        following = _past_pause(cursor, at)
        pause = cursor.tokens[at:following]
        if (pauses := pauses + bool(pause)) > _MOST_PAUSES:
            cause = f"one formula has more than {_MOST_PAUSES} lines, cases and conditions"
            raise cursor.refusal(at, cause, "Simplify it.")
        is_complete = bool(taken) and taken[-1].kind in ENDS_A_VALUE | {"ELSE", "BAR"}
        if pause and not is_complete and {each.kind for each in pause} == {"NEWLINE"}:
            cursor.at = following
        elif not is_complete or not (pause or _is_definition(cursor, at) or cursor.tilde_end(at)):
            cursor.at = max(cursor.after(at), following)
            taken += cursor.tokens[at : cursor.at]
        elif listed := _listed_counts_end(cursor, following):
            cursor.counted.append(cursor[following])
            cursor.at = listed
        elif _is_equality(cursor, setting, following):
            taken += _equality(cursor, following, pause)
        elif _is_given_later(cursor, setting, following, taken, given, assigned):
            definition = _definition(cursor, following)
            given[definition.names[0]] = definition
        elif repeated := _repeated_header_end(cursor, setting, following, taken, assigned):
            taken, cursor.at = [*taken, cursor[following].made("SEMICOLON", ";")], repeated
        elif _runs_on(cursor, setting, taken, following, assigned):
            is_joined = len(pause) == 1 and _continues(cursor, following)
            taken += [each for each in pause if not (is_joined and each.kind == "NEWLINE")]
            cursor.at = following
        else:
            cursor.at = following if cursor.starts_statement(following) else at
            if Spans(pause).has(BREAKS):
                cursor.at = at + next(n for n, each in enumerate(pause) if each.kind in BREAKS)
            break
    return Value(taken, _in_order(cursor, given))


def _continues(cursor: Cursor, at: int) -> bool:
    """Say whether a line starts with a sign that joins it to the one before."""
    is_spaced_minus = cursor[at].kind == "MINUS" and not cursor.is_tight(at + 1)
    return cursor[at].kind not in _STARTS_A_LINE or cursor[at].kind == "PLUS" or is_spaced_minus


def _stops(cursor: Cursor, setting: Setting, taken: Tokens, at: int) -> bool:
    kind = cursor[at].kind
    if kind == "RETURN" or (cursor.word(at) == "else" and setting.in_branch):
        spans = Spans(taken)
        is_in_choice = len(spans.find({"IF"})) > len(spans.find({"ELSE"}))
        return not is_in_choice and (kind == "ELSE" or spans[len(taken) - 1].kind in ENDS_A_VALUE)
    return cursor.is_block_end(at) or (kind == "RBRACE" and setting.in_braces)


def _past_pause(cursor: Cursor, at: int) -> int:
    """Pass punctuation, and the words that lead to a condition or a definition."""
    start = at
    while not cursor.is_loop(at) and (
        cursor[at].kind in _PAUSES
        or (cursor[at].value == "and" and (at > start or _defines(cursor, at + 1)))
    ):
        at += 1
    return at


def _defines(cursor: Cursor, at: int) -> bool:
    return _is_definition(cursor, at) or bool(cursor.tilde_end(at) or cursor.header(at))


def _is_definition(cursor: Cursor, at: int) -> bool:
    return cursor[at].kind == "NAME" and cursor[at + 1].kind in {"EQUALS", "UPDATE"}


def _listed_counts_end(cursor: Cursor, at: int) -> int:
    """Pass "y = 0, 1, 2, …", which says that a name is a count."""
    kinds = [cursor[at + step].kind for step in range(5)]
    end = cursor.past(frozenset({"NUMBER", "COMMA", "ELLIPSIS"}), at + 2)
    if kinds != ["NAME", "EQUALS", "NUMBER", "COMMA", "NUMBER"] or end < at + 7:
        return 0
    is_open = cursor[end - 1].kind == "COMMA" and cursor[end - 2].kind == "ELLIPSIS"
    is_last_named = is_open and cursor[end].kind == "NAME" and cursor[end + 1].kind != "EQUALS"
    return end + 1 if is_last_named else end - (cursor[end - 1].kind == "COMMA")


def _is_equality(cursor: Cursor, setting: Setting, at: int) -> bool:
    """Say whether this = is a comparison, as in "1 for x = 0", and not an assignment."""
    if not _is_definition(cursor, at) or cursor[at + 1].value != "=":
        return False
    is_variable = canonical(cursor[at].value) in (setting.variables or ("x",))
    return is_variable and cursor[at - 1].kind == "FOR"


def _equality(cursor: Cursor, at: int, pause: Tokens) -> Tokens:
    cursor.at = at + 2
    return [*pause, cursor[at], cursor[at + 1]._replace(kind="COMPARISON", value="==")]


def _is_given_later(
    cursor: Cursor,
    setting: Setting,
    at: int,
    taken: Tokens,
    given: dict[str, Assignment],
    assigned: str,
) -> bool:
    if cursor[at + 1].kind != "EQUALS" or not _is_definition(cursor, at) or cursor.header(at):
        return False
    name = canonical(cursor[at].value)
    used = [*taken, *(token for each in given.values() for token in each.value)]
    if name == assigned or INDEXED.fullmatch(name) or not uses(used, name):
        return False
    is_listed = not cursor.has(BREAKS, cursor.at, at) and at > cursor.at
    if name in given or (name in cursor.defined and is_listed and not assigned):
        if name in setting.variables[1:] and name not in given:
            return True
        cause = f"{quote(cursor[at].typed)} is the variable, or has a value already"
        raise cursor.refusal(at, cause, "Leave this value out.")
    return name not in cursor.defined and not uses(cursor.tokens[at + 2 : _end(cursor, at)], name)


def _end(cursor: Cursor, at: int) -> int:
    return next(
        (each for each in cursor.outer(at) if _past_pause(cursor, each) > each), len(cursor)
    )


def _definition(cursor: Cursor, at: int) -> Assignment:
    cursor.at = _end(cursor, at)
    _check_decimal_comma(cursor, cursor.at)
    if cursor.at <= at + 2:
        raise cursor.refusal(
            at + 1, f"nothing follows {quote(cursor[at + 1].typed)}", "Add a value."
        )
    return Assignment(cursor[at], (canonical(cursor[at].value),), cursor.tokens[at + 2 : cursor.at])


def _check_decimal_comma(cursor: Cursor, at: int) -> None:
    if cursor.is_decimal_comma(at) and cursor[at + 2].kind not in TESTS:
        raise cursor.refusal(at, "the comma is inside a number", DECIMALS)


def _in_order(cursor: Cursor, given: dict[str, Assignment]) -> tuple[Assignment, ...]:
    needs = {
        name: [other for other in given if other != name and uses(each.value, other)]
        for name, each in given.items()
    }
    try:
        return tuple(given[name] for name in TopologicalSorter(needs).static_order())
    except CycleError as error:
        first = given[error.args[1][0]].token
        cause = f"{quote(first.typed)} is defined by way of itself"
        raise cursor.refusal(cursor.tokens.index(first), cause, "Give it a number.") from None


def _repeated_header_end(
    cursor: Cursor, setting: Setting, at: int, taken: Tokens, assigned: str
) -> int:
    """Pass the second header of "f(x) = 2x for 0 < x < 1, and f(x) = 0 otherwise"."""
    spans = Spans(taken)
    if not spans.find(TESTS) or setting.in_branch:
        return 0
    if cursor[at].kind == "EQUALS" and at > cursor.at:
        return at + 1
    header = cursor.header(at)
    if header and header.name == setting.function:
        names = tuple(name for name, default in header.parameters if not default)
        return header.end if names == setting.variables else 0
    is_again = _is_definition(cursor, at) and canonical(cursor[at].value) == assigned
    return at + 2 if is_again and spans.find({"FOR", "COMMA"}) else 0


def _runs_on(cursor: Cursor, setting: Setting, taken: Tokens, at: int, assigned: str) -> bool:
    """Say whether what starts at this index, after a pause, is more of the same value."""
    is_break = cursor.has(BREAKS, cursor.at, at)
    if not (is_break or cursor.has({"FOR"}, cursor.at, at)):
        is_break = bool(assigned) and cursor.has({"COMMA"}, cursor.at, at)
    if _stops(cursor, setting, taken, at):
        return not is_break and cursor.has({"FOR", "AND"}, cursor.at, at)  # to be refused
    if _defines(cursor, at):
        return False
    if not is_break:
        return True
    if cursor.starts_statement(at):
        return False
    if cursor[at].kind not in _STARTS_A_LINE:
        return True
    line = cursor.tokens[at : cursor.line_end(at)]
    is_outside = cursor.has({"NEWLINE"}, cursor.at, at) and cursor.column(at) < setting.indentation
    if is_outside and cursor[at].kind != "PLUS" and cursor[cursor.at].kind != "COMMA":
        return False
    if setting.is_single or (setting.function not in {"", "pi"} and _calls(line, setting.function)):
        return False
    return not assigned or _assignment_runs_on(cursor, setting, taken, at, assigned)


def _calls(tokens: Tokens, function: str) -> bool:
    return any(canonical(each.value) == function for each in tokens)


def _assignment_runs_on(
    cursor: Cursor, setting: Setting, taken: Tokens, at: int, assigned: str
) -> bool:
    """Say whether an assignment's value goes on after a pause.

    If its name is never used, it may be the whole formula, as in "y = exp(-x), x > 0".
    """
    _check_decimal_comma(cursor, cursor.at)
    spans, kind = Spans(taken), cursor[at].kind
    is_a_case = bool(spans.find(TESTS) and spans.find({"FOR", "COMMA", "IF"}))
    is_a_case &= not spans.find({"ELSE"})
    if uses(cursor.tokens[at:], assigned):
        if kind == "PLUS":
            raise _unclear_line(cursor, at)
        return is_a_case and cursor.has({"ELSE"}, at, cursor.line_end(at))
    if _is_condition(cursor, at) or is_a_case or kind == "PLUS":
        return True
    names = (canonical(each.value) for each in taken if each.kind == "NAME")
    if all(name in CONSTANTS or is_function(name) for name in names):
        return False
    is_only_statement = cursor.defined <= set(setting.variables)
    if kind == "MINUS" and not is_only_statement and _continues(cursor, at):
        raise _unclear_line(cursor, at)
    return is_only_statement and (kind == "MINUS" or not cursor.defined)


def _is_condition(cursor: Cursor, at: int) -> bool:
    end = cursor.line_end(at, _PAUSES | {"IF", "QUESTION"})
    outer = {cursor[each].value for each in cursor.outer(at, end)}
    is_bracketed = outer <= {"(", "I", "&", "&&", "and"} and cursor.has(TESTS, at, end)
    return is_bracketed or bool(cursor.find(TESTS, at, end))


def _unclear_line(cursor: Cursor, at: int) -> FormulaError:
    cause = "it is unclear whether this line goes on from the one before"
    return cursor.refusal(at, cause, f"If it does, end that line with the {cursor[at].value}.")
