"""The statements that a pasted text can hold. Their expressions are still tokens."""

from dataclasses import dataclass, field

from sampling_core.notation.headers import Header
from sampling_core.notation.tokens import Token, Tokens


@dataclass(frozen=True)
class Assignment:
    """`a = 2`, `a, b = 2, 3`, `p *= x`, `p[x < 0] = 0` or `p[2] = 0`."""

    token: Token
    names: tuple[str, ...]
    value: Tokens
    operation: str = ""
    mask: Tokens = field(default_factory=list)
    entry: str = ""
    """The index of the one entry that is given the value, with its brackets."""


@dataclass(frozen=True)
class Definition:
    header: Header
    body: "Block"

    @property
    def token(self) -> Token:
        return self.header.token


@dataclass(frozen=True)
class Branch:
    token: Token
    test: Tokens
    yes: "Block"
    no: "Block"


@dataclass(frozen=True)
class BareExpression:
    """An expression on its own, or after `return`. MATLAB's `return` has none."""

    token: Token
    value: Tokens
    returns: bool


@dataclass(frozen=True)
class Failure:
    """`raise`, `stop` or `error`: the density has no value here."""

    token: Token


@dataclass(frozen=True)
class Tilde:
    """`p ~ beta(2, 8)`, whose value is that law's density at p."""

    token: Token
    value: Tokens


Statement = Assignment | Definition | Branch | BareExpression | Failure | Tilde
Block = tuple[Statement, ...]


def can_leave(block: Block) -> bool:
    """Say whether a block may end its function early."""
    return any(
        can_leave(each.yes + each.no)
        if isinstance(each, Branch)
        else isinstance(each, BareExpression | Failure)
        for each in block
    )
