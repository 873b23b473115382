"""The mechanism of slice sampling. Its marks are placed along each step's line, in widths."""

from dataclasses import replace

import numpy as np

from sampling_ui.player.columns import RowNumbers
from sampling_ui.player.marks import At, Mark, Path, Point, Segment
from sampling_ui.player.scene import Figure, Key, Line, Phase, Readout
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import Mechanism, View

HEIGHT, STEP_OUT, SHRINK, RECORD = range(4)


def mechanism(view: View) -> Mechanism:
    table, x = view.table, view.name
    rows, steps = table.trail.rows, table.trail.steps
    trying = ~np.isnan(rows.tried)
    counts = [np.bincount(steps[part], minlength=table.steps) for part in (~trying, trying)]
    out, shrink = (
        table.add_beat("out", counts[0], STEP_OUT),
        table.add_beat("tries", counts[1], SHRINK),
    )
    last_out, last_try = (np.cumsum(each) - 1 for each in counts)

    widest = rows.left[~trying][last_out], rows.right[~trying][last_out]
    basis, raised, level, log_top, profile = view.slice_line(
        table.recorded("width"), widest, table.recorded("log_height"), HEIGHT
    )
    top = table.add("top", np.exp(np.minimum(table.recorded("log_p_current") - log_top, 50)))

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


def _effort(table: ChainTable) -> Readout:
    # A row of the trail stands for one call of p, and the first row for two: one at each end.
    table.add("evaluations", np.diff(table.trail.bounds) + 1.0)
    return Readout("evaluations", "p calls a step", ("evaluations",), "mean", 1, "")
