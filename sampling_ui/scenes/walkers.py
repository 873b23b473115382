"""A crowd of chains relaxing to the target, under the exact law of each step."""

import numpy as np

from sampling_core.interface.analysis import exact_law, walk
from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import stationary_acceptance
from sampling_ui.controls.theory import WalkerSettings
from sampling_ui.player.columns import Columns
from sampling_ui.player.marks import At, Curve, Segment, Swarm, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout, Scene
from sampling_ui.scenes.frame import frame_for
from sampling_ui.scenes.parts import DIAGRAM, per_step, steps_outline
from sampling_ui.server import limits
from sampling_ui.text.numbers import decimals_for, in_words

WALKERS = 1000


def _count(name: str) -> Figure:
    return Figure(name, At(name), 0)


# A swarm moves once in every phase, so a step must have only one phase.
_MOVE = Phase(
    "Move",
    (
        Line(f"{WALKERS:,} walkers each take their own step."),
        Line(""),
        Line(
            "Across the median",
            (": ", _count("leftward"), " go left, ", _count("rightward"), " go right"),
        ),
        Line(
            "Once the crowd follows the target, these two flows cancel on average.", color="muted"
        ),
        Line(""),
        Line("Distance to the target", (": ", Figure("distance", At("distance"), 3))),
        Line(
            "That is the most by which the exact law can get any probability wrong.", color="muted"
        ),
    ),
    "by Metropolis-Hastings",
)


def walkers_scene(settings: WalkerSettings) -> Scene:
    target, proposal, steps = settings.target, settings.proposal, settings.steps
    frame = frame_for(target, settings.start)
    law = exact_law(target, proposal, settings.start, steps, frame.edges)
    starts = np.full(WALKERS, settings.start)
    positions = walk(target, proposal, starts, steps, settings.seed, limits.SECONDS)

    counts = np.array([np.histogram(row, frame.edges)[0] for row in positions])
    corners, bars = steps_outline(frame.edges, counts / (WALKERS * frame.bin_width))
    median = float(target.exact.quartiles[1])
    width = frame.axis.high - frame.axis.low
    columns = {
        # Positions are sent as shares of the axis, so 32 bits are enough wherever the target is.
        "walkers": ((positions - frame.axis.low) / width).astype(np.float32).ravel(),
        "lanes": np.linspace(0.04, 0.96, WALKERS, dtype=np.float32),
        "corners": corners,
        "bars": bars,
        "law": steps_outline(frame.edges, law.masses / frame.bin_width)[1],
        "distance": law.distance.astype(np.float32),
        "mean": positions.mean(axis=1),
        "sd": positions.std(axis=1, ddof=1),
        **_traffic(positions, median),
        **frame.columns,
    }

    peak = frame.unit
    line = (median - frame.axis.low) / width
    crowd = Panel(
        "Walkers",
        1.4,
        DIAGRAM,
        DIAGRAM,
        (
            Swarm("walkers", "lanes", color="draws"),
            Segment(line, 0, line, 1, dashed=True, color="target"),
        ),
        (Key("target's median", "target", "dashes"),),
    )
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
    panels = crowd, density, distance
    return Scene(
        "", steps, 0, panels, (_MOVE,), _readouts(settings), columns, ("Walkers", "Target")
    )


def _traffic(positions: Array, median: float) -> Columns:
    """Count the walkers that move at each step, and those that cross the median each way."""
    moved = (positions[1:] != positions[:-1]).sum(axis=1)
    is_left = positions < median
    crossings = np.diff(is_left.astype(int), axis=0)
    return {
        "moved": per_step(moved),
        "leftward": per_step((crossings > 0).sum(axis=1)),
        "rightward": per_step((crossings < 0).sum(axis=1)),
        "left": is_left.sum(axis=1).astype(np.float32),
        "right": (~is_left).sum(axis=1).astype(np.float32),
    }


def _readouts(settings: WalkerSettings) -> tuple[Readout, ...]:
    """Show each number beside its expected value for a crowd that follows the target."""
    exact, decimals = settings.target.exact, decimals_for(settings.target)
    rate = stationary_acceptance(exact, settings.proposal)
    moving, half = "unknown" if rate is None else f"{WALKERS * rate:.0f}", f"{WALKERS // 2}"
    return (
        Readout("moved", "Moved this step", ("moved",), "latest", 0, moving),
        Readout("left", "Left of median", ("left",), "latest", 0, half),
        Readout("right", "Right of median", ("right",), "latest", 0, half),
        Readout("mean", "Mean", ("mean",), "latest", decimals, in_words(exact.mean, decimals)),
        Readout("sd", "Std deviation", ("sd",), "latest", decimals, in_words(exact.sd, decimals)),
    )
