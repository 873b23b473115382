"""Draw from a proposal, and weight the draws."""

import sampling_core as sc
from sampling_ui import shell
from sampling_ui.controls.independent import DrawSettings, importance_controls
from sampling_ui.result import Result
from sampling_ui.scenes.importance import importance_scene
from sampling_ui.topics.importance import EXAMPLES, IDEA


def compute(settings: DrawSettings) -> Result:
    result = sc.importance_sample(
        settings.target,
        settings.f,
        proposal=settings.proposal,
        loc=settings.loc,
        scale=settings.scale,
        n=settings.n,
        seed=settings.seed,
    )
    return Result(
        importance_scene(result, settings), result.warnings, sources=[sc.importance_sample]
    )


shell.page("Importance sampling", EXAMPLES, importance_controls, compute, IDEA)
