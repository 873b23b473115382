"""The random surfer's chain on a small web."""

import re
from collections.abc import Collection
from itertools import product
from typing import NamedTuple

import numpy as np

from sampling_core.finite.chain import MarkovChain
from sampling_core.finite.reading import MAX_LENGTH
from sampling_core.finite.table import check_size
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.foundations.parameters import Parameter, Slider

DAMPING = Parameter(
    "damping",
    "Damping",
    0,
    1,
    "The chance of following a link. Otherwise the surfer jumps to any page.",
    0.85,
    slider=Slider(0, 1, 0.05),
)
_ARROW = re.compile(r"((?:<-+>?|<=>|(?<!-)-+>|=>|[→⟶←↔]))")
_GRAPHVIZ = re.compile(r"\s*digraph[\w ]*\{(.*)\}\s*", re.DOTALL)
_NO_NAME = re.compile(r":(?:\s|$)|\t|\s[->=]+\s|--|[{}]|^[\d.]+\s[\d.\s]+$")
_WEIGHT = re.compile(
    r"\[\w+ ?=|[\s:(=*](?:0?\.\d+|\d+%|\d+/\d+)[)\]]?$|^[\d.]+ ?\* ?\w|^0?\.\d+(?:\s|$)"
)
_WEIGHTED = re.compile(r"(.{1,100}?) ?(?:[:(\[=*×]| x) ?[\d.]{1,9}[)\]]?")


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
    text = re.sub(r"(?m)(?:^|[ \t])(?:#+|//|%)[ \t].*|^```.*", "", text.replace("\ufeff", ""))
    if graph := _GRAPHVIZ.fullmatch(text):
        text = graph[1]
    for line in filter(str.strip, re.split(r"[;\n\r]", text)):
        sources, destinations, both_ways = _read_line(line.strip())
        for name in (*sources, *destinations):
            links.setdefault(name, set())
            check_size(len(links))
        for source, destination in product(sources, destinations):
            links[source].add(destination)
            if both_ways:
                links[destination].add(source)
    for name, linked in links.items():
        if not linked:
            _check_is_one_name(name, links.keys())
    if not links:
        raise SamplingError("The web has no pages. Write one page to a line, as in: A -> B, C")

    follows = np.array([[name in linked for name in links] for linked in links.values()], float)
    follows /= np.maximum(follows.sum(axis=1, keepdims=True), 1)
    followed = DAMPING.check(damping) * follows
    jumps = np.where(follows.any(axis=1, keepdims=True), 1 - damping, 1) / len(links)
    return Web(MarkovChain(followed + jumps, list(links)), follows)


def _read_line(line: str) -> tuple[list[str], list[str], bool]:
    """Return the pages that links leave, those that they reach, and whether they also lead back."""
    left, *rest = _ARROW.split(line)
    arrow, right = rest if len(rest) == 2 else ("", "")
    sides = _names(left), _names(right)
    if (
        not sides[0]
        or len(rest) > 2
        or (not arrow and (len(sides[0]) > 1 or _NO_NAME.search(line)))
    ):
        raise SamplingError(f"Cannot read the line {quote(line)}. Write it as: A -> B, C")
    is_back, is_forward = arrow.startswith(tuple("<←↔")), arrow.endswith(tuple(">→⟶↔"))
    sources, destinations = sides[::-1] if is_back and not is_forward else sides
    return sources, destinations, is_back and is_forward


def _names(side: str) -> list[str]:
    side = side.strip()
    if re.fullmatch(r"[\[{(][^\[\]{}()]*[\]})]", side) and ("," in side or side[0] != "("):
        side = side[1:-1]
    names = dict.fromkeys(name.strip() for name in side.split(","))
    return [name[1:-1] if re.fullmatch(r"([\"']).+\1", name) else name for name in names if name]


def _check_is_one_name(name: str, pages: Collection[str]) -> None:
    """Refuse a page without links whose name is really a weighted link or several names."""
    weighted = _WEIGHTED.fullmatch(name)
    if _WEIGHT.search(name) or (weighted and weighted[1] in pages):
        raise SamplingError(
            f"{quote(name)} gives a link a weight, but the surfer takes each link as often as "
            "another. Remove the weight, or choose a transition matrix instead."
        )
    words = name.split()
    are_pages = all(word in pages for word in words) or all(len(word) == 1 for word in words)
    if len(words) > 1 and are_pages:
        raise SamplingError(
            f"{quote(name)} looks like several pages. Put an arrow after a page, and commas "
            "between its links, as in: A -> B, C"
        )
