"""The exact answers as words and numbers, and the table of them under the player."""

import math

import streamlit as st

import sampling_core as sc
from sampling_core.exact.joint import Joint
from sampling_core.targets.base import Density
from sampling_core.targets.extent import quartiles
from sampling_ui.messages import as_markdown, table

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def decimals_for(target: Density, axis: int = 0) -> int:
    """Return the decimals that show a position to about a thousandth of the target's spread."""
    first, _, third = quartiles(target, axis)
    return min(20, max(0, 3 - round(math.log10(max(third - first, 1e-20)))))


def in_words(value: float | None, decimals: int | None) -> str:
    """Write an exact value, to three digits if `decimals` is None, or say why there is none."""
    if value is None:
        return "unknown"
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite"
    if decimals is not None:
        return f"{value:z.{decimals}f}".replace("-", "−")
    digits, _, power = f"{value:.2e}".partition("e")
    if -3 <= int(power) < 3:
        return in_words(value, 2 - int(power)) if value else "0"
    return f"{digits}×10".replace("-", "−") + str(int(power)).translate(_SUPERSCRIPTS)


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
