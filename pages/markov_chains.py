"""Walk a finite chain, and see what its matrix implies."""

from sampling_ui import shell
from sampling_ui.controls.finite import FiniteSettings, finite_controls
from sampling_ui.figures.finite import show_analysis
from sampling_ui.page import Page, Result
from sampling_ui.scenes.finite import finite_scene
from sampling_ui.topics.markov_chains import EXAMPLES, IDEA


def compute(settings: FiniteSettings) -> Result:
    chain = settings.chain
    return Result(
        finite_scene(settings),
        chain.warnings,
        lambda: show_analysis(chain, settings.start),
        sources=[chain.walk],
    )


PAGE = Page("Markov chains", EXAMPLES, finite_controls, compute, IDEA)

if __name__ == "__main__":
    shell.page(PAGE)
