"""Two or three samplers on one target, and the best step in many dimensions."""

from functools import partial

from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings
from sampling_ui.controls.compare import ScalingSettings, compare_controls
from sampling_ui.figures.scaling import show_scaling
from sampling_ui.page import Page, Result
from sampling_ui.shell.chain_result import compare_result
from sampling_ui.topics.compare import EXAMPLES


def compute(settings: list[ChainSettings] | ScalingSettings) -> Result:
    if isinstance(settings, ScalingSettings):
        return Result(None, details=partial(show_scaling, settings.dimensions, settings.seed))
    return compare_result(settings)


controls = partial(compare_controls, opening=EXAMPLES[0].settings)
PAGE = Page("Compare samplers", EXAMPLES, controls, compute)

if __name__ == "__main__":
    shell.page(PAGE)
