"""How often the verdict is right about the examples, over many seeds."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.result import Result
from sampling_core.diagnostics.summary import summarise
from sampling_core.diagnostics.verdict import Grade, judge
from sampling_ui.controls.chain import chain_controls
from sampling_ui.controls.form import Form
from sampling_ui.topics.chain_examples import EXAMPLES

_SEEDS = 100
WELL_TUNED = (
    *("Exponential", "Beta, large steps", "Best step", "Gamma shape", "Hastings", "Block-wise"),
    *("Component-wise", "Gibbs", "Gibbs on a donut", "Slice", "Slice in 2-D", "MALA"),
    *("HMC in phase space", "HMC on a donut", "NUTS", "Self-tuning", "Adaptive", "Differences"),
    *("Tempering", "Tempering in 1-D", "A healthy run"),
)
# The least grade that counts as catching each.
BUILT_TO_FAIL = {
    **dict.fromkeys(("Beta, small steps", "Uniform walk", "Tiny steps"), Grade.WASTEFUL),
    **dict.fromkeys(
        ("Two modes", "The funnel's neck", "Walls", "Stuck in a mode"), Grade.DECEPTIVE
    ),
    **{
        each.label: Grade.DECEPTIVE
        for each in EXAMPLES
        if each.group in {"Mistakes", "Did it work?"} and each.label not in WELL_TUNED
    },
}


def grades(label: str, seeds: int) -> list[Grade]:
    (example,) = (each for each in EXAMPLES if each.label == label)
    settings = chain_controls(Form.reading(example.settings))
    runs = (replace(settings, seed=seed).run() for seed in range(1, seeds + 1))
    return [judge(run, summarise(run)).grade for run in runs]


def measure() -> Iterator[Result]:
    for label in WELL_TUNED:
        alarms = [each.name.lower() for each in grades(label, _SEEDS) if each > Grade.SOUND]
        yield Result(
            f"False alarms: {label}",
            len(alarms) / _SEEDS,
            " ".join(sorted(set(alarms))),
            at_most=0.05,
        )
    for label, least in BUILT_TO_FAIL.items():
        caught = sum(each >= least for each in grades(label, _SEEDS))
        yield Result(f"Caught: {label}", caught / _SEEDS, "", at_least=0.95)
