"""Work out the statements of a pasted program, and find its final results."""

import re
from typing import NamedTuple

import numpy as np

from sampling_core.foundations.errors import SamplingError
from sampling_core.pasted.expressions import CLOSERS, Expressions
from sampling_core.pasted.surroundings import not_worked_out, without_comments
from sampling_core.pasted.tokens import MatrixToken, prepared
from sampling_core.pasted.values import Value, labelled, numbers, with_dimnames

_MOST_STATEMENTS = 500
_NAMING = re.compile(
    r"(?P<what>rownames|row\.names|colnames|dimnames)\( ?(?P<of>[\w.]+) ?\)"
    r"|(?P<owner>\w+)\.(?P<part>index|columns)"
)
_DECLARED = re.compile(r"(?:(?:const|let|var) )?(?P<name>[\w.$]+)(?:: ?[\w.\[\]]+)?")


class Statement(NamedTuple):
    name: str
    """What the value was assigned to or labelled with, if anything."""
    value: Value
    text: str


class Outcome(NamedTuple):
    results: list[Statement]
    """The statements that no later one uses."""
    steps: list[Statement]
    """The statements that a later one uses."""
    titles: list[str]
    """The words above or in front of the statements, for `about_title` to judge."""


def work_out(text: str) -> Outcome:
    with np.errstate(all="ignore"):
        return _Program(prepared(without_comments(text))).outcome()


class _Program:
    def __init__(self, text: str) -> None:
        self._reader = Expressions(text, self._look_up)
        self._statements: list[Statement] = []
        self._variables: dict[str, int] = {}
        self._used: set[int] = set()
        self._titles: list[str] = []

    def outcome(self) -> Outcome:
        reader = self._reader
        for _ in range(_MOST_STATEMENTS):
            while reader.take("\n", ";", ","):
                pass
            if reader.next.kind == "end":
                break
            self._statement()
        else:
            raise SamplingError(f"There are more than {_MOST_STATEMENTS} statements.")
        self._check_titles()
        results, steps = {}, []
        for number, each in enumerate(self._statements):
            if number in self._used:
                steps.append(each)
            else:  # a value that is printed twice is one result
                results[id(each.value)] = each
        return Outcome(list(results.values()), steps, self._titles)

    def _check_titles(self) -> None:
        """Refuse a title such as "P^2, where", which asks for an operation on a later name."""
        names = {name.rpartition(" ")[2] for name in self._variables}
        for title in self._titles:
            if names & set(re.findall(r"\b(\w+)(?:\^|'(?!\w)|\.T\b| ?(?:\*|@|%\*%) ?\w)", title)):
                raise not_worked_out(title)

    def _look_up(self, name: str) -> Value | None:
        if name not in self._variables:
            return None
        self._used.add(self._variables[name])
        return self._statements[self._variables[name]].value

    def _statement(self) -> None:
        reader, start = self._reader, self._reader.next.at
        if self._took_title():
            return
        targets = []
        while target := self._target():
            targets.append(target)
        value = reader.expression()
        if reader.ahead(1).kind == "name" and reader.take("->"):
            targets.insert(0, reader.take(reader.next.text))
        if reader.next.kind != "end" and reader.next.text not in {"\n", ";", ",", *CLOSERS}:
            raise reader.unexpected()
        text = " ".join(reader.text[start : reader.next.at].split())
        for target in reversed(targets or [""]):
            self._assign(target, value, text)

    def _assign(self, target: str, value: Value, text: str) -> None:
        naming = _NAMING.fullmatch(target)
        if naming and (named := self._look_up(name := naming["of"] or naming["owner"])):
            matrix, part = numbers(named, target), naming["what"] or naming["part"]
            if part == "dimnames":
                value = with_dimnames(matrix, value)
            else:
                value = labelled(matrix, *((None, value) if "col" in part else (value, None)))
        elif declared := _DECLARED.fullmatch(target):
            name = declared["name"]
            owner, _, attribute = name.partition(".")
            if owner in self._variables and attribute in {"shape", "flat"}:
                raise not_worked_out(text)
            self._titles.append(name)
        elif any(word in self._variables for word in re.findall(r"\w+", target)):
            raise not_worked_out(text)  # such as P[1, 2] = 0
        else:
            name = target
            self._titles.append(target)
        self._variables[name] = len(self._statements)
        self._statements.append(Statement(name, value, text))

    def _head(self) -> tuple[list[MatrixToken], MatrixToken]:
        """Return the tokens before the next sign that could end a name or title, and the sign."""
        reader, depth, tokens = self._reader, 0, []
        for count in range(60):
            token = reader.ahead(count)
            if token.kind == "end" or (not depth and token.text in {"\n", ";", "=", "<-", ":="}):
                break
            depth = max(depth + (token.text in CLOSERS) - (token.text in CLOSERS.values()), 0)
            tokens.append(token)
        return tokens, token

    def _target(self) -> str:
        """Step over what stands before an = or a colon, and return it."""
        reader, (tokens, end) = self._reader, self._head()
        colon = next((at for at, each in enumerate(tokens) if each.text == ":"), None)
        if end.text not in {"=", "<-", ":="}:
            if colon is None or tokens[0].text in self._variables:
                return ""
            tokens, end = tokens[:colon], tokens[colon]
            if any(each.text in CLOSERS and not each.spaced for each in tokens):
                return ""
        if not tokens or tokens[0].kind not in {"name", "text"} or self._holds_numbers(tokens):
            return ""
        reader.place += len(tokens) + 1
        reader.skip_lines()
        return " ".join(reader.text[tokens[0].at : end.at].split()).strip("\"'")

    def _took_title(self) -> bool:
        """Step over a line of words above the first statement."""
        reader, (tokens, end) = self._reader, self._head()
        if self._statements or end.text != "\n" or self._holds_numbers(tokens):
            return False
        line = reader.text[tokens[0].at : end.at]
        if not any(each.kind in {"name", "text"} for each in tokens) or re.search(
            r"\w[(\[]+\d", line
        ):
            return False
        self._titles.append(line)
        reader.place += len(tokens)
        return True

    def _holds_numbers(self, tokens: list[MatrixToken]) -> bool:
        """Say whether brackets among the tokens hold a list of numbers, other than an index."""
        if tokens[0].text in self._variables:
            return False
        written = self._reader.text[tokens[0].at : tokens[-1].at + 1]
        return bool(re.search(r"[(\[{][\s(\[{]*-?[\d.]+[\s,;/%:][^)\]}]*\d", written))
