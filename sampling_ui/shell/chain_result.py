"""A chain from its settings to the page: the run, its scene, and the sections under the player."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import ModuleType

import sampling_core as sc
from sampling_core.interface.analysis import swept_parameter
from sampling_core.interface.samplers import mistakes
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exports.code import script
from sampling_ui.exports.steps import csv_parts
from sampling_ui.figures.diagnostics import show_diagnostics
from sampling_ui.figures.exact_answers import show_exact_answers
from sampling_ui.figures.surface import show_surfaces
from sampling_ui.figures.tuning import show_tuning
from sampling_ui.page import Result, Section
from sampling_ui.scenes.chain import chain_scene
from sampling_ui.scenes.compare import compare_scene, compare_warnings
from sampling_ui.scenes.mistakes import explanation
from sampling_ui.server.progress import progress_bar


def chain_result(settings: ChainSettings) -> Result:
    return run_and_result(settings)[1]


def run_and_result(settings: ChainSettings) -> tuple[sc.Run, Result]:
    with progress_bar("Sampling") as progress:
        run = settings.run(progress)
        scene = chain_scene(run, settings.follow, settings.start, settings.pair)
    warnings = ([explanation(run)] if run.mistake else []) + list(run.warnings)
    return run, Result(
        scene,
        warnings,
        sections=_sections(run, settings.pair),
        sources=_sources(run),
        code=_code({"run": settings}),
        table=partial(csv_parts, run),
    )


def compare_result(chains: Sequence[ChainSettings]) -> Result:
    runs: list[sc.Run] = []
    with progress_bar("Sampling") as progress:
        for each in chains:
            runs.append(
                each.run(lambda share: progress((len(runs) + share) / len(chains)), len(chains))
            )
    return Result(
        compare_scene(runs, chains[0].start, chains[0].pair),
        compare_warnings(runs),
        sources=[source for run in runs for source in _sources(run)],
        code=_code({f"run_{number}": each for number, each in enumerate(chains, 1)}),
    )


def _code(runs: Mapping[str, ChainSettings]) -> Callable[[], str] | None:
    """`runs` has the settings of runs on one target, each under the name to give it."""
    target = next(iter(runs.values())).target_call
    calls = {name: (each.sampler.algorithm, each.keywords) for name, each in runs.items()}
    return partial(script, target, calls) if target else None


def _sources(run: sc.Run) -> list[ModuleType]:
    return [*run.sampler.sources, *([mistakes] if run.mistake else [])]


def _sections(run: sc.Run, pair: tuple[int, int]) -> dict[str, Section]:
    offered = (
        ("diagnostics", "Diagnostics", partial(show_diagnostics, run, pair), run.sampler.samples),
        ("tuning", "Tuning", partial(show_tuning, run), swept_parameter(run)),
        ("exact", "Exact answers", partial(show_exact_answers, run, pair), True),
        ("surface", "3-D histogram", partial(show_surfaces, run, pair), run.target.dimensions > 1),
    )
    return {name: Section(label, show) for name, label, show, fits in offered if fits}
