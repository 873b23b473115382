"""The mechanism of slice sampling. Its marks stand on the step's line, in widths from the state."""

from dataclasses import replace

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_ui.player.columns import RowNumbers
from sampling_ui.player.marks import At, Basis, Mark, Path, Point, Segment, Value
from sampling_ui.player.scene import Figure, Key, Line, Phase, Readout
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.plane import PlaneView
from sampling_ui.scenes.views.profiles import TOP, add_profiles
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import Mechanism, View

HEIGHT, STEP_OUT, SHRINK, RECORD = range(4)
_RISE = 0.22  # of the stage's height
_PLACES = np.linspace(-0.08, 1.08, 56)  # as shares of the interval after stepping out


def mechanism(view: View) -> Mechanism:
    table, x = view.table, view.name
    rows, steps = table.trail.rows, table.trail.steps
    trying = ~np.isnan(rows.tried)
    counts = [np.bincount(steps[part], minlength=table.steps) for part in (~trying, trying)]
    out, shrink = table.beat("out", counts[0], STEP_OUT), table.beat("tries", counts[1], SHRINK)
    last_out, last_try = (np.cumsum(each) - 1 for each in counts)

    widest = rows.left[~trying][last_out], rows.right[~trying][last_out]
    basis, log_top, profile = _line(view, *widest)
    top = table.add("top", np.exp(np.minimum(table.recorded("log_p_current") - log_top, 50)))
    level = table.add("level", np.exp(np.minimum(table.recorded("log_height") - log_top, 50)))
    raised = replace(basis, origin=_raised(view, basis, log_top))

    outside = np.ones(trying.sum(), dtype=bool)
    outside[last_try] = False
    table.add_rows("missed", np.where(outside, rows.tried[trying], np.nan), shrink)
    table.columns["zeros"] = np.zeros(len(outside), np.uint8)
    hit = table.add_rows("hit", np.where(outside, np.nan, rows.tried[trying]), shrink)
    chosen = table.add("chosen", rows.tried[trying][last_try])
    spans = {
        (STEP_OUT, SHRINK): [
            table.add_rows(f"out_{end}", getattr(rows, end)[~trying], out)
            for end in ("left", "right")
        ],
        (SHRINK, None): [
            table.add_rows(end, getattr(rows, end)[trying], shrink) for end in ("left", "right")
        ],
    }
    marks: list[Mark] = [
        *profile,
        Segment(0, 0, 0, top, basis=basis, phase=HEIGHT),
        Segment(
            spans[STEP_OUT, SHRINK][0],
            0,
            spans[STEP_OUT, SHRINK][1],
            0,
            dashed=True,
            basis=raised,
            phase=SHRINK,
            at_once=True,
        ),
    ]
    for (phase, until), (left, right) in spans.items():
        bar = Segment(
            left,
            0,
            right,
            0,
            basis=raised,
            phase=phase,
            until=until,
            at_once=True,
        )
        end = Point(
            left,
            0,
            "ring",
            0.55,
            basis=raised,
            phase=phase,
            until=until,
            at_once=True,
        )
        marks += [bar, end, replace(end, x=right)]
    marks += [
        Point(0, level, size=0.7, origin=(0, top), basis=basis, phase=HEIGHT),
        Point(*view.current, label=x, away_from=view.proposed.x),
        Path(
            "missed",
            "zeros",
            shrink,
            "cross",
            1,
            joined=False,
            color="rejected",
            basis=raised,
            phase=SHRINK,
        ),
        Point(hit, 0, "check", 1.3, color="accepted", basis=raised, phase=SHRINK, at_once=True),
        Segment(chosen, level, chosen, 0, dashed=True, color="accepted", basis=basis, phase=RECORD),
        Point(chosen, 0, origin=(chosen, level), color="draws", basis=basis, phase=RECORD),
    ]

    table.columns |= {"widths": RowNumbers("out", 1), "try": RowNumbers("tries", 1)}
    outcome = table.add_rows("outside", outside, shrink, np.uint8)
    peak = view.log_peak
    density, height = (
        Figure(
            name, table.add(f"log_{name}", table.recorded(field) - peak), from_log=True, offset=peak
        )
        for name, field in (("p_current", "log_p_current"), ("height", "log_height"))
    )
    phases = (
        Phase(
            "Height",
            (Line("", (f"p({x}) = ", density, " gives h = ", height)),),
            f"h ~ Uniform(0, p({x}))",
        ),
        Phase(
            "Step out",
            (
                Line(
                    "",
                    ("the interval is ", Figure("widths", At("widths", beat=out), 0), " × w long"),
                ),
            ),
            "until p < h at both ends",
            length=1.5,
        ),
        Phase(
            "Shrink",
            (
                Line(
                    "",
                    (
                        "try ",
                        Figure("try", At("try", beat=shrink), 0),
                        ": ",
                        Figure("outcome", outcome, names=("p ≥ h, take it", "p < h, cut there")),
                    ),
                ),
            ),
            "try a point in the interval",
            length=2,
        ),
        step_text.record_always(view, "never rejected"),
    )
    legend = (
        Key("interval", "ink", "line"),
        Key("taken", "accepted", "dot"),
        Key("outside", "rejected", "cross"),
    )
    return Mechanism(phases, tuple(marks), legend, readouts=(_effort(table),))


def _line(view: View, left: Array, right: Array) -> tuple[Basis, Array | float, tuple[Mark, ...]]:
    """Return the step's coordinates, the log density at height 1, and the line's profile."""
    table, width = view.table, view.table.recorded("width")
    if not isinstance(view, PlaneView):
        return Basis(view.current, (float(width[0, 0]), 0)), view.log_peak, ()
    basis = Basis(view.current, _pair(table, "across", width), _pair(table, "up", _upward(view)))
    origins, lengths = table.recorded("current") + left[:, None] * width, right - left
    curve, peaks = add_profiles(table, "profile", origins, lengths[:, None] * width, _PLACES)
    shift, length = table.add("profile_left", left), table.add("profile_length", lengths)
    # A stretched curve keeps its area, so the gain puts its height back.
    gain = table.add("profile_gain", lengths / TOP)
    placed = replace(
        curve,
        shift=shift,
        stretch=length,
        gain=gain,
        fill=True,
        color="proposal",
        basis=basis,
        phase=HEIGHT,
    )
    return basis, peaks, (placed,)


def _upward(view: PlaneView) -> Array:
    """Return the direction that looks square to each step's line, on the screen."""
    on_screen = view.table.recorded("width") / view.spans
    square = np.column_stack([-on_screen[:, 1], on_screen[:, 0]])
    upward: Array = _RISE * view.spans * square / np.hypot(*on_screen.T)[:, None]
    return upward


def _raised(view: View, basis: Basis, log_top: Array | float) -> tuple[Value, Value]:
    """Return the point that is the slice's height above the state."""
    if not isinstance(view, PlaneView):
        return basis.origin[0], At("level")
    level = np.exp(np.minimum(view.table.recorded("log_height") - log_top, 50))
    return view.add_position(
        "raised", view.table.recorded("current") + level[:, None] * _upward(view)
    )


def _pair(table: ChainTable, name: str, vectors: Array) -> tuple[Value, Value]:
    return table.add(f"{name}_x", vectors[:, 0]), table.add(f"{name}_y", vectors[:, 1])


def _effort(table: ChainTable) -> Readout:
    # Each end is evaluated once more than it moves, and the first row is no move.
    table.add("evaluations", np.diff(table.trail.bounds) + 1.0)
    return Readout("evaluations", "p calls a step", ("evaluations",), "mean", 1, "")
