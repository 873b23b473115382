"""The scene of rejection sampling: points thrown like darts under an envelope."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.direct import Rejection
from sampling_core.interface.proposals import FIXED
from sampling_ui.controls.independent import DrawSettings
from sampling_ui.player.columns import Column, Exponential
from sampling_ui.player.marks import At, Band, Cloud, Curve, Point, Segment
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Scene
from sampling_ui.scenes.frame import LineFrame, frame_for
from sampling_ui.scenes.parts import (
    ACCEPT_OR_REJECT,
    ACCEPTED,
    REJECTED,
    acceptance_readout,
    histogram_panel,
    law_of,
    per_step,
    verdict_column,
)
from sampling_ui.text.numbers import decimals_for, in_words

PROPOSE, WEIGH, DECIDE, RECORD = range(4)
_DARTS_SHOWN = 1000
_TALLEST = 6  # times the target's peak; a taller envelope runs off the top


def rejection_scene(result: Rejection, settings: DrawSettings) -> Scene:
    frame, batch = frame_for(result.target, None), result.batch

    log_ceiling = result.log_envelope + batch.log_q
    envelope = frame.height_of(result.log_envelope + result.proposal.log_pdf(frame.x))
    columns: dict[str, Column] = {
        "x": per_step(batch.x, np.float64),
        "u": per_step(result.u),
        "accepted": verdict_column(result.accepted),
        "log_alpha": per_step(np.minimum(batch.log_p - log_ceiling, 0)),
        "alpha": Exponential("log_alpha"),
        "ceiling": per_step(frame.height_of(log_ceiling)),
        "p_here": per_step(frame.height_of(batch.log_p)),
        "dart": per_step(result.u * frame.height_of(log_ceiling)),
        "envelope": envelope.astype(np.float32),
        **frame.columns,
    }

    histogram = histogram_panel(frame, ("x",), weights="accepted", smooth=settings.smooth)
    log_area = result.log_sampled_normalizer
    if not result.covers and log_area is not None and np.isfinite(log_area):
        sampled = np.nan_to_num(np.exp(result.log_sampled(frame.x) - log_area))
        columns["sampled"] = sampled.astype(np.float32)
        histogram = replace(
            histogram,
            marks=(*histogram.marks, Curve("p_x", "sampled", dashed=True, color="rejected")),
            legend=(*histogram.legend, Key("sampled", "rejected", "dashes")),
        )

    label = "Accepted (Z/M)" if result.covers else "Accepted"
    return Scene(
        f"M = {in_words(result.envelope, None)}" + (", the least" * (settings.envelope is None)),
        settings.n,
        0,
        (_stage(frame, envelope, result), replace(histogram, height=2)),
        _phases(settings),
        (acceptance_readout(label, ("accepted",), result.exact_acceptance_rate),),
        columns,
    )


def _stage(frame: LineFrame, envelope: Array, result: Rejection) -> Panel:
    fails = (frame.height > envelope * (1 + 1e-6)) & (not result.covers)
    changes = np.flatnonzero(np.diff(fails, prepend=False, append=False))
    gaps = [Band(frame.x[a], frame.x[b - 1], color="rejected") for a, b in changes.reshape(-1, 2)]

    x, top = At("x"), At("ceiling")
    dart = Point(x, At("dart"), size=1.4, origin=(x, 0), phase=DECIDE)
    marks = (
        *frame.outside,
        *gaps,
        Curve("p_x", "p_y", color="target", fill=True),
        Curve("p_x", "envelope", color="proposal"),
        Cloud("x", "dart", "dot", _DARTS_SHOWN, color="accepted", when=ACCEPTED),
        Cloud("x", "dart", "cross", _DARTS_SHOWN, color="rejected", when=REJECTED),
        Segment(x, 0, x, top, color="proposal", phase=WEIGH),
        Segment(x, 0, x, At("p_here"), phase=WEIGH),
        Point(x, 0, "ring", label=result.target.variable, color="proposal", phase=PROPOSE),
        replace(dart, shape="check", color="accepted", when=ACCEPTED),
        replace(dart, shape="cross", color="rejected", when=REJECTED),
    )
    legend = (
        Key("target p", "target", "line"),
        Key("M·q", "proposal", "line"),
        Key("accepted", "accepted", "dot"),
        Key("rejected", "rejected", "cross"),
        *([Key("p > M·q", "rejected", "bar")] if gaps else []),
    )
    tallest = min(max(float(envelope.max()), 1), _TALLEST)
    y_axis = Axis(-0.05 * tallest, 1.08 * tallest, ticks=False)
    return Panel("", 3, replace(frame.axis, ticks=False), y_axis, marks, legend)


def _phases(settings: DrawSettings) -> tuple[Phase, ...]:
    x = settings.target.variable
    law = law_of(FIXED[settings.proposal], {"loc": settings.loc, "scale": settings.scale})
    position = Figure("x", At("x"), decimals_for(settings.target))
    alpha = Figure("alpha", At("log_alpha"), from_log=True)
    return (
        Phase("Propose", (Line("", (f"{x} = ", position)),), f"{x} ~ {law}"),
        Phase("Weigh", (Line(f"α = min(1, p({x}) / (M·q({x})))", (" = ", alpha)),), "p under M·q"),
        ACCEPT_OR_REJECT,
        Phase(
            "Record",
            (Line("", ("keep it",), when=ACCEPTED), Line("", ("nothing is kept",), when=REJECTED)),
            f"{x} only if accepted",
        ),
    )
