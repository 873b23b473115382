"""A chain from its settings to the page: the run, its scene, and the sections under the player."""

from functools import partial

import sampling_core as sc
from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exact_answers import show_exact_answers
from sampling_ui.figures.surface import show_surfaces
from sampling_ui.progress import progress_bar
from sampling_ui.scenes.mcmc.scene import chain_scene
from sampling_ui.sections import Section


def chain_result(settings: ChainSettings) -> shell.Result:
    return run_and_result(settings)[1]


def run_and_result(settings: ChainSettings) -> tuple[sc.Run, shell.Result]:
    with progress_bar("Sampling") as progress:
        run = settings.run(progress)
        scene = chain_scene(run, settings.follow, settings.start)
    return run, shell.Result(scene, run.warnings, sections=_sections(run))


def _sections(run: sc.Run) -> dict[str, Section]:
    sections = {"exact": Section("Exact answers", partial(show_exact_answers, run))}
    if run.target.dimensions > 1:
        sections["surface"] = Section("3-D histogram", partial(show_surfaces, run))
    return sections
