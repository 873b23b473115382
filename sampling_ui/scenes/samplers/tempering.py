"""The mechanism of parallel tempering: a move on every rung, then the swaps."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.samplers import temperatures_of
from sampling_ui.player.marks import At, Color, Mark, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Gauge, Key, Line, Panel, Phase, Readout, Verdict
from sampling_ui.scenes.parts import ACCEPTED, REJECTED
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.views.table import SUFFIXES, Position
from sampling_ui.scenes.views.view import Mechanism, View

MOVE, WEIGH, SWAP, RECORD = range(4)
_NOT_TRIED = 2


def mechanism(view: View) -> Mechanism:
    table, temperatures = view.table, temperatures_of(view.table.run.tuning)
    names = tuple(f"{each:.2g}" if each < 10 else f"{each:.0f}" for each in temperatures)
    alphas, us = table.recorded("swap_alpha"), table.recorded("swap_u")
    swapped = np.where(np.isnan(us), _NOT_TRIED, us < alphas)
    moved, settled = (
        [
            _placed(view, f"{field}_{rung}", table.recorded(field)[:, rung], each)
            for rung, each in enumerate(temperatures)
        ]
        for field in ("before_swaps", "after_swaps")
    )

    on_stage: list[Mark] = []
    on_ladder: list[Mark] = []
    shown = view.across
    for rung in reversed(range(len(temperatures))):
        earlier = Position(
            *(replace(each, lag=1) for each in settled[rung] if isinstance(each, At))
        )
        color: Color = "proposal" if rung else "ink"
        ball = Point(
            *moved[rung],
            size=0.85 if rung else 1.1,
            label=view.temperature_label(names[rung]) if rung else "",
            origin=earlier,
            color=color,
            phase=MOVE,
            until=SWAP,
        )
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
        outcome = table.add_codes(f"swapped_{cold}", swapped[:, cold]).column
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

    heights = Axis(-0.5, len(names) - 0.5, names=names)
    ladder = Panel("Ladder of T", 1.2, replace(shown, label=""), heights, tuple(on_ladder))
    tried = swapped != _NOT_TRIED
    table.add("swaps", (swapped == 1).sum(axis=1) / tried.sum(axis=1))
    return Mechanism(
        _phases(view, names, tried.argmax(axis=1), moved[0]),
        tuple(on_stage),
        (
            Key("T = 1", "ink", "dot"),
            Key("hotter", "proposal", "dot"),
            Key("swap", "accepted", "line"),
        ),
        (ladder,),
        (Readout("swaps", "Swaps accepted", ("swaps",), "percent", 1, ""),),
        view.flattened(temperatures[1:]),
    )


def _placed(view: View, name: str, points: Array, temperature: float) -> Position:
    """Add a rung's positions, the start included."""
    table = view.table
    points = view.at_temperature(np.vstack([table.recorded("current")[0], points]), temperature)
    for suffix, values in zip(SUFFIXES, points.T, strict=True):
        with np.errstate(over="ignore"):
            table.columns[name + suffix] = values.astype(table.precision)
    return Position(At(name), At(name + SUFFIXES[1]))


def _phases(
    view: View, names: tuple[str, ...], pair: np.ndarray, cold: Position
) -> tuple[Phase, ...]:
    """Several pairs of rungs try to swap in one step. The text follows the coldest of them."""
    table, x, steps = view.table, view.name, np.arange(view.table.steps)
    alpha, u = table.recorded("swap_alpha")[steps, pair], table.recorded("swap_u")[steps, pair]
    shown = step_text.add_alpha_and_u(table, alpha, np.full(table.steps, -np.inf), u)
    which = table.add_codes("pair", pair)
    table.add_codes("swapped", u < alpha)
    at = view.text_of("moved", cold)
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
        step_text.record_always(view, "only the rung at T = 1"),
    )
