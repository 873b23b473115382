"""Acceptance and efficiency against the step size, and a button that adopts the best."""

import numpy as np
import streamlit as st

import sampling_core as sc
from sampling_core.theory.tuning import sweep
from sampling_ui import limits
from sampling_ui.controls.form import Form
from sampling_ui.figures.style import AMBER, BLUE, GREEN, GREY, dots, line, show_figure
from sampling_ui.progress import progress_bar
from sampling_ui.query import spell


def show_tuning(run: sc.Run) -> None:
    with progress_bar("Trying other step sizes") as progress:
        result = sweep(run, limits.SECONDS, progress)
    name, label = result.parameter.name, result.parameter.label.lower()
    now, best = run.tuning[name], result.best
    st.button(
        f"Use the best {label}, {best:g}",
        type="primary",
        disabled=now == best,
        on_click=Form.edit,
        args=({name: spell(best)},),
    )
    rate = "Mean of α" if run.algorithm == "nuts" else "Share accepted"
    figures = {rate: ("acceptance", 1), "ESS per 100 evaluations": ("efficiency", 100)}
    for column, (title, (field, unit)) in zip(st.columns(2), figures.items(), strict=True):
        curves = [each for each in (result.exact, result.simulated) if each]
        heights = [unit * getattr(each, field) for each in curves]
        top = 1.05 * float(np.nanmax(np.concatenate(heights)))
        traces = [
            *(line(each.sizes, heights[0], "exact", AMBER) for each in curves[:-1]),
            dots(result.simulated.sizes, heights[-1], "simulated", BLUE),
            line([now, now], [0, top], "now", GREY),
            line([best, best], [0, top], "best", GREEN, "dash"),
        ]
        with column:
            show_figure(title, traces, {"title": label, "type": "log", "dtick": 1}, {}, quick=True)
    if result.is_cut:
        st.markdown(
            "These are for the target cut off at the ends of the picture. In its heavy tails a "
            "walk gets lost for so long that the efficiency would be next to 0 at every step size."
        )
    elif not result.exact:
        st.markdown("There is no exact curve here. Each point is one short run, so expect noise.")
