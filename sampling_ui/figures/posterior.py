"""Under a posterior's chain: its estimates, its factors, its predictive, and their surfaces."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import sampling_core as sc
from sampling_core.interface.basics import Slider
from sampling_core.interface.posteriors import (
    Posterior,
    exact_predictive,
    factors_on_grid,
    outcomes,
    predictive,
)
from sampling_ui.figures.style import AMBER, BLUE, GREY, RED, SHADES, show_figure, show_solid
from sampling_ui.text.messages import as_markdown, show_warnings, table
from sampling_ui.text.numbers import decimals_for, in_words

_ENDS = (0.025, 0.975)
_COLORS = {"prior": GREY, "likelihood": BLUE, "posterior": AMBER}


def show_posterior(posterior: Posterior, run: sc.Run, observations: Slider | None) -> None:
    model, (values, _, header) = posterior.model, posterior.observations
    named = f", under the heading {as_markdown(f'“{header[:60]}”')}" if header else ""
    st.markdown(
        f"${model.likelihood_latex}$, with the prior ${model.prior_latex}$. "
        f"{len(values):,} observation{'s' * (len(values) > 1)}{named}."
    )
    is_sample = run.sampler.samples and run.draws.size > 0
    if is_sample:
        st.markdown(_estimates(run))
    left, right = st.columns(2)
    with left:
        _show_factors(posterior)
    with right:
        try:
            _show_predictive(posterior, run if is_sample else None)
        except sc.SamplingError as error:
            show_warnings([str(error)])
    if observations:
        _show_over_observations(posterior, observations)


def _estimates(run: sc.Run) -> str:
    target, rows = run.target, []
    for axis, name in enumerate(target.variables):
        draws, decimals = run.draws[..., axis], decimals_for(target, axis)
        exact = target.marginals[axis] if target.marginals else None
        intervals = (np.quantile(draws, _ENDS), exact.quantile(_ENDS) if exact else [None])
        means = (in_words(each, decimals) for each in (draws.mean(), exact.mean if exact else None))
        ranges = (" to ".join(in_words(end, decimals) for end in each) for each in intervals)
        rows.append([as_markdown(name), *means, *ranges])
    return table(["", "Mean of the draws", "Exact", "Central 95% credible interval", "Exact"], rows)


def _show_factors(posterior: Posterior) -> None:
    axes, factors = factors_on_grid(posterior)
    names, traces = posterior.target.variables, []
    for name, color in _COLORS.items():
        log, line = getattr(factors, name), {"color": color, "width": 3, "dash": "dash"}
        line |= {"dash": "solid"} if name == "posterior" else {}
        if len(axes) == 1:
            scaled = name == "likelihood" or (name == "prior" and not factors.prior_is_proper)
            traces.append(go.Scatter(x=axes[0], y=np.exp(log), name=name + "*" * scaled, line=line))
            continue
        heights = np.exp(log - log.max())
        # A prior seldom has a peak in this window, so its contours divide the area evenly.
        if name == "prior":
            heights = np.searchsorted(np.sort(heights), heights) / len(heights)
        z = heights.reshape(len(axes[0]), -1).T
        levels = {"start": 0.1, "end": 0.8, "size": 0.3, "coloring": "none"}
        traces.append(go.Contour(x=axes[0], y=axes[1], z=z, name=name, line=line, contours=levels))
    y = {"title": names[1]} if len(axes) > 1 else {"title": "density (* to any scale)"}
    show_figure("Prior, likelihood and posterior", traces, {"title": names[0]}, y)


def _show_predictive(posterior: Posterior, run: sc.Run | None) -> None:
    values, discrete, _ = outcomes(posterior)
    data = np.array(posterior.observations.values)
    if discrete:
        edges = np.arange(values[0] - 0.5, values[-1] + 1, 1 + np.ptp(values) // 60)
        edges = np.append(edges, 2 * edges[-1] - edges[-2])
    else:
        edges = np.linspace(values[0], values[-1], min(41, 12 + len(data) // 4))
    heights = np.histogram(data, edges)[0] / len(data) / np.diff(edges)
    middles = (edges[1:] + edges[:-1]) / 2
    traces: list[object] = [
        go.Bar(
            x=middles[heights > 0],
            y=heights[heights > 0],
            width=0.9 * np.diff(edges)[0],
            name="data",
            marker_color=GREY,
            opacity=0.5,
        )
    ]
    mode = "markers" if discrete else "lines"
    if (exact := exact_predictive(posterior)) is not None:
        looks = {"line": {"color": AMBER, "width": 3}, "marker": {"size": 14}}
        traces.append(go.Scatter(x=values, y=exact, name="exact", mode=mode, **looks))
    if run:
        drawn = predictive(posterior, run.draws.reshape(-1, run.target.dimensions))
        looks = {"line": {"color": BLUE, "width": 3, "dash": "dot"}, "marker": {"size": 7}}
        traces.append(go.Scatter(x=values, y=drawn, name="from the draws", mode=mode, **looks))
    x = {"title": posterior.model.observed} | ({"dtick": 1} if len(values) < 8 else {})
    show_figure("Posterior predictive", traces, x, {"title": "chance" if discrete else "density"})


def _show_over_observations(posterior: Posterior, observations: Slider) -> None:
    """Draw likelihood and posterior over (parameter, observation), with the present slice."""
    model, (now,) = posterior.model, posterior.observations.values
    top = max(observations.high, now)
    y = np.append(np.linspace(0.05 * top, top, 50), now)
    x = np.linspace(0, top + 4 * top**0.5, 400)
    likelihood = np.exp(model.log_likelihoods(y, x[:, None])).T
    product = likelihood * np.exp(posterior.prior.log_density_of_rows(x[:, None]))
    product /= np.maximum(np.trapezoid(product, x), 1e-300)[:, None]
    shown = x <= 1.2 * top
    surfaces = {"Likelihood": likelihood, "Posterior, for each y": product}
    for column, (title, heights) in zip(st.columns(2), surfaces.items(), strict=True):
        z = heights[:, shown]
        traces = [
            go.Surface(x=x[shown], y=y[:-1], z=z[:-1], colorscale=SHADES, showscale=False),
            go.Scatter3d(
                x=x[shown],
                y=np.full(shown.sum(), now),
                z=z[-1] + 0.005 * z.max(),
                mode="lines",
                line={"color": RED, "width": 9},
            ),
        ]
        with column:
            names = (model.parameters[0], model.observed, "")
            show_solid(title, traces, names, ((0, 1.2 * top), (0, top), (0, 1.05 * z.max())))
    st.markdown(f"The red line is the slice at {model.observed} = {now:g}.")
