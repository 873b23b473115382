"""The exact answers as words and numbers, and the table of them under the player."""

import math

import streamlit as st

import sampling_core as sc
from sampling_core.targets.extent import quartiles

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def decimals_for(target: sc.Target) -> int:
    """Return the decimals that show a position to about a thousandth of the target's spread."""
    first, _, third = quartiles(target)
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
    section = st.expander("Exact answers, by quadrature", key="exact", on_change="rerun")
    if not section.open:
        return
    if exact is None:
        section.write("There are none for this density; the warning above says why.")
        return
    decimals = decimals_for(run.target) + 2
    levels = (0.025, 0.25, 0.5, 0.75, 0.975)
    if abs(exact.log_normalizer) < 700:
        rows = {"Z, the integral of the formula": f"{exact.normalizer:.6g}"}
    else:
        rows = {"ln Z, the log of the formula's integral": f"{exact.log_normalizer:.8g}"}
    rows |= {
        "Mean": in_words(exact.mean, decimals),
        "Standard deviation": in_words(exact.sd, decimals),
        **{
            f"{100 * level:g}% quantile": in_words(float(x), decimals)
            for level, x in zip(levels, exact.quantile(levels), strict=True)
        },
        "Acceptance rate at stationarity": in_words(run.exact_acceptance_rate, 3),
    }
    lines = (f"| {name} | {value} |" for name, value in rows.items())
    section.markdown("\n".join(["| Quantity | Exact |", "|:--|--:|", *lines]))
