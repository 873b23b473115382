"""What a matrix implies: the verdict, μTⁿ, the eigenvalues, π and the flows."""

import html

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from sampling_core import MarkovChain
from sampling_core.interface.basics import Array
from sampling_core.interface.finite import verdict
from sampling_ui.figures.style import AMBER, BLUE, GREY, show_figure
from sampling_ui.text.messages import as_markdown

_MOST_LINES = 7
_FEWEST_STEPS, _MOST_STEPS = 12, 300
_ARRIVED = 0.005


def show_analysis(chain: MarkovChain, start: Array) -> None:
    findings = [f"- **{finding}.** {as_markdown(reason)}" for finding, reason in verdict(chain)]
    st.markdown("\n".join(findings))

    history, limit = chain.history(start, _MOST_STEPS), chain.long_run(start)
    distance = np.abs(history - limit).sum(axis=1) / 2
    # Plot until the distribution has converged, or for a few cycles if it never will.
    arrived = np.flatnonzero(distance < _ARRIVED)
    last = arrived[0] if len(arrived) else 4 * chain.period if chain.period > 1 else _MOST_STEPS
    shown = slice(max(_FEWEST_STEPS, last) + 1)

    left, middle, right = st.columns([4, 3, 3])
    with left:
        _show_history(chain, history[shown])
    with middle:
        trace = go.Scatter(y=distance[shown], mode="lines", line={"color": AMBER, "width": 3})
        goal = "the limit" if chain.period == 1 else "the long-run average"
        y = {"title": "total variation", "rangemode": "tozero"}
        show_figure(f"Distance to {goal}", [trace], {"title": "step n"}, y)
    with right:
        _show_eigenvalues(chain)
    _show_tables(chain)


def _show_history(chain: MarkovChain, history: Array) -> None:
    largest = sorted(np.argsort(-history.sum(axis=0))[:_MOST_LINES])
    # Plotly reads a name as HTML.
    traces = [
        go.Scatter(
            y=history[:, i],
            name=html.escape(chain.names[i][:20], quote=False),
            mode="lines",
            line={"width": 3},
        )
        for i in largest
    ]
    title = "μTⁿ" + (
        f", its {_MOST_LINES} likeliest states" if len(chain.names) > _MOST_LINES else ""
    )
    show_figure(title, traces, {"title": "step n"}, {"title": "probability", "rangemode": "tozero"})


def _show_eigenvalues(chain: MarkovChain) -> None:
    circle, values = np.exp(1j * np.linspace(0, 2 * np.pi, 100)), chain.eigenvalues
    traces = [
        go.Scatter(
            x=circle.real, y=circle.imag, line={"color": GREY}, showlegend=False, hoverinfo="skip"
        ),
        go.Scatter(
            x=values.real,
            y=values.imag,
            mode="markers",
            marker={"color": BLUE, "size": 13},
            showlegend=False,
        ),
    ]
    title = "Eigenvalues" + (f": |λ₂| = {abs(values[1]):.3f}" if len(values) > 1 else "")
    x = {"title": "real part", "range": [-1.15, 1.15], "constrain": "domain"}
    show_figure(
        title, traces, x, {"range": [-1.15, 1.15], "scaleanchor": "x", "constrain": "domain"}
    )


def _show_tables(chain: MarkovChain) -> None:
    # A data frame shows its cells as plain text.
    several = len(chain.stationary) > 1
    table: dict[str, object] = {"state": chain.names}
    for index, row in enumerate(chain.stationary):
        table[f"π {index + 1}" if several else "π"] = row.round(5)
    if chain.absorption_times.any():
        table["expected steps to a closed class"] = chain.absorption_times.round(3)
    flows = chain.flows
    i, j = np.nonzero(np.triu(flows + flows.T, 1))
    pairs = {
        "i": [chain.names[each] for each in i],
        "j": [chain.names[each] for each in j],
        "flow i → j": flows[i, j].round(5),
        "flow j → i": flows[j, i].round(5),
    }
    left, right = st.columns(2)
    left.markdown("**Stationary distributions**" if several else "**Stationary distribution**")
    left.dataframe(table, hide_index=True)
    right.markdown("**Flows π(i)·T(i → j)**" + (", at an equal mixture of them" * several))
    if len(i):
        right.dataframe(pairs, hide_index=True)
    else:
        right.markdown("Nothing flows between states: all the mass is where it cannot leave.")
