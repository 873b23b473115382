"""Whatever the text, the only exception that comes out is `SamplingError`."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import sampling_core as sc
from sampling_core.bayes.observations import read_observations
from sampling_core.notation.calls import FUNCTION_NAMES
from sampling_core.notation.tokens import SIGNS
from tests.core.test_notation import LAWS, SAME, SAME_IN_TWO
from tests.core.test_pasted import ON_A_LINE, ON_THE_PLANE
from tests.core.test_readings import AMBIGUOUS

FORMULAS = [*LAWS, *SAME_IN_TWO, *(text for text, *_ in AMBIGUOUS)]
FORMULAS += [
    text for kind in (SAME, ON_A_LINE, ON_THE_PLANE) for every in kind.values() for text in every
]
WORDS = "x y e θ 0 1 2.5 1e308 ² ⁻ ₁ inf lambda .pdf <- end"
PIECES = [*SIGNS, *FUNCTION_NAMES, *WORDS.split(), "\n"]
CELLS = [*"0 1 0.5 0,5 1/2 1/0 50% 1e9 - − A NA [ ] ( ) c( , ; : = \" ' .".split(), *" \t\n\r\x1f"]  # noqa: SIM905


@st.composite
def spoiled(draw):
    text = draw(st.sampled_from(FORMULAS))
    first = draw(st.integers(0, len(text)))
    return (
        text[:first]
        + draw(st.sampled_from(["", *PIECES]))
        + text[first + draw(st.integers(0, 3)) :]
    )


def read_or_none(read, text):
    try:
        return read(text)
    except sc.SamplingError:
        return None


@settings(max_examples=1200)
@given(
    spoiled() | st.text(max_size=30) | st.lists(st.sampled_from(PIECES), max_size=8).map(" ".join)
)
def test_formulas(text):
    if target := read_or_none(sc.formula, text):
        assert target.latex.count("{") == target.latex.count("}")
        assert target.log_density_of_rows(np.full(target.dimensions, 0.7)) < np.inf


@settings(max_examples=500)
@given(st.lists(st.sampled_from(CELLS), max_size=16).map("".join))
@example("0,0\x1f\x1f\x02\n\x1f\x1f\n\x1f;\x1f,;\x1f")  # found by tools/fuzz.py
def test_matrices_and_observations(text):
    if chain := read_or_none(sc.MarkovChain.parse, text):
        assert chain.matrix.sum(axis=1) == pytest.approx(1)
    if observations := read_or_none(read_observations, text):
        assert np.isfinite(observations.values).all()
