"""The controls of the Markov chains page."""

import re
from dataclasses import dataclass, replace

import numpy as np

import sampling_core as sc
from sampling_core.interface.basics import Array, quote, suggest
from sampling_core.interface.finite import DAMPING, read_web
from sampling_ui.controls.form import Form
from sampling_ui.server import limits

_KINDS = {"matrix": "A transition matrix", "web": "A web, for PageRank"}
_STEPS = replace(limits.STEPS, high=100_000, help="The length of the walk.")

_Drawn = tuple[sc.MarkovChain, Array]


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
    refusal = None
    with form.main:
        is_web = form.choice("chain", "Chain", _KINDS) == "web"
        try:
            chain, edges = _web(form) if is_web else _matrix(form)
        except sc.SamplingError as error:
            refusal = error  # raised once the other controls have been drawn
        else:
            _drop_outdated_start(form, chain)
        advice = "A state's name, or one probability for each state. Empty means the first state."
        start = form.text("start", "Start", "", advice)
        steps = int(form.log_slider(_STEPS, 1000))
    with form.folded("Seed"):
        seed = int(form.number(limits.SEED))
    if refusal:
        raise refusal
    return FiniteSettings(chain, edges, is_web, _start(start.strip(), chain), steps, seed)


def _web(form: Form) -> _Drawn:
    form.remember("web")
    advice = "One page to a line, as in `A -> B, C`. Ctrl+Enter applies it."
    text = form.text("web", "Links", "A -> B, C\nB -> C\nC -> A", advice, height=190)
    return read_web(text, form.slider(DAMPING))


def _matrix(form: Form) -> _Drawn:
    form.remember("matrix", "transpose")
    advice = (
        "Type it, or paste it from a spreadsheet, R, Python, MATLAB or LaTeX. "
        "Ctrl+Enter applies it."
    )
    text = form.text("matrix", "Matrix", "Sun 0.9 0.1\nRain 0.5 0.5", advice, height=190)
    chain = sc.MarkovChain.parse(text, transpose=form.flag("transpose", "Transpose it"))
    return chain, chain.matrix


def _drop_outdated_start(form: Form, chain: sc.MarkovChain) -> None:
    """A start left over from another chain must not block a newly pasted one."""
    query = form.query
    start = query.given.get("start", "")
    edited = any(query.previous.get(name) != text for name, text in query.settled.items())
    if edited and not query.from_link:
        try:
            _start(start.strip(), chain)
        except sc.SamplingError:
            query.given = {**query.given, "start": ""}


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
