"""A position in a text's tokens, with tests for the kind of statement that starts there."""

import re

from sampling_core.foundations.errors import FormulaError
from sampling_core.notation.calls import is_function
from sampling_core.notation.greek import canonical
from sampling_core.notation.headers import ANY_NAME, Header, header_at, shape_of
from sampling_core.notation.spans import TESTS, Spans
from sampling_core.notation.tokens import Token, Tokens

BREAKS = frozenset({"NEWLINE", "SEMICOLON"})
ENDS = frozenset({"end", "endif", "endfunction"})
ELSE_IFS = frozenset({"elif", "elseif"})
_TARGETS = re.compile(rf"[(\[]?{ANY_NAME}(,{ANY_NAME})+[)\]]?=|{ANY_NAME}[=+]")
_TILDE = re.compile(rf"{ANY_NAME}(\|{ANY_NAME}(,{ANY_NAME})*)?~|\({ANY_NAME},{ANY_NAME}\)~")


class Cursor(Spans):
    def __init__(self, text: str, tokens: Tokens) -> None:
        super().__init__(_with_arrows(tokens))
        self.text, self.at = text, 0
        self.shape = shape_of(self.tokens)
        self.defined: set[str] = set()
        """The names that have been given a value so far, a function's arguments included."""
        self.counted: Tokens = []
        """The names whose values are listed, as in y = 0, 1, 2, …"""
        self.has_ends = any(self.word(at) in ENDS and self._is_last(at) for at in range(len(self)))

    @property
    def token(self) -> Token:
        return self[self.at]

    def word(self, at: int) -> str:
        return self[at].value if self[at].kind in {"NAME", "ELSE"} else ""

    def past(self, kinds: frozenset[str], at: int) -> int:
        while self[at].kind in kinds:
            at += 1
        return at

    def line_end(self, at: int, kinds: frozenset[str] = BREAKS) -> int:
        return next((each for each in self.outer(at) if self[each].kind in kinds), len(self))

    def column(self, at: int) -> int:
        """Return the indentation of the line that this token is on."""
        line = self.text[self.text.rfind("\n", 0, self[at].at) + 1 : self[at].at].expandtabs(4)
        return len(line) - len(line.lstrip(" \u00a0>."))

    def refusal(self, at: int, cause: str, fix: str) -> FormulaError:
        return FormulaError(
            self.text, self[at].at if at < len(self) else len(self.text), cause, fix
        )

    def header(self, at: int) -> Header | None:
        return None if self.is_masked(at) else header_at(self.text, self, self.shape, at)

    def targets_end(self, at: int) -> int:
        """Return the index of the = in an assignment that starts here, or else 0."""
        if self.is_masked(at):
            return self.after(at + 1)
        return found.end() - 1 if (found := _TARGETS.match(self.shape, at)) else 0

    def is_masked(self, at: int) -> bool:
        """Say whether a name is given a value in part, as in p[x < 0] = 0."""
        end = self.after(at + 1)
        if self.word(at) in {"", "function"} or self[end].kind not in {"EQUALS", "UPDATE"}:
            return False
        is_named = end == at + 4 and {canonical(self[at + n].value) for n in (0, 2)} <= self.defined
        is_entry = end == at + 4 and self[at + 2].kind == "NUMBER"
        is_mask = is_named or is_entry or self.has(TESTS, at, end)
        return self[at + 1].kind == "LSQB" or (self[at + 1].kind == "LPAR" and is_mask)

    def tilde_end(self, at: int) -> int:
        """Return the index after the ~ in "y | λ ~ …", if that starts here; or else 0."""
        return found.end() if (found := _TILDE.match(self.shape, at)) else 0

    def is_loop(self, at: int) -> bool:
        if self[at].value not in {"for", "while"}:
            return False
        in_brackets = [self[at + step].kind for step in (1, 3)] == ["LPAR", "IN"]
        return (
            self[at].value == "while" or in_brackets or self.has({"COLON"}, at, self.line_end(at))
        )

    def is_failure(self, at: int) -> bool:
        is_call = self[at + 1].kind == "LPAR" and self.has({"STRING"}, at, self.after(at + 1))
        return self.word(at) in {"raise", "throw"} or (
            self.word(at) in {"stop", "error", "reject"} and is_call
        )

    def is_assertion(self, at: int) -> bool:
        return self.word(at) in {"assert", "stopifnot"}

    def is_branch(self, at: int) -> bool:
        """Tell an `if` that has a body from the one that ends "exp(-x) if x > 0"."""
        if self[at].kind != "IF":
            return False
        end = self.line_end(at)
        if self.has_ends or self.find({"COLON", "RETURN"}, at, end):
            return True
        if any(self.word(each) == "then" for each in self.outer(at, end)):
            return True
        body = self.past(frozenset({"NEWLINE"}), self.after(at + 1))
        joined = self[body].kind in {"", "AND", "OR", "COMMA", *TESTS}
        return self[at + 1].kind == "LPAR" and not joined

    def is_block_end(self, at: int) -> bool:
        is_end = self.word(at) in ENDS and self.has_ends and self._is_last(at)
        return at >= len(self) or is_end or self.word(at) in ELSE_IFS

    def starts_statement(self, at: int) -> bool:
        """Say whether anything but a plain expression starts here."""
        tests = (self.tilde_end, self.is_loop, self.is_failure, self.is_assertion, self.is_branch)
        return (
            self[at].kind == "RETURN"
            or bool(self.targets_end(at) or self.header(at))
            or any(test(at) for test in tests)
        )

    def _is_last(self, at: int) -> bool:
        """Say whether an "end" here closes a block. After an operator it is an ordinary name."""
        before = self[at - 1].kind
        follows = before in {*BREAKS, "COMMA", "NAME", "NUMBER", "RPAR", "RETURN"}
        return follows and self[at + 1].kind in {"", *BREAKS, "COMMA", "NAME", "RETURN"}


def uses(tokens: Tokens, name: str) -> bool:
    """Say whether a name appears: on its own, with an index or a method, or run into another."""
    words = {each.value for each in tokens if each.kind == "NAME"}
    return any(
        name in {canonical(word), canonical(re.split(r"[\[(.]", word)[0])}
        or (len(name) == 1 and len(word) <= 3 and name in word and _is_run_together(word))
        for word in words
    )


def _is_run_together(word: str) -> bool:
    return word.isalpha() and canonical(word) == word != "pi" and not is_function(word)


def _with_arrows(tokens: Tokens) -> Tokens:
    """Tell R's assignment, a <- 1, from the comparison in x<-1."""
    spans = Spans(tokens)
    arrows, depth = [], 0
    for at, each in enumerate(tokens):
        depth += (each.kind in {"LPAR", "LSQB"}) - (each.kind in {"RPAR", "RSQB"})
        if (
            not depth
            and each.typed == "<"
            and spans[at + 1].typed == "-"
            and spans.is_tight(at + 1)
        ):
            arrows.append(at)

    def assigns(at: int) -> bool:
        name, later = spans[at - 1], tokens[at + 2 :]
        if name.kind != "NAME" or spans[at - 2].kind not in {"", "LBRACE", *BREAKS}:
            return False
        is_new = not uses(tokens[: at - 1], canonical(name.value))
        if not (spans.is_tight(at) or spans.is_tight(at + 2)):
            return Spans(later).has({"NAME"}) or (at > 1 and name.value not in {"x", "y"})
        breaks = Spans(later).find(BREAKS)
        return is_new and bool(breaks) and uses(later[breaks[0] :], canonical(name.value))

    is_code = any(each.value == "function" for each in tokens)
    is_code = is_code or any(spans[at + 2].kind == "AT" or assigns(at) for at in arrows[:20])
    joined = list(tokens)
    for at in reversed(arrows if is_code else []):
        # In "exp(x), x<-1" the condition is no assignment, whatever the other lines are.
        is_last = spans.is_tight(at) and all(
            each.kind != "NAME" or each.value in ENDS for each in tokens[at:]
        )
        is_last &= uses(tokens[: at - 1], canonical(spans[at - 1].value))
        if not is_last and spans[at - 2].kind not in {"COMMA", "GAP", "FOR", "IF", "AND", "OR"}:
            joined[at : at + 2] = [Token("EQUALS", "<-", tokens[at].at, "<-")]
    return joined
