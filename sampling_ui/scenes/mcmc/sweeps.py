"""The mechanisms that move along one axis at a time: component-wise, and Gibbs."""

from dataclasses import replace

import numpy as np

from sampling_core.samplers.parts.conditionals import NormalConditional, conditionals_of
from sampling_ui.player.columns import Earlier
from sampling_ui.player.marks import At, Basis, Curve, Mark, Point, Segment, When
from sampling_ui.player.scene import Figure, Gauge, Key, Line, Phase, Verdict
from sampling_ui.scenes.mcmc import words
from sampling_ui.scenes.mcmc.plane import PlaneStage, fate, recent_fates
from sampling_ui.scenes.mcmc.profiles import add_profiles
from sampling_ui.scenes.mcmc.proposal_curve import axis_curve
from sampling_ui.scenes.mcmc.sheet import SUFFIXES, Spot
from sampling_ui.scenes.mcmc.stage import VERDICT_KEYS, Mechanism, Stage, Timing
from sampling_ui.scenes.parts import law_of

_RISE = 0.17  # of the stage's height
_BELL = np.linspace(-3.6, 3.6, 61)


def _corners(stage: Stage) -> tuple[Spot, Spot, Spot]:
    """Return where the sweep begins, where it turns, and where it ends."""
    return stage.here, Spot(stage.after.x, stage.here.y), stage.after


def _along(stage: PlaneStage, axis: int, through: Spot) -> tuple[Basis, Segment]:
    """Return coordinates in which a curve stands on the line being sampled, and that line."""
    rise = _RISE * float(stage.spans[1 - axis])
    basis = (
        Basis((through.x, 0), (0, 1), (rise, 0)) if axis else Basis((0, through.y), up=(0, rise))
    )
    shown = stage.axes[axis]
    return basis, Segment(
        shown.low, 0, shown.high, 0, dashed=True, color="muted", basis=basis, at_once=True
    )


def componentwise(stage: Stage) -> Mechanism:
    assert isinstance(stage, PlaneStage)
    sheet, run, corners = stage.sheet, stage.sheet.run, _corners(stage)
    kind = run.sampler.proposals[run.proposal_name]
    here, there = words.log_densities(sheet)
    with np.errstate(invalid="ignore"):
        log_ratio = there - here + sheet.of("log_hastings")
    sheet.columns["earlier_y"] = Earlier("state_y")
    phases: list[Phase] = []
    marks = [
        *recent_fates("proposed", "earlier_y", "accepted"),
        *recent_fates("state", "proposed_y", "accepted_y"),
    ]
    for axis, (name, suffix) in enumerate(zip(run.target.variables, SUFFIXES, strict=True)):
        start, timing = corners[axis], Timing(2 * axis, 2 * axis, 2 * axis + 1)
        end = Spot(start.x, stage.there.y) if axis else Spot(stage.there.x, start.y)
        basis, line = _along(stage, axis, start)
        until = None if axis else 2
        marks += [
            replace(line, phase=2 * axis, until=until),
            replace(axis_curve(sheet, axis), basis=basis, phase=2 * axis, until=until),
            Segment(*start, *end, phase=timing.decide, when=When(f"accepted{suffix}", 1)),
            *fate(start, end, timing, f"accepted{suffix}", f"{name}′"),
        ]

        alpha = words.odds(
            sheet, sheet.of("alpha")[:, axis], log_ratio[:, axis], sheet.of("u")[:, axis], suffix
        )
        old = Figure(f"current{suffix}", At(f"state{suffix}", lag=1), stage.decimals[axis])
        new = Figure(f"proposed{suffix}", At(f"proposed{suffix}"), stage.decimals[axis])
        size = run.tuning["step_size"] * (run.tuning["aspect"] if axis else 1)
        ratio = "r" if kind.symmetric else "r · h"
        verdicts = (
            Verdict("✓ Accepted", "accepted", When(f"accepted{suffix}", 1)),
            Verdict("✕ Rejected", "rejected", When(f"accepted{suffix}", 0)),
        )
        phases += [
            Phase(
                f"Propose {name}",
                (Line("", (old, " to ", new, f": α = min(1, {ratio}) = ", alpha)),),
                law_of(kind, {"step_size": size}, name),
            ),
            Phase(
                f"Decide {name}",
                (Gauge(At(f"alpha{suffix}"), At(f"u{suffix}"), "α", "u"),),
                "accept if u < α",
                verdicts,
            ),
        ]
    marks += [
        Point(*stage.here),
        Point(*stage.after, size=0.6, origin=stage.here, color="draws", phase=4),
    ]
    return Mechanism(
        (*phases, words.record_always(stage, "one draw for the sweep")),
        tuple(marks),
        (Key("proposal", "proposal", "line"), *VERDICT_KEYS),
        readouts=(words.acceptance(sheet),),
        stairs=True,
    )


def gibbs(stage: Stage) -> Mechanism:
    assert isinstance(stage, PlaneStage)
    corners, names = _corners(stage), stage.sheet.run.target.variables
    stale = stage.sheet.run.mistake == "stale-gibbs"
    phases: list[Phase] = []
    marks: list[Mark] = []
    for axis, (name, suffix) in enumerate(zip(names, SUFFIXES, strict=True)):
        start, end, other = corners[axis], corners[axis + 1], names[1 - axis]
        basis, line = _along(stage, axis, stage.here if stale else start)
        curve, law = _conditional(stage, axis, after_first=bool(axis) and not stale)
        until = None if axis else 2
        marks += [
            replace(line, phase=2 * axis, until=until),
            replace(curve, basis=basis, color="proposal", fill=True, phase=2 * axis, until=until),
            Segment(*start, *end, phase=2 * axis + 1),
            Point(*end, origin=start, color="accepted", phase=2 * axis + 1),
        ]
        given = At("state", lag=int(stale)) if axis else At("state_y", lag=1)
        fixed = Figure(f"given{suffix}", given, stage.decimals[1 - axis])
        drawn = Figure(f"proposed{suffix}", At(f"state{suffix}"), stage.decimals[axis])
        phases += [
            Phase(
                f"Fix {other}",
                (Line("", (f"{other} = ", fixed, *law)),),
                f"and find p({name} | {other})",
            ),
            Phase(f"Draw {name}", (Line("", (f"{name} = ", drawn)),), "from it; never rejected"),
        ]
    marks += [
        Point(*stage.here, label=stage.name, away_from=stage.after.x),
        Point(*stage.after, color="draws", phase=4),
    ]
    return Mechanism(
        (*phases, words.record_always(stage, "one draw for the sweep")),
        tuple(marks),
        (Key("full conditional", "proposal", "line"),),
        stairs=True,
    )


def _conditional(
    stage: PlaneStage, axis: int, *, after_first: bool
) -> tuple[Curve, tuple[str | Figure, ...]]:
    """Return the full conditional's curve, with peak 1, and its law where that has a name."""
    sheet, suffix = stage.sheet, SUFFIXES[axis]
    through = sheet.of("current").copy()
    if after_first:
        through[:, 0] = sheet.of("states")[:, 0]
    conditional = conditionals_of(sheet.run.target)[axis]
    if isinstance(conditional, NormalConditional):
        means = conditional.intercept + through @ conditional.slopes
        mean = sheet.add(f"mean{suffix}", means, sheet.precision)
        sheet.columns |= {"bell_x": _BELL, "bell_y": np.exp(-(_BELL**2) / 2)}
        law = (
            " gives Normal(",
            Figure(f"mean{suffix}", mean, stage.decimals[axis]),
            f", sd {conditional.sd:.3g})",
        )
        return Curve("bell_x", "bell_y", mean, conditional.sd, conditional.sd), law
    places = np.linspace(stage.axes[axis].low, stage.axes[axis].high, 100)
    through[:, axis] = 0
    directions = np.broadcast_to(np.eye(2)[axis], through.shape)
    return add_profiles(sheet, f"conditional{suffix}", through, directions, places)[0], ()
