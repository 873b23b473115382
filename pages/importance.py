"""Draw from a proposal, and weight the draws."""

import streamlit as st

import sampling_core as sc
from sampling_ui import shell
from sampling_ui.controls.independent import DrawSettings, importance_controls
from sampling_ui.page import Page, Result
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
    advice = result.trust.advice

    def show_advice() -> None:
        if advice:
            st.info(advice)

    # Aiming the proposal at f·p is no fault, so on the page it is not shown as one.
    warnings = [each for each in result.warnings if each != advice]
    scene = importance_scene(result, settings)
    return Result(scene, warnings, show_advice, sources=[sc.importance_sample])


PAGE = Page("Importance sampling", EXAMPLES, importance_controls, compute, IDEA)

if __name__ == "__main__":
    shell.page(PAGE)
