"""Draw by the inverse CDF, and watch an average settle."""

from sampling_core.interface.direct import monte_carlo, quantity
from sampling_ui import shell
from sampling_ui.controls.independent import DrawSettings, monte_carlo_controls
from sampling_ui.page import Page, Result
from sampling_ui.scenes.monte_carlo import monte_carlo_scene
from sampling_ui.server import limits
from sampling_ui.topics.monte_carlo import EXAMPLES, IDEA


def compute(settings: DrawSettings) -> Result:
    f = quantity(settings.f)
    result = monte_carlo(settings.target, f, settings.n, settings.seed, limits.SECONDS)
    return Result(monte_carlo_scene(result, settings), result.warnings, sources=[monte_carlo])


PAGE = Page("Monte Carlo basics", EXAMPLES, monte_carlo_controls, compute, IDEA)

if __name__ == "__main__":
    shell.page(PAGE)
