"""The lines of the "this step" panel that accept-or-reject samplers share."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import units_of
from sampling_ui.player.columns import Exponential
from sampling_ui.player.marks import At
from sampling_ui.player.scene import Figure, Line, Phase, Readout
from sampling_ui.scenes.parts import ACCEPTED, REJECTED, acceptance_readout
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import View


def add_alpha_and_u(
    table: ChainTable, alpha: Array, log_ratio: Array, u: Array, suffix: str = ""
) -> Figure:
    """Add the columns "alpha" and "u", and return α as a figure."""
    with np.errstate(divide="ignore", invalid="ignore"):
        # Use the recorded α. Only where that has underflowed is its log worked out again.
        log_alpha = np.where(alpha > 1e-300, np.log(alpha), np.fmax(log_ratio, -np.inf))
    shown = table.add(f"log_alpha{suffix}", log_alpha)
    table.columns[f"alpha{suffix}"] = Exponential(shown.column)
    table.add(f"u{suffix}", u)
    return Figure(f"alpha{suffix}", shown, from_log=True)


def log_densities(table: ChainTable) -> tuple[Array, Array]:
    """Return log p at each step's state and proposal, counting undefined as zero."""
    return table.recorded("log_p_current"), np.fmax(table.recorded("log_p_proposed"), -np.inf)


def propose(view: View, law: str) -> Phase:
    x = view.name
    current, proposed = (
        view.text_of("current", view.current),
        view.text_of("proposed", view.proposed),
    )
    named = len(current) == 1
    numbers = (
        f"from {x} = " if named else "from ",
        *current,
        f" to {x}′ = " if named else " to ",
        *proposed,
    )
    return Phase("Propose", (Line("", numbers),), f"{x}′ ~ {law}")


def along_first(view: View) -> str:
    """Return " in x" if the step size that is written holds only along the first variable."""
    run = view.run
    return f" in {run.target.variables[0]}" * (set(units_of(run.target, run.tuning)) != {1})


def ratio_rule(view: View) -> str:
    return f"r = p({view.name}′) / p({view.name})"


def ratio_line(view: View, here: Array, there: Array) -> Line:
    """Write the ratio, given log p at both points. Its rule would not fit on the same line."""
    table, peak = view.table, view.log_peak
    height = there - peak
    proposed = table.add("log_height_proposed", height)
    # The column is read one step behind, as the height of the state that the last step left.
    table.columns["log_height_state"] = table.held(here - peak, height, proposed, "accepted")
    return Line(
        "",
        (
            "r = ",
            Figure("p_proposed", proposed, from_log=True, offset=peak),
            " / ",
            Figure("p_current", At("log_height_state", lag=1), from_log=True, offset=peak),
            " = ",
            Figure("ratio", table.add("log_ratio", there - here), from_log=True),
        ),
    )


def weigh(view: View, hastings: str = "") -> Phase:
    """Return the phase that finds α. `hastings` is the Hastings factor's rule, if any."""
    table = view.table
    here, there = log_densities(table)
    log_hastings = table.recorded("log_hastings") if hastings else 0.0
    with np.errstate(invalid="ignore"):
        alpha = (
            " = ",
            add_alpha_and_u(
                table, table.recorded("alpha"), there - here + log_hastings, table.recorded("u")
            ),
        )
    if not hastings:
        rows = (ratio_line(view, here, there), Line("α = min(1, r)", alpha))
        return Phase("Weigh", rows, f"by the ratio {ratio_rule(view)}")
    factor = Figure(
        "hastings", table.add("log_hastings", table.recorded("log_hastings")), from_log=True
    )
    return Phase(
        "Weigh",
        (
            ratio_line(view, here, there),
            Line(f"h = {hastings}", (" = ", factor)),
            Line("α = min(1, r · h)", alpha),
        ),
        f"{ratio_rule(view)}, Hastings factor h",
    )


def record(view: View) -> Phase:
    x, state = view.name, view.text_of("state", view.after)
    return Phase(
        "Record",
        (
            Line("", ("move to ", *state), when=ACCEPTED),
            Line("", ("stay at ", *state, ", counted again"), when=REJECTED),
        ),
        f"{x}′ if accepted, else {x}",
    )


def record_always(view: View, heading: str) -> Phase:
    return Phase("Record", (Line("", ("now at ", *view.text_of("state", view.after))),), heading)


def acceptance(table: ChainTable, label: str = "Accepted") -> Readout:
    """Show the rate beside its exact value, for a sampler whose proposal has one."""
    run = table.run
    readout = acceptance_readout(label, table.all_verdicts, exact := run.exact_acceptance_rate)
    if not run.proposal:
        aim = f"aim {run.tuning['target_acceptance']:.0%}" if run.tuning.get("adapt") else ""
        return replace(readout, exact=aim)
    if exact is not None and table.dimensions > 1 and not run.target.normal:
        return replace(readout, exact=f"≈ {exact:.0%}")  # by quasi-Monte Carlo, to about 0.2%
    return readout


def step_size(table: ChainTable) -> tuple[str | Figure, ...]:
    if table.run.tuning["adapt"]:
        return "ε = ", Figure("step_size", table.add("step_size", table.recorded("step_size")))
    return (f"ε = {table.run.tuning['step_size']:g}",)
