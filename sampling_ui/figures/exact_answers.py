"""The table of exact answers under the player."""

import streamlit as st

import sampling_core as sc
from sampling_ui.scenes.chain import exact_correlation
from sampling_ui.text.messages import as_markdown, table
from sampling_ui.text.numbers import decimals_for, in_words


def show_exact_answers(run: sc.Run, pair: tuple[int, int]) -> None:
    """The table has a column for each variable of the `pair` on stage."""
    target, exact = run.target, run.target.exact_or_none
    if exact is None:
        st.write(
            f"There are none for this density. In {target.dimensions} variables, the app can work "
            "them out only for a normal distribution on the whole space."
            if target.dimensions > 2
            else "There are none for this density; the warning above says why."
        )
        return
    every = target.marginals or ()
    marginals = {axis: every[axis] for axis in pair[: len(every)]}
    names = [as_markdown(target.variables[axis]) for axis in marginals]
    if abs(exact.log_normalizer) < 700:
        rows = {
            "Z, the integral of the formula": [f"{exact.normalizer:.{8 - 2 * len(marginals)}g}"]
        }
    else:
        rows = {"ln Z, the log of the formula's integral": [f"{exact.log_normalizer:.8g}"]}
    for axis, marginal in marginals.items():
        decimals = decimals_for(target, axis) + (2 if len(marginals) == 1 else 0)
        values = {"Mean": marginal.mean, "Standard deviation": marginal.sd}
        for level in (0.025, 0.25, 0.5, 0.75, 0.975):
            values[f"{100 * level:g}% quantile"] = float(marginal.quantile(level))
        for name, value in values.items():
            rows.setdefault(name, []).append(in_words(value, decimals))
    if isinstance(target, sc.JointTarget):
        label = f"Correlation of {' and '.join(names)}" if every[2:] else "Correlation"
        rows[label] = [in_words(exact_correlation(target, pair), 3)]
    if run.proposal:
        decimals = 3 if len(marginals) == 1 or target.normal else 2
        rows["Acceptance rate at stationarity"] = [in_words(run.exact_acceptance_rate, decimals)]
    headings = ["Exact"] if len(names) == 1 else names
    st.markdown(table(["Quantity", *headings], ([name, *cells] for name, cells in rows.items())))
    if every[2:]:
        st.markdown(f"The columns are for the pair on stage. Z covers all {len(every)} variables.")
