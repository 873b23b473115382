"""No reading is picked in silence: a run names the other one, or says what was assumed."""

import math

import pytest

import sampling_core as sc
from sampling_core.bayes.model import read_model
from sampling_core.notation.analysis import substitute
from sampling_core.notation.log_space import plain as value_of
from sampling_core.notation.parser import parse

POSITIVE = (0, math.inf)
# What was typed, how it is read, and how else it could be.
AMBIGUOUS = [
    ("1/2x", "x/2", "1/(2*x)"),
    ("1/2√x", "sqrt(x)/2", "1/(2*sqrt(x))"),
    ("1/π(1+x²)", "(1+x^2)/pi", "1/(pi*(1+x^2))"),
    ("1/(1+x)(2+x)", "(2+x)/(1+x)", "1/((1+x)*(2+x))"),
    ("1/x (1-x)", "(1-x)/x", "1/(x*(1-x))"),
    ("3/4/2x", "3*x/8", "3/(8*x)"),
    (r"\sin^{2}(x)/2x", "sin(x)^2*x/2", "sin(x)^2/(2*x)"),
    ("1 / 2 x", "x/2", "1/(2*x)"),
    ("1/2πexp(-x)", "pi/2*exp(-x)", "exp(-x)/(2*pi)"),
    ("σ = 3; exp(-x^2/2σ^2)", "exp(-x^2*9/2)", "exp(-x^2/18)"),
    ("sigma = 3; exp(-x^2/2 sigma^2)", "exp(-x^2*9/2)", "exp(-x^2/18)"),
    ("e^-2x", "exp(-2)*x", "exp(-2*x)"),
    ("2e^-2x, 0<x<5", "2*exp(-2)*x", "2*exp(-2*x)"),
    ("e^2x", "exp(2)*x", "exp(2*x)"),
    ("e^-2 x", "exp(-2)*x", "exp(-2*x)"),
    ("e^-0.5*x^2", "exp(-0.5)*x^2", "exp(-0.5*x^2)"),
    ("e^-0.5(x-1)^2", "exp(-0.5)*(x-1)^2", "exp(-0.5*(x-1)^2)"),
    ("λ = 2; λe^-λx", "2*exp(-2)*x", "2*exp(-2*x)"),
    ("2^-3x", "x/8", "2^(-3*x)"),
    ("e^-x^2/2", "exp(-x^2)/2", "exp(-x^2/2)"),
    ("e^-(x-1)²/2", "exp(-(x-1)^2)/2", "exp(-(x-1)^2/2)"),
    ("xe^-x/3", "x*exp(-x)/3", "x*exp(-x/3)"),
    ("e^-|x|/3", "exp(-x)/3", "exp(-x/3)"),
    ("e^-1/x", "exp(-1)/x", "exp(-1/x)"),
    ("e.^-x.^2", "exp(-2*x)", "exp(-x^2)"),
    ("e^-x^2 / 2", "exp(-x^2)/2", "exp(-x^2/2)"),
    ("e^-2 * x", "exp(-2)*x", "exp(-2*x)"),
    ("1/π (1+x^2)", "(1+x^2)/pi", "1/(pi*(1+x^2))"),
    ("1/x ln(1+x)", "log(1+x)/x", "1/(x*log(1+x))"),
    ("3e − x", "3*exp(1) - x", "3*exp(-x)"),
    ("ex, x > 0", "exp(1)*x", "exp(x)"),
    ("1/3 x^2+y^2<1", "1 + 0*x*y", "(x < 1)/3 + 0*y"),
    ("1/1+x^2", "1 + x^2", "1/(1 + x^2)"),
    ("ln 1+x", "x", "log(1 + x)"),
    ("f(x) = 20x−3", "20*x - 3", "20/x^3"),
    ("α = 5; xα−1", "5*x - 1", "x^4"),
    ("x^1/2", "x/2", "sqrt(x)"),
    ("(1+x^2)^-3/2", "(1+x^2)^(-3)/2", "(1+x^2)^(-1.5)"),
    ("a = 3; 2 + x^a-1", "1 + x^3", "2 + x^2"),
    ("√2x", "sqrt(2)*x", "sqrt(2*x)"),
    ("√1-x²", "1 - x^2", "sqrt(1 - x^2)"),
    ("sin x/2", "sin(x)/2", "sin(x/2)"),
    ("3e-3x", "0.003*x", "3*exp(-3*x)"),
    ("xe-x", "x*exp(1) - x", "x*exp(-x)"),
    ("e−x/2", "exp(-x/2)", "exp(-x)/2"),
    ("exp(-x)*x>0", "1", "exp(-x)"),
    ("1 - x/2 (1<x<2)", "1", "0*x"),
    ("gamma = 2; gamma(1+x)", "gamma(1+x)", "2*(1+x)"),
    ("x ~ Exp(2)", "dexp(x, 2)", "dexp(x, 0.5)"),
    ("x ~ Gamma(2, 3)", "dgamma(x, 2, 3)", "dgamma(x, 2, 1/3)"),
    ("x ~ N(0, 4)", "dnorm(x, 0, 2)", "dnorm(x, 0, 4)"),
    ("x ~ Normal(0, 4)", "dnorm(x, 0, 4)", "dnorm(x, 0, 2)"),
    ("x ~ dnorm(0, 0.25)", "dnorm(x, 0, 0.25)", "dnorm(x, 0, 2)"),
    ("x + y, 0 < x, y < 1", "(x+y) (x<1) (y>0)", "x + y"),
    ("e^-xy", "exp(-x)*y", "exp(-x*y)"),
    ("e^-x-y", "exp(-x) - y", "exp(-x-y)"),
    ("x^2 + x y < 3", "1 + 0*x*y", "x^2 + x + 0*y"),
]


def values_of(text):
    target = sc.formula(text)
    points = [0.3, 0.8] if target.dimensions == 1 else [[0.3, 0.2], [1.2, 0.1], [0.8, -0.1]]
    return pytest.approx(target.log_density(points))


@pytest.mark.parametrize(("text", "read", "other"), AMBIGUOUS)
def test_both_readings_are_named_and_either_settles_it(text, read, other):
    (doubt,), (note,) = parse(text).doubts, sc.formula(text).notes
    assert doubt.kept in note
    assert doubt.other in note
    assert values_of(text) == values_of(read).expected
    for reading, meaning in ((doubt.kept, read), (doubt.other, other)):
        settled = doubt.replaced(text, reading)
        assert values_of(settled) == values_of(meaning).expected
        assert sc.formula(settled).notes == ()


@pytest.mark.parametrize(
    "text",
    [
        "exp(-x^2/2) * (1 + sin(3x)^2)",
        "1/sqrt(2pi) exp(-x^2/2)",
        "1/sqrt(2pi)e^(-x^2/2)",
        "1/2 x",
        "1/2*x",
        "exp(-1/2 x^2)",
        "3/4 (1 - x^2)",
        "1/2e^-|x|",
        "1/x^2 exp(-1/x)",
        "1/x dnorm(log(x))",
        "1/x^2(x > 1)",
        "x^2e^-x",
        "x^2(1-x)^3",
        "x^2y",
        "x^3/6",
        "e^-x x^2",
        "e^-x/(1+e^-x)^2",
        "e^-x-e^-2",
        "e^{-x}/2",
        "e^x/(e−1)",
        "e⁻ˣ/2",
        "sin x/x",
        "√x/2",
        "exp(-1e-2x^2)",
        "exp(-5e−3x^2)",
        "x^2 + y^2 < 1",
        "x*x + y*y < 1",
        "x y < 1",
        "x (x < 1) + 2 (x > 1)",
        "1.5^(A-1) exp(-1.5)/gamma(A) * sin(pi*A)^2",
        "x ~ N(0, 1)",
        "e−x−y",
        "function(e) exp(-e^2/2)",
        "C(10, 3) p^3 (1-p)^7",
        "6x(1−x)",
        "-log(x)",
        "1/cosh 2x",
        "ifelse(x > 0, exp(-x), -Inf)",
        "log(1 + dnorm(x))",
        "log_normal <- function(x) exp(-log(x)^2/2) / x",
        "logistic <- function(x) exp(-x) / (1 + exp(-x))^2",
    ],
)
def test_no_false_alarm(text):
    target = sc.formula(text)
    assert (target.notes, target.density.is_log) == ((), False)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2e^-2x, 0<x<5", "“e^-2x” was read as e^(-2)x. If you meant e^(-2x)"),
        ("g(x) = c*exp(-x^2/2)", "“c” cancels"),
        ("3^x*exp(-3)/x!, x > 0", "“x” is taken as continuous"),
        ("choose(10, k) 0.3^k, 0 < k < 10", "“k” is taken as continuous"),
        ("exp(-kx), kx > 0", "name of one variable"),
        ("function(x, mu) dnorm(x, mu) * dnorm(mu)", "second variable"),
        ("function(x) exp(-sum(x^2))", "“x” was read as a single number"),
        ("function(x) exp(-sum((x - c(1, 2))^2))", "“x” was read as a single number"),
        ("dnorm(x, log = TRUE) + dexp(x)", "not a log"),
        ("dexp(x, 3, log = TRUE) * dexp(x)", "one of its factors is a log density"),
        ("3*log(x) - x", "looks like the log of one"),
        ("log p(x) = -x for x > 0, 0 otherwise", "where it is 0 the density is 1"),
        ("F(x) = x^2, 0 < x < 1", "suggests a distribution function"),
        ("exp(-z2/2), z2 > 0", "lost its ^"),
        ("dnorm(x) * dexp(2)", "only a constant factor"),
        ("ll <- function(p) dbinom(7, 10, p)", "its name suggests a log"),
        ("nll <- function(x) x^2/2 + 1", "minus the log"),
        ("dnorm(x)\ndexp(x)", "Line 2 was read as a factor"),
    ],
)
def test_a_run_says_what_was_assumed(text, words):
    assert words in sc.sample(sc.formula(text), steps=10, seed=1).warnings[0]


def test_equal_formulas_keep_their_own_notes():
    for text, count in (("1/2x", 1), ("(1/2)x", 0), ("1/2x", 1)):
        assert len(sc.sample(sc.formula(text, (1, 2)), steps=10, seed=1).warnings) == count


def test_f_is_taken_as_it_stands():
    result = sc.importance_sample("normal", "-dnorm(x, log = TRUE)", n=20_000, seed=1)
    assert result.estimate == pytest.approx(math.log(2 * math.pi * math.e) / 2, abs=0.03)
    with pytest.raises(sc.SamplingError, match="“c” is unknown"):
        sc.importance_sample("normal", "c * x")


def test_an_ambiguous_f_is_named():
    assert "In f: “1/2x”" in sc.importance_sample("normal", "1/2x", seed=1).warnings[0]


COIN = [1] * 9 + [0]


@pytest.mark.parametrize(
    ("likelihood", "prior", "y", "mean"),
    [
        ("dbinom(y,1,p)", "dbeta(p,2,2,log=TRUE)", COIN, 11 / 14),
        ("dbinom(y,1,p,log=TRUE)", "p ~ beta(2, 8)", COIN, 11 / 20),
        ("y ~ bernoulli(theta)", "c θ (1 - θ), 0 < θ < 1", COIN, 11 / 14),
        ("function(y, pi) pi^y * (1-pi)^(1-y)", "function(pi) dunif(pi)", COIN, 10 / 12),
        ("dpois(y,lambda)", "lambda ~ exponential(2)", [3, 5, 4], 2.6),
        ("poisson_lpmf(y | lambda)", "a = 2; exp(-a*lambda) lambda>0", [3, 5, 4], 2.6),
        ("Y_i | λ ~ Pois(λ)", "λ ~ Exp(rate = 2)", [3, 5, 4], 2.6),
        ("y[i] ~ dpois(lambda)", "dexp(lambda, 2)", [3, 5, 4], 2.6),
        ("λ^y e^(-λ)/y!, y = 0, 1, 2, ...", "dexp(λ, 2)", [3, 5, 4], 2.6),
        ("f(t | λ) = λe^(-λt)", "dexp(λ, 2)", [3, 5], 3 / 10),
        ("y ~ Bernoulli(π)", "π ~ Beta(2, 2)", COIN, 11 / 14),
        ("dgeom(y, p)", "dbeta(p, 1, 1)", [3, 5], 3 / 12),
        ("def lik(y, mu, s=2):\n  return norm.pdf(y, mu, s)", "1", [3, 5], 4),
        ("y ~ normal(mu, sigma)", "mu ~ normal(4, 1); sigma ~ gamma(9, 9)", [3, 5], 4),
    ],
)
def test_posteriors(likelihood, prior, y, mean):
    target = sc.posterior(likelihood, prior, y)
    assert target.marginals[0].mean == pytest.approx(mean, rel=1e-5)
    warnings = sc.sample(target, steps=300, seed=1).warnings
    assert [each for each in warnings if "cancels" not in each] == []


@pytest.mark.parametrize(
    "prior",
    [
        "p(s) ∝ 1/s\np(m) ∝ dnorm(m)",
        "p(m) = dnorm(m); p(s) = 1/s, s > 0",
        "p(s) = 1/s, s > 0, p(m) = dnorm(m)",
        "m ~ N(0, 1)\nlog p(s) = -log(s)",
    ],
)
def test_a_prior_with_a_line_for_each_parameter(prior):
    written, plain = (read_model("dnorm(y, m, s)", each) for each in (prior, "dnorm(m) / s"))
    at = {"m": 0.7, "s": 1.9}
    values = (value_of(substitute(each.prior.log, at)).value for each in (written, plain))
    assert next(values) == pytest.approx(next(values), rel=1e-5)


@pytest.mark.parametrize(
    ("likelihood", "prior", "words"),
    [
        ("dpois(y,lambda)", "Gamma(2,1)", "not set apart. Write x ~ gamma"),
        ("dpois(y,lambda)", "U(0,1)", "write x ~ uniform"),
        ("dnorm(y,m,s)", "dnorm(m), s = 1", "gives “s” a value"),
        ("y ~ normal(m, 1)\nm ~ normal(0, 1)", "1", "Move that line to the prior"),
        ("x <- c(1, 2, 3); prod(dnorm(y, b*x))", "1", "no covariates"),
        ("-(y - m)^2/2", "1", "If it is a log density"),
        ("dnorm(y, m)", "-m^2/200 - 1", "If it is a log density"),
        ("dpois(y,lambda)", "Exp(2)", r"name of a law.*~ exponential"),
        ("dpois(y,lambda)", "Gamma(2)", "has no variable"),
        ("dpois(y,lambda)", "Uniform(0, 9)", "write x ~ uniform"),
        ("dnorm(y,m,s)", "dnorm(m) * dexp(1)", "leaves out s"),
        ("dnorm(y,m,s)", "dnorm(m) * Gamma(2)", "leaves out s"),
        ("dnorm(y,a + b*x,1)", "1", "no covariates"),
        ("dnorm(mean(y), mu)", "1", "all the observations"),
    ],
)
def test_refused_posteriors(likelihood, prior, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.posterior(likelihood, prior, [3, 5, 4])


@pytest.mark.parametrize(
    ("likelihood", "prior", "words"),
    [
        ("dnorm(y,b*x,10)", "1", "“x” was read as an unknown parameter with a flat prior"),
        ("dnorm(y,b*weight,10)", "dnorm(b)", "“weight” was read as an unknown parameter"),
        ("dbinom(y, n, 0.5)", "1/n", "“n” is taken as continuous"),
        ("dpois(y, m)", "-log(m)", "looks like a log"),
        ("dpois(y, m)", "m * Beta(2, 2)", "only a constant factor"),
        ("dexp(y, r)", "e^-2r", "In the prior: “e^-2r” was read as"),
    ],
)
def test_a_posterior_says_what_was_assumed(likelihood, prior, words):
    assert words in sc.posterior(likelihood, prior, [3, 5, 4]).notes[0]


@pytest.mark.parametrize("algorithm", ["metropolis", "componentwise"])
def test_a_likelihood_needs_a_value_only_where_the_prior_is_positive(algorithm):
    for prior, count in (("dnorm(m) * dexp(s)", 0), ("dnorm(m) * dnorm(s)", 1)):
        target = sc.posterior("dnorm(y, m, s)", prior, [0.3, 0.5, -0.4])
        warnings = sc.sample(target, algorithm, step_size=1, steps=300, seed=1).warnings
        assert ["negative or undefined" in each for each in warnings] == [True] * count
