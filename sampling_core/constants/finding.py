"""Find the names that a text gives a plain number, and write other numbers in their places."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from sampling_core.constants.ranges import slider_for
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import Slider
from sampling_core.notation.cursor import uses
from sampling_core.notation.greek import canonical
from sampling_core.notation.log_space import plain
from sampling_core.notation.parser import Parsed, parse
from sampling_core.notation.spans import Spans
from sampling_core.notation.statements import Assignment, BareExpression, Block, Branch, Definition
from sampling_core.notation.tokens import Tokens
from sampling_core.notation.tree import Apply, Name, Node, Number, free_names, is_test, walk

MOST_CONSTANTS = 20


class Constant(NamedTuple):
    name: str
    """Its standard spelling, which is α whether α, alpha or the LaTeX command was typed."""
    label: str
    """Its name as it was typed, if that can be shown as plain text."""
    value: float
    at: int
    end: int
    """Its number stands in the text from `at` to `end`."""
    slider: Slider


class _Given(NamedTuple):
    """A name, and the tokens of the value that the text gives it."""

    name: str
    tokens: Tokens

    @property
    def span(self) -> range:
        return range(self.tokens[0].at, max(each.end for each in self.tokens))


class _Found(NamedTuple):
    name: str
    span: range
    tree: Node


@cached
def constants_in(text: str) -> tuple[Constant, ...] | None:
    """Return the constants that the formula uses, in reading order; None if it cannot be read."""
    try:
        parsed = parse(text)
    except SamplingError:
        return None
    found = _used_numbers(parsed)[:MOST_CONSTANTS]
    names = _placeholders(found)
    values = {name: plain(each.tree).value for name, each in zip(names, found, strict=True)}
    tree = _with_placeholders(parsed.tree, found)
    constants = [
        Constant(
            each.name,
            label_of(parsed, each.name),
            float(values[placeholder]),
            each.span.start,
            each.span.stop,
            slider_for(placeholder, tree, values),
        )
        for each, placeholder in zip(found, values, strict=True)
    ]
    # Replacing a value such as 2**3 can change how the rest is read, as ** marks a text as Python.
    is_literal = [isinstance(each.tree, Number) for each in found]
    if not all(is_literal) and not _reads_alike(text, constants, tree):
        return tuple(each for each, kept in zip(constants, is_literal, strict=True) if kept)
    return tuple(constants)


def with_values(text: str, values: Mapping[Constant, float]) -> str:
    """Return the text with these numbers in place of its constants' own."""
    for constant in sorted(values, key=lambda each: -each.at):
        number = repr(float(values[constant])).removesuffix(".0")
        text = text[: constant.at] + number + text[constant.end :]
    return text


def is_untouched(constant: Constant, text: str, edited: str) -> bool:
    """Say whether an edit of `text` lies wholly before or after a constant's number."""
    before, after = text[: constant.end + 1], text[constant.at - 1 :]
    return (constant.end < len(text) and edited.startswith(before)) or edited.endswith(after)


def label_of(parsed: Parsed, name: str) -> str:
    typed = parsed.place_of(name).typed
    return typed if typed.isascii() and canonical(typed) == name else name


def _used_numbers(parsed: Parsed) -> list[_Found]:
    """Return the named numbers that reach the formula, which an overridden default does not."""
    own = {*parsed.findings.defined, *_names_in_headers(parsed.block)}
    used: dict[str, list[Node]] = {}
    for (name, _), tree in parsed.findings.fixed.items():
        used.setdefault(name, []).append(tree)
    found = []
    for given in (*_given_in(parsed.block), *_closing_arguments(parsed.block)):
        names = [each for each in given.tokens if each.kind == "NAME"]
        if not given.tokens or (names and any(uses(names, name) for name in own)):
            continue
        trees = [each for each in used.get(given.name, ()) if _is_from(each, given.span)]
        if trees and not is_test(trees[0]) and math.isfinite(plain(trees[0]).value):
            found.append(_Found(given.name, given.span, trees[0]))
    return sorted(found, key=lambda each: each.span.start)


def _statements(block: Block) -> Iterator[Assignment | Definition]:
    """Yield what one function, or the text outside every function, defines."""
    for each in block:
        if isinstance(each, Branch):
            yield from _statements(each.yes + each.no)
        elif isinstance(each, Assignment | Definition):
            yield each


def _names_in_headers(block: Block) -> Iterator[str]:
    for each in _statements(block):
        if isinstance(each, Definition):
            yield each.header.name
            yield from (name for name, _ in each.header.parameters)
            yield from _names_in_headers(each.body)


def _given_in(block: Block) -> Iterator[_Given]:
    statements = list(_statements(block))
    times = Counter(
        name for each in statements if isinstance(each, Assignment) for name in each.names
    )
    for each in statements:
        if isinstance(each, Definition):
            yield from (_Given(*parameter) for parameter in each.header.parameters)
            yield from _given_in(each.body)
        elif not (each.operation or each.mask or each.entry):
            for given in map(_Given, each.names, _values_of(each)):
                # After total = 0 or product = 1, later lines build the formula in that name.
                is_a_start = [token.value.rstrip("0.") for token in given.tokens] in ([""], ["1"])
                if not (is_a_start and times[given.name] > 1):
                    yield given


def _values_of(assignment: Assignment) -> list[Tokens]:
    """Return the value of each name, as in "a, b = 2, 3"."""
    if len(assignment.names) == 1:
        return [assignment.value]
    spans = Spans(assignment.value)
    opening = int(spans[0].kind == "NAME")  # as in c(2, 3)
    parts = spans.inside(opening) if spans.after(opening) == len(spans) else []
    return parts if len(parts) == len(assignment.names) else []


def _closing_arguments(block: Block) -> Iterator[_Given]:
    """A last line such as f(x, 2, b = 3) gives values to the names in the header of f."""
    if not isinstance(block[-1], BareExpression):
        return
    spans = Spans(block[-1].value)
    headers = {each.header.name: each.header for each in block if isinstance(each, Definition)}
    header = headers.get(canonical(spans[0].value))
    if not header or spans[1].kind != "LPAR" or spans.after(1) != len(spans):
        return
    arguments = [Spans(each) for each in spans.inside(1)]
    named = {canonical(each[0].value): each for each in arguments if each[1].kind == "EQUALS"}
    yield from (_Given(name, each.tokens[2:]) for name, each in named.items())
    others = (name for name, _ in header.parameters if name not in named)
    yield from map(_Given, others, (each.tokens for each in arguments if each[1].kind != "EQUALS"))


def _is_from(tree: Node, span: range) -> bool:
    """Say whether a tree has typed numbers, and all of them stand in this part of the text."""
    places = [each.at for each in walk(tree) if isinstance(each, Number) and each.at >= 0]
    return bool(places) and all(at in span for at in places)


def _placeholders(found: Sequence[_Found]) -> list[str]:
    """Two functions may each have a constant of one name, so each is given a number."""
    return [f"{each.name} {index}" for index, each in enumerate(found)]


def _with_placeholders(tree: Node, found: Sequence[_Found]) -> Node:
    """Put a name back wherever the value of a constant was put."""
    if not free_names(tree):
        for index, each in enumerate(found):
            if tree == each.tree and _is_from(tree, each.span):
                return Name(_placeholders(found)[index])
    if isinstance(tree, Apply):
        return Apply(tree.name, tuple(_with_placeholders(each, found) for each in tree.arguments))
    return tree


def _reads_alike(text: str, constants: Sequence[Constant], tree: Node) -> bool:
    """Say whether the formula stays the same when each constant is written as a decimal."""
    try:
        parsed = parse(with_values(text, {each: each.value for each in constants}))
    except SamplingError:
        return False
    return _with_placeholders(parsed.tree, _used_numbers(parsed)[:MOST_CONSTANTS]) == tree
