"""Throw darts under an envelope, in one dimension and in many."""

import sampling_core as sc
from sampling_core.interface.direct import acceptance_by_dimension
from sampling_ui import shell
from sampling_ui.controls.independent import DimensionSettings, DrawSettings, rejection_controls
from sampling_ui.figures.dimension import show_collapse
from sampling_ui.page import Page, Result
from sampling_ui.scenes.rejection import rejection_scene
from sampling_ui.topics.rejection import EXAMPLES, IDEA


def compute(settings: DrawSettings | DimensionSettings) -> Result:
    if isinstance(settings, DimensionSettings):
        rates = acceptance_by_dimension(settings.ratio, settings.highest, settings.n, settings.seed)
        return Result(None, details=lambda: show_collapse(rates, settings.n))
    result = sc.rejection_sample(
        settings.target,
        proposal=settings.proposal,
        loc=settings.loc,
        scale=settings.scale,
        envelope=settings.envelope,
        n=settings.n,
        seed=settings.seed,
    )
    return Result(rejection_scene(result, settings), result.warnings, sources=[sc.rejection_sample])


PAGE = Page("Rejection sampling", EXAMPLES, rejection_controls, compute, IDEA)

if __name__ == "__main__":
    shell.page(PAGE)
