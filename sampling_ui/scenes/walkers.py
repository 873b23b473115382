"""A crowd of chains relaxing to the target, under the exact law of each step."""

import numpy as np

from sampling_core.theory.relaxation import exact_law, walk
from sampling_ui import limits
from sampling_ui.controls.theory import WalkerSettings
from sampling_ui.exact_answers import decimals_for, in_words
from sampling_ui.player.marks import At, Curve, Swarm, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout, Scene
from sampling_ui.scenes.frame import frame_for
from sampling_ui.scenes.parts import DIAGRAM, steps_outline

WALKERS = 1000


def walkers_scene(settings: WalkerSettings) -> Scene:
    target, proposal, steps = settings.target, settings.proposal, settings.steps
    frame = frame_for(target, settings.start)
    law = exact_law(target, proposal, settings.start, steps, frame.edges)
    starts = np.full(WALKERS, settings.start)
    positions = walk(target, proposal, starts, steps, settings.seed, limits.SECONDS)

    counts = np.array([np.histogram(row, frame.edges)[0] for row in positions])
    corners, bars = steps_outline(frame.edges, counts / (WALKERS * frame.bin_width))
    width = frame.axis.high - frame.axis.low
    columns = {
        # As shares of the axis, which 32 bits hold wherever the target is.
        "walkers": ((positions - frame.axis.low) / width).astype(np.float32).ravel(),
        "lanes": np.linspace(0.04, 0.96, WALKERS, dtype=np.float32),
        "corners": corners,
        "bars": bars,
        "law": steps_outline(frame.edges, law.masses / frame.bin_width)[1],
        "distance": law.distance.astype(np.float32),
        "mean": positions.mean(axis=1),
        "sd": positions.std(axis=1, ddof=1),
        **frame.columns,
    }

    peak = frame.unit
    crowd = Panel("Walkers", 1.4, DIAGRAM, DIAGRAM, (Swarm("walkers", "lanes", color="draws"),))
    density = Panel(
        "Where they are",
        2.6,
        frame.axis,
        Axis(
            0,
            1.25 * max(peak, min(float(law.masses[steps // 5].max()) / frame.bin_width, 3 * peak)),
        ),
        (
            *frame.outside,
            Curve("corners", "bars", frames=True, fill=True, color="draws"),
            Curve("p_x", "p_y", gain=peak, color="target"),
            Curve("corners", "law", frames=True, color="proposal"),
        ),
        (
            Key("walkers", "draws", "line"),
            Key("exact law", "proposal", "line"),
            Key("target", "target", "line"),
        ),
    )
    distance = Panel(
        "Total-variation distance to the target",
        1.5,
        Axis(0, steps),
        Axis(0, 1.08),
        (Trace(("distance",), color="proposal"),),
    )
    rows = (
        Line(f"Each of {WALKERS:,} walkers takes one Metropolis-Hastings step, on its own."),
        Line("Distance to the target", (": ", Figure("distance", At("distance"), 3))),
        Line("That is the most by which the exact law can get any probability wrong."),
    )
    exact, decimals = target.exact, decimals_for(target)
    readouts = (
        Readout("mean", "Mean", ("mean",), "latest", decimals, in_words(exact.mean, decimals)),
        Readout("sd", "Std deviation", ("sd",), "latest", decimals, in_words(exact.sd, decimals)),
    )
    panels = crowd, density, distance
    return Scene(
        "", steps, 0, panels, (Phase("Move", rows),), readouts, columns, ("Walkers", "Target")
    )
