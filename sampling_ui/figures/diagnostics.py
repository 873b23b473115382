"""Did it work? The verdict, the table, and the plots that a statistician would look at."""

from typing import Any

import numpy as np
import streamlit as st

import sampling_core as sc
from sampling_core.diagnostics import measures
from sampling_core.diagnostics.summary import Summary, summarise
from sampling_core.diagnostics.verdict import Grade, judge
from sampling_ui.controls.chain import STARTS
from sampling_ui.controls.form import Form
from sampling_ui.exact_answers import decimals_for, in_words
from sampling_ui.figures.style import AMBER, BLUE, GREY, SERIES, dots, line, show_figure
from sampling_ui.messages import as_markdown, table

_HEADLINES = {
    Grade.SOUND: "It worked. The diagnostics pass, and the draws agree with the exact answer.",
    Grade.WASTEFUL: "It worked, but wastefully.",
    Grade.DECEPTIVE: "The diagnostics pass, and the answer is wrong.",
    Grade.FAILED: "Do not trust this run.",
}
_HEIGHT, _TRACE_POINTS, _RANK_BINS = 290, 400, 12
_Figure = tuple[str, list[dict[str, Any]], str]


def show_diagnostics(run: sc.Run) -> None:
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
            "Check with 4 chains from spread-out starts", on_click=Form.edit, args=(changes, STARTS)
        )
    st.markdown(_table(run, summaries))
    for axis, summary in enumerate(summaries):
        figures = [
            _traces(run, axis),
            _running(summary),
            _autocorrelation(summary),
            _ranks(summary),
            *([_quantiles(summary)] if summary.exact else []),
        ]
        columns = [*st.columns(2), *st.columns(3)]
        for column, (title, traces, across) in zip(columns, figures, strict=False):
            with column:
                named = f"{title} of {summary.variable}"
                show_figure(named, traces, {"title": across}, {}, _HEIGHT, quick=True)


def _table(run: sc.Run, summaries: list[Summary]) -> str:
    rows = []
    for axis, summary in enumerate(summaries):
        decimals = decimals_for(run.target, axis)
        sizes = [f"{each:,.0f}" for each in (summary.ess_bulk, summary.ess_tail)]
        shared = [*sizes, in_words(summary.rhat, 3)]
        for name, *values in summary.estimates:
            label = as_markdown(f"{name} of {summary.variable}")
            rows.append([label, *(in_words(each, decimals) for each in values), *shared])
            shared = [""] * 3
    return table(["", "Estimate", "Exact", "MCSE", "Bulk ESS", "Tail ESS", "R-hat"], rows)


def _each_chain(x: np.ndarray, rows: np.ndarray, width: float = 2) -> list[dict[str, Any]]:
    return [
        line(x, y, "", color) | {"line": {"color": color, "width": width}}
        for y, color in zip(rows, (*SERIES, "#8a9a2b"), strict=False)
    ]


def _traces(run: sc.Run, axis: int) -> _Figure:
    """A long chain is thinned to the least and greatest of each stretch, so no spike is lost."""
    states = np.hstack([run.record.current[:, :1, axis], run.record.states[..., axis]])
    firsts = np.append(0, np.arange(1, states.shape[1], 1 + states.shape[1] // _TRACE_POINTS))
    ends = [each.reduceat(states, firsts, axis=1) for each in (np.minimum, np.maximum)]
    traces = _each_chain(np.repeat(firsts, 2), np.stack(ends, axis=-1).reshape(len(states), -1), 1)
    if run.burn_in:
        heights = [states.min(), states.max()]
        traces.append(line([run.burn_in] * 2, heights, "end of burn-in", GREY, "dash"))
    return "Traces", traces, "step"


def _running(summary: Summary) -> _Figure:
    """The band is the final MCSE, scaled back as 1/√n."""
    draws = summary.draws
    name, _, exact, mcse = summary.estimates[len(summary.estimates) // 2]
    counts = np.unique(np.linspace(0.02, 1, 50) * draws.shape[1] // 1).astype(int).clip(1)
    statistic = np.mean if name == "mean" else np.median
    values = np.array([statistic(draws[:, :count]) for count in counts])
    band = 2 * mcse * np.sqrt(draws.shape[1] / counts)
    outline = np.append(counts, counts[::-1]), np.append(values + band, (values - band)[::-1])
    traces = [
        line(*outline, "± 2 MCSE", BLUE)
        | {"mode": "none", "fill": "toself", "fillcolor": "rgba(74, 128, 232, 0.2)"},
        line(counts, values, "", BLUE),
    ]
    if exact is not None:
        traces.append(line(counts[[0, -1]], [exact] * 2, "exact", AMBER, "dash"))
    return f"Running {name}", traces, "kept steps"


def _autocorrelation(summary: Summary) -> _Figure:
    draws = summary.draws
    lags = int(min(max(4 * draws.size / max(summary.ess_bulk, 1), 20), 400, draws.shape[1] // 2))
    return (
        "Autocorrelation",
        _each_chain(np.arange(lags + 1), measures.autocorrelation(draws, lags)),
        "lag",
    )


def _ranks(summary: Summary) -> _Figure:
    """Chains that agree each hold an even share of every range of ranks."""
    shares = measures.ranks(summary.draws) / summary.draws.size
    alone = len(shares) == 1
    parts = np.array_split(shares[0], 2) if alone else shares
    edges = np.linspace(0, 1, _RANK_BINS + 1)
    heights = np.array([np.histogram(each, edges, density=True)[0] for each in parts])
    traces = _each_chain(np.repeat(edges, 2)[1:-1], np.repeat(heights, 2, axis=1))
    traces += [line([0, 1], [1, 1], "even", GREY, "dash"), dots([0], [0], "", "rgba(0,0,0,0)")]
    return "Ranks", traces, f"rank, by {'half' if alone else 'chain'}"


def _quantiles(summary: Summary) -> _Figure:
    assert summary.exact
    levels = np.linspace(0.02, 0.98, 33)
    exact = summary.exact.quantile(levels)
    traces = [
        line(exact[[0, -1]], exact[[0, -1]], "exact", AMBER, "dash"),
        dots(exact, np.quantile(summary.draws, levels), "draws", BLUE, 7),
    ]
    return "Q-Q plot", traces, "exact quantile"
