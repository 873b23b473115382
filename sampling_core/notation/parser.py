"""Read a text into a tree, or say where it cannot be read."""

from typing import NamedTuple

from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import FormulaError, SamplingError
from sampling_core.notation.blocks import read_block
from sampling_core.notation.coordinates import are_of_one_vector, numbered_among
from sampling_core.notation.cursor import Cursor
from sampling_core.notation.doubts import Doubt
from sampling_core.notation.greek import canonical
from sampling_core.notation.main_statement import Main, main_of
from sampling_core.notation.roles import round_indexed, with_round_indices
from sampling_core.notation.scope import Findings, Scope, variable_called
from sampling_core.notation.statements import Block
from sampling_core.notation.tokens import THE_VARIABLE, Token, tokens_of
from sampling_core.notation.tree import Name, Node, free_names, renamed

MAX_LENGTH = 4000


class Parsed(NamedTuple):
    """The first four fields are those of `Main`."""

    tree: Node
    """Where none of its conditions holds, its value is still `ELSEWHERE`."""
    declared: tuple[str, ...]
    title: str
    results: tuple[str, ...]
    findings: Findings
    block: Block

    @property
    def text(self) -> str:
        return self.findings.text

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """The doubts in reading order. Of two that overlap, only the earlier is given."""
        kept: list[Doubt] = []
        for each in sorted(set(self.findings.doubts), key=lambda each: (each.at, -each.end, each)):
            if not kept or each.at >= kept[-1].end:
                kept.append(each)
        return tuple(kept)

    @property
    def notes(self) -> tuple[str, ...]:
        doubts = [each.message(self.text) for each in self.doubts]
        return tuple(dict.fromkeys([*doubts, *self.findings.notes]))

    def place_of(self, name: str) -> Token:
        """Return where a name first appears. A coordinate such as x[1] may appear only as x."""
        names = self.findings.names
        return names.get(name) or names.get(name.partition("[")[0]) or Token("NAME", name, 0, name)


def parse(text: str, *, longest: float = MAX_LENGTH, pi_varies: bool = False) -> Parsed:
    """Read `text`, allowing names that have no value. With `pi_varies`, pi is one of those."""
    if len(text) > longest:
        raise SamplingError(
            f"The formula is {len(text):,} characters long; shorten it to {MAX_LENGTH:,} or fewer."
        )
    return _parse(text, pi_varies)


@cached
def _parse(text: str, pi_varies: bool) -> Parsed:
    tokens = tokens_of(text)
    cursor = Cursor(text, with_round_indices(tokens, round_indexed(tokens)))
    block = read_block(cursor)
    if not block:
        raise SamplingError("The formula is empty. Type a density, such as exp(-x^2/2).")
    findings = Findings(text, counted={canonical(each.value): each for each in cursor.counted})
    scope = Scope(findings)
    if pi_varies:
        scope.values["pi"] = variable_called("pi")
    main = _with_aliases(main_of(block, scope), findings)
    return Parsed(*_with_the_variable(main, findings), findings, block)


def _with_aliases(main: Main, findings: Findings) -> Main:
    """After "a, b = theta", the variables are called a and b."""
    names = free_names(main.tree)
    entries = [each.name for each in numbered_among(names) if each.mark == "["]
    aliases = {name: findings.aliases[name] for name in entries if name in findings.aliases}
    if len(aliases) < 2 or len(set(aliases.values()) - set(names)) != len(aliases):
        return main
    if entries[2:] and not (len(aliases) == len(entries) and are_of_one_vector(entries)):
        return main
    tree = renamed(main.tree, {name: Name(alias) for name, alias in aliases.items()})
    return main._replace(tree=tree, declared=tuple(aliases.values()))


def _with_the_variable(main: Main, findings: Findings) -> Main:
    """Fill in the variable that "on [0, 1]" leaves unsaid."""
    names = free_names(main.tree)
    if THE_VARIABLE not in names:
        return main
    names.remove(THE_VARIABLE)
    variables = main.declared or [name for name in names if name in {"x", "y"}] or names or ["x"]
    if len(variables) > 1:
        at, fix = findings.names[THE_VARIABLE].at, "Write it as in 0 < x < 1."
        raise FormulaError(findings.text, at, "this range names no variable", fix)
    return main._replace(tree=renamed(main.tree, {THE_VARIABLE: Name(variables[0])}))
