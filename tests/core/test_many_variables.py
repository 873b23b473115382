"""Typed densities in three or more variables."""

import math

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.constants.adding import unknowns_in
from sampling_core.constants.finding import constants_in

POINT = np.array([0.3, 0.5, 0.7])


def squares(names):
    return f"exp(-({' + '.join(f'{name}^2' for name in names)}))"


@pytest.mark.parametrize(
    ("text", "variables"),
    [
        ("exp(-3z^2 - x^2 - 2y^2)", "x y z"),
        ("exp(-X^2 - 2Y^2 - 3Z^2)", "X Y Z"),
        (r"e^{-x_1^2 - 2x_2^2 - 3x_{3}^2}", "x_1 x_2 x_3"),
        ("exp(-theta[1]^2 - 2 theta[2]^2 - 3 theta[3]^2)", "theta[1] theta[2] theta[3]"),
        ("f(a, b, c) = exp(-a^2 - 2b^2 - 3c^2)", "a b c"),
        ("log p(mu, tau, s) = -mu^2 - 2 tau^2 - 3s^2", "μ τ s"),
        ("function(x) exp(-x[1]^2 - 2*x[2]^2 - 3*x[3]^2)", "x[1] x[2] x[3]"),
        ("function(x) { x[3] <- 3*x[3]^2; exp(-x[1]^2 - 2*x[2]^2 - x[3]) }", "x[1] x[2] x[3]"),
        ("function(p) { a <- p[1]; b <- p[2]; exp(-a^2 - 2*b^2 - 3*p[3]^2) }", "p[1] p[2] p[3]"),
        ("def logp(x):\n  return -x[0]**2 - 2*x[1]**2 - 3*x[2]**2", "x[0] x[1] x[2]"),
        ("def f(q):\n  x, m, s = q\n  return np.exp(-x*x - 2*m*m - 3*s*s)", "x m s"),
        ("@(x) exp(-x(1).^2 - 2*x(2).^2 - 3*x(3).^2)", "x[1] x[2] x[3]"),
    ],
)
def test_the_variables_and_their_order(text, variables):
    target = sc.formula(text)
    assert " ".join(target.variables) == variables
    assert target.log_density(POINT) == pytest.approx(-(POINT**2) @ [1, 2, 3])
    assert not target.notes


@pytest.mark.parametrize(
    "names",
    [list("xyzw"), [f"x{i}" for i in range(1, 101)], [f"x_{i}" for i in range(12)]],
    ids=len,
)
def test_longer_lists_of_variables(names):
    target = sc.formula(squares(reversed(names)))
    assert (list(target.variables), target.notes) == (names, ())


@pytest.mark.parametrize(
    ("text", "words", "offered"),
    [
        ("exp(-x^2/a - y^2/b)", "“a” is unknown", "a b"),
        ("exp(-x^2 - y^2 - z^2/s)", "“s” is unknown", "s"),
        ("exp(-x1^2/s1 - x2^2/s2 - x3^2/s3)", "“s1” is unknown", "s1 s2 s3"),
        ("exp(-a1 t - a2 t^2 - a3 t^4)", "“a1” is unknown", "a1 a2 a3"),
        ("f(x, mu, sigma) = exp(-(x - mu)^2/sigma^2)", "Give the others values", "μ σ"),
        ("function(x, mean, sd) dnorm(x, mean, sd)", "Give the others values", "mean sd"),
        ("f(x, y, r) = exp(-x^2 - y^2 + r x y)", "Give the others values, as in r", "r"),
        ("exp(-x1^2 - x2^2 - x4^2)", "“x4”, but no “x3”", ""),
        ("@(x) exp(-x(1)^2 - x(2)^2 - x(4)^2)", r"but no “x\[3\]”", ""),
        ("exp(-x2 - x3 - x4)", "but no “x1”", ""),
        ("dmvnorm(c(x, y, z))", "two variables only", ""),
        (squares(f"x{i}" for i in range(101)), "101 variables.*at most 100", ""),
    ],
    ids=lambda each: each[:25],
)
def test_a_constant_or_a_typo_does_not_become_a_variable(text, words, offered):
    with pytest.raises(sc.SamplingError, match=words):
        sc.formula(text)
    unknowns = unknowns_in(text)
    assert " ".join(unknowns.labels if unknowns else ()) == offered


def test_a_vector_is_not_used_both_whole_and_by_its_entries():
    with pytest.raises(sc.SamplingError, match="both as a whole and by its entries"):
        sc.formula("function(x) exp(-sum(x^2) + x[1]*x[3])")


@pytest.mark.parametrize(
    ("text", "doubted"),
    [
        ("f(p, a, b) = p^(a-1) (1-p)^(b-1)", "a b"),
        ("(w dnorm(x) + (1-w) dnorm(x, 3)) dnorm(y) dnorm(z)", "w"),
        ("exp(-(x1 - x0)^2 - (x2 - x0)^2)", "x0"),
        ("exp(-x^2 - y^2) / z", "z"),
    ],
)
def test_a_variable_that_may_be_a_constant_gets_a_note_and_an_offer(text, doubted):
    (note,) = sc.formula(text).notes
    assert all(f"“{name}”" in note for name in doubted.split())
    assert " ".join(unknowns_in(text).labels) == doubted


def test_a_header_that_begins_with_x_is_believed_if_each_name_has_a_law():
    target = sc.formula("f(x, m, s) = dnorm(x, m, s) dnorm(m) dexp(s)")
    assert (target.variables, target.notes) == (("x", "m", "s"), ())


@pytest.mark.parametrize(
    ("text", "variables", "words"),
    [
        ("f(x, y, z) = exp(-x^2 - y^2)", "x y", "does not use “z”"),
        ("exp(-sum((x - c(1, 2, 3))^2))", "x", "read as a single number"),
    ],
)
def test_a_text_that_only_looks_like_three_variables_says_so(text, variables, words):
    target = sc.formula(text)
    assert " ".join(target.variables) == variables
    assert words in target.notes[0]


def test_named_constants_are_not_variables():
    text = "w = 2; exp(-x^2 - y^2 - w z^2)"
    assert sc.formula(text).variables == ("x", "y", "z")
    assert [each.name for each in constants_in(text)] == ["w"]


def test_a_support_for_each_variable_or_one_for_all():
    each = ((0, 1), (-math.inf, 2), (3, 4))
    assert sc.formula("x + y^2 + z", each).support == each
    assert sc.formula("x + y + z", (0, 1)).support == ((0, 1),) * 3
    with pytest.raises(sc.SamplingError, match=r"in x, y and z, .* a list of 3 pairs"):
        sc.formula("x + y + z", each[:2])


@pytest.mark.parametrize(
    "conditions",
    [
        ", x > 0, y > 0, z > 0",
        ", x, y, z > 0",
        ", 0 < x, y, z < 1",
        " on [0, 1]^3",
        ", (x, y, z) in [0, 1] × [0, 2] × [0, 3]",
    ],
)
def test_conditions_bound_every_variable(conditions):
    target = sc.formula(f"exp(-x - y - z){conditions}")
    assert target.log_density(POINT) == pytest.approx(-1.5)
    assert (target.log_density(POINT - np.eye(3)) == -math.inf).all()
