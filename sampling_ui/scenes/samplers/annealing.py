"""The mechanism of simulated annealing: the falling temperature, and the best point so far."""

import math

import numpy as np

from sampling_core.proposals.units import units_of
from sampling_core.targets.optimum import optimum
from sampling_ui.player.marks import At, Mark, Point, Segment, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import SUFFIXES, ChainTable
from sampling_ui.scenes.views.view import Mechanism, Timing, View
from sampling_ui.text.numbers import in_words

_LEVEL = 1.12  # on a line, the height of the markers


def mechanism(view: View) -> Mechanism:
    table, run, x = view.table, view.table.run, view.name
    temperature, top = table.recorded("temperature"), optimum(run.target)
    table.columns["power"] = np.append(1 / temperature[0], 1 / temperature).astype(np.float32)
    table.columns["temperature"] = np.append(temperature[0], temperature).astype(np.float32)
    here, there = step_text.log_densities(table)
    alpha = step_text.add_alpha_and_u(
        table, table.recorded("alpha"), (there - here) / temperature, table.recorded("u")
    )
    heat = Figure("temperature", At("temperature"))
    weigh = (
        step_text.ratio_line(view),
        Line("α = min(1, r^(1/T))", (" = ", alpha, " at T = ", heat)),
    )
    phases = (
        step_text.propose(view, f"Normal({x}, sd {run.tuning['step_size']:g} √T)"),
        Phase("Weigh", weigh, f"{step_text.ratio_rule(view)}, stricter as T falls"),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )

    sizes = run.tuning["step_size"] * np.sqrt(temperature)[:, None, None]
    factors = sizes * np.diag(units_of(run.target, run.tuning))
    best = view.add_position("best", table.recorded("best"), _LEVEL)
    marks: list[Mark] = [Point(*best, "triangle", 0.9, color="draws", phase=0, at_once=True)]
    if top.point:
        across, up, *_ = (*top.point, _LEVEL)
        marks.insert(0, Point(across, up, "ring", 1.3, color="target"))
    if len(table.axes) > 1:
        marks.append(view.normal("q", view.current, factors)[0])
    legend = (
        Key("p^(1/T)", *(("proposal", "line") if len(table.axes) == 1 else ("target", "bar"))),
        Key("best so far", "draws", "triangle"),
        *([Key("true optimum", "target", "ring")] if top.point else []),
    )

    table.add("log_p_best", table.recorded("log_p_best"), np.float64)
    where = ", ".join(map(in_words, top.point, view.decimals)) if top.point else "not unique"
    readouts = (
        Readout("temperature", "Temperature", ("temperature",), "latest", None, ""),
        Readout(
            "best",
            "Best point",
            ("best",),
            "latest",
            view.decimals[0],
            where if math.isfinite(top.log_p) else "none",
            tuple(f"best{SUFFIXES[axis]}" for axis in table.axes[1:]),
            view.decimals[-1],
        ),
        Readout("log_p_best", "Its ln p", ("log_p_best",), "latest", 4, in_words(top.log_p, 4)),
    )
    return Mechanism(
        phases,
        (*marks, *view.decision(Timing(), 1 / temperature)),
        legend,
        _details(table, top.log_p),
        readouts,
        view.sharpened(At("power")),
        samples=False,
    )


def _details(table: ChainTable, log_top: float) -> tuple[Panel, ...]:
    across, heights = Axis(0, table.steps), table.recorded("log_p_current")
    low, high = float(np.quantile(heights, 0.03)), float(heights.max())
    high = max(high, log_top) if math.isfinite(log_top) else high
    margin = 0.12 * (high - low) or 1.0
    table.add("log_p", heights, np.float64)
    summit = [Segment(0, log_top, table.steps, log_top, dashed=True, color="target")]
    climb = (
        Trace(("log_p",), color="muted"),
        *(summit if math.isfinite(log_top) else ()),
        Trace(("log_p_best",), color="draws"),
    )
    hottest = 1.1 * float(table.recorded("temperature").max())
    return (
        Panel(
            "Temperature",
            1.2,
            across,
            Axis(0, hottest),
            (Trace(("temperature",), color="proposal"),),
        ),
        Panel(
            "ln p",
            1.2,
            across,
            Axis(low - margin, high + margin),
            climb,
            (Key("best", "draws", "line"), Key("true", "target", "dashes")),
        ),
    )
