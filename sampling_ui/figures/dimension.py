"""Rejection sampling's acceptance rate against the dimension."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sampling_core.interface.direct import Collapse
from sampling_ui.figures.style import AMBER, BLUE, RED, show_figure
from sampling_ui.text.numbers import in_words


def show_collapse(result: Collapse, n: int) -> None:
    d, none = result.dimensions, result.simulated == 0
    traces = [
        go.Scatter(
            x=d,
            y=result.exact,
            name="exact (σp/σq)ᴰ",
            mode="lines",
            line={"color": AMBER, "width": 3},
        ),
        go.Scatter(
            x=d[~none],
            y=result.simulated[~none],
            name=f"simulated, {n:,} darts",
            mode="markers",
            marker={"color": BLUE, "size": 11},
        ),
        # A log axis has no zero, so a rate of 0 is drawn at the least that the run could show.
        go.Scatter(
            x=d[none],
            y=np.full(none.sum(), 1 / n),
            name="none accepted",
            mode="markers",
            marker={"color": RED, "size": 11, "symbol": "triangle-down"},
        ),
    ]
    tick = 1 + int(-np.log10(max(result.exact[-1], 1e-300))) // 8  # in decades
    y = {"title": "share accepted", "type": "log", "exponentformat": "power", "dtick": tick}
    show_figure("N(0, I) under a wider normal", traces, {"title": "dimension D"}, y, height=440)
    st.markdown(
        f"At D = {d[-1]:.0f} the exact acceptance rate is **{in_words(result.exact[-1], None)}**."
    )
