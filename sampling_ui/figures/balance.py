"""Two points, and the flow between them with and without the Hastings factor."""

import math
from collections.abc import Callable

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sampling_core.interface.analysis import Flow, flow
from sampling_ui.controls.theory import BalanceSettings
from sampling_ui.figures.style import AMBER, BLUE, GREY, show_figure
from sampling_ui.scenes.frame import frame_for
from sampling_ui.text.numbers import in_words

_RULES = {"with the Hastings factor": True, "without it": False}


def balance_view(settings: BalanceSettings) -> Callable[[], None]:
    """Work out the flows now, so that bad points are refused, and return what draws them."""
    target, proposal, x, y = settings.target, settings.proposal, settings.x, settings.y
    flows = {
        rule: (flow(target, proposal, x, y, hastings=on), flow(target, proposal, y, x, hastings=on))
        for rule, on in _RULES.items()
    }

    def show() -> None:
        left, right = st.columns([3, 2])
        with left:
            _show_curves(settings)
        with right:
            bars = [
                go.Bar(
                    x=list(flows),
                    y=[pair[i].amount for pair in flows.values()],
                    name=name,
                    marker={"color": color},
                )
                for i, (name, color) in enumerate((("x → y", BLUE), ("y → x", AMBER)))
            ]
            show_figure("Flow p · q · α", bars, {}, {}, height=310)
        header = "| Rule | Move | p at its start | q of the move | α | Flow | Balanced |\n"
        header += "|:--|:--|--:|--:|--:|--:|:--|\n"
        st.markdown(header + "\n".join(_rows(rule, *pair) for rule, pair in flows.items()))

    return show


def _rows(rule: str, there: Flow, back: Flow) -> str:
    balanced = "✓ yes" if math.isclose(there.amount, back.amount, rel_tol=1e-9) else "✕ no"
    first, second = (
        " | ".join(in_words(value, None) for value in (*each, each.amount))
        for each in (there, back)
    )
    return f"| {rule} | x → y | {first} | **{balanced}** |\n| | y → x | {second} | |"


def _show_curves(settings: BalanceSettings) -> None:
    exact, grid = settings.target.exact, frame_for(settings.target, settings.y).x
    traces = [go.Scatter(x=grid, y=exact.pdf(grid), name="p", fill="tozeroy", line={"color": GREY})]
    for name, here, there, color in (
        ("x", settings.x, settings.y, BLUE),
        ("y", settings.y, settings.x, AMBER),
    ):
        q = np.exp(settings.proposal.log_q(np.append(grid, there), np.array([here])))
        traces += [
            go.Scatter(x=grid, y=q[:-1], name=f"q( · | {name})", line={"color": color, "width": 3}),
            go.Scatter(x=[there], y=q[-1:], marker={"color": color, "size": 12}, showlegend=False),
            go.Scatter(
                x=[here, here],
                y=[0, exact.pdf(here)],
                text=["", name],
                mode="lines+text",
                textposition="top center",
                textfont={"size": 20, "color": color},
                line={"color": color, "dash": "dot"},
                showlegend=False,
            ),
        ]
    show_figure(
        "The target, and the proposal from each point",
        traces,
        {},
        {"rangemode": "tozero"},
        height=310,
    )
