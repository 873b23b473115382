"""Acceptance and efficiency against the step size, and a button that adopts the best."""

import math
from contextlib import suppress

import numpy as np
import streamlit as st

import sampling_core as sc
from sampling_core.interface.analysis import SizeSweep, sweep
from sampling_ui.controls import edits
from sampling_ui.figures.charts import Chart, Marker, Series, show_charts
from sampling_ui.figures.style import AMBER, BLUE, GREEN
from sampling_ui.links.query import spell
from sampling_ui.server import limits
from sampling_ui.server.progress import progress_bar


def show_tuning(run: sc.Run) -> None:
    with progress_bar("Trying other step sizes") as progress:
        result = sweep(run, limits.SECONDS, progress)
    name, label = result.parameter.name, result.parameter.label.lower()
    now, best = run.tuning[name], result.best
    rate = "Mean of α" if run.sampler.is_tuned_by_alpha else "Share accepted"
    charts = (
        _chart(result, "ESS per 100 evaluations", "efficiency", 100),
        _chart(result, rate, "acceptance", 1),
    )
    show_charts({"": charts}, Marker(name, now, _numbers_in_link()))
    if result.is_cut:
        st.markdown(
            "These are for the target cut off at the ends of the picture. In its heavy tails a "
            "walk gets lost for so long that the efficiency would be next to 0 at every step size."
        )
    elif not result.exact:
        st.markdown("There is no exact curve here. Each point is one short run, so expect noise.")
    st.button(
        f"Use the best {label}, {best:g}",
        type="primary",
        disabled=now == best,
        on_click=edits.edit,
        args=({name: spell(best)},),
    )


def _chart(result: SizeSweep, title: str, field: str, unit: float) -> Chart:
    """The marker rides on the exact curve or, without one, on a line through the points."""
    sizes, heights = result.simulated.sizes, unit * getattr(result.simulated, field)
    curve = Series(sizes, heights, BLUE, "thin")
    if result.exact and np.isfinite(exact := getattr(result.exact, field)).any():
        curve = Series(result.exact.sizes, unit * exact, AMBER, name="exact")
    top = np.nanmax(np.append(curve.y, heights))
    series = (
        curve,
        Series(sizes, heights, BLUE, "dots", "simulated"),
        Series([result.best] * 2, [0, top], GREEN, "dashes", "best"),
    )
    across = f"by {result.parameter.label.lower()}"
    return Chart(title, across, series, logarithmic=True, from_zero=True)


def _numbers_in_link() -> dict[str, float]:
    numbers = {}
    for name, text in st.query_params.items():
        with suppress(ValueError):
            numbers[name] = float(text)
    return {name: number for name, number in numbers.items() if math.isfinite(number)}
