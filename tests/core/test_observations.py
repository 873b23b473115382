import math

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.bayes.observations import read_observations


@pytest.mark.parametrize(
    "text",
    [
        "1.5 -2 30",
        "[np.float64(1.5), np.float64(-2.0), np.int64(30)]",
        "```csv\n１．５\n-2\n30\n```",
        "1.5,-2,30",
        "1.5, −2, 3e1,",
        "1.5\t-2\t30",
        "\ufeffheight (cm)\r\n1.5\r\n\r\n–2\r\n30\r\n",
        "Trial 3, 2024\nvalue;;\n1,5;;\n-2;;\n30;;",
        '"x"\n"1,5"\n"-2"\n"30"',
        "1,5; -2; 30",
        "1,5 -2,0 30",
        "Heights: 1.5, -2, 30",
        "y,1.5,-2,30",
        "y <- c(1.5, -2,\n  30L)",
        "y = [1.5; -2; 30]';",
        "np.array([1.5, -2, 30])",
        "array([[ 1.5],\n [-2. ],\n [30. ]])",
        "[ 1.5 -2.  30. ]",
        "[1]  1.5 -2.0\n[3] 30.0",
        "0     1.5\n1    -2.0\n2    30.0\nName: y, dtype: float64",
        ",y\n1,1.5\n2,-2\n3,30",
        "1.5, -2,\n30",
        "Heights: 1.5, -2,\n30",
        "c(15, -20, 300) / 10",
        "import numpy as np\ny = 0.1 * np.array([15, -20, 300])  # in cm\nprint(y)",
        "a <- c(1.5, -2); y <- c(a, 30)",
        "[3 -4 60]' / 2",
        "> y\n[1]  1.5 -2.0 30.0",
        "Out[2]: array([ 1.5, -2. , 30. ])",
        "pd.Series([1.5, -2, 30], name='y')",
        "waiting times (in 10s)\n1.5\n-2\n30",
        "# 3 values, 2024\n1.5 -2 30",
    ],
)
def test_layouts(text):
    assert read_observations(text)[:2] == ((1.5, -2, 30), 0)


@pytest.mark.parametrize(
    ("given", "values", "missing"),
    [
        ("c(1,NA,2)", (1, 2), 1),
        ("c(1,5)", (1, 5), 0),
        ("NA\n1\n#N/A\nnan\n2", (1, 2), 3),
        ("1,,2", (1, 2), 1),
        ("0,1,1,0", (0, 1, 1, 0), 0),
        ("TRUE FALSE", (1, 0), 0),
        ("1,234.5\n12.25", (1234.5, 12.25), 0),
        ("1.234,5\n12,25", (1234.5, 12.25), 0),
        ("1\u202f234,5\n0,125", (1234.5, 0.125), 0),
        ("1,234\n0,567", (1.234, 0.567), 0),
        ([1, math.nan, 2], (1, 2), 1),
        (np.array([[1], [2]]), (1, 2), 0),
        (1.5, (1.5,), 0),
        ("c(rep(1, 3), 0)", (1, 1, 1, 0), 0),
        ("rep(0:1, c(1, 2))", (0, 1, 1), 0),
        ("rep(c(1, 2), times = 2, each = 2)", (1, 1, 2, 2, 1, 1, 2, 2), 0),
        ("y <- 1:4", (1, 2, 3, 4), 0),
        ("(1:3) / 2", (0.5, 1, 1.5), 0),
        ("seq(0, 1, by = 0.5)", (0, 0.5, 1), 0),
        ("np.arange(1, 4)", (1, 2, 3), 0),
        ("[1] * 3 + [0]", (1, 1, 1, 0), 0),
        ("[ones(1, 2) zeros(1, 1) 5]", (1, 1, 0, 5), 0),
        ("c(1, NA, 3) - 1", (0, 2), 1),
        ("np.array([1, 2], dtype=np.int64)", (1, 2), 0),
    ],
)
def test_values_and_what_is_missing(given, values, missing):
    assert read_observations(given)[:2] == (values, missing)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("1,5", "“1,5” is ambiguous.*decimal comma, or two"),
        ("1,234\n2,500", "“1,234” is ambiguous.*decimals or thousands"),
        ("c(1,5, 2,25)", "“1,5” is ambiguous"),
        ("1,05,2,3", "“1,05” is ambiguous"),
        ("1.5\n2,5", "“2,5” is ambiguous"),
        ("1,7\n2,3\n3,9\n4,4", "“1,7” is ambiguous"),
        ("a,b\n5,7\n2,3", "look like a table"),
        ("1.5 2\n3 4", "look like a table"),
        ("[[1, 2], [3, 4]]", "several columns"),
        ("1\n2\nthree", "“three” is not a number"),
        ("1 2 3 ... 9", "“...” is not a number"),
        ("1.2.3\n4", "“1.2.3” is not a number"),
        ("y\nInf\n2", "“Inf” is not a number"),
        ("y\n#DIV/0!\n2", "is not a number"),
        ("y\nabout 1.5\n2", "“about” is not a number"),
        ("10² 3", "“10²” is not a number"),
        ("H T H", "“T” is not a number"),
        ("T F T T 1", "“F” is not a number"),
        ("0 109\n1 65\n2 22\n3 3", "look like a table"),
        ("1 234,5\n2 345,6\n3 100,2", "look like a table"),
        ("y <- log(c(10, 20))", "inside “log”"),
        ("np.diff([1, 4])", "inside “np.diff”"),
        ("log 10 20", "operation “log”"),
        ("c(1, sqrt(4))", "inside “sqrt”"),
        ("np.array([1.5, 2.5], dtype=int)", "would change the numbers"),
        ("[1, 2, 3] * 2", "repeats the list in Python"),
        ("c(1:10 / 2)", "R and MATLAB work it out in different orders"),
        ("10:05", "“10:05” is not a number"),
        ("[1, 2]\n[3, 4]", "second list"),
        ("[5, 6, 7][0]", "second list"),
        ("x <- c(1, 2)\ny <- c(3, 4)", "second list of numbers, “y <- "),
        ("y <- c(1, 2)\n3\n4", "stands before the observations"),
        ("y = 1 2 3\n4 5 6", "look like a table"),
        ("x 1 2 3\n4 5 6", "look like a table"),
        ("[1 2 3] divided by 2", "“divided by 2”"),
        ("n <- 5\ny <- c(1, 2)", "“n <- 5” is no part"),
        ("[1,5 2,5] / 10", "“1,5” is ambiguous"),
        ("5 (0.3)", "sign is missing"),
        ("O.5\n1\n2", "“O.5” is not a number"),
        ("c(1, 2) / 0", "division by zero"),
        ("rep(rep(1, 1000), 1000)", "more than 40,000"),
        ("1e999", "beyond"),
        (" \n", "no observations"),
        ("NA NA", "no observations"),
        ("1 " * 10_001, "limit is 10,000"),
        (np.ones((2, 2)), "single column"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_refusals(given, words):
    with pytest.raises(sc.SamplingError, match=words):
        read_observations(given)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("y: 7\n1\n2", "“y: 7” was taken for a heading"),
        ("about 1.5\n1\n2", "Its numbers are not observations"),
        ("height * 100\n1\n2", "used as they stand"),
    ],
)
def test_numbers_and_operations_that_are_passed_over_get_a_note(text, words):
    observations = read_observations(text)
    assert observations.values == (1, 2)
    assert [words in note for note in observations.notes] == [True]
