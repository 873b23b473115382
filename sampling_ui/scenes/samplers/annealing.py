"""The mechanism of simulated annealing: the falling temperature, and the best point so far."""

import math

import numpy as np

from sampling_core.interface.targets import Optimum, optimum
from sampling_ui.player.marks import At, Mark, Point, Segment, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import Mechanism, Timing, View
from sampling_ui.text.numbers import in_words

_LEVEL = 1.12  # on a line, the height of the markers


def mechanism(view: View) -> Mechanism:
    table, run, x = view.table, view.table.run, view.name
    temperature, size = table.recorded("temperature"), run.tuning["step_size"]
    # A pilot run finds high points, but cannot show that none is higher.
    top = None if run.target.pilot else optimum(run.target)
    table.columns["power"] = np.append(1 / temperature[0], 1 / temperature).astype(np.float32)
    table.columns["temperature"] = np.append(temperature[0], temperature).astype(np.float32)
    here, there = step_text.log_densities(table)
    alpha = step_text.add_alpha_and_u(
        table, table.recorded("alpha"), (there - here) / temperature, table.recorded("u")
    )
    heat = Figure("temperature", At("temperature"))
    weigh = (
        step_text.ratio_line(view, here, there),
        Line("α = min(1, r^(1/T))", (" = ", alpha, " at T = ", heat)),
    )
    phases = (
        step_text.propose(view, f"Normal({x}, sd {size:g} √T){step_text.along_first(view)}"),
        Phase("Weigh", weigh, f"{step_text.ratio_rule(view)}, stricter as T falls"),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )

    best = view.add_position("best", table.recorded("best"), _LEVEL)
    summit = [top.point[axis] for axis in table.shown] if top and top.point else []
    marks = (
        *([Point(*view.position(summit, _LEVEL), "ring", 1.3, color="target")] if summit else []),
        Point(*best, "triangle", 0.9, color="draws", phase=0, at_once=True),
        *view.sharpened_proposal(view.factors_of_size(size * np.sqrt(temperature))),
        *view.decision(Timing(), 1 / temperature),
    )
    backdrop = view.sharpened(At("power"))
    legend = (
        *backdrop.keys,
        Key("best so far", "draws", "triangle"),
        *([Key("true optimum", "target", "ring")] if summit else []),
    )

    table.add("log_p_best", table.recorded("log_p_best"), np.float64)
    log_top = top.log_p if top else None
    readouts = (
        Readout("temperature", "Temperature", ("temperature",), "latest", None, ""),
        Readout(
            "best",
            "Best point",
            ("best",),
            "latest",
            view.decimals[0],
            _where(view, top),
            tuple(f"best{suffix}" for suffix in table.suffixes[1:]),
            view.decimals[-1],
        ),
        Readout("log_p_best", "Its ln p", ("log_p_best",), "latest", 4, in_words(log_top, 4)),
    )
    return Mechanism(phases, marks, legend, _details(table, log_top), readouts, backdrop)


def _where(view: View, top: Optimum | None) -> str:
    """Write the optimum's coordinates on stage, or say why there are none."""
    if not top:
        return "unknown"
    if not math.isfinite(top.log_p):
        return "none"
    if not top.point:
        return "not unique"
    return ", ".join(map(in_words, (top.point[axis] for axis in view.table.shown), view.decimals))


def _details(table: ChainTable, log_top: float | None) -> tuple[Panel, ...]:
    across, heights = Axis(0, table.steps), table.recorded("log_p_current")
    low, high = float(np.quantile(heights, 0.03)), float(heights.max())
    summit: list[Mark] = []
    keys = [Key("best", "draws", "line")]
    if log_top is not None and math.isfinite(log_top):
        high = max(high, log_top)
        summit.append(Segment(0, log_top, table.steps, log_top, dashed=True, color="target"))
        keys.append(Key("true", "target", "dashes"))
    margin = 0.12 * (high - low) or 1.0
    table.add("log_p", heights, np.float64)
    climb = (Trace(("log_p",), color="muted"), *summit, Trace(("log_p_best",), color="draws"))
    hottest = 1.1 * float(table.recorded("temperature").max())
    return (
        Panel(
            "Temperature",
            1.2,
            across,
            Axis(0, hottest),
            (Trace(("temperature",), color="proposal"),),
        ),
        Panel("ln p", 1.2, across, Axis(low - margin, high + margin), climb, tuple(keys)),
    )
