"""Did it work? The verdict, the table, and the plots that a statistician would look at."""

from collections.abc import Iterable

import numpy as np
import streamlit as st

import sampling_core as sc
from sampling_core.interface.analysis import Estimate, Grade, Summary, judge, measures, summarise
from sampling_ui.controls import edits
from sampling_ui.controls.axes import STARTS
from sampling_ui.figures.charts import Chart, Series, show_charts
from sampling_ui.figures.style import AMBER, BLUE, GREY
from sampling_ui.text.messages import as_markdown, table
from sampling_ui.text.numbers import decimals_for, in_words

_HEADLINES = {
    Grade.SOUND: "It worked. The diagnostics pass, and the draws agree with the exact answer.",
    Grade.WASTEFUL: "It worked, but wastefully.",
    Grade.DECEPTIVE: "The diagnostics pass, and the answer is wrong.",
    Grade.FAILED: "Do not trust this run.",
}
# As in the player's traces (trace.js), which stand beside these.
_CHAIN_COLORS = (BLUE, "#d9822b", "#9b6bd6", "#1f9e9e", "#c9569b", "#8a9a2b", "#8c7161", "#7f8aa3")
_TRACE_POINTS, _RANK_BINS = 300, 12
_MOST_LISTED = 6  # variables in the table


def show_diagnostics(run: sc.Run, pair: tuple[int, int]) -> None:
    """The verdict is on every variable. The charts are of the `pair` on stage."""
    with st.spinner("Judging the run…"):
        summaries = summarise(run)
        grade, findings = judge(run, summaries)
    headline = _HEADLINES[grade]
    if grade <= Grade.WASTEFUL and not run.target.marginals:
        headline = "The diagnostics pass. There is no exact answer to check them against."
    if grade <= Grade.WASTEFUL and run.mistake:
        headline = "The diagnostics pass. This run is too short for the mistake to stand out."
        grade = Grade.WASTEFUL
    box = (
        st.success if grade == Grade.SOUND else st.warning if grade == Grade.WASTEFUL else st.error
    )
    box("\n".join([f"**{headline}**", *(f"- {as_markdown(each.text)}" for each in findings)]))
    if len(run.draws) == 1 and run.mistake != "drop-rejected":
        changes = {"chains": "4", "spread": "1"}
        st.button(
            "Check with 4 chains from spread-out starts",
            on_click=edits.edit,
            args=(changes, STARTS),
        )
    on_stage = pair[: len(summaries)]
    if len(summaries) <= _MOST_LISTED:
        st.markdown(_table(run, summaries, range(len(summaries))))
    else:
        st.markdown(_table(run, summaries, dict.fromkeys([*on_stage, *_worst_axes(summaries)])))
        st.markdown(
            f"The verdict is on all {len(summaries)} variables. The table has the two on stage, "
            "and those with the least ESS and the highest R-hat."
        )
    names = run.target.variables
    show_charts({names[axis]: _charts(run, axis, summaries[axis]) for axis in on_stage})


def _worst_axes(summaries: list[Summary]) -> list[int]:
    """Return the axes with the least bulk ESS, the least tail ESS and the highest R-hat."""
    scores = np.array([(each.ess_bulk, each.ess_tail, -each.rhat) for each in summaries])
    return [int(axis) for axis in scores.argmin(axis=0)]


def _charts(run: sc.Run, axis: int, summary: Summary) -> list[Chart]:
    charts = [_traces(run, axis), _running(summary), _autocorrelation(summary), _ranks(summary)]
    return [*charts, _quantiles(summary)] if summary.exact else charts


def _table(run: sc.Run, summaries: list[Summary], axes: Iterable[int]) -> str:
    rows = []
    for axis in axes:
        summary, decimals = summaries[axis], decimals_for(run.target, axis)
        sizes = [f"{each:,.0f}" for each in (summary.ess_bulk, summary.ess_tail)]
        shared = [*sizes, in_words(summary.rhat, 3)]
        # Beyond two variables, a row for each quartile would push the charts out of view.
        estimates = [_central(summary)] if len(summaries) > 2 else summary.estimates
        for name, *values in estimates:
            label = as_markdown(f"{name} of {summary.variable}" if len(summaries) > 1 else name)
            rows.append([label, *(in_words(each, decimals) for each in values), *shared])
            shared = [""] * 3
    return table(["", "Estimate", "Exact", "MCSE", "Bulk ESS", "Tail ESS", "R-hat"], rows)


def _central(summary: Summary) -> Estimate:
    """Return the estimate of the mean, or else that of the median."""
    return summary.estimates[len(summary.estimates) // 2]


def _each_chain(x: np.ndarray, rows: np.ndarray) -> list[Series]:
    return [Series(x, y, color) for y, color in zip(rows, _CHAIN_COLORS, strict=False)]


def _traces(run: sc.Run, axis: int) -> Chart:
    """Of a long chain, draw each stretch's lowest and highest state, so no spike is lost."""
    states = np.hstack([run.record.current[:, :1, axis], run.record.states[..., axis]])
    firsts = np.append(0, np.arange(1, states.shape[1], 1 + states.shape[1] // _TRACE_POINTS))
    ends = [each.reduceat(states, firsts, axis=1) for each in (np.minimum, np.maximum)]
    rows = np.stack(ends, axis=-1).reshape(len(states), -1)
    traces = [each._replace(style="thin") for each in _each_chain(np.repeat(firsts, 2), rows)]
    if run.burn_in:
        heights = [states.min(), states.max()]
        traces.append(Series([run.burn_in] * 2, heights, GREY, "dashes", "end of burn-in"))
    return Chart("Traces", "by step", traces)


def _running(summary: Summary) -> Chart:
    """The band is twice the final MCSE, widened as 1/√n for the earlier, shorter parts."""
    draws = summary.draws
    name, _, exact, mcse = _central(summary)
    counts = np.unique(np.linspace(0.02, 1, 50) * draws.shape[1] // 1).astype(int).clip(1)
    statistic = np.mean if name == "mean" else np.median
    values = np.array([statistic(draws[:, :count]) for count in counts])
    band = 2 * mcse * np.sqrt(draws.shape[1] / counts)
    outline = np.append(counts, counts[::-1]), np.append(values + band, (values - band)[::-1])
    traces = [Series(*outline, BLUE, "area", "± 2 MCSE"), Series(counts, values, BLUE)]
    if exact is not None:
        traces.append(Series(counts[[0, -1]], [exact] * 2, AMBER, "dashes", "exact"))
    return Chart(f"Running {name}", "", traces)


def _autocorrelation(summary: Summary) -> Chart:
    draws = summary.draws
    lags = int(min(max(4 * draws.size / max(summary.ess_bulk, 1), 20), 400, draws.shape[1] // 2))
    traces = _each_chain(np.arange(lags + 1), measures.autocorrelation(draws, lags))
    return Chart("Autocorrelation", "by lag", traces, from_zero=True)


def _ranks(summary: Summary) -> Chart:
    """Chains that agree each hold an even share of every range of ranks."""
    shares = measures.ranks(summary.draws) / summary.draws.size
    alone = len(shares) == 1
    parts = np.array_split(shares[0], 2) if alone else shares
    edges = np.linspace(0, 1, _RANK_BINS + 1)
    heights = np.array([np.histogram(each, edges, density=True)[0] for each in parts])
    traces = _each_chain(np.repeat(edges, 2)[1:-1], np.repeat(heights, 2, axis=1))
    traces.append(Series([0, 1], [1, 1], GREY, "dashes", "even"))
    return Chart("Ranks", f"by {'half' if alone else 'chain'}", traces, from_zero=True)


def _quantiles(summary: Summary) -> Chart:
    assert summary.exact
    levels = np.linspace(0.02, 0.98, 33)
    exact = summary.exact.quantile(levels)
    traces = [
        Series(exact[[0, -1]], exact[[0, -1]], AMBER, "dashes"),
        Series(exact, np.quantile(summary.draws, levels), BLUE, "dots"),
    ]
    return Chart("Q-Q plot", "against exact", traces)
