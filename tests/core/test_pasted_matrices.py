"""Matrices as programs write and print them. Nothing around one may be dropped unread."""

import re

import numpy as np
import pandas as pd
import pytest

import sampling_core as sc

parse = sc.MarkovChain.parse
P = np.array([[0.8, 0.2], [0.6, 0.4]])
CYCLE = np.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
LISTS, MATLAB = "[[0.8, 0.2], [0.6, 0.4]]", "[0.8 0.2; 0.6 0.4]"
R = "matrix(c(0.8, 0.2, 0.6, 0.4), nrow=2, byrow=TRUE)"
LATEX = r"\begin{pmatrix} 0.8 & 0.2 \\ 0.6 & 0.4 \end{pmatrix}"
BRACES = "{{4/5, 1/5}, {3/5, 2/5}}"

NUMBERED = [
    R,
    LATEX,
    BRACES,
    "matrix(c(.8, .6, .2, .4), 2)",
    "T <- matrix(data = c(.8, .2,  # sunny\n  .6, .4), nc = 2, by = T)\nprint(T)",
    "matrix(c(8, 2, 6, 4) / 10, 2, 2, TRUE)",
    "t(matrix(c(0.8, 0.2, 0.6, 0.4), 2))",
    "rbind(c(0.8,0.2), c(0.6,0.4))",
    "a <- c(0.8, 0.6); b <- 1 - a\ncbind(a, b)",
    "structure(c(0.8, 0.6, 0.2, 0.4), .Dim = c(2L, 2L))",
    "array(c(0.8, 0.6, 0.2, 0.4), dim = c(2, 2))",
    "> P <- matrix(c(0.8, 0.2,\n+ 0.6, 0.4), 2, byrow = TRUE)",
    "> P %*% Q\n     [,1] [,2]\n[1,]  0.8  0.2\n[2,]  0.6  0.4\n> ",
    "##      [,1] [,2]\n## [1,]  0.8  0.2\n## [2,]  0.6  0.4",
    f"import numpy as np\nP = np.array({LISTS}, dtype=float)  # rows sum to 1\nP",
    f">>> np.array({LISTS}).T.T\narray([[0.8, 0.2],\n       [0.6, 0.4]])",
    "np.array([0.8, 0.2, 0.6, 0.4]).reshape(2, -1)",
    "np.array([[8, 2], [6, 4]]) / 10",
    "sympy.Matrix([[Rational(4, 5), Rational(1, 5)], [0.6, 0.4]])",
    f"tensor({LISTS})",
    "((0.8, 0.2), (0.6, 0.4))",
    "(0.8 0.2)\n(0.6 0.4)",
    "[(0.8, 0.2), (0.6, 0.4),]",
    "const P = [\n  [0.8, 0.2], // Sun\n  [0.6, 0.4], // Rain\n];",
    "double P[2][2] = {{0.8, 0.2}, {0.6, 0.4}};",
    "p = 0.2; q = 0.6; P = [1-p p; q 1 - q]",
    "P = [0.8 0.2 % sunny [1]\n     0.6 0.4] % 2 states",
    "reshape([0.8 0.6 0.2 0.4], 2, 2)",
    "[0,8 0,2; 0,6 0,4]",
    "[80% 20%; 60 % 40 %]",
    "P =\n\n    0.8000    0.2000\n    0.6000    0.4000\n",
    "2×2 Matrix{Float64}:\n 0.8  0.2\n 0.6  0.4",
    "1/5 * [4 1; 3 2]",
    "(1/5)[4 1; 3 2]",
    "[0.8 0.6; 0.2 0.4]ᵀ",
    f"Example 3 (the weather)\nTransition matrix: {LISTS}",
    f"{BRACES} // MatrixForm",
    "Transpose[{{.8, .6}, {.2, .4}}] (* by rows *)",
    r"$$\mathbf{P} = \frac{1}{5}\begin{bmatrix}4 & 1\\3 & 2\\\end{bmatrix}.$$",
    r"\[ P_{ij} = \left( \begin{array}{cc} \frac45 & \tfrac{1}{5} \\[2pt]"
    "\n"
    r"0{,}6 & 40\% \end{array} \right) \] % weather",
    r"\begin{bmatrix} .8 & .6 \\ .2 & .4 \end{bmatrix}^{\top}",
    "# two states\n0.8 0.2  # dry 1 0\n# 0.5 0.5\n0.6 0.4  % wet",
    "P = 0.8 0.2; 0.6 0.4",
    f"{R} -> P",
    "\x1b[32m０．８\x1b[0m 0.2\n0.6 0.4",
    "⅘ ⅕\n⅗ ⅖",
    "0.8 & 0.2 \\\\\n0.6 & 0.4",
    f"1. Weather\n(a)\n{MATLAB}.",
    "Transition matrix:\n[0.8, 0.2,\n 0.6, 0.4]",
    "> 0.8 0.2\n> 0.6 0.4",
]
NAMED = [
    'matrix(c(.8, .6, .2, .4), 2, dimnames = list(c("Sun", "Rain"), c("Sun", "Rain")))',
    "matrix(c(.2, .4, .8, .6), 2, dimnames = list(from = c('Sun', 'Rain'), to = c('Rain', 'Sun')))",
    'matrix(c(.8, .6, .2, .4), 2, dimnames = list(NULL, c("Sun", "Rain")))',
    "rbind(Sun = c(0.8, 0.2), Rain = c(0.6, 0.4))",
    "rbind(Sun = c(Rain = 0.2, Sun = 0.8), Rain = c(Rain = 0.4, Sun = 0.6))",
    "cbind(Sun = c(0.8, 0.6), Rain = c(0.2, 0.4))",
    'data.frame(Rain = c(.2, .4), Sun = c(.8, .6), row.names = c("Sun", "Rain"))',
    f'P <- {R}\nrownames(P) <- colnames(P) <- c("Sun", "Rain")',
    f'library(markovchain)\ns <- c("Sun", "Rain")\n'
    f'new("markovchain", states=s, transitionMatrix={R})',
    f"s = ['Sun', 'Rain']\npd.DataFrame({LISTS}, index=s, columns=s)",
    "pd.DataFrame({'Sun': [0.8, 0.6], 'Rain': [0.2, 0.4]})",
    "{'Sun': {'Sun': 0.8, 'Rain': 0.2},\n 'Rain': {'Sun': 0.6, 'Rain': 0.4}}",
    "Sun: [0.8, 0.2]\nRain: [0.6, 0.4]",
    f'P = {MATLAB};\nmc = dtmc(P, \'StateNames\', ["Sun" "Rain"]);',
    r"\begin{array}{c|cc} & \text{Rain} & \text{Sun} \\ \hline \text{Sun} & \frac{1}{5} & 0.8 \\"
    r"\text{Rain} & 0.4 & 0.6 \end{array}",
    "0.8 0.2 Sun\n0.6 0.4 Rain",
    "[0.8 0.2] Sun\n[0.6 0.4] Rain",
    "Rain,Sun,state\n0.2,0.8,Sun\n0.4,0.6,Rain",
    "| | Sun | Rain |\n|:-|-:|:-:|\n| Sun | 0.8 | 0.2 |\n| Rain | 0.6 | 0.4 |",
    "# Rain Sun\nSun 0.2 0.8 # dry\nRain 0.4 0.6",
    "      to\nfrom   Sun Rain\n  Sun  0.8  0.2\n  Rain 0.6  0.4",
]


@pytest.mark.parametrize("text", NUMBERED + NAMED)
def test_forms(text):
    chain = parse(text)
    np.testing.assert_allclose(chain.matrix, P)
    assert chain.names == (("Sun", "Rain") if text in NAMED else ("1", "2"))
    assert chain.warnings == ()


@pytest.mark.parametrize(
    ("text", "matrix"),
    [
        ("[0 1;1 0]^2", np.eye(2)),
        (f"np.transpose({CYCLE.tolist()})", CYCLE.T),
        (f"P = np.array({CYCLE.tolist()})\nP.T  # backwards", CYCLE.T),
        (f"np.array({CYCLE.tolist()}).transpose().copy()", CYCLE.T),
        ("[0 1 0; 0 0 1; 1 0 0].' % back", CYCLE.T),
        ("matrix(c(0,1,0, 0,0,1, 1,0,0), 3)", CYCLE.T),
        (f"{MATLAB}²", P @ P),
        (f"P = {MATLAB}; P = P * P;", P @ P),
        (f"P <- {R}\nP %*% P", P @ P),
        (f"{R} %^% 3", P @ P @ P),
        (f"np.linalg.matrix_power(np.array({LISTS}), 3)", P @ P @ P),
        (f"np.matrix({LISTS}) ** 2", P @ P),
        (f"P = np.array({LISTS}); P.dot(P) @ P", P @ P @ P),
        (f"{LATEX}^{{2}}", P @ P),
        (f"{LATEX}\n{LATEX}", P @ P),
        (f"MatrixPower[{BRACES}, 2] . {BRACES}", P @ P @ P),
        (f"({MATLAB} + eye(2)) / 2", (P + np.eye(2)) / 2),
        (f"0.9 * np.array({LISTS}) + 0.1 * np.ones((2, 2)) / 2", 0.9 * P + 0.05),
        ("[[1/3] * 3] * 3", np.full((3, 3), 1 / 3)),
    ],
)
def test_operations_are_done(text, matrix):
    np.testing.assert_allclose(parse(text).matrix, matrix)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Sun 0.8 0.2 stays dry, 4 days in 5\nRain 0.6 0.4", "“stays dry"),
        ("Sun,Rain,Notes\n0.8,0.2,dry\n0.6,0.4,wet", "taken for remarks"),
        (",Rain,Sun,Notes\nSun,0.2,0.8,dry\nRain,0.4,0.6,", "taken for remarks"),
        ("0.8 0.2 <- row one\n0.6 0.4 (row two, which is wet)", "taken for remarks"),
        (f"start = [1 0];\nP = {MATLAB};", "Not used.*“start”"),
        ("Q = [0.8 0.6; 0.2 0.4]; P = Q'", "The last, “P”, is used"),
        (f"P^T = {MATLAB}", "used as they stand"),
        (f"The matrix, squared\n{LISTS}", "taken for a title"),
    ],
)
def test_what_is_passed_over_gets_a_note(text, words):
    chain = parse(text)
    np.testing.assert_allclose(chain.matrix, P)
    (note,) = chain.warnings
    assert re.search(words, note)


def test_labels_after_a_bar():
    assert parse(".8 .2 | sunny\n.6 .4 | rainy").names == ("sunny", "rainy")


def test_labels_in_the_last_column_of_whole_numbers():
    assert parse("1 0 0 Dead\n0 0 1 Very ill\n0 1 0 Well").names == ("Dead", "Very ill", "Well")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{R}^2", "“\\^” would raise each entry"),
        (f"np.array({LISTS}) ** 2", "would raise each entry"),
        (f"P <- {R}; P * P", "entry by entry"),
        (f"{MATLAB}^-1", "“\\^” needs a whole number"),
        (f"{MATLAB}^n", "“n” is not a number"),
        (f"inv({MATLAB})", "“inv”"),
        (f"scipy.linalg.expm({LISTS})", "“scipy.linalg.expm”"),
        (f"np.array({LISTS}).round(0)", "“.round”"),
        (f"np.array({LISTS}, dtype=int)", "“int”, which would change"),
        (f"np.array({LISTS})[::-1]", "::-1|:-1"),
        (f"{LISTS}[0]", "“\\[0\\]” stands beside"),
        (f"{LISTS} squared", "“squared”"),
        (f"{LISTS} is my chain", "“is my chain” cannot be read"),
        (f"{LISTS} // 1", "“// 1”"),
        (f"{LISTS} % 1", "“% 1”"),
        (f"{BRACES} // Inverse", "“Inverse”"),
        (f"{R} %x% {R}", "“%x%"),
        (f"{R} %>% t", "“%>% t”"),
        (f"P^2 where P = {MATLAB}", "“P\\^2 where P”"),
        (f"Find P' for\nP = {MATLAB}", "“Find P' for”"),
        ("1/2 x\n0 2 0\n0 0 2\n2 0 0", "“1/2 x”"),
        (f"{LISTS} * 2", "ambiguous"),
        (f"P = {MATLAB}; P(1, :) = [0 1]", "“P\\(1, :\\) = "),
        (f"P = np.array({LISTS})\nP[0, 0] = 1", "“P\\[0, 0\\] = 1”"),
        (f"P = np.array({LISTS})\nP @= P", "“@= P”"),
        (f"P = np.array({LISTS})\nP.sort()", "“.sort”"),
        (f"P = {MATLAB}\nQ = [0 1; 1 0]", "second matrix, “Q = "),
        (f"{LISTS}\n{LISTS}", "second matrix"),
        (f"P = {MATLAB}; [1 0] * P", "is a list of 2 numbers"),
        (f"The transpose of\n{LISTS}", "“The transpose of”"),
        ("1/10 *\n8 2\n6 4", "“1/10 \\*”"),
        ("t(\n0 1 0\n0 0 1\n1 0 0", "comma or a sign is missing"),
        ("0 1\n1 0 ^2", "“\\^2”"),
        ("0 1; 1 0'", "“'”"),
        ("0 1\n1 0 / 2", "“/ 2”"),
        ("0 1\n1 0 squared", "“squared”"),
        ("0 1\n1 0\n^2", "“\\^2”"),
        ("0 1\n1 0\nand then some", "“and then some” is not a row"),
        ("0 1\n1 0\n\n1 0\n0 1", "second matrix"),
        ("> P\n0 1\n1 0\n> t(P)", "“t\\(P\\)” comes after"),
        ("matrix(c(0.8, 0.2, 0.6, 0.4), 2)", "by column unless it is given byrow"),
        ("matrix(c(0.8, 0.2, 0.6), 2, 2)", "given 3 numbers"),
        ("matrix(c(0.8, 0.2, 0.6, 0.4), 2, rows = 2)", "argument “rows”"),
        ("rbind(c(0.8, 0.2), c(0.6, 0.3, 0.1))", "Row “2” has 3 numbers"),
        ("A 1 0\nB 0 1\nTotal 1 1", "“Total” is no state's row"),
        ("P = []'; [0, 1]", "holds no numbers"),
        ("[[0.8, 0.2], [0.6, 0.4]", "never closed"),
        ("[[0.5, ..., 0.1], [0.2, ..., 0.1]]", "left out"),
        (LATEX.replace("pmatrix", "vmatrix"), "determinant"),
        ("__import__('os').system('ls 1')", "“__import__”"),
        ("(" * 500 + "1", "more than 30 deep"),
        ("eye(100000)", "more than 40,000"),
        ("a = [1 1]" + "; a = c(a, a)" * 40, "more than 40,000"),
        ("a = eye(100)" + "; a = a * a" * 400, "too much here"),
    ],
    ids=lambda each: each[-24:],
)
def test_refusals_name_their_cause(text, words):
    with pytest.raises(sc.SamplingError, match=words):
        parse(text)


def as_r_prints(matrix, digits):
    """Give each column the decimals that its entries need, and wrap at 80 characters."""

    def decimals(value):
        rounded = np.format_float_positional(
            value, digits, unique=False, fractional=False, trim="-"
        )
        return len(rounded.partition(".")[2])

    labels = ["", *(f"[{i + 1},]" for i in range(len(matrix)))]
    blocks = [[f"{each:>5}" for each in labels]]
    for j, column in enumerate(matrix.T):
        places = max(map(decimals, column))
        cells = [f"[,{j + 1}]", *(f"{each:.{places}f}" for each in column)]
        width = 1 + max(map(len, cells))
        if len(blocks[-1][0]) + width > 80:
            blocks.append([f"{each:>5}" for each in labels])
        blocks[-1] = [
            line + cell.rjust(width) for line, cell in zip(blocks[-1], cells, strict=True)
        ]
    return "\n".join(line for block in blocks for line in block)


def in_format(spec):
    return lambda matrix: "\n".join(" ".join(f"{each:{spec}}" for each in row) for row in matrix)


@pytest.mark.parametrize(
    ("printed", "error"),
    [
        (lambda matrix: as_r_prints(matrix, 7), 1e-6),
        (lambda matrix: as_r_prints(matrix, 3), 1e-2),
        (in_format(".4g"), 1e-3),
        (in_format(".3f"), 1e-2),
        (in_format(".2e"), 1e-2),
        (lambda matrix: pd.DataFrame(matrix).to_string(line_width=80), 1e-5),
    ],
    ids=["R", "R to 3 digits", "4 digits", "3 decimals", "exponents", "pandas"],
)
def test_rounded_rows_are_accepted_and_wrong_ones_are_not(printed, error):
    generator = np.random.default_rng(1)
    for size in generator.integers(2, 12, 40):
        counts = generator.integers(0, 40, (size, size)) + np.eye(size)
        matrix = counts / counts.sum(axis=1, keepdims=True)
        np.testing.assert_allclose(parse(printed(matrix)).matrix, matrix, atol=error)
        matrix[-1] = generator.dirichlet(np.ones(size)) * (1 - 2 * error)
        with pytest.raises(sc.SamplingError, match="sums to"):
            parse(printed(matrix))


def test_significant_digits():
    assert parse("0.4286 0.5714\n0.9524 0.04762").stationary[0] == pytest.approx(
        [0.625, 0.375], abs=1e-4
    )


@pytest.mark.parametrize(
    "row",
    ["0.25 0.25 0.497", "0.50 0.3333333 0.1656667", "0.5 0.5 0.004", "1 0.001 0", "1/3 1/3 0.3"],
)
def test_a_round_number_is_no_excuse_for_a_wrong_row(row):
    with pytest.raises(sc.SamplingError, match="Row “1” sums to"):
        parse(f"{row}\n0 1 0\n0 0 1")


def test_blocks_of_columns_are_put_together():
    named = "        State 1 State 2\nState 1 0 1\nState 2 0 0\nState 3 1 0\n"
    named += "        State 3\nState 1 0\nState 2 1\nState 3 0"
    matlab = "P =\n  Columns 1 through 2\n\n 0 1\n 0 0\n 1 0\n\n  Column 3\n\n 0\n 1\n 0"
    assert parse(named).names == ("State 1", "State 2", "State 3")
    assert parse(named).matrix.tolist() == parse(matlab).matrix.tolist() == CYCLE.tolist()
