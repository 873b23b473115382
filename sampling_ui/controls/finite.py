"""The controls of the Markov chains page."""

import re
from dataclasses import dataclass, replace

import numpy as np

import sampling_core as sc
from sampling_core.arrays import Array
from sampling_core.errors import quote, suggest
from sampling_core.finite.pagerank import DAMPING, read_web
from sampling_ui import limits
from sampling_ui.controls.form import Form

_KINDS = {"matrix": "A transition matrix", "web": "A web, for PageRank"}
_STEPS = replace(limits.STEPS, high=100_000, help="The length of the walk.")
_LONGEST_IN_A_LINK = 20_000


@dataclass(frozen=True)
class FiniteSettings:
    chain: sc.MarkovChain
    edges: Array
    """What to draw: the matrix itself, or a web's links without the random jumps."""
    is_web: bool
    start: Array
    steps: int
    seed: int


def finite_controls(form: Form) -> FiniteSettings:
    with form.main:
        is_web = form.choice("chain", "Chain", _KINDS, resets=("start",)) == "web"
        if is_web:
            form.remember("web")
            advice = "One page to a line, as in `A -> B, C`. Ctrl+Enter applies it."
            text = form.text("web", "Links", "A -> B, C\nB -> C\nC -> A", advice, tall=True)
            damping = form.slider(DAMPING, live=True)
        else:
            form.remember("matrix", "transpose")
            advice = (
                "Type it, or paste it from a spreadsheet, Python or MATLAB. Ctrl+Enter applies it."
            )
            text = form.text("matrix", "Matrix", "Sun 0.9 0.1\nRain 0.5 0.5", advice, tall=True)
            transpose = form.flag("transpose", "Transpose it")
        advice = "A state's name, or one probability for each state. Empty means the first state."
        start = form.text("start", "Start", "", advice)
        steps = int(form.log_slider(_STEPS, 1000))
    with form.folded("Seed"):
        seed = int(form.number(limits.SEED))

    if len(text) > _LONGEST_IN_A_LINK:
        form.query.cautions.append("This is too long for a reliable link or reload. Keep a copy.")
    if is_web:
        chain, edges = read_web(text, damping)
    else:
        chain = sc.MarkovChain.parse(text, transpose=transpose)
        edges = chain.matrix
    return FiniteSettings(chain, edges, is_web, _start(start.strip(), chain), steps, seed)


def _start(text: str, chain: sc.MarkovChain) -> Array:
    if not text or text in chain.names:
        return np.array([name == (text or chain.names[0]) for name in chain.names], float)
    try:
        probabilities = [float(part) for part in re.split(r"[\s,;]+", text.strip("[]() "))]
    except ValueError:
        raise sc.SamplingError(
            f"There is no state called {quote(text)} to start in.{suggest(text, chain.names)} "
            "Give a state's name or one probability for each state, or leave the start empty."
        ) from None
    return chain.check_start(probabilities)
