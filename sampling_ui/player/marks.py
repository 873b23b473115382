"""What the player can draw. web/types.js describes the same fields to the JavaScript.

A mark takes its numbers from columns. A column that follows the run has one entry for the start
and one for each step; a mark is not drawn while a number that it needs is NaN.
"""

from dataclasses import dataclass
from typing import Literal

Color = Literal["ink", "muted", "target", "proposal", "accepted", "rejected", "draws"]
Shape = Literal["dot", "ring", "check", "cross", "triangle"]


@dataclass(frozen=True)
class Beat:
    """A step may have several rows, such as a path's points. A beat plays them during `phase`."""

    bounds: str
    """The column that says, for the start and each step, how many rows there are by its end."""
    phase: int


@dataclass(frozen=True)
class At:
    """A column's entry at the step shown, `lag` steps earlier, or at the row `beat` is at."""

    column: str
    lag: int = 0
    beat: Beat | None = None


Value = float | At
Pair = tuple[Value, Value]


@dataclass(frozen=True)
class Basis:
    """A mark's own coordinates: its (x, y) is drawn at origin + x·across + y·up."""

    origin: Pair = (0, 0)
    across: Pair = (1, 0)
    up: Pair = (0, 1)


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
    basis: Basis | None = None
    """For a curve, segment, point, outline or path."""
    at_once: bool = False
    """Appear whole, without fading or growing in."""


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
    from_log: bool = False
    """Column `y` holds logs, and the curve is raised to `power`."""
    power: Value = 1


@dataclass(frozen=True)
class Segment(Mark):
    """Grows from its first end to its second as it appears."""

    x0: Value
    y0: Value
    x1: Value
    y1: Value
    dashed: bool = False
    head: bool = False


@dataclass(frozen=True)
class Arrow(Mark):
    """An arc from `x0` to `x1`, which begins and ends at height `y`."""

    x0: Value
    x1: Value
    y: Value


@dataclass(frozen=True)
class Point(Mark):
    """A symbol. One that is outside the panel is drawn at the edge, with an arrowhead."""

    x: Value
    y: Value
    shape: Shape = "dot"
    size: float = 1
    label: str = ""
    away_from: Value | None = None
    """An x for the label to keep clear of."""
    origin: Pair | None = None
    """Where it travels from as it appears."""


@dataclass(frozen=True)
class Band(Mark):
    x0: float
    x1: float
    heights: tuple[float, float] | None = None
    """By default it is as high as the panel."""


@dataclass(frozen=True)
class Note(Mark):
    """Lines of small text in the top right corner, which say what the picture shows."""

    lines: tuple[str, ...]


@dataclass(frozen=True)
class Rug(Mark):
    """The last `count` entries of column `x`, fading with age; `when` picks among them."""

    x: str
    y: float
    shape: Shape
    count: int


@dataclass(frozen=True)
class Histogram(Mark):
    """Counts the entries of `series` after step `burn_in`. Until then, the burn-in is in grey."""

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
    size: float = 0.37
    """The size of every symbol, unless column `sizes` gives each its own."""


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


@dataclass(frozen=True)
class Field(Mark):
    """Contours, outermost first, shaded by exp(−depth · power). NaN parts a contour's loops."""

    x: str
    y: str
    bounds: tuple[int, ...]
    """Where in the columns each contour begins, and where the last ends."""
    depths: tuple[float, ...]
    power: Value = 1
    clip: tuple[tuple[float, float], ...] | None = None
    """The ranges of x and y over which the contours were found, if not just the panel's axes."""


@dataclass(frozen=True)
class Scatter(Mark):
    """Every entry after `burn_in` of each pair of columns; until then, the burn-in, greyed."""

    series: tuple[tuple[str, str], ...]
    burn_in: int


@dataclass(frozen=True)
class Track(Mark):
    """The last `count` moves before this step, fading with age. `stairs` go across, then up."""

    x: str
    y: str
    count: int
    stairs: bool = False


@dataclass(frozen=True)
class Outline(Mark):
    """Closed loops through two columns, parted by NaN. `clip` is a range of x and one of y."""

    x: str
    y: str
    dashed: bool = False
    clip: tuple[tuple[float, float], ...] | None = None


@dataclass(frozen=True)
class Path(Mark):
    """This step's rows of two columns, as far as `beat` has come."""

    x: str
    y: str
    beat: Beat
    shape: Shape = "dot"
    size: float = 0.45
    joined: bool = True
    back: str | None = None
    """A column of how many rows back is the one that each is joined to; by default, 1."""
    tones: str | None = None
    """A column of indices into `palette`."""
    palette: tuple[Color, ...] = ()
