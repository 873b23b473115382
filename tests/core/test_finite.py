import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sampling_core as sc
from sampling_core.finite.pagerank import read_web
from sampling_core.finite.verdict import verdict

parse = sc.MarkovChain.parse
FATAL = parse("Healthy .69 .3 .01\nSick .8 .1 .1\nDead 0 0 1")
CURABLE = parse(".69 .3 .01; .8 .1 .1; 0 .1 .9")


def test_the_absorbing_health_chain():
    start = [0.5, 0.2, 0.3]
    assert FATAL.distribution(start, steps=1) == pytest.approx([0.505, 0.17, 0.325])
    assert FATAL.distribution(start, steps=100) == pytest.approx([0.0178, 0.0062, 0.9760], abs=5e-5)
    assert FATAL.history(start, 100)[-1] == pytest.approx(FATAL.distribution(start, 100))
    assert FATAL.long_run(start) == pytest.approx([0, 0, 1])
    assert FATAL.stationary.tolist() == [[0, 0, 1]]
    assert FATAL.absorption_times == pytest.approx([30.769, 28.462, 0], abs=5e-4)
    assert "30.769 from “Healthy”" in dict(verdict(FATAL))["Absorbing"]
    assert "“Dead” can never reach “Healthy”" in dict(verdict(FATAL))["Reducible"]


def test_the_recurrent_health_chain():
    assert CURABLE.stationary[0] == pytest.approx([0.53333, 0.20667, 0.26], abs=5e-6)
    assert CURABLE.eigenvalues == pytest.approx([1, 0.87323, -0.18323], abs=5e-6)
    findings = ["Irreducible", "Aperiodic", "No absorbing state", "Detailed balance fails"]
    assert list(dict(verdict(CURABLE))) == findings


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("0 1; 1 0", 2),
        ("0 1 0; 0 0 1; 1 0 0", 3),
        ("0 1 0; .5 0 .5; 1 0 0", 1),
        ("1", 1),
        (".5 .5 0; 0 0 1; 0 1 0", 2),
    ],
)
def test_periods(text, period):
    assert parse(text).period == period


def test_the_flip_has_a_stationary_distribution_but_no_limit():
    flip = parse("0 1; 1 0")
    assert flip.eigenvalues == pytest.approx([1, -1])
    assert flip.stationary.tolist() == [[0.5, 0.5]]
    assert flip.distribution([1, 0], 101).tolist() == [0, 1]


def test_several_closed_classes():
    ruin = parse("1 0 0 0; .5 0 .5 0; 0 .5 0 .5; 0 0 0 1")
    assert ruin.stationary.tolist() == [[1, 0, 0, 0], [0, 0, 0, 1]]
    assert ruin.long_run([0, 1, 0, 0]) == pytest.approx([2 / 3, 0, 0, 1 / 3])


def test_balance_is_about_flows_not_symmetry_and_tiny_chances_keep_their_digits():
    assert parse(".5 .5 0; .25 .5 .25; 0 .5 .5").reversible
    assert parse("1 1e-20; 3e-20 1").stationary[0] == pytest.approx([0.75, 0.25])


def test_the_walk_follows_the_matrix():
    states = CURABLE.walk([0, 0, 1], 100_000, seed=1)
    counts = np.zeros((3, 3))
    np.add.at(counts, (states[:-1], states[1:]), 1)
    expected = counts.sum(axis=1, keepdims=True) * CURABLE.matrix
    assert states[0] == 2
    assert (abs(counts - expected) <= 5 * np.sqrt(expected)).all()


@given(st.integers(1, 7), st.integers(0, 2**32))
def test_any_chain(size, seed):
    generator = np.random.default_rng(seed)
    matrix = generator.random((size, size)) * (generator.random((size, size)) < 0.3)
    matrix[np.arange(size), generator.integers(size, size=size)] += 1
    chain = sc.MarkovChain(matrix / matrix.sum(axis=1, keepdims=True))
    np.testing.assert_allclose(chain.stationary @ chain.matrix, chain.stationary, atol=1e-12)
    assert len(chain.stationary) == np.isclose(chain.eigenvalues, 1).sum()
    start = np.full(size, 1 / size)
    cycle = [chain.distribution(start, 10**6 + n) for n in range(chain.period)]
    np.testing.assert_allclose(np.mean(cycle, axis=0), chain.long_run(start), atol=1e-7)
    assert len(list(verdict(chain))) == 4


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0.9 0.1\n0.5 0.5", "12"),
        ("0.9,0.1\r\n0.5,0.5\r\n", "12"),
        ("0.9\t0.1\n\n0.5\t0.5", "12"),
        ("0.9, 0.1; 0.5, 0.5", "12"),
        ("T = [0.9 0.1; 0.5 0.5];", "12"),
        ("T = [.9 .1;  % sunny\n .5 .5]", "12"),
        ("[[0.9, 0.1], [0.5, 0.5]]", "12"),
        ("[0.9, 0.1],\n[0.5, 0.5]", "12"),
        ("[[0.9 0.1]\n [0.5 0.5]]", "12"),
        ("P = np.array([[9.e-01, 1.e-01],\n       [5.e-01,\n 5.e-01]], dtype=float64)", "12"),
        ("9/10 1/10\n1 / 2 1/2", "12"),
        ("90% 10%\n50 % 50 %", "12"),
        ("0,9;0,1\n0,5;0,5", "12"),
        ("0,9\t0,1\n0,5\t0,5", "12"),
        ("0,9 0,1\n0,5 0,5", "12"),
        ('"0,9","0,1"\n"0,5","0,5"', "12"),
        ("\ufeff0.9\u00a00.1\n0.5 0.5", "12"),
        ("Weather in week 3\n\n0.9 0.1\n0.5 0.5", "12"),
        ("Transition matrix\n0.9,0.1\n0.5,0.5", "12"),
        ("Transition matrix:\n0.9 0.1\n0.5 0.5", "12"),
        ("A B\n0.9 0.1\n0.5 0.5", "AB"),
        ("A: 0.9 0.1\nB: 0.5 0.5", "AB"),
        ("My chain;;\n;A;B\nA;0,9;0,1\nB;0,5;0,5\n;;", "AB"),
        ("from/to,B,A\nA,0.1,0.9\nB,0.5,0.5", "AB"),
        ("| | A | B |\n|---|---|---|\n| A | 0.9 | 0.1 |\n| B | 0.5 | 0.5 |", "AB"),
        ("     0    1\n0  0.9  0.1\n1  0.5  0.5", "01"),
        (",1,2\n1,0.9,0.1\n2,0.5,0.5", "12"),
        ("Transition,B,A\nA,0.1,0.9\nB,0.5,0.5", "AB"),
        ("to b a\nfrom\nA 0.1 0.9\nB 0.5 0.5\n\n[2 rows x 2 columns]", "AB"),
        (",To B,To A\nFrom A,0.1,0.9\nFrom B,0.5,0.5", ["From A", "From B"]),
        ("  Not ill  Ill\nIll 0.1 0.9\nNot ill 0.5 0.5", ["Ill", "Not ill"]),
        ("     [,1] [,2]\n[1,]  0.9  0.1\n[2,]  0.5  0.5", "12"),
        ("Table 1\n0.9 0.1\n0.5 0.5", "12"),
        ("\t-1\t10\n-1\t0.9\t0.1\n10\t0.5\t0.5", ["-1", "10"]),
        ("P = [0.9 0.5; 0.1 ...\n 0.5]';", "12"),
        ("Out[3]: np.array([[0.9, 0.5], [0.1, 0.5]]).T", "12"),
        ("```\n0.9 0.1\n0.5 0.5\n```", "12"),
        ("State 1 0.9 0.1\nState 2 0.5 0.5", ["State 1", "State 2"]),
        ("very well\t0.9\t0.1\n<b>ill</b> [x]\t0.5\t0.5", ["very well", "<b>ill</b> [x]"]),
    ],
)
def test_matrices_as_people_paste_them(text, names):
    chain = parse(text)
    np.testing.assert_allclose(chain.matrix, [[0.9, 0.1], [0.5, 0.5]])
    assert (chain.names, chain.warnings) == (tuple(names), ())


def test_a_large_printed_array_with_wrapped_rows():
    matrix = np.random.default_rng(1).dirichlet(np.ones(100), 100)
    with np.printoptions(threshold=10**6):
        np.testing.assert_allclose(parse(repr(matrix)).matrix, matrix, atol=1e-7)


def test_column_labels_that_do_not_match_get_a_note():
    assert "column labels differ" in parse(",A,C\nA,.9,.1\nB,.5,.5").warnings[0]


def test_rounding_is_rescaled_with_a_note():
    chain = parse("0.33 0.33 0.33; 1 0 0; 17% 17% 67%")
    assert chain.matrix[0] == pytest.approx([1 / 3] * 3)
    assert "“1” (0.99), “3” (1.01)" in chain.warnings[0]


def test_columns_that_sum_to_one_can_be_transposed():
    with pytest.raises(sc.SamplingError, match="columns do sum to 1: transpose"):
        parse("0.9 0.5; 0.1 0.5")
    assert parse("0.9 0.5; 0.1 0.5", transpose=True).matrix[0] == pytest.approx([0.9, 0.1])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no matrix"),
        ("A 0.9 0.1\nB 0.5 0.4", "Row “B” sums to 0.9,"),
        ("0.3 0.3 0.3; 1 0 0; 1 0 0", "Row “1” sums to 0.9,"),
        ("0.5 0.49; 1 0", "sums to 0.99"),
        ("0.9 0.1; 1", "Row “2” has 1 number,"),
        ("0 1\n0.5 0.5\n1 0", "must be square"),
        ("0 0.5 0.5\n1 0 0", "must be square"),
        ("1.1 -0.1; 1 0", "has -0.1 in column “2”"),
        ("0.9 0.1\n0.5 O.5", "“O.5”"),
        ("0.9 O.1\n0.5 0.5", "“O.1”"),
        ("0.9 0.1\nO.5 0.5", "“O.5”"),
        ("A,NaN,0.1\nB,0.5,0.5", "“NaN”"),
        ("1e308 1e308; 1 0", "from 0 to 1"),
        ("1" * 100_000 + "x", "not a number|has 0 numbers"),
        ("1/0 0; 0 1", "has nan"),
        ("0.5,,0.5\n1,0,0\n1,0,0", "empty cell"),
        ("A 1 0\nA 0 1", "Two states are called “A”"),
        ("1 0\n" * 101, "the limit is 100"),
    ],
    ids=lambda each: each[:24],
)
def test_refusals(text, words):
    with pytest.raises(sc.SamplingError, match=words):
        parse(text)


@settings(max_examples=1500)
@given(st.text(max_size=20) | st.text('01.5,;/%[] \n\tA"|-e', max_size=24))
def test_any_text_is_read_or_refused(text):
    for read in (parse, lambda text: read_web(text, 0.85).chain):
        try:
            chain = read(text)
        except sc.SamplingError:
            continue
        np.testing.assert_allclose(chain.matrix.sum(axis=1), 1)


@pytest.mark.parametrize("start", [[1, 0], [0.5, 0.2, 0.2], [2, -1, 0], "a"])
def test_a_bad_start_is_refused(start):
    with pytest.raises(sc.SamplingError):
        FATAL.distribution(start, 1)


@pytest.mark.parametrize("damping", [0, 0.85, 1])
def test_pagerank_solves_its_own_equations(damping):
    web = read_web("A -> B, C, B\nB -> C\nC → A, D", damping)
    a, b, c, d = ranks = web.chain.stationary[0]
    received = np.array([c / 2, a / 2, a / 2 + b, c / 2]) + d / 4  # D has no links
    assert web.chain.names == tuple("ABCD")
    assert ranks == pytest.approx(damping * received + (1 - damping) / 4)


@pytest.mark.parametrize(
    "text",
    [
        "# a small web\nA --> B, C  # two links\nB => C\nC -> A",
        "A -> B\nA <-> C\nC <- B",
        "A -> B\nA, B -> C\nC -> A",
        "A -> [B, C]\nB -> {C}\nC -> 'A'",
        'digraph web {\n  A -> {B, C};\n  "B" -> "C";\n  C -> A;\n}',
    ],
)
def test_ways_to_write_a_web(text):
    web = read_web(text, 0.85)
    assert web.chain.names == tuple("ABC")
    assert web.links.tolist() == [[0, 0.5, 0.5], [0, 0, 1], [1, 0, 0]]


def test_names_of_pages_may_have_several_words_and_numbers():
    names = ("News", "News archive", "Film (2019)", "C#", "Page 2", "http://a.b/c")
    assert read_web(f"{names[0]} -> {', '.join(names[1:5])}\n{names[5]}", 0.85).chain.names == names


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("A -> B C\nB -> A", "“B C” looks like several pages"),
        ("Home News\nNews -> Home", "several pages"),
        ("A: B, C", "Cannot read the line “A: B, C”"),
        ("A -- B", "Cannot read the line"),
        ("0.9 0.1\n0.5 0.5", "Cannot read the line"),
        ("A -> B: 0.3, C: 0.7", "“B: 0.3” gives a link a weight"),
        ("A -> B (2), C\nB -> A", "weight"),
        ("A -> B [weight=2]", "weight"),
    ],
)
def test_a_web_is_not_misread_as_pages_with_odd_names(text, words):
    with pytest.raises(sc.SamplingError, match=words):
        read_web(text, 0.85)
