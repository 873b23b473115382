"""The mechanism of NUTS: the path doubling each way, and the U-turn that stops it."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from sampling_core.interface.samplers import Ending
from sampling_ui.player.marks import At, Basis, Color, Path, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.trajectories import SLIDE, Trajectories
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import Mechanism, View

STOP, CHOOSE, RECORD = 2, 3, 4
_PALETTE: tuple[Color, ...] = ("draws", "proposal", "rejected")
_REASONS: dict[Ending, tuple[str, Color]] = {
    Ending.U_TURN: ("the two ends now draw closer", "ink"),
    Ending.INNER_U_TURN: ("a U-turn inside the new half: drop it", "ink"),
    Ending.FULL_LENGTH: ("no U-turn yet, but out of doublings", "ink"),
    Ending.DIVERGED: ("the new half diverged: drop it", "rejected"),
    Ending.LEFT_SUPPORT: ("the new half left the support: drop it", "rejected"),
}
Whole = NDArray[np.intp]


def mechanism(view: View) -> Mechanism:
    table, trajectories = view.table, Trajectories(view)
    beat = trajectories.beat
    kick_marks = trajectories.kick_marks
    doubling, times, back = _tree(table)
    ending, steps = table.recorded("ending"), table.trail.steps
    failed = ~np.isin(ending, [Ending.U_TURN, Ending.FULL_LENGTH])
    dropped = failed[steps] & (doubling == table.recorded("doublings")[steps])
    for name, values in (("doubling", doubling), ("time", times), ("back", back)):
        table.add_rows(name, values, beat, np.int16)
    table.add_rows("backward", times < 0, beat, np.uint8)
    table.add_rows("tone", np.where(dropped, 2, times >= 0), beat, np.uint8)
    table.add_codes("ending", ending)
    table.add_codes("turned", np.isin(ending, [Ending.U_TURN, Ending.INNER_U_TURN]))

    rows = table.trail.bounds[:-1] + table.recorded("chosen").astype(int)
    growing = (
        "doubling ",
        Figure("doubling", At("doubling", beat=beat), 0),
        ", ",
        Figure("direction", At("backward", beat=beat), names=("forward", "backward")),
        ": ",
        Figure("leap", At("leap", beat=beat), 0),
        " in all",
    )
    place = Figure("chosen", table.add("chosen", times[rows].astype(float)), 0)
    reasons = tuple(
        Line("", (text,), color, When("ending", code)) for code, (text, color) in _REASONS.items()
    )
    phases = (
        trajectories.kick,
        Phase("Double", (Line("", growing),), "the leapfrog steps, either way", length=4),
        Phase("Stop", reasons, "at a U-turn"),
        Phase(
            "Choose",
            (Line("", ("step ", place, " from the start, with ", *step_text.step_size(table))),),
            "a point, weighted by exp(−H)",
        ),
        step_text.record_always(view, "the point chosen"),
    )

    checked = table.recorded("last_check")
    early = view.momentum_arrow("early", checked[:, 0], checked[:, 1], STOP)
    late = view.momentum_arrow("late", checked[:, 2], checked[:, 3], STOP)
    chord = Segment(early.x0, early.y0, late.x0, late.y0, dashed=True, phase=STOP)
    path = Path(
        "path_x",
        "path_y",
        beat,
        back="back",
        tones="backward",
        palette=("proposal", "draws"),
        phase=SLIDE,
        until=STOP,
    )
    judged = replace(path, tones="tone", palette=_PALETTE, phase=STOP, until=None)
    marked, keys, readouts = trajectories.divergences()
    chosen = trajectories.add_point("chosen", rows)
    marks = (
        *marked,
        path,
        judged,
        *(replace(each, until=SLIDE) if isinstance(each, Segment) else each for each in kick_marks),
        *(replace(each, when=When("turned", 1)) for each in (chord, early, late)),
        Point(
            *chosen, "check", 1.4, f"{view.name}′", view.current.x, color="accepted", phase=CHOOSE
        ),
        Point(*view.after, size=0.6, origin=chosen, color="draws", phase=RECORD),
    )
    legend = (
        Key("forward", "proposal", "dot"),
        Key("backward", "draws", "dot"),
        *(keys or [Key("dropped", "rejected", "dot")]),
    )
    table.add("leaps", np.diff(table.trail.bounds) - 1.0)
    effort = Readout("leaps", "Leaps a step", ("leaps",), "mean", 1, "")
    tree = _tree_panel(table, times, doubling[rows], path, judged)
    return Mechanism(
        phases,
        marks,
        legend,
        (tree,),
        (effort, *readouts),
        view.energy_backdrop(),
        off_stage="U-turns are judged in all {} variables",
    )


def _tree(table: ChainTable) -> tuple[Whole, Whole, Whole]:
    """Return each row's doubling, its time from the start, and the rows back to its neighbour."""
    trail = table.trail
    steps = trail.steps
    number = np.arange(len(steps)) - trail.bounds[steps]
    doubling = np.frexp(number)[1].astype(np.intp)  # 0 for the start, then 1, 2, 2, 3, …
    size = (1 << doubling) >> 1
    backward = table.recorded("backward").astype(np.intp)[steps]
    goes_back = (backward & size) > 0
    # Each earlier doubling on this side is a bit, and their sum is how far that end had come.
    reached = np.where(goes_back, backward, ~backward) & np.maximum(size - 1, 0)
    times = np.where(number == 0, 0, np.where(goes_back, -1, 1) * (reached + number - size + 1))
    edge = (1 << np.frexp(reached)[1].astype(np.intp)) - 1
    return doubling, times, np.where(number == size, number - edge, 1)


def _tree_panel(table: ChainTable, times: Whole, chosen: Whole, *paths: Path) -> Panel:
    """Draw each doubling on a row of its own, scaled so that the whole path fits."""
    starts = table.trail.bounds[:-1]
    first, last = np.minimum.reduceat(times, starts), np.maximum.reduceat(times, starts)
    basis = Basis(
        (table.add("tree_start", -first / (last - first)), 0),
        (table.add("tree_scale", 1 / (last - first)), 0),
    )
    marks = (
        *(replace(each, x="time", y="doubling", size=0.35, basis=basis) for each in paths),
        Point(0, 0, size=0.5, basis=basis, phase=SLIDE, at_once=True),
        Point(
            At("chosen"),
            table.add_codes("chosen_in", chosen),
            "check",
            0.8,
            color="accepted",
            basis=basis,
            phase=CHOOSE,
        ),
    )
    deepest = max(float(np.quantile(table.recorded("doublings"), 0.99, method="higher")), 3)
    return Panel(
        "Doublings",
        1.2,
        Axis(-0.06, 1.06, drawn=False, ticks=False),
        Axis(-0.8, deepest + 0.7),
        marks,
    )
