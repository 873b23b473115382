"""A crowd of walkers relaxing to the target, and the balance that makes it so."""

from sampling_ui import shell
from sampling_ui.controls.theory import BalanceSettings, WalkerSettings, theory_controls
from sampling_ui.figures.balance import balance_view
from sampling_ui.scenes.walkers import walkers_scene
from sampling_ui.topics.why_it_works import EXAMPLES, IDEA


def compute(settings: WalkerSettings | BalanceSettings) -> shell.Result:
    if isinstance(settings, BalanceSettings):
        return shell.Result(None, details=balance_view(settings))
    return shell.Result(walkers_scene(settings))


shell.page("Why it works", EXAMPLES, theory_controls, compute, IDEA)
