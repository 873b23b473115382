"""A chain from its settings to the page: the run, its scene, and the sections under the player."""

from functools import partial

import sampling_core as sc
from sampling_core.theory.tuning import swept_parameter
from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exact_answers import show_exact_answers
from sampling_ui.figures.diagnostics import show_diagnostics
from sampling_ui.figures.surface import show_surfaces
from sampling_ui.figures.tuning import show_tuning
from sampling_ui.progress import progress_bar
from sampling_ui.scenes.mcmc.faults import explanation
from sampling_ui.scenes.mcmc.scene import chain_scene
from sampling_ui.sections import Section


def chain_result(settings: ChainSettings) -> shell.Result:
    return run_and_result(settings)[1]


def run_and_result(settings: ChainSettings) -> tuple[sc.Run, shell.Result]:
    with progress_bar("Sampling") as progress:
        run = settings.run(progress)
        scene = chain_scene(run, settings.follow, settings.start)
    warnings = ([explanation(run)] if run.mistake else []) + list(run.warnings)
    return run, shell.Result(scene, warnings, sections=_sections(run))


def _sections(run: sc.Run) -> dict[str, Section]:
    offered = (
        ("diagnostics", "Diagnostics", show_diagnostics, run.algorithm != "annealing"),
        ("tuning", "Tuning", show_tuning, swept_parameter(run)),
        ("exact", "Exact answers", show_exact_answers, True),
        ("surface", "3-D histogram", show_surfaces, run.target.dimensions > 1),
    )
    return {name: Section(label, partial(show, run)) for name, label, show, fits in offered if fits}
