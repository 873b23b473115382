"""The main page: pick a target, an algorithm, a proposal and a step size, and watch the chain."""

from sampling_ui import shell
from sampling_ui.chain_examples import EXAMPLES
from sampling_ui.controls.chain import chain_controls
from sampling_ui.exact_answers import show_exact_answers
from sampling_ui.scenes.chain import chain_scene

with shell.page("Markov chain Monte Carlo", EXAMPLES) as page:
    settings = chain_controls(page.form)
    run = settings.run()
    page.play(chain_scene(run, settings), run.warnings)
    show_exact_answers(run)
