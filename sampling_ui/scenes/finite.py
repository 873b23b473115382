"""A token on a state graph, and how often it has visited each state."""

import numpy as np

from sampling_ui.controls.finite import FiniteSettings
from sampling_ui.player.columns import Column
from sampling_ui.player.marks import At, Curve, Graph, Histogram
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout, Scene
from sampling_ui.scenes.parts import DIAGRAM, per_step, steps_outline

LOOK, MOVE, COUNT = range(3)
_MOST_READOUTS = 6


def finite_scene(settings: FiniteSettings) -> Scene:
    chain, steps = settings.chain, settings.steps
    names, size = chain.names, len(chain.names)
    states = chain.walk(settings.start, steps, settings.seed)
    # One walk ends up in one closed class, so its own frequencies approach that class's π.
    exact = chain.long_run(np.eye(size)[states[-1]])
    outline = steps_outline(np.linspace(-0.5, size - 0.5, size + 1), exact)
    columns: dict[str, Column] = {
        "state": states.astype(np.uint8),
        "chance": per_step(chain.matrix[states[:-1], states[1:]]),
        "edges": settings.edges.astype(np.float32).ravel(),
        "exact_x": outline[0],
        "exact_y": outline[1],
    }
    readouts = []
    for state in sorted(np.argsort(-exact, kind="stable")[:_MOST_READOUTS]):
        name = f"at_{state}"
        columns[name] = (states == state).astype(np.uint8)
        readouts.append(Readout(name, names[state], (name,), "percent", 1, f"{exact[state]:.1%}"))

    several = len(chain.stationary) > 1
    graph = Panel("", 3.2, DIAGRAM, DIAGRAM, (Graph(names, "edges", "state", MOVE),))
    visits = Panel(
        "Share of visits",
        1.8,
        Axis(-0.5, size - 0.5, names=names),
        Axis(0, 1.15 * float(exact.max()), grows=True),
        (
            Histogram(("state",), -0.5, 1, size, 0, "state", windowed=False, color="draws"),
            Curve("exact_x", "exact_y", color="target"),
        ),
        (
            Key(
                "PageRank"
                if settings.is_web
                else "stationary π" + " of the class it ends in" * several,
                "target",
                "line",
            ),
        ),
    )
    here, there = (Figure(n, At("state", lag), names=names) for n, lag in (("from", 1), ("to", 0)))
    rule = "by a link, or a jump (not drawn)" if settings.is_web else "by that state's row of T"
    phases = (
        Phase("Look", (Line("", ("now at ", here)),), "only the present matters"),
        Phase(
            "Move",
            (Line("", ("to ", there, ", with chance ", Figure("chance", At("chance")))),),
            rule,
        ),
        Phase("Count", (Line("", ("one more visit to ", there)),)),
    )
    title = "Random surfer" if settings.is_web else ""
    if size > _MOST_READOUTS:
        title = f"{_MOST_READOUTS} of {size} listed"
    return Scene(title, steps, 0, (graph, visits), phases, tuple(readouts), columns)
