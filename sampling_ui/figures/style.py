"""One look for every figure: large type, and colours that work on either theme."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go
import streamlit as st
from numpy.typing import ArrayLike

BLUE, AMBER, GREEN, RED, GREY = "#4a80e8", "#d28a12", "#14a384", "#e2573a", "#8892a6"
SERIES = (BLUE, AMBER, GREEN, RED, "#9b6bd6", "#c9569b", GREY)
SHADES = ((0, "#c9d9f8"), (0.4, BLUE), (1, "#1d3f8f"))
_FONT = {"size": 16}


def line(x: ArrayLike, y: ArrayLike, name: str, color: str, dash: str = "solid") -> dict[str, Any]:
    """An unnamed trace is left out of the legend."""
    looks = {"color": color, "width": 3, "dash": dash}
    return {"x": x, "y": y, "name": name, "showlegend": bool(name), "mode": "lines", "line": looks}


def dots(x: ArrayLike, y: ArrayLike, name: str, color: str, size: int = 11) -> dict[str, Any]:
    return line(x, y, name, color) | {"mode": "markers", "marker": {"color": color, "size": size}}


def show_figure(
    title: str,
    traces: Sequence[object],
    x: dict[str, Any],
    y: dict[str, Any],
    height: int = 340,
) -> None:
    """Draw `traces`. `x` and `y` are Plotly axes, each with its label under "title"."""
    x, y = (
        {
            **axis,
            "title": {"text": axis.get("title"), "font": _FONT},
            "tickfont": _FONT,
            "automargin": True,
        }
        for axis in (x, y)
    )
    layout = {
        "title": {"text": title, "font": {"size": 18}, "y": 0.98},
        "xaxis": x,
        "yaxis": y,
        "height": height,
        "colorway": SERIES,
        "margin": {"l": 10, "r": 10, "t": 70, "b": 10},
        "legend": {"orientation": "h", "y": 1, "yanchor": "bottom", "font": _FONT},
    }
    st.plotly_chart(go.Figure(list(traces), layout), config={"displayModeBar": False}, key=title)


def show_solid(
    title: str, traces: Sequence[object], names: Sequence[str], ranges: Sequence[Sequence[float]]
) -> None:
    """Draw `traces` in three dimensions, given each axis's name and range."""
    axes = {
        f"{letter}axis": {
            "title": {"text": name, "font": _FONT},
            "range": list(ends),
            "nticks": 5,
            "tickfont": {"size": 13},
        }
        for letter, name, ends in zip("xyz", names, ranges, strict=True)
    }
    view = {
        "aspectratio": {"x": 1, "y": 1, "z": 0.6},
        "camera": {"eye": {"x": 1.0, "y": -1.5, "z": 0.85}, "center": {"z": -0.15}},
    }
    layout = {
        "title": {"text": title, "font": {"size": 18}, "y": 0.98},
        "scene": axes | view,
        "height": 440,
        "showlegend": False,
        "uirevision": "kept",  # the camera stays where it was turned when a setting changes
        "margin": {"l": 0, "r": 0, "t": 30, "b": 0},
    }
    st.plotly_chart(go.Figure(list(traces), layout), config={"displayModeBar": False}, key=title)
