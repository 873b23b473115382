"""The lines of the "this step" panel that accept-or-reject samplers share."""

from dataclasses import replace

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_ui.player.columns import Exponential, Held
from sampling_ui.player.marks import At
from sampling_ui.player.scene import Figure, Line, Phase, Readout
from sampling_ui.scenes.mcmc.sheet import Sheet
from sampling_ui.scenes.mcmc.stage import Stage
from sampling_ui.scenes.parts import ACCEPTED, REJECTED, acceptance_readout


def odds(sheet: Sheet, alpha: Array, log_ratio: Array, u: Array, suffix: str = "") -> Figure:
    """Add the columns "alpha" and "u", and return α as a figure."""
    with np.errstate(divide="ignore", invalid="ignore"):
        # The record's own α, or its log worked out again where α itself has underflowed.
        log_alpha = np.where(alpha > 1e-300, np.log(alpha), np.fmax(log_ratio, -np.inf))
    shown = sheet.add(f"log_alpha{suffix}", log_alpha)
    sheet.columns[f"alpha{suffix}"] = Exponential(shown.column)
    sheet.add(f"u{suffix}", u)
    return Figure(f"alpha{suffix}", shown, from_log=True)


def log_densities(sheet: Sheet) -> tuple[Array, Array]:
    """Return log p at each step's state and proposal, counting undefined as zero."""
    return sheet.of("log_p_current"), np.fmax(sheet.of("log_p_proposed"), -np.inf)


def propose(stage: Stage, law: str) -> Phase:
    x = stage.name
    current, proposed = stage.words("current", stage.here), stage.words("proposed", stage.there)
    named = len(current) == 1
    numbers = (
        f"from {x} = " if named else "from ",
        *current,
        f" to {x}′ = " if named else " to ",
        *proposed,
    )
    return Phase("Propose", (Line("", numbers),), f"{x}′ ~ {law}")


def ratio_rule(stage: Stage) -> str:
    return f"r = p({stage.name}′) / p({stage.name})"


def ratio_line(stage: Stage) -> Line:
    """Three numbers with powers of ten fill a line, so the rule goes in the phase's heading."""
    sheet, peak = stage.sheet, stage.log_peak
    here, there = log_densities(sheet)
    proposed = sheet.add("log_height_proposed", there - peak)
    sheet.columns["log_height_state"] = Held(proposed.column, "accepted", here[0] - peak)
    return Line(
        "",
        (
            "r = ",
            Figure("p_proposed", proposed, from_log=True, offset=peak),
            " / ",
            Figure("p_current", At("log_height_state", lag=1), from_log=True, offset=peak),
            " = ",
            Figure("ratio", sheet.add("log_ratio", there - here), from_log=True),
        ),
    )


def weigh(stage: Stage, hastings: str = "") -> Phase:
    """`hastings` is the rule for the Hastings factor, if the sampler has one."""
    sheet = stage.sheet
    here, there = log_densities(sheet)
    log_hastings = sheet.of("log_hastings") if hastings else 0.0
    with np.errstate(invalid="ignore"):
        alpha = (" = ", odds(sheet, sheet.of("alpha"), there - here + log_hastings, sheet.of("u")))
    if not hastings:
        rows = (ratio_line(stage), Line("α = min(1, r)", alpha))
        return Phase("Weigh", rows, f"by the ratio {ratio_rule(stage)}")
    factor = Figure("hastings", sheet.add("log_hastings", sheet.of("log_hastings")), from_log=True)
    return Phase(
        "Weigh",
        (
            ratio_line(stage),
            Line(f"h = {hastings}", (" = ", factor)),
            Line("α = min(1, r · h)", alpha),
        ),
        f"{ratio_rule(stage)}, Hastings factor h",
    )


def record(stage: Stage) -> Phase:
    x, state = stage.name, stage.words("state", stage.after)
    return Phase(
        "Record",
        (
            Line("", ("move to ", *state), when=ACCEPTED),
            Line("", ("stay at ", *state, ", counted again"), when=REJECTED),
        ),
        f"{x}′ if accepted, else {x}",
    )


def record_always(stage: Stage, heading: str) -> Phase:
    return Phase("Record", (Line("", ("now at ", *stage.words("state", stage.after))),), heading)


def acceptance(sheet: Sheet, label: str = "Accepted") -> Readout:
    """Show the rate beside its exact value, for a sampler whose proposal has one."""
    run = sheet.run
    readout = acceptance_readout(label, sheet.verdicts, exact := run.exact_acceptance_rate)
    if not run.proposal:
        aim = f"aim {run.tuning['target_acceptance']:.0%}" if run.tuning.get("adapt") else ""
        return replace(readout, exact=aim)
    if exact is not None and len(sheet.axes) > 1 and not run.target.normal:
        return replace(readout, exact=f"≈ {exact:.0%}")  # by quasi-Monte Carlo, to about 0.2%
    return readout
