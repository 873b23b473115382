"""The scene of a one-dimensional chain: stage, histogram and trace."""

from dataclasses import replace

import numpy as np

import sampling_core as sc
from sampling_core.algorithms.catalogue import ALGORITHMS
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exact_answers import decimals_for, in_words
from sampling_ui.player import marks
from sampling_ui.player.columns import Column, Columns, Exponential, Held
from sampling_ui.player.marks import Arrow, At, Band, Curve, Point, Rug, Segment, Trace
from sampling_ui.player.scene import Axis, Key, Panel, Readout, Scene
from sampling_ui.scenes.frame import Frame, frame_for
from sampling_ui.scenes.metropolis_words import (
    DECIDE,
    PROPOSE,
    RECORD,
    WEIGH,
    phases,
)
from sampling_ui.scenes.parts import (
    ACCEPTED,
    REJECTED,
    acceptance_readout,
    histogram_panel,
    per_step,
    verdict_column,
)
from sampling_ui.scenes.proposal_curve import ProposalCurves, proposal_curves

_RUG_LENGTH = 60


def chain_scene(run: sc.Run, settings: ChainSettings) -> Scene:
    frame = frame_for(run.target, settings.start)
    columns = _columns(run, settings, frame)
    curves = proposal_curves(run, settings.follow, frame)
    states = tuple(name for name in columns if name.startswith("state"))
    verdicts = tuple(name for name in columns if name.startswith("accepted"))
    title = ALGORITHMS[settings.algorithm].label
    return Scene(
        title if settings.chains == 1 else f"{title}, chain {settings.follow + 1}",
        settings.steps,
        settings.burn_in,
        (
            _stage(frame, curves, run.target.variable, states[1:]),
            histogram_panel(frame, states, settings.burn_in),
            _trace(frame, states, settings),
        ),
        phases(settings, frame.log_peak),
        _readouts(run, states, verdicts),
        {**columns, **curves.columns},
    )


def _columns(run: sc.Run, settings: ChainSettings, frame: Frame) -> Columns:
    """Positions keep full precision, for targets that are narrow and far from the origin."""
    record, follow = run.record, settings.follow

    here, there = record.log_p_current[follow], record.log_p_proposed[follow]
    there = np.where(np.isnan(there), -np.inf, there)
    with np.errstate(divide="ignore", invalid="ignore"):
        # The record's own α, or its log worked out again where α itself has underflowed.
        alpha, log_ratio = record.alpha[follow], there - here + record.log_hastings[follow]
        log_alpha = np.where(alpha > 1e-300, np.log(alpha), np.fmax(log_ratio, -np.inf))
    columns: dict[str, Column] = {
        "proposed": np.append(np.nan, record.proposed[follow]),
        "accepted": verdict_column(record.accepted[follow]),
        "state": Held("proposed", "accepted", record.current[follow, 0, 0]),
        "log_height_proposed": per_step(there - frame.log_peak),
        "log_height_state": Held("log_height_proposed", "accepted", here[0] - frame.log_peak),
        "height_proposed": Exponential("log_height_proposed"),
        "height_state": Exponential("log_height_state"),
        "log_ratio": per_step(there - here),
        "log_alpha": per_step(log_alpha),
        "alpha": Exponential("log_alpha"),
        "u": per_step(record.u[follow]),
        **frame.columns,
    }
    if ALGORITHMS[settings.algorithm].corrects_asymmetry:
        columns["log_hastings"] = per_step(record.log_hastings[follow])
    for chain in range(settings.chains):
        if chain != follow:
            columns[f"state_{chain}"] = np.append(record.current[chain, 0], record.states[chain])
            columns[f"accepted_{chain}"] = verdict_column(record.accepted[chain])
    return columns


def _stage(frame: Frame, curves: ProposalCurves, name: str, others: tuple[str, ...]) -> Panel:
    x, p_x = At("state", lag=1), At("height_state", lag=1)
    y, p_y = At("proposed"), At("height_proposed")
    candidate = Point(y, p_y, size=1.5, label=f"{name}′", away_from=x)
    stem = Segment(y, 0, y, p_y)

    drawn: list[marks.Mark] = [
        *frame.outside,
        Curve("p_x", "p_y", color="target", fill=True),
        curves.forward,
        *([replace(curves.backward, phase=WEIGH)] if curves.backward else []),
        Rug("proposed", -0.08, "dot", _RUG_LENGTH, color="accepted", when=ACCEPTED),
        Rug("proposed", -0.17, "cross", _RUG_LENGTH, color="rejected", when=REJECTED),
        *(Point(At(other), 0, "ring", 0.8, color="muted") for other in others),
        Segment(x, p_x, y, p_x, dashed=True, color="muted", phase=WEIGH),
        Segment(x, 0, x, p_x),
        Arrow(x, y, 0, color="muted", phase=PROPOSE, until=DECIDE),
        replace(candidate, y=0, shape="ring", size=1, color="proposal", phase=PROPOSE, until=WEIGH),
        replace(stem, color="proposal", phase=WEIGH, until=DECIDE),
        replace(stem, color="accepted", phase=DECIDE, when=ACCEPTED),
        replace(stem, color="rejected", phase=DECIDE, when=REJECTED),
        Point(x, p_x, label=name, away_from=y),
        replace(
            candidate,
            shape="ring",
            size=1,
            origin=(y, 0),
            color="proposal",
            phase=WEIGH,
            until=DECIDE,
        ),
        replace(candidate, shape="check", color="accepted", phase=DECIDE, when=ACCEPTED),
        replace(candidate, shape="cross", color="rejected", phase=DECIDE, when=REJECTED),
        Point(At("state"), 0, origin=(x, 0), color="draws", phase=RECORD),
    ]
    factor = curves.magnification
    note = "" if factor == 1 else f" × {factor:g}" if factor > 1 else f" ÷ {1 / factor:g}"
    legend = (
        Key("target p", "target", "line"),
        Key(f"proposal q{note}", "proposal", "line"),
        *([Key(f"from {name}′", "proposal", "dashes")] if curves.backward else []),
        Key("accepted", "accepted", "dot"),
        Key("rejected", "rejected", "cross"),
        *([Key("other chains", "muted", "ring")] if others else []),
    )
    x_axis, y_axis = replace(frame.axis, ticks=False), Axis(-0.24, 1.28, ticks=False)
    return Panel("", 2.75, x_axis, y_axis, tuple(drawn), legend)


def _trace(frame: Frame, states: tuple[str, ...], settings: ChainSettings) -> Panel:
    burn_in = [Band(0, settings.burn_in, color="muted")] if settings.burn_in else []
    return Panel(
        "Trace",
        1.2,
        Axis(0, settings.steps, grows=True),
        replace(frame.axis, grows=True),
        (*burn_in, Trace(states, color="draws")),
        (Key("burn-in", "muted", "bar"),) if burn_in else (),
    )


def _readouts(
    run: sc.Run, states: tuple[str, ...], verdicts: tuple[str, ...]
) -> tuple[Readout, ...]:
    exact = run.target.exact_or_none
    decimals = decimals_for(run.target)
    mean, sd = (
        in_words(each, decimals) for each in ((exact.mean, exact.sd) if exact else [None] * 2)
    )
    return (
        acceptance_readout("Accepted", verdicts, run.exact_acceptance_rate),
        Readout("mean", "Mean", states, "mean", decimals, mean),
        Readout("sd", "Std deviation", states, "sd", decimals, sd),
    )
