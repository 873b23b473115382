"""The random surfer's chain on a small web."""

import re
from typing import NamedTuple

import numpy as np

from sampling_core.arrays import Array
from sampling_core.errors import SamplingError, quote
from sampling_core.finite.chain import MarkovChain
from sampling_core.finite.reading import MAX_LENGTH, check_size
from sampling_core.parameters import Parameter, Slider

DAMPING = Parameter(
    "damping",
    "Damping",
    0,
    1,
    "The chance of following a link. Otherwise the surfer jumps to any page.",
    0.85,
    slider=Slider(0, 1, 0.05),
)


class Web(NamedTuple):
    chain: MarkovChain
    """Its stationary distribution is the PageRank."""
    links: Array
    """The chance of each link being the one that is followed; a row of zeros if there is none."""


def read_web(text: str, damping: float) -> Web:
    """Read lines such as `A -> B, C`. A page without links leads to every page alike."""
    if len(text) > MAX_LENGTH:
        raise SamplingError(f"The web is over {MAX_LENGTH:,} characters long. Shorten it.")
    links: dict[str, set[str]] = {}
    for line in filter(str.strip, re.split(r"[;\n]", text.replace("\ufeff", ""))):
        page, *rest = (part.strip() for part in re.split("->|→", line))
        if not page or len(rest) > 1:
            raise SamplingError(f"Cannot read the line {quote(line)}. Write it as: A -> B, C")
        linked = [name.strip() for name in "".join(rest).split(",") if name.strip()]
        for name in (page, *linked):
            links.setdefault(name, set())
        links[page].update(linked)
        check_size(len(links))
    if not links:
        raise SamplingError("The web has no pages. Write one page to a line, as in: A -> B, C")

    follows = np.array([[name in linked for name in links] for linked in links.values()], float)
    follows /= np.maximum(follows.sum(axis=1, keepdims=True), 1)
    followed = DAMPING.check(damping) * follows
    jumps = np.where(follows.any(axis=1, keepdims=True), 1 - damping, 1) / len(links)
    return Web(MarkovChain(followed + jumps, list(links)), follows)
