"""A crowd of walkers relaxing to the target, and the balance that makes it so."""

from sampling_core.interface.samplers import metropolis_hastings
from sampling_ui import shell
from sampling_ui.controls.theory import BalanceSettings, WalkerSettings, theory_controls
from sampling_ui.figures.balance import balance_view
from sampling_ui.page import Page, Result
from sampling_ui.scenes.walkers import walkers_scene
from sampling_ui.topics.why_it_works import EXAMPLES, IDEA


def compute(settings: WalkerSettings | BalanceSettings) -> Result:
    if isinstance(settings, BalanceSettings):
        return Result(None, details=balance_view(settings))
    return Result(walkers_scene(settings), sources=[metropolis_hastings.step])


PAGE = Page("Why it works", EXAMPLES, theory_controls, compute, IDEA)

if __name__ == "__main__":
    shell.page(PAGE)
