"""Small charts for a section beside the picture. `player/web/charts.js` draws them."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np
import streamlit as st
from numpy.typing import ArrayLike

from sampling_ui.player import bundle


class Series(NamedTuple):
    x: ArrayLike
    y: ArrayLike
    color: str
    style: Literal["line", "thin", "dashes", "dots", "area"] = "line"
    name: str = ""
    """A series without one is left out of the legend."""


class Chart(NamedTuple):
    title: str
    across: str
    """Follows the title, and says what x is: "by lag"."""
    series: Sequence[Series]
    logarithmic: bool = False
    """Of x."""
    from_zero: bool = False
    """Of y."""


class Marker(NamedTuple):
    """A line at a slider's value, with a bead on each chart's first series. It follows a drag."""

    setting: str
    value: float
    others: Mapping[str, float]
    """The settings that the charts were made for. They are dimmed if one of these is dragged."""


def show_charts(groups: Mapping[str, Sequence[Chart]], marker: Marker | None = None) -> None:
    """Draw one group of charts, with a button for each group if there are several."""
    data = {
        "groups": [[name, list(map(_as_json, charts))] for name, charts in groups.items()],
        "marker": marker and marker._asdict(),
    }
    script = bundle.script("charts.js")
    st.components.v2.component("charts", js=script, isolate_styles=False)(key="charts", data=data)


def _as_json(chart: Chart) -> dict[str, object]:
    series = [
        each._asdict() | {"x": _listed(each.x), "y": _listed(each.y)} for each in chart.series
    ]
    return chart._asdict() | {"series": series}


def _listed(values: ArrayLike) -> list[float | None]:
    """JSON has no NaN or infinity, so they become None, which is drawn as a gap."""
    array = np.asarray(values)
    listed: list[float | None] = np.where(
        np.isfinite(array), array.astype(object), np.array(None)
    ).tolist()
    return listed
