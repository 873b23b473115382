"""What every view shows of all the chains: their traces, and where the other chains are."""

from dataclasses import replace

from sampling_ui.player.marks import At, Band, Point, Trace
from sampling_ui.player.scene import Axis, Key, Panel
from sampling_ui.scenes.views.table import FEW_CHAINS, ChainTable
from sampling_ui.scenes.views.view import Mechanism, View

_TRACES_OF_MANY = 4


def trace_panel(title: str, table: ChainTable, series: tuple[str, ...], heights: Axis) -> Panel:
    """The traces of many chains would hide one another, so only the first few are drawn."""
    if len(series) > FEW_CHAINS:
        title, series = f"{title} ({_TRACES_OF_MANY} of {len(series)})", series[:_TRACES_OF_MANY]
    burn_in = table.run.burn_in
    shaded = [Band(0, burn_in, color="muted")] if burn_in else []
    return Panel(
        title,
        1.2,
        Axis(0, table.steps, grows=True),
        replace(heights, grows=True, label=""),
        (*shaded, Trace(series, color="draws")),
        (Key("burn-in", "muted", "bar"),) if burn_in else (),
    )


def other_chains(view: View, mechanism: Mechanism, size: float) -> list[Point]:
    """Draw a ring at the state of each chain that is not on stage. Many chains get small rings."""
    if mechanism.draws_other_chains:
        return []
    _, *others = zip(*view.table.states, strict=True)
    size *= min(1, (FEW_CHAINS / view.table.chains) ** 0.2)
    return [
        Point(*view.position(list(map(At, each))), "ring", size, color="muted") for each in others
    ]


def in_a_row(*panels: Panel) -> tuple[Panel, ...]:
    return tuple(replace(panel, beside=index > 0) for index, panel in enumerate(panels))
