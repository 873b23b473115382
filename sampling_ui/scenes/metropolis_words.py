"""The "this step" panel for Metropolis and its relatives."""

from sampling_core.algorithms.catalogue import ALGORITHMS
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exact_answers import decimals_for
from sampling_ui.player.marks import At
from sampling_ui.player.scene import Figure, Line, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT, ACCEPTED, REJECTED, law_of

PROPOSE, WEIGH, DECIDE, RECORD = range(4)


def phases(settings: ChainSettings, log_peak: float) -> tuple[Phase, ...]:
    algorithm = ALGORITHMS[settings.algorithm]
    x = settings.target.variable
    decimals = decimals_for(settings.target)
    law = law_of(algorithm.proposals[settings.proposal], settings.tuning, x)

    current = Figure("current", At("state", lag=1), decimals)
    proposed = Figure("proposed", At("proposed"), decimals)
    state = Figure("state", At("state"), decimals)
    ratio = Line(
        f"r = p({x}′) / p({x})",
        (
            " = ",
            Figure("p_proposed", At("log_height_proposed"), from_log=True, offset=log_peak),
            " / ",
            Figure("p_current", At("log_height_state", lag=1), from_log=True, offset=log_peak),
            " = ",
            Figure("ratio", At("log_ratio"), from_log=True),
        ),
    )
    alpha = (" = ", Figure("alpha", At("log_alpha"), from_log=True))
    if algorithm.corrects_asymmetry:
        back_over_forth = f"q({x} | {x}′) / q({x}′ | {x})"
        if settings.algorithm == "independence":
            back_over_forth = f"q({x}) / q({x}′)"
        hastings = Figure("hastings", At("log_hastings"), from_log=True)
        weigh = Phase(
            "Weigh",
            (
                ratio,
                Line(f"h = {back_over_forth}", (" = ", hastings)),
                Line("α = min(1, r · h)", alpha),
            ),
            "density ratio r, Hastings factor h",
        )
    else:
        weigh = Phase("Weigh", (ratio, Line("α = min(1, r)", alpha)), "by the density ratio r")

    return (
        Phase(
            "Propose",
            (Line("", (f"from {x} = ", current, f" to {x}′ = ", proposed)),),
            f"{x}′ ~ {law}",
        ),
        weigh,
        ACCEPT_OR_REJECT,
        Phase(
            "Record",
            (
                Line("", ("move to ", state), when=ACCEPTED),
                Line("", ("stay at ", state, ", and count it again"), when=REJECTED),
            ),
            f"{x}′ if accepted, else {x}",
        ),
    )
