"""Which panels of a scene go into its small picture, and at which step."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sampling_ui.gallery.catalogue import Exhibit
from sampling_ui.player.scene import Axis, Panel, Scene


class Shot(NamedTuple):
    panels: dict[int, float]
    """Each panel's place in the scene, and its share of the picture's height."""
    step: int
    """The picture is of the clearest step from here on. -1 is the end of the run."""
    move: float = 0.2
    """The length of the move to look for, as a share of the stage."""
    em: int = 19
    """The font size in pixels. Lines, symbols and labels all scale with it."""


_STAGE = {0: 1.0}
_STAGE_AND_HISTOGRAM = {0: 3.0, 1: 2.0}
_HISTOGRAM_AND_TRACE = {1: 1.0, -1: 1.0}
_HISTOGRAM = {1: 1.0}
_TRACE = {-1: 1.0}
_STAGE_AND_TRACE = {0: 3.0, -1: 2.0}

# Shots by the scene's title, for those where the usual shot would miss the point.
SHOTS = {
    "An expectation is an average": Shot(_TRACE, -1),
    "A probability": Shot(_STAGE_AND_TRACE, 150),
    "An integral": Shot(_HISTOGRAM_AND_TRACE, 1500),
    "Cauchy: never settles": Shot(_HISTOGRAM_AND_TRACE, -1),
    "Darts under a curve": Shot(_STAGE, 120),
    "M too small": Shot(_STAGE_AND_HISTOGRAM, 5000),
    "Too narrow": Shot(_STAGE_AND_TRACE, 9000),
    "A rare event": Shot(_STAGE, 60),
    "Only the tail": Shot(_STAGE_AND_TRACE, 400),
    "Weights in place of rejections": Shot(_STAGE, 40),
    "Health, absorbing": Shot(_STAGE, -1),
    "PageRank": Shot(_STAGE, 900, em=16),
    "The Metropolis rule": Shot(_STAGE, 30),
    "Beta, small steps": Shot(_STAGE_AND_TRACE, 200, move=0.08),
    "Beta, large steps": Shot(_STAGE_AND_TRACE, 200, move=0.4),
    "Best step": Shot(_STAGE_AND_TRACE, 150),
    "Two modes": Shot(_HISTOGRAM_AND_TRACE, 1000),
    "Tiny steps": Shot(_STAGE, 2500),
    "HMC in phase space": Shot(_STAGE, 30),
    "Hamiltonian Monte Carlo": Shot(_STAGE, 2, move=0.6),
    "HMC on a donut": Shot(_STAGE, 900, move=0.6),
    "NUTS": Shot(_STAGE, 1200, move=0.45),
    "Self-tuning": Shot(_STAGE, 300),
    "Walls": Shot(_HISTOGRAM_AND_TRACE, -1),
    "Tempering in 1-D": Shot({0: 3, 1: 1.5}, 1500),
    "Annealing": Shot(_STAGE, 700),
    "A healthy run": Shot(_HISTOGRAM_AND_TRACE, 700),
    "Chains that disagree": Shot(_HISTOGRAM_AND_TRACE, 1000),
    "All miss a mode": Shot(_HISTOGRAM_AND_TRACE, 1000),
    "Did it work?": Shot(_STAGE_AND_HISTOGRAM, 1500),
    "Burn-in too short": Shot(_TRACE, 300),
    "Too short a run": Shot(_STAGE, -1),
    "Light tails": Shot(_STAGE_AND_TRACE, 600),
    "Dropping rejections": Shot(_HISTOGRAM, -1),
    "Redrawing": Shot(_STAGE_AND_HISTOGRAM, 20_000),
    "No Hastings factor": Shot(_HISTOGRAM, -1),
    "No accept test": Shot(_HISTOGRAM, -1),
    "Stale Gibbs": Shot(_STAGE, 2500),
    "A rejection is a draw too": Shot(_STAGE, 40),
    "The Hastings factor": Shot(_STAGE, 40),
    "A slow valley": Shot({0: 1, 1: 2}, 40),
    "Choosing a step size": Shot({0: 3, 2: 2}, 150, em=13),
    "Gibbs on a ridge": Shot({0: 3, 1: 1}, 150, em=12),
    "A posterior": Shot(_STAGE, 30),
}
_STEPS_TO_CHOOSE_FROM = 40
_PLANE_RATIOS = {1: 1.65, 2: 1.05, 3: 0.7}  # by the number of planes side by side


def framed(exhibit: Exhibit, scene: Scene) -> tuple[Scene, Shot]:
    """Return the scene cut down to what can be made out in a small picture, and its shot."""
    shot = SHOTS.get(exhibit.title) or _usual_shot(exhibit, scene)
    rows = _rows(scene)
    panels = tuple(
        _cropped(_bare(each, share), _PLANE_RATIOS[len(rows[at])])
        for at, share in shot.panels.items()
        for each in rows[at]
    )
    step = scene.steps if shot.step < 0 else _clearest(scene, shot)
    return replace(scene, panels=panels), shot._replace(step=step)


def _usual_shot(exhibit: Exhibit, scene: Scene) -> Shot:
    on_plane = scene.panels[0].ratio is not None
    if scene.lanes:
        return Shot({0: 3, 1: 1} if on_plane else {1: 1, 2: 1}, 900, em=12)
    if on_plane:
        return Shot(_STAGE, 700)
    match exhibit.script:
        case "pages/why_it_works.py":
            return Shot({0: 1, 1: 2}, 4 if exhibit.lesson else 10)
        case "pages/markov_chains.py" | "pages/rejection.py":
            return Shot(_STAGE, min(900, scene.steps // 2))
    return Shot(_STAGE_AND_HISTOGRAM, min(1500, scene.steps // 2))


def _rows(scene: Scene) -> list[list[Panel]]:
    """Group the panels by row. Of a single run's row only the last, which is its trace, is kept."""
    rows: list[list[Panel]] = []
    for panel in scene.panels:
        if not panel.beside:
            rows.append([])
        rows[-1].append(panel)
    return rows if scene.lanes else [[replace(row[-1], beside=False)] for row in rows]


def _bare(panel: Panel, height: float) -> Panel:
    x, y = (replace(axis, ticks=False, drawn=False, label="") for axis in (panel.x, panel.y))
    return replace(panel, title="", height=height, x=x, y=y, legend=(), margins=())


def _cropped(panel: Panel, ratio: float) -> Panel:
    """Cut a plane down to this ratio of width to height, without stretching it."""
    if panel.ratio is None:
        return panel

    def middle(axis: Axis, share: float) -> Axis:
        cut = (axis.high - axis.low) * max(0, 1 - share) / 2
        return replace(axis, low=axis.low + cut, high=axis.high - cut)

    x, y = middle(panel.x, ratio / panel.ratio), middle(panel.y, panel.ratio / ratio)
    return replace(panel, x=x, y=y, ratio=ratio)


def _clearest(scene: Scene, shot: Shot) -> int:
    """Return a step soon after the shot's whose move is accepted, easy to see and in view."""
    columns, stage, first = scene.columns, scene.panels[0], min(shot.step, scene.steps)
    if "proposed" not in columns or "accepted" not in columns or "accepted_y" in columns:
        return first
    taken = np.flatnonzero(np.asarray(columns["accepted"]) == 1)
    places = np.array(
        [
            (np.asarray(columns[name])[taken] - axis.low) / (axis.high - axis.low)
            for name, axis in (("proposed", stage.x), ("proposed_y", stage.y))
            if name in columns
        ]
    )
    steps, lengths = taken[1:], np.linalg.norm(np.diff(places), axis=0)
    at_edge = np.abs(places - 0.5).max(axis=0) > 0.36
    flaws = np.abs(lengths - shot.move) + (at_edge[1:] | at_edge[:-1])
    offered = (first <= steps) & (steps < first + _STEPS_TO_CHOOSE_FROM)
    return int(steps[offered][np.argmin(flaws[offered])]) if offered.any() else first
