"""Two or three samplers on one target, and the best step in many dimensions."""

from functools import partial

import sampling_core as sc
from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.controls.compare import ScalingSettings, compare_controls
from sampling_ui.figures.scaling import show_scaling
from sampling_ui.progress import progress_bar
from sampling_ui.scenes.compare import compare_scene, compare_warnings
from sampling_ui.topics.compare import EXAMPLES


def compute(settings: list[ChainSettings] | ScalingSettings) -> shell.Result:
    if isinstance(settings, ScalingSettings):
        return shell.Result(None, details=partial(show_scaling, settings.dimensions, settings.seed))
    runs: list[sc.Run] = []
    with progress_bar("Sampling") as progress:
        for each in settings:
            runs.append(each.run(lambda share: progress((len(runs) + share) / len(settings))))
    return shell.Result(compare_scene(runs, settings[0].start), compare_warnings(runs))


shell.page("Compare samplers", EXAMPLES, compare_controls, compute)
