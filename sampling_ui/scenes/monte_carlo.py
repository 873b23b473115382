"""Inverse-CDF sampling, and the running average."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.direct import MonteCarlo, expectation, quantity
from sampling_ui.controls.independent import DrawSettings
from sampling_ui.player.marks import At, Curve, Point, Ribbon, Segment, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout, Scene
from sampling_ui.scenes.frame import frame_for
from sampling_ui.scenes.parts import estimate_panel, histogram_panel, per_step
from sampling_ui.text.numbers import decimals_for, in_words

DRAW, ACROSS, DOWN, AVERAGE = range(4)


def monte_carlo_scene(result: MonteCarlo, settings: DrawSettings) -> Scene:
    target = settings.target
    frame, name = frame_for(target, None), target.variable
    exact = expectation(target, quantity(settings.f))
    mean, band = result.running_mean, 2 * result.running_error
    columns = {
        "u": per_step(result.u),
        "x": per_step(result.draws, np.float64),
        "f": per_step(result.values),
        "mean": per_step(mean, np.float64),
        "band": per_step(band),
        "low": per_step(mean - band, np.float64),
        "high": per_step(mean + band, np.float64),
        "cdf": target.exact.cdf(frame.x).astype(np.float32),
        **frame.columns,
    }

    u, x, left = At("u"), At("x"), frame.axis.low
    marks = (
        *frame.outside,
        Curve("p_x", "cdf", color="target"),
        Segment(left, u, x, u, color="proposal", phase=ACROSS),
        Segment(x, u, x, 0, color="draws", phase=DOWN),
        Point(left, u, label="u", color="proposal", phase=DRAW),
        Point(x, 0, label=name, origin=(x, u), color="draws", phase=DOWN),
    )
    stage = Panel("CDF F", 2, replace(frame.axis, ticks=False), Axis(-0.08, 1.08), marks)
    estimate = estimate_panel(
        "Average of f",
        np.array([mean] if result.warnings else [mean - band, mean + band]),
        exact,
        (Ribbon("low", "high", color="draws"), Trace(("mean",), color="draws")),
        (Key("± 2 standard errors", "draws", "bar"),),
    )

    # There must be enough decimals to show a difference as small as the last standard error.
    decimals = None if not 1e-9 < band[-1] < 1e6 else max(0, 1 - int(np.floor(np.log10(band[-1]))))
    position = Figure("x", x, decimals_for(target))
    phases = (
        Phase("Draw", (Line("", ("u = ", Figure("u", u))),), "u ~ Uniform(0, 1)"),
        Phase("Across", (Line("Where the curve is steep, many u land."),), "to the CDF"),
        Phase("Down", (Line(f"{name} = F⁻¹(u)", (" = ", position)),), "to the axis"),
        Phase("Average", (Line(f"f({name})", (" = ", Figure("f", At("f")))),), "with those so far"),
    )
    readouts = (
        Readout("mean", "E f", ("mean",), "latest", decimals, in_words(exact, decimals)),
        Readout("band", "2 std errors", ("band",), "latest", decimals, ""),
    )
    panels = stage, histogram_panel(frame, ("x",)), estimate
    return Scene("Inverse CDF", settings.n, 0, panels, phases, readouts, columns)
