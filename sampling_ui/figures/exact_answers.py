"""The table of exact answers under the player."""

import streamlit as st

import sampling_core as sc
from sampling_core.exact.joint import Joint
from sampling_ui.text.messages import as_markdown, table
from sampling_ui.text.numbers import decimals_for, in_words


def show_exact_answers(run: sc.Run) -> None:
    exact = run.target.exact_or_none
    if exact is None:
        st.write("There are none for this density; the warning above says why.")
        return
    target, marginals = run.target, run.target.marginals or ()
    if abs(exact.log_normalizer) < 700:
        rows = {
            "Z, the integral of the formula": [f"{exact.normalizer:.{8 - 2 * len(marginals)}g}"]
        }
    else:
        rows = {"ln Z, the log of the formula's integral": [f"{exact.log_normalizer:.8g}"]}
    for axis, marginal in enumerate(marginals):
        decimals = decimals_for(target, axis) + (2 if len(marginals) == 1 else 0)
        values = {"Mean": marginal.mean, "Standard deviation": marginal.sd}
        for level in (0.025, 0.25, 0.5, 0.75, 0.975):
            values[f"{100 * level:g}% quantile"] = float(marginal.quantile(level))
        for name, value in values.items():
            rows.setdefault(name, []).append(in_words(value, decimals))
    if isinstance(exact, Joint):
        rows["Correlation"] = [in_words(exact.correlation, 3)]
    if run.proposal:
        decimals = 3 if len(marginals) == 1 or target.normal else 2
        rows["Acceptance rate at stationarity"] = [in_words(run.exact_acceptance_rate, decimals)]
    headings = (
        ["Exact"] if len(marginals) == 1 else [as_markdown(each) for each in target.variables]
    )
    st.markdown(table(["Quantity", *headings], ([name, *cells] for name, cells in rows.items())))
