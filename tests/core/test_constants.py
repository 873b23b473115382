"""Finding a formula's named constants, changing them, and giving unknown names a value."""

import math

import pytest

import sampling_core as sc
from sampling_core.bayes.model import unknowns_in_model
from sampling_core.constants.adding import unknowns_in
from sampling_core.constants.finding import MOST_CONSTANTS, constants_in, with_values

POINTS = [0.3, 1.7]


def found(text):
    return [(each.label, each.value) for each in constants_in(text)]


@pytest.mark.parametrize(
    ("text", "label", "value"),
    [
        ("a = 3; x^a", "a", 3),
        ("a <- 3; x^a", "a", 3),
        ("a<-3; x^a", "a", 3),
        ("a = -1.5; x^a", "a", -1.5),
        ("a = 1/2; x^a", "a", 0.5),
        ("a = ½; x^a", "a", 0.5),
        ("a = 10²; x^a", "a", 100),
        ("a = sqrt(2*pi); x^a", "a", math.sqrt(2 * math.pi)),
        ("x^a, x > 0, where a = 3.", "a", 3),
        ("x^α for x > 0, α = 3", "α", 3),
        ("alpha = 3; x^alpha", "alpha", 3),
        (r"\sigma_{1} = \frac{1}{2}; x^{\sigma_1}", "σ_1", 0.5),
        ("p(x | a = 3) = x^a", "a", 3),
        ("function(x, a = 3) x^a", "a", 3),
        ("def f(x, a: float = 3.0):\n    return x**a", "a", 3),
        ("function y = f(x)\n  a = 3; % a shape\n  y = x.^a;\nend", "a", 3),
        ("f <- function(x, a = 1) x^a\nf(x, 3)", "a", 3),
        ("def f(x, a):\n    return x**a\nf(x, a=3)", "a", 3),
        ("a = 3; b = a/2; x^(2b)", "a", 3),
        ("a = b = 3; x^a", "b", 3),
        ("a = 1/4; a = 3; unused = 2; x^a", "a", 3),
        ("def f(x, a=3):\n    total = 0\n    total += x**a\n    return total", "a", 3),
        ("f <- function(x, a = 3, log = FALSE) if (log) 0 else x^a", "a", 3),
    ],
)
def test_a_constant_is_found_and_the_formula_follows_it(text, label, value):
    assert found(text) == [(label, pytest.approx(value))]
    (constant,) = constants_in(text)
    for other in (4.5, -0.25, 1e-7):
        target = sc.formula(with_values(text, {constant: other}))
        assert target.log_density(POINTS) == pytest.approx([other * math.log(x) for x in POINTS])


@pytest.mark.parametrize(
    "text",
    [
        "exp(-x^2/2)",
        "p = 1",
        "x = 2; f(x) = exp(-x^2)",
        "top = Inf; exp(-x), 0 < x < top",
        "m = c(1, 2); sum(dnorm(x, m))",
        "dgamma(x, shape = 3)",
        # Without its **, the text would not be Python, and m[1] would be the other entry.
        "a = 2**3; m = zeros(2); m[1] = 5; exp(-(x - m[1])^2/a - sum(m * c(0, x^2)))",
    ],
)
def test_what_is_no_plain_number_is_no_constant(text):
    assert found(text) == []


def test_several_constants_are_replaced_at_once():
    text = "a, b = 2, 1/3\nx^a (1-x)^b"
    a, b = constants_in(text)
    assert with_values(text, {a: 10.25, b: 4.0}) == "a, b = 10.25, 4\nx^a (1-x)^b"
    assert constants_in("a = 2; x^(a") is None


def test_the_number_of_constants_is_bounded():
    names = [f"a_{index}" for index in range(MOST_CONSTANTS + 5)]
    text = "".join(f"{name} = 2; " for name in names) + f"x^({'+'.join(names)})"
    assert [label for label, _ in found(text)] == names[:MOST_CONSTANTS]


@pytest.mark.parametrize(
    ("text", "ranges"),
    [
        ("a = 3; x^(a-1) exp(-x)", [(0.1, 10, 0.1)]),
        ("a = -1.5; x^a", [(-5, -0.05, 0.05)]),
        ("a = 0.5; x^(1 - a)", [(0.02, 2, 0.02)]),
        ("m = 1; s = 0.5; dnorm(x, m, s)", [(-5, 5, 0.1), (0.02, 2, 0.02)]),
        ("m = 170; exp(-(x - m)^2)", [(5, 500, 5)]),
        ("m = 0; t.pdf(x, 3, m)", [(-5, 5, 0.1)]),
        ("w = 0.3; w dnorm(x) + (1 - w) dnorm(x, 3)", [(0.01, 0.99, 0.01)]),
        ("p = 0.002; dbinom(3, x, p)", [(0.0001, 0.01, 0.0001)]),
        ("r = 0.5; exp(-(x^2 - 2r x y + y^2)/(1 - r^2))", [(-0.98, 0.98, 0.02)]),
        ("rho = 0; exp(-x^2 + 2 rho x y - y^2)", [(-0.98, 0.98, 0.02)]),
        (
            "r = 0.5; s = 0.5; mvnpdf([x y], [0 0], [1 r*s; r*s s^2])",
            [(-0.98, 0.98, 0.02), (0.02, 2, 0.02)],
        ),
        ("k = 7; n = 10; dbinom(k, n, p)", [(0, 10, 1), (7, 50, 1)]),
        ("k = 700; n = 1000; choose(n, k) p^k (1-p)^(n-k)", [(0, 1000, 10), (700, 5000, 50)]),
        ("k = 2; dpois(k, x)", [(0, 10, 1)]),
        ("n = 3; exp(-sum(rep(x^2, n)))", [(1, 10, 1)]),
    ],
)
def test_a_range_suits_the_constant_and_both_its_ends_can_be_read(text, ranges):
    constants = constants_in(text)
    assert [each.slider for each in constants] == [pytest.approx(each) for each in ranges]
    for each in constants:
        for end in each.slider[:2]:
            assert sc.formula(with_values(text, {each: end})).variables


def is_proper(text):
    try:
        return sc.formula(text).marginals is not None
    except sc.SamplingError:
        return False


@pytest.mark.parametrize(
    ("text", "before"),
    [
        ("x^(a-1) exp(-x), x > 0", "a = 2; "),
        ("c x^(a-1) (1-x)^(b-1), 0 < x < 1", "a = 2; b = 2; "),
        ("exp(-kx), x > 0", "k = 2; "),
        ("exp(-a t), t > 0", "a = 2; "),
        ("f(x, a) = exp(-a x^2)", "a = 2; "),
        ("x^p, x > 1", "p = -2; "),
        ("dunif(x, a, b)", "a = 1; b = 2; "),
        ("dbinom(k, n, x)", "k = 3; n = 10; "),
        ("w dnorm(x, m1) + (1-w) dnorm(x, m2)", "w = 0.5; m1 = 0; m2 = 3; "),
        (r"$\lambda e^{-\lambda x}, x > 0$", "λ = 2; "),
        ("f <- function(x) {\n  dexp(x, rate)\n}", "rate <- 2\n"),
        ("def f(x, mu, s):\n    return np.exp(-(x - mu)**2 / s)", "mu = 0\ns = 2\n"),
        ("function y = f(x)\n  y = exp(-k*x.^2);\nend", "k = 2;\n"),
        (">>> def f(x):\n...     return exp(-k*x*x)", ">>> k = 2\n"),
    ],
)
def test_unknown_names_get_values_that_make_the_density_proper(text, before):
    assert unknowns_in(text).best_defined(is_proper) == before + text
    assert is_proper(before + text)
    assert unknowns_in(before + text) is None


def test_a_definition_goes_inside_a_stan_block():
    unknowns = unknowns_in("model {\n  x ~ normal(0, s);\n}")
    assert unknowns.defined([2]) == "model {\n  s = 2;\n  x ~ normal(0, s);\n}"


def test_the_search_for_values_gives_up_when_each_try_is_slow(monkeypatch):
    tried = []
    monkeypatch.setattr("time.thread_time", lambda: 1.5 * len(tried))
    unknowns_in("exp(-k x)").best_defined(tried.append)
    assert tried == ["k = 2; exp(-k x)", "k = 1; exp(-k x)"]


def test_the_likeliest_values_are_taken_if_none_is_good():
    assert unknowns_in("exp(-k x)").best_defined(is_proper) == "k = 2; exp(-k x)"


@pytest.mark.parametrize(
    "text", ["c exp(-x^2)", "exp(-x^2 - y^2)", "g(a, b) = exp(-a^2 - b^2)", "x2 + x", "x^(a", ""]
)
def test_no_value_is_offered_where_none_is_missing(text):
    assert unknowns_in(text) is None


@pytest.mark.parametrize(
    ("likelihood", "prior", "names"),
    [
        ("dnorm(y, mu, s)", "1", [[], []]),
        ("dt((y - mu)/s, nu)/s", "1", [["ν"], []]),
        ("dt((y - mu)/s, nu)/s", "dnorm(mu, m, 10)", [["s", "ν"], ["m"]]),
        ("dbinom(y, 1, p)", "p ~ beta(a, b)", [[], ["a", "b"]]),
    ],
)
def test_a_model_keeps_the_parameters_that_its_prior_names(likelihood, prior, names):
    unknowns = unknowns_in_model(likelihood, prior)
    assert [list(each.labels) if each else [] for each in unknowns] == names
