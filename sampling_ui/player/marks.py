"""What the player can draw. web/types.js describes the same fields to the JavaScript.

A mark takes its numbers from columns. A column that follows the run has one entry for the start
and one for each step; a mark is not drawn while a number that it needs is NaN.
"""

from dataclasses import dataclass
from typing import Literal

Color = Literal["ink", "muted", "target", "proposal", "accepted", "rejected", "draws"]
Shape = Literal["dot", "ring", "check", "cross"]


@dataclass(frozen=True)
class At:
    """A column's entry at the step shown, or `lag` steps before it."""

    column: str
    lag: int = 0


Value = float | At


@dataclass(frozen=True)
class When:
    """True at the steps where `column` has this value."""

    column: str
    equals: int


@dataclass(frozen=True, kw_only=True)
class Mark:
    color: Color = "ink"
    phase: int | None = None
    """The phase in which it appears, to stay for the rest of the step. None: always there."""
    until: int | None = None
    """The phase in which it is gone again."""
    when: When | None = None


@dataclass(frozen=True)
class Curve(Mark):
    """The line through columns `x` and `y`, drawn at (shift + stretch·x, gain·y / stretch)."""

    x: str
    y: str
    shift: Value = 0
    stretch: Value = 1
    gain: Value = 1
    clip: tuple[float, float] | None = None
    fill: bool = False
    dashed: bool = False
    frames: bool = False
    """Column `y` holds a whole curve for each step, one after another."""


@dataclass(frozen=True)
class Segment(Mark):
    """Grows from its first end to its second as it appears."""

    x0: Value
    y0: Value
    x1: Value
    y1: Value
    dashed: bool = False


@dataclass(frozen=True)
class Arrow(Mark):
    """A hop along height `y`."""

    x0: Value
    x1: Value
    y: Value


@dataclass(frozen=True)
class Point(Mark):
    """Off the side of the panel, it waits at the edge behind a chevron."""

    x: Value
    y: Value
    shape: Shape = "dot"
    size: float = 1
    label: str = ""
    away_from: Value | None = None
    """An x for the label to keep clear of."""
    origin: tuple[Value, Value] | None = None
    """Where it travels from as it appears."""


@dataclass(frozen=True)
class Band(Mark):
    x0: float
    x1: float


@dataclass(frozen=True)
class Rug(Mark):
    """The last `count` entries of column `x`, fading with age; `when` picks among them."""

    x: str
    y: float
    shape: Shape
    count: int


@dataclass(frozen=True)
class Histogram(Mark):
    """Of the entries of `series` after step `burn_in`; until then, of the burn-in, greyed."""

    series: tuple[str, ...]
    low: float
    width: float
    bins: int
    burn_in: int
    newest: str
    """The column whose latest entry is seen to drop in."""
    weights: str | None = None
    """A column of weights for the one series. Entries of weight 0 are not draws."""
    smooth: bool = False
    """Add a kernel density estimate."""
    windowed: bool = True
    """Whether a draw could fall outside the bins."""


@dataclass(frozen=True)
class Trace(Mark):
    """Each of `series` against the step. The first is in front."""

    series: tuple[str, ...]


@dataclass(frozen=True)
class Ribbon(Mark):
    """The area between two columns, against the step."""

    low: str
    high: str


@dataclass(frozen=True)
class Cloud(Mark):
    """The last `count` entries of two columns, as small symbols; `when` picks among them."""

    x: str
    y: str
    shape: Shape
    count: int
    sizes: str | None = None


@dataclass(frozen=True)
class Swarm(Mark):
    """Many points at once: column `x` holds all their positions for each step in turn."""

    x: str
    y: str


@dataclass(frozen=True)
class Graph(Mark):
    """Named nodes in a ring, joined by the square matrix in column `edges`, with a token."""

    names: tuple[str, ...]
    edges: str
    visits: str
    """The column of the node that the token is on."""
    move_phase: int
