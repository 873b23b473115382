"""A posterior from a likelihood, a prior and pasted observations, and a chain on it."""

from dataclasses import replace
from functools import partial

from sampling_ui import shell
from sampling_ui.controls.posterior import PosteriorSettings, posterior_controls
from sampling_ui.figures.posterior import show_posterior
from sampling_ui.page import Page, Result
from sampling_ui.scenes.posterior import with_factors
from sampling_ui.shell.chain_result import run_and_result
from sampling_ui.topics.posterior import EXAMPLES


def compute(settings: PosteriorSettings) -> Result:
    run, result = run_and_result(settings.chain)
    assert result.scene
    return replace(
        result,
        scene=with_factors(result.scene, settings.posterior, settings.chain.start),
        details=partial(show_posterior, settings.posterior, run, settings.observations),
    )


PAGE = Page("A Bayesian posterior", EXAMPLES, posterior_controls, compute)

if __name__ == "__main__":
    shell.page(PAGE)
