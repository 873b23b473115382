"""A chain from its settings to the page: the run, its scene, and the sections under the player."""

from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.exact_answers import show_exact_answers
from sampling_ui.figures.surface import show_surfaces
from sampling_ui.progress import progress_bar
from sampling_ui.scenes.mcmc.scene import chain_scene


def chain_result(settings: ChainSettings) -> shell.Result:
    with progress_bar("Sampling") as progress:
        run = settings.run(progress)
        scene = chain_scene(run, settings.follow, settings.start)

    def details() -> None:
        show_surfaces(run)
        show_exact_answers(run)

    return shell.Result(scene, run.warnings, details)
