"""The main page: pick a target, an algorithm, a proposal and a step size, and watch the chain."""

from sampling_ui import shell
from sampling_ui.controls.chain import ChainSettings, chain_controls
from sampling_ui.exact_answers import show_exact_answers
from sampling_ui.scenes.chain import chain_scene
from sampling_ui.topics.chain_examples import EXAMPLES


def compute(settings: ChainSettings) -> shell.Result:
    run = settings.run()
    return shell.Result(chain_scene(run, settings), run.warnings, lambda: show_exact_answers(run))


shell.page("Markov chain Monte Carlo", EXAMPLES, chain_controls, compute)
