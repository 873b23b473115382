"""The main page: pick a target, an algorithm, a proposal and a step size, and watch the chain."""

from sampling_ui import shell
from sampling_ui.controls.chain import chain_controls
from sampling_ui.page import Page
from sampling_ui.shell.chain_result import chain_result
from sampling_ui.topics.chain_examples import EXAMPLES

PAGE = Page("Markov chain Monte Carlo", EXAMPLES, chain_controls, chain_result)

if __name__ == "__main__":
    shell.page(PAGE)
