"""The mechanism of parallel tempering: a move on every rung, then the swaps."""

from dataclasses import replace

import numpy as np

from sampling_core.samplers.tempering import temperatures_of
from sampling_ui.player.marks import At, Color, Curve, Mark, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Gauge, Key, Line, Panel, Phase, Readout, Verdict
from sampling_ui.scenes.mcmc import words
from sampling_ui.scenes.mcmc.line import LineStage
from sampling_ui.scenes.mcmc.plane import PlaneStage
from sampling_ui.scenes.mcmc.sheet import SUFFIXES, Spot
from sampling_ui.scenes.mcmc.stage import Mechanism, Stage
from sampling_ui.scenes.parts import ACCEPTED, REJECTED

MOVE, WEIGH, SWAP, RECORD = range(4)
_NOT_TRIED = 2


def tempering(stage: Stage) -> Mechanism:
    sheet, temperatures = stage.sheet, temperatures_of(stage.sheet.run.tuning)
    names = tuple(f"{each:.2g}" if each < 10 else f"{each:.0f}" for each in temperatures)
    alphas, us = sheet.of("swap_alpha"), sheet.of("swap_u")
    swapped = np.where(np.isnan(us), _NOT_TRIED, us < alphas)
    moved, settled = (
        [
            _placed(stage, f"{field}_{rung}", sheet.of(field)[:, rung], each)
            for rung, each in enumerate(temperatures)
        ]
        for field in ("before_swaps", "after_swaps")
    )

    on_stage: list[Mark] = []
    on_ladder: list[Mark] = []
    shown = stage.across
    for rung in reversed(range(len(temperatures))):
        earlier = Spot(*(replace(each, lag=1) for each in settled[rung] if isinstance(each, At)))
        color: Color = "proposal" if rung else "ink"
        ball = Point(
            *moved[rung],
            size=0.85 if rung else 1.1,
            origin=earlier,
            color=color,
            phase=MOVE,
            until=SWAP,
        )
        if isinstance(stage, PlaneStage) and rung:
            ball = replace(ball, label=f"T {names[rung]}")
        after = replace(
            ball, x=settled[rung].x, y=settled[rung].y, origin=moved[rung], phase=SWAP, until=None
        )
        on_stage += [ball, after]
        small = replace(ball, y=rung, size=0.6, label="", origin=(earlier.x, rung))
        on_ladder += [
            Segment(shown.low, rung, shown.high, rung, dashed=True, color="muted"),
            small,
            replace(small, x=settled[rung].x, origin=(moved[rung].x, rung), phase=SWAP, until=None),
        ]
    for cold in range(len(temperatures) - 1):
        outcome = sheet.add_codes(f"swapped_{cold}", swapped[:, cold]).column
        rungs = Segment(moved[cold].x, cold, moved[cold + 1].x, cold + 1)
        for marks, link in (
            (on_ladder, rungs),
            (on_stage, Segment(*moved[cold], *moved[cold + 1])),
        ):
            offer = replace(link, dashed=True, phase=WEIGH, until=SWAP)
            marks[:0] = [
                replace(offer, when=When(outcome, 0)),
                replace(offer, when=When(outcome, 1)),
                replace(
                    link,
                    dashed=True,
                    color="rejected",
                    phase=SWAP,
                    when=When(outcome, 0),
                    at_once=True,
                ),
                replace(link, color="accepted", phase=SWAP, when=When(outcome, 1), at_once=True),
            ]

    backdrop = None
    if isinstance(stage, LineStage):
        curves = (each for heat in temperatures[1:] for each in stage.sharpened(1 / heat))
        backdrop = tuple(
            replace(each, fill=False, dashed=True) for each in curves if isinstance(each, Curve)
        )
    heights = Axis(-0.5, len(names) - 0.5, names=names)
    ladder = Panel("Ladder of T", 1.2, replace(shown, label=""), heights, tuple(on_ladder))
    tried = swapped != _NOT_TRIED
    sheet.add("swaps", (swapped == 1).sum(axis=1) / tried.sum(axis=1))
    return Mechanism(
        _phases(stage, names, tried.argmax(axis=1), moved[0]),
        tuple(on_stage),
        (
            Key("T = 1", "ink", "dot"),
            Key("hotter", "proposal", "dot"),
            Key("swap", "accepted", "line"),
        ),
        (ladder,),
        (Readout("swaps", "Swaps accepted", ("swaps",), "percent", 1, ""),),
        backdrop,
    )


def _placed(stage: Stage, name: str, points: np.ndarray, temperature: float) -> Spot:
    """Add a rung's positions, the start included. On a line, it rides on its own p^(1/T)."""
    sheet = stage.sheet
    points = np.vstack([sheet.of("current")[0], points])
    if isinstance(stage, LineStage):
        depths = sheet.run.target.log_density_of_rows(points) - stage.log_peak
        points = np.column_stack([points, np.exp(np.minimum(depths / temperature, 50))])
    for suffix, values in zip(SUFFIXES, points.T, strict=True):
        with np.errstate(over="ignore"):
            sheet.columns[name + suffix] = values.astype(sheet.precision)
    return Spot(At(name), At(name + SUFFIXES[1]))


def _phases(
    stage: Stage, names: tuple[str, ...], pair: np.ndarray, cold: Spot
) -> tuple[Phase, ...]:
    """The numbers are those of the coldest pair whose turn it is."""
    sheet, x, steps = stage.sheet, stage.name, np.arange(stage.sheet.steps)
    alpha, u = sheet.of("swap_alpha")[steps, pair], sheet.of("swap_u")[steps, pair]
    shown = words.odds(sheet, alpha, np.full(sheet.steps, -np.inf), u)
    which = sheet.add_codes("pair", pair)
    sheet.add_codes("swapped", u < alpha)
    at = stage.words("moved", cold)
    return (
        Phase(
            "Move",
            (
                Line("", ("T = 1 moves to ", *at), when=ACCEPTED),
                Line("", ("T = 1 stays at ", *at), when=REJECTED),
            ),
            "each rung, on its own p^(1/T)",
        ),
        Phase(
            "Weigh",
            (
                Line(
                    "",
                    (
                        "T = ",
                        Figure("cold", which, names=names),
                        " with T′ = ",
                        Figure("hot", which, names=names[1:]),
                    ),
                ),
                Line(f"α = min(1, (p({x}′) / p({x}))^(1/T − 1/T′))", (" = ", shown)),
            ),
            "a swap of neighbours",
        ),
        Phase(
            "Swap",
            (
                Line("u ~ Uniform(0, 1)", (" gives ", Figure("u", At("u")))),
                Gauge(At("alpha"), At("u"), "α", "u"),
            ),
            "if u < α",
            (
                Verdict("✓ Swapped", "accepted", When("swapped", 1)),
                Verdict("✕ Refused", "rejected", When("swapped", 0)),
            ),
        ),
        words.record_always(stage, "only the rung at T = 1"),
    )
