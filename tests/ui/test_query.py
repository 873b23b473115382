from hypothesis import given
from hypothesis import strategies as st

from sampling_core.foundations.parameters import START
from sampling_ui.links.query import Query, spell
from sampling_ui.server import limits


@given(st.floats(START.low, START.high), st.integers(0, int(limits.SEED.high)))
def test_a_number_comes_back_from_a_link_exactly(start, seed):
    query = Query({"start": spell(start), "seed": spell(seed)})
    assert (query.optional_number(START), query.number(limits.SEED)) == (start, seed)
    assert not query.problems


@given(st.text())
def test_any_text_gives_a_valid_number(text):
    assert 1 <= Query({"steps": text}).number(limits.STEPS) <= limits.STEPS.high


def test_a_refused_edit_leaves_the_setting_as_it_was():
    query = Query({"steps": "0"}, from_link=False, previous={"steps": "1234"})
    assert query.number(limits.STEPS) == 1234
    assert "It stays as it was" in query.problems[0]
