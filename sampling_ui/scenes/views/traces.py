"""The panel of a chain's trace."""

from dataclasses import replace

from sampling_ui.player.marks import Band, Trace
from sampling_ui.player.scene import Axis, Key, Panel
from sampling_ui.scenes.views.table import ChainTable


def trace_panel(title: str, table: ChainTable, series: tuple[str, ...], heights: Axis) -> Panel:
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


def in_a_row(*panels: Panel) -> tuple[Panel, ...]:
    return tuple(replace(panel, beside=index > 0) for index, panel in enumerate(panels))
