"""Find where brackets, factors and terms end in a list of tokens, before it has been parsed."""

from collections.abc import Collection, Iterator

from sampling_core.notation.tokens import NOTHING, Token, Tokens

OPENING = frozenset({"LPAR", "LSQB", "LBRACE", "NTH_ROOT", "CASES", "LBAR", "LFLOOR"})
CLOSING = frozenset({"RPAR", "RSQB", "RBRACE", "END_CASES", "RBAR", "RFLOOR"})
SIMPLE = frozenset({"NAME", "EULER", "NUMBER"})
STARTS_A_VALUE = OPENING | SIMPLE | {"FUNCTION", "ROOT", "FRAC", "BINOM", "INDICATOR"}
ENDS_A_VALUE = CLOSING | SIMPLE | {"BANG", "REALS"}
SIGNS = frozenset({"PLUS", "MINUS"})
TESTS = frozenset({"COMPARISON", "IN"})
# How many operands follow each of these.
_PREFIXES = {"FUNCTION": 1, "ROOT": 1, "FRAC": 2, "BINOM": 2}


class Spans:
    """A span runs from the index of its first token to the index after its last."""

    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens
        self.partners: dict[int, int] = {}
        """Where each bracket closes. One that never does is missing."""
        opened = []
        for at, each in enumerate(tokens):
            if each.kind in OPENING:
                opened.append(at)
            elif each.kind in CLOSING and opened:
                self.partners[opened.pop()] = at

    def __len__(self) -> int:
        return len(self.tokens)

    def __getitem__(self, at: int) -> Token:
        """Return a token, or `NOTHING` for an index beyond either end."""
        return self.tokens[at] if 0 <= at < len(self.tokens) else NOTHING

    def after(self, at: int) -> int:
        """Return the index after this token, or after the whole bracket that it opens."""
        return self.partners.get(at, len(self) - 1) + 1 if self[at].kind in OPENING else at + 1

    def outer(self, first: int = 0, end: int | None = None) -> Iterator[int]:
        """Yield the indices in a span, passing over the insides of brackets."""
        while first < (len(self) if end is None else end):
            yield first
            first = self.after(first)

    def find(self, kinds: Collection[str], first: int = 0, end: int | None = None) -> list[int]:
        """Return where tokens of these kinds stand in a span, outside its brackets."""
        return [at for at in self.outer(first, end) if self[at].kind in kinds]

    def split(self, kinds: Collection[str], first: int = 0, end: int | None = None) -> list[Tokens]:
        """Return the parts of a span between such tokens."""
        end = len(self) if end is None else end
        cuts = self.find(kinds, first, end)
        starts = [first, *(cut + 1 for cut in cuts)]
        return [self.tokens[a:b] for a, b in zip(starts, [*cuts, end], strict=True)]

    def inside(self, at: int, kinds: Collection[str] = ("COMMA",)) -> list[Tokens]:
        """Split what is inside the bracket that opens here."""
        return self.split(kinds, at + 1, self.partners.get(at, len(self)))

    def has(self, kinds: Collection[str], first: int = 0, end: int | None = None) -> bool:
        """Say whether a span has such a token, at any depth."""
        return any(each.kind in kinds for each in self.tokens[first:end])

    def is_tight(self, at: int) -> bool:
        """Say whether this token follows the one before it with no space between."""
        return 0 < at < len(self) and self[at].at <= self[at - 1].end

    def is_decimal_comma(self, at: int) -> bool:
        kinds = [self[at + step].kind for step in (-1, 0, 1)]
        return (
            kinds == ["NUMBER", "COMMA", "NUMBER"] and self.is_tight(at) and self.is_tight(at + 1)
        )

    def atom_end(self, at: int) -> int:
        """Pass one number, name, bracket, call, root or fraction."""
        needed = 1
        while needed and at < len(self):
            kind = self[at].kind
            needed += _PREFIXES.get(kind, kind == "NTH_ROOT") - 1
            at = self.after(at)
            if kind == "FUNCTION" and self[at].kind == "POWER":
                needed, at = needed + 1, at + 1
        return at

    def signs_end(self, at: int) -> int:
        while self[at].kind in SIGNS:
            at += 1
        return at

    def factor_end(self, at: int) -> int:
        """Pass one atom, with its powers or its factorial sign."""
        at = self.atom_end(at)
        while self[at].kind == "POWER":
            at = self.atom_end(self.signs_end(at + 1))
        return at + (self[at].kind == "BANG")

    def term_start(self, at: int) -> int:
        """Return where the last term starts, before an index that is outside all brackets."""
        signs = (
            each + 1
            for each in self.find(SIGNS | TESTS, 0, at)
            if self[each - 1].kind in ENDS_A_VALUE
        )
        return max(signs, default=0)


def bracketed(tokens: Tokens, kinds: tuple[str, str] = ("LPAR", "RPAR")) -> Tokens:
    return [tokens[0].made(kinds[0]), *tokens, Token(kinds[1], "", tokens[-1].end, "")]
