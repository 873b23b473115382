"""The best random-walk step on a normal, against the dimension."""

import numpy as np
import streamlit as st

from sampling_core.interface.analysis import best_scale, exact_jumps, simulated_jumps
from sampling_ui.figures.style import AMBER, BLUE, GREY, dots, line, show_figure
from sampling_ui.server.progress import progress_bar

_SCALES = np.linspace(0.1, 6, 60)
_TRIED = (0.6, 1.2, 1.8, 2.4, 3.2, 4.2, 5.4)
_DIMENSIONS = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 300, 1000)


def show_scaling(dimensions: int, seed: int) -> None:
    simulated: list[float] = []
    with progress_bar("Simulating") as progress:
        for scale in _TRIED:
            progress(len(simulated) / len(_TRIED))
            simulated.append(float(simulated_jumps(dimensions, scale, seed).distance))
    best, rate = best_scale(dimensions), _best_rate(dimensions)
    left, right = st.columns(2)
    with left:
        traces = [
            line(_SCALES, exact_jumps(dimensions, _SCALES).distance, "exact", AMBER),
            dots(_TRIED, simulated, "simulated", BLUE),
            line([2.38, 2.38], [0, 1.4], "2.38", GREY, "dash"),
        ]
        x, y = {"title": "step size × √D"}, {"title": "mean squared jump"}
        show_figure(f"How far a step goes, D = {dimensions}", traces, x, y, 440)
    with right:
        traces = [
            line(_DIMENSIONS, list(map(_best_rate, _DIMENSIONS)), "exact", AMBER),
            dots([dimensions], [rate], f"D = {dimensions}", BLUE),
            line([1, 1000], [0.234, 0.234], "0.234", GREY, "dash"),
        ]
        axes = {"title": "dimension D", "type": "log", "dtick": 1}, {"range": [0, 0.5]}
        show_figure("Acceptance at the best step", traces, *axes, 440)
    st.markdown(
        f"On N(0, I) with D = {dimensions}, the best step has standard deviation "
        f"**{best:.2f}/√D** and is accepted **{rate:.1%}** of the time. The limits are those of "
        "Gelman, Roberts and Gilks (1996)."
    )


def _best_rate(dimensions: int) -> float:
    return float(exact_jumps(dimensions, np.array(best_scale(dimensions))).acceptance)
