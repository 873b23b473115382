"""A scene: panels of marks, the words for one step, running estimates, and their columns."""

from dataclasses import dataclass, field
from typing import Literal

from sampling_ui.player.columns import Columns
from sampling_ui.player.marks import At, Color, Mark, When


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: bool = True
    grows: bool = False
    """An x axis that grows follows the playhead, and a y axis makes room for what is drawn."""
    drawn: bool = True
    """On the x axis, False makes the panel a diagram, with no grid or axes."""
    names: tuple[str, ...] = ()
    """Labels for the positions 0, 1, 2, …, in place of numbers."""
    label: str = ""


@dataclass(frozen=True)
class Key:
    """An entry of a panel's legend."""

    label: str
    color: Color
    swatch: Literal["line", "dashes", "bar", "dot", "ring", "cross", "triangle"]


@dataclass(frozen=True)
class Margin:
    """A strip along one of a panel's axes, which its marks take as their x."""

    heights: Axis
    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class Panel:
    title: str
    height: float
    """Its share of the height, relative to the other panels. The tallest is the stage."""
    x: Axis
    y: Axis
    marks: tuple[Mark, ...]
    legend: tuple[Key, ...] = ()
    beside: bool = False
    """Share a row with the panel before."""
    ratio: float | None = None
    """Keep the plot's width at this multiple of its height.

    In picture-only mode the plot takes the window's shape, and shows more of the plane instead.
    """
    margins: tuple[Margin, ...] = ()
    """There are either none, or one above the plot and one to its right."""
    picks: tuple[str, ...] = ()
    """The names of the settings that a click on the plot sets to its x, and perhaps its y."""


@dataclass(frozen=True)
class Figure:
    """A number in a line of text."""

    name: str
    value: At
    decimals: int | None = None
    """None for three significant digits."""
    from_log: bool = False
    """The column holds its log, so that a ratio of 1e-400 can still be shown."""
    offset: float = 0
    """Added to the column's entry."""
    names: tuple[str, ...] = ()
    """If given, the entry is an index into these."""


@dataclass(frozen=True)
class Line:
    """A rule, always visible, followed by this step's numbers once its phase is reached."""

    rule: str
    numbers: tuple[str | Figure, ...] = ()
    color: Color = "ink"
    when: When | None = None
    faulty: bool = False


@dataclass(frozen=True)
class Gauge:
    """A bar from 0 to 1, divided at `threshold` one phase before `value` drops on it."""

    threshold: At
    value: At
    threshold_label: str
    value_label: str


@dataclass(frozen=True)
class Verdict:
    """The outcome, beside its phase's name. It is not in the page before that phase."""

    text: str
    color: Color
    when: When


@dataclass(frozen=True)
class Phase:
    name: str
    rows: tuple[Line | Gauge, ...]
    heading: str = ""
    verdicts: tuple[Verdict, ...] = ()
    length: float = 1
    """Its duration, relative to an ordinary phase."""


@dataclass(frozen=True)
class Readout:
    """A running statistic of `series`, pooled, beside its exact value."""

    name: str
    label: str
    series: tuple[str, ...]
    statistic: Literal["percent", "mean", "sd", "correlation", "latest"]
    decimals: int | None
    """None for three significant digits."""
    exact: str
    second: tuple[str, ...] = ()
    """Series for a second number or, in a correlation, those that `series` are paired with."""
    second_decimals: int | None = None
    when: str | None = None
    """A column that is 0 at the steps that do not count."""


@dataclass(frozen=True)
class Lane:
    """What stands under one of several runs that are shown side by side."""

    title: str
    readouts: tuple[Readout, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Scene:
    title: str
    steps: int
    burn_in: int
    panels: tuple[Panel, ...]
    phases: tuple[Phase, ...]
    readouts: tuple[Readout, ...]
    columns: Columns = field(repr=False)
    headings: tuple[str, str] = ("So far", "Exact")
    """Of the readouts' two columns."""
    lanes: tuple[Lane, ...] = ()
    """If there are any, they take the place of the phases and the readouts."""
