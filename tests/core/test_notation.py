"""Densities as people type them."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.notation.conventions import DENSITIES

with Path(__file__).with_name("formulas.tsv").open(encoding="utf-8") as file:
    ROWS = list(csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[1:]
POINTS = np.array([-2.3, -0.6, 0.2, 0.7, 1.4, 3.1])


@pytest.mark.parametrize(("text", "point", "expected"), ROWS)
def test_the_table(text, point, expected):
    if expected == "refused":
        with pytest.raises(sc.SamplingError):
            sc.formula(text)
    else:
        x = np.squeeze([float(each) for each in point.split()])
        assert sc.formula(text).log_density(x) == pytest.approx(float(expected), rel=1e-12)


# The plainest spelling, and others that must mean the same.
SAME = {
    "exp(-x^2/2)": [
        "f <- function(x) { return(exp(-x^2/2)); }",
        r"\(x) exp(-x^2/2)",
        "f = @(t) exp(-t.^2./2);",
        "function y = f(x)\n y = exp(-x.^2/2);\nend",
        "def f(x: float) -> float:\n    return numpy.exp(-x**2 / 2)  # a bell",
        "f = lambda z: math.e ** (-0.5*z*z)",
        "x => Math.exp(-Math.pow(x, 2)/2)",
        "y = Exp[-x^2/2]",
        "dens <- E^(-x^2/2)",
        r"\[ \tilde{p}(\theta \mid y) \propto \exp\left\{-\frac12\theta^2\right\}. \]",
        r"\(\pi(x) = \mathrm{e}^{-\tfrac{x^{2}}{2}}\)",
        r"f_X(x) &= \exp\Bigl(-\dfrac{1}{2}\,x^2\Bigr)",
        r"\log p(x) = -x^2/2",
        "log_post <- function(mu) -mu^2/2",
        "𝑝(𝑥) ∝ 𝑒^(−½𝑥²)",
        "exp(–λ² ÷ 2)",
        "exp(-lambda^2/2)",
        "exp(-beta^2/2)",
        "exp(-E^2/2)",
        "function(x, mu = 0) exp(-(x - mu)^2/2)",
        "y = x^2/2\nexp(-y)",
        "log p(x) = l(x) = -x^2/2",
        "np.exp(-np.square(x[0])/2)",
        "\ufeffexp(-x\u00a0^2/2)\n",
    ],
    "x * exp(-x)": ["xe^{-x}", "xe⁻ˣ", "xexp(-x)", r"t\cdot e^{-t}", "x/e^x", r"x\exp{-x}"],
    "exp(-x) * (x > 0)": [
        "e^-x, x > 0",
        r"f(x) = {\rm e}^{-x} \; x>0",
        r"e^{-x}1(x>0)",
        r"\begin{cases} e^{-x} & x > 0 \\ 0 & \text{otherwise.} \end{cases}",
        "exp(-x) for x ≥ 0",
        "exp(-x) if x > 0",
        r"e^{-x} \quad x > 0",
        r"e^{-x}, \quad \text{for } x \in [0, \infty)",
        "if (x < 0) 0 else exp(-x)",
        "x > 0 ? exp(-x) : 0",
        "np.where(x > 0, np.exp(-x), 0)",
        "exp(-x) * I(x > 0)",
        "exp(-x) * as.numeric(!(x <= 0))",
        "exp(-x) .* heaviside(x)",
        r"e^{-x}\mathbb{1}_{x>0}",
        r"e^{-x}\mathbb{1}_{\{x>0\}}(x)",
        r"e^{-x}\mathbf{1}\{x \geq 0\}",
        r"e^{-x} I_{(0,\infty)}(x)",
        r"e^{-x} 1_{[0,\infty)}(x)",
        "e^-x [x > 0]",
        r"\begin{cases} e^{-x}, & \text{if } x \ge 0, \\ 0 & \text{otherwise}. \end{cases}",
        "log p(x) = -x, x > 0",
        "log p(x) = ifelse(x > 0, -x, -Inf)",
        "(x > 0) exp(-x) sqrt(x) / sqrt(x)",
    ],
    "(x > 0) (x < 1)": ["x > 0 & x < 1", "x>0 && x<1", "0 < x and x < 1", "(x > 0) & (x < 1)"],
    "(x < 0) + (x > 1)": ["(x < 0) | (x > 1)", "x < 0 || x > 1", "not 0 <= x <= 1", "x<0 | x>1"],
    "2 abs(abs(x) - 1) abs(x)": ["2||x| - 1||x|", r"2\left|\lvert x\rvert-1\right| \cdot |x|"],
    "sin(pi*x)^2 * exp(-x)": ["sin²(πx) e⁻ˣ", r"\sin^2 \pi x\, e^{-x}", r"\sin^{2}(\pi x)/\exp x"],
    "x^(1/3) / sqrt(2 * pi)": [r"\frac{\sqrt[3]{x}}{\sqrt{2\pi}}", "x^⅓/√(2π)"],
    "log(x) / log(2)": [r"\log_2 x", r"\log_{2}(x)", "log(x, 2)", "log(x, base = 2)", "log(x*1,2)"],
    "x^2 * 2^-x / gamma(x + 1)": ["x^2 2^{-x} / x!", "x²·2⁻ˣ/Γ(x+1)", "x^2*2^-x/factorial(x)"],
    "10 * x^2 * (1 - x)": [r"\binom{5}{2}\beta^2(1-\beta)", "choose(5,2) pp^2 (1-pp)"],
    "(1 - x/2) (0 < x < 2)": ["1 - x/2   (0<x<2)", r"1 - x/2 \;\; x \in [0, 2]"],
    "120 max(0, 1 - abs(x))": [r"{10 \choose 7}\max\{0, 1-|x|\}"],
    "(x < -1) exp(x)": ["(x<- 1)*exp(x)", "(x<-1) exp(x)"],
    "exp(3 - x^2)": ["logPost <- function(x) 3 - x^2", "def log_joint(x): return 3 - x**2"],
    "exp(-x^2)": ["e⁻ˣ²", r"e^{-x^2}, x \in \mathbb{R}"],
}
SAME_IN_TWO = [
    r"e^{-x^2 - 2y^2 + xy}",
    "exp(-x^2 - 2y^2 + xy)",
    r"p(x_1, x_2) \propto \exp(-x_1^2 - 2x_{2}^2 + x_1 x_2)",
    "exp(−x₁² − 2x₂² + x₁x₂)",
    "function(x) exp(-x[1]^2 - 2*x[2]^2 + x[1]*x[2])",
    "@(x) exp(-x(1).^2 - 2*x(2).^2 + x(1).*x(2))",
    "dmvnorm(x, sigma = rbind(c(4, 1), c(1, 2)) / 7) * 2pi / sqrt(7)",
    "mvnpdf([x y], [0 0], [4 1; 1 2] / 7) * 2pi / sqrt(7)",
    "multivariate_normal.pdf(x, cov=np.array([[4, 1], [1, 2]]) / 7) * 2pi / sqrt(7)",
    "lambda y, x: np.exp(-2*y**2 - x**2 + x*y)",
]


@pytest.mark.parametrize(("plain", "text"), [(a, b) for a, every in SAME.items() for b in every])
def test_other_spellings(plain, text):
    expected = sc.formula(plain).log_density(POINTS)
    assert np.isfinite(expected).any()
    assert sc.formula(text).log_density(POINTS) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("text", SAME_IN_TWO)
def test_two_variables(text):
    assert sc.formula(text).log_density([1, 3]) == pytest.approx(-16)


LAWS = {
    "dnorm(x, sd = 2, 1)": stats.norm(1, 2),
    "normpdf(x, 1, 2)": stats.norm(1, 2),
    "scipy.stats.norm(1, scale=2).pdf(x)": stats.norm(1, 2),
    "exp(stats.norm.logpdf(x, 1, 2))": stats.norm(1, 2),
    "exp(stats::dnorm(x, 1, 2, TRUE))": stats.norm(1, 2),
    "dt(x, 3)": stats.t(3),
    "tpdf(x, 3)": stats.t(3),
    "stats.t.pdf(x, 3, 1, 2)": stats.t(3, 1, 2),
    "dcauchy(x, 1, 2)": stats.cauchy(1, 2),
    "cauchy.pdf(x, scale=2)": stats.cauchy(0, 2),
    "exp(dexp(x, rate = 4, log = TRUE))": stats.expon(0, 0.25),
    "exppdf(x, 4)": stats.expon(0, 4),
    "stats.expon.pdf(x, 1, 4)": stats.expon(1, 4),
    "dgamma(x, 0.5, 2)": stats.gamma(0.5, 0, 0.5),
    "dgamma(x, 3, scale = 2)": stats.gamma(3, 0, 2),
    "gampdf(x, 3, 2)": stats.gamma(3, 0, 2),
    "stats.gamma.pdf(x, 3, 1)": stats.gamma(3, 1),
    "stats.gamma(a=3, scale=2).pdf(x)": stats.gamma(3, 0, 2),
    "dchisq(x, 3)": stats.chi2(3),
    "chi2pdf(x, 3)": stats.chi2(3),
    "st.chi2.pdf(x, df=3)": stats.chi2(3),
    "dbeta(x, 1, 3)": stats.beta(1, 3),
    "betapdf(x, 2, 3)": stats.beta(2, 3),
    "stats.beta.pdf(x, 2, 3, -1, 4)": stats.beta(2, 3, -1, 4),
    "dunif(x, min = -1, max = 2)": stats.uniform(-1, 3),
    "unifpdf(x, -1, 2)": stats.uniform(-1, 3),
    "stats.uniform.pdf(x, -1, 2)": stats.uniform(-1, 2),
    "dlnorm(x, 1, 0.5)": stats.lognorm(0.5, 0, math.e),
    "lognpdf(x, 1, 0.5)": stats.lognorm(0.5, 0, math.e),
    "stats.lognorm.pdf(x, 0.5, -1, 3)": stats.lognorm(0.5, -1, 3),
    "laplace.pdf(x, 1, 2)": stats.laplace(1, 2),
    "dlogis(x, 1, 2)": stats.logistic(1, 2),
    "logistic.pdf(x, 1, 2)": stats.logistic(1, 2),
    "dweibull(x, 3, 2)": stats.weibull_min(3, 0, 2),
    "wblpdf(x, 3, 2)": stats.weibull_min(2, 0, 3),
    "weibull_min.pdf(x, 3, scale=2)": stats.weibull_min(3, 0, 2),
    "invgamma.pdf(x, 3, scale=2)": stats.invgamma(3, 0, 2),
    "truncnorm.pdf(x, -1, 2, 0.5, 2)": stats.truncnorm(-1, 2, 0.5, 2),
    "skew_normal_lpdf(x | 1, 2, 3)": stats.skewnorm(3, 1, 2),
    "x ~ HalfCauchy(5)": stats.halfcauchy(0, 5),
    "dt(x, Inf)": stats.norm(),
    "stats.t(df=3).pdf(x)": stats.t(3),
    "chi2.pdf(x, 3, scale=2)": stats.chi2(3, 0, 2),
    "halfnorm.pdf(x, -1, 2)": stats.halfnorm(-1, 2),
    "halfcauchy.pdf(x, scale=2)": stats.halfcauchy(0, 2),
    "skewnorm.pdf(x, 3, 1, 2)": stats.skewnorm(3, 1, 2),
    "pareto.pdf(x, 3, -1, 2)": stats.pareto(3, -1, 2),
    "rayleigh.pdf(x, -1, 2)": stats.rayleigh(-1, 2),
    "gumbel_r.pdf(x, 1, 2)": stats.gumbel_r(1, 2),
    "student_t_lpdf(x | 3, 1, 2)": stats.t(3, 1, 2),
    "cauchy_lpdf(x | 1, 2)": stats.cauchy(1, 2),
    "gamma_lpdf(x | 3, 2)": stats.gamma(3, 0, 0.5),
    "inv_gamma_lupdf(x | 3, 2)": stats.invgamma(3, 0, 2),
    "x ~ chi_square(3)": stats.chi2(3),
    "x ~ uniform(-1, 2)": stats.uniform(-1, 3),
    "x ~ lognormal(1, 0.5)": stats.lognorm(0.5, 0, math.e),
    "x ~ double_exponential(1, 2)": stats.laplace(1, 2),
    "x ~ logistic(1, 2)": stats.logistic(1, 2),
    "x ~ weibull(3, 2)": stats.weibull_min(3, 0, 2),
    "x ~ gumbel(1, 2)": stats.gumbel_r(1, 2),
    "x ~ pareto(0.5, 3)": stats.pareto(3, 0, 0.5),
    "x ~ half_normal(0, 2)": stats.halfnorm(0, 2),
    "x ~ half_cauchy(0, 2)": stats.halfcauchy(0, 2),
    "2 bernoulli.pmf(1, x)": stats.beta(2, 1),
    "20 dgeom(3, x)": stats.beta(2, 4),
    "21 dnbinom(4, 2, x)": stats.beta(3, 5),
    "21 nbinom.pmf(4, 2, x)": stats.beta(3, 5),
    "2 dlogis(x) plogis(x)": stats.genlogistic(2),
    "2 dlogis(x) plogis(-2x, 0, 2, lower.tail = FALSE)": stats.genlogistic(2),
    "2 dexp(x, 3) pexp(x, 3)": stats.exponweib(2, 1, 0, 1 / 3),
    "2 dnorm(x) norm.sf(3x)": stats.skewnorm(-3),
    "2 dnorm(x) normal_cdf(x | 0, 1/3)": stats.skewnorm(3),
    "log(2) + normal_lcdf(3x | 0, 1) + std_normal_lpdf(x)": stats.skewnorm(3),
    "log(2) + normal_lccdf(3x | 0, 1) + std_normal_lpdf(x)": stats.skewnorm(-3),
    r"2\phi(x)\Phi(3x)": stats.skewnorm(3),
    "11 dbinom(7, 10, x)": stats.beta(8, 4),
    "11 binopdf(0, 10, x)": stats.beta(1, 11),
    "11 stats.binom.pmf(10, n=10, p=x)": stats.beta(11, 1),
    "dpois(3, lambda = x)": stats.gamma(4),
    "poisspdf(0, x)": stats.gamma(1),
    "stats.poisson(x).pmf(3)": stats.gamma(4),
    "2 dnorm(x) pnorm(3x)": stats.skewnorm(3),
    "2 dnorm(x) normcdf(x, 0, 1/3)": stats.skewnorm(3),
    "2 dnorm(x) norm.cdf(3x)": stats.skewnorm(3),
}


@pytest.mark.parametrize(("text", "law"), LAWS.items(), ids=lambda each: str(each)[:30])
def test_each_language_keeps_its_conventions(text, law):
    target = sc.formula(text)
    assert target.log_density(POINTS) == pytest.approx(law.logpdf(POINTS), rel=1e-10, abs=1e-12)
    assert target.exact.normalizer == pytest.approx(1, rel=1e-6)
    x = float(law.ppf(0.4))
    slope = (law.logpdf(x + 1e-6) - law.logpdf(x - 1e-6)) / 2e-6
    assert target.log_p.with_gradient((x,))[1] == pytest.approx([slope], abs=1e-6)


CDFS = {
    "pnorm(x, 1, 2) norm.cdf(x, 1, 2) norm.sf(x, 1, 2)": stats.norm(1, 2),
    "plogis(x, 1, 2) logistic.cdf(x, 1, 2) logistic.sf(x, 1, 2)": stats.logistic(1, 2),
    "pcauchy(x, 1, 2) cauchy.cdf(x, 1, 2) cauchy.sf(x, 1, 2)": stats.cauchy(1, 2),
    "pt(x, 3) tcdf(x, 3) t.cdf(2x + 1, 3, 1, 2) t.sf(x, 3)": stats.t(3),
    "pexp(x, 2) expon.cdf(x, scale=0.5) expon.sf(x, 0, 0.5)": stats.expon(0, 0.5),
    "pgamma(x, 3, 2) gamma.cdf(x, 3, scale=0.5) gamma.sf(x, 3, 0, 0.5)": stats.gamma(3, 0, 0.5),
    "pchisq(x, 3) chi2.cdf(x, 3) chi2.sf(x, 3)": stats.chi2(3),
    "pbeta(x, 2, 3) beta.cdf(x, 2, 3) beta.sf(x, 2, 3)": stats.beta(2, 3),
}


@pytest.mark.parametrize(("texts", "law"), CDFS.items(), ids=lambda each: str(each)[:8])
def test_distribution_functions_and_their_tails(texts, law):
    texts = texts.replace(") ", ")\n").splitlines()
    for text in [*texts, texts[0].replace(")", ", lower.tail = FALSE)")]:
        target, truth = (
            sc.formula(text),
            law.logsf if "sf" in text or "tail" in text else law.logcdf,
        )
        assert target.log_density(POINTS) == pytest.approx(truth(POINTS), rel=1e-9, abs=1e-12)
        slope = (truth(0.4 + 1e-6) - truth(0.4 - 1e-6)) / 2e-6
        assert target.log_p.with_gradient((0.4,))[1] == pytest.approx([slope], abs=1e-6)


def test_every_named_density_is_tried():
    tried = " ".join([*LAWS, *CDFS, *SAME_IN_TWO])
    assert [name for name in DENSITIES if f"{name}(" not in tried] == ["poisson.pmf"]


def test_the_echo_names_the_convention():
    assert r"\text{rate }{2}" in sc.formula("dgamma(x, 3, 2)").latex
    assert r"\text{scale }{2}" in sc.formula("gampdf(x, 3, 2)").latex


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("exp(-(x - mu)^2)", "character 11 .* “mu” is unknown"),
        (r"e^{-x/\sigma}", r"“\\sigma” is unknown"),
        ("exp(-X^2) x", "“X” is unknown. Did you mean “x”"),
        ("f(x) = exp(-y x)", "“y” is unknown"),
        ("f(x, y) = exp(-x^2 - k y^2)", "“k” is unknown"),
        ("exp(-x^2 - y^2 - v^2)", "“v” is unknown"),
        ("exp(-a^2 - b^2)", "“b” is unknown"),
        ("ex(-x)", "Did you mean “exp”"),
        ("dnrom(x)", "Did you mean “dnorm”"),
        ("os.system(x)", "no function called “os.system”"),
        ("dnorm(x, 0, -1)", "no Normal distribution with mean 0 and sd -1"),
        ("dnorm(x, sigma = 2)", r"cannot take this “sigma”.*dnorm\(x, mean=0, sd=1\)"),
        ("dgamma(x, 2, rate = 1, scale = 2)", "cannot take this “rate”"),
        ("dbeta(x, 2)", "missing its “shape2”"),
        ("dt(x, 3, 1)", "too many arguments"),
        ("dpois(x, 3)", "stands for a count"),
        ("dpois(2.5, x)", "whole number, not 2.5"),
        ("log(x + 0,5)", "decimals with a point"),
        (r"\sin^{-1}(x)", "such as asin"),
        ("exp(-[x^2)]", "needs a “]” first"),
        ("exp(-|x)", r"needs a “\|” first"),
        (r"p(\sigma^2) \propto e^{-1/\sigma^2}", "not a plain name"),
        (r"\sin 2(x+1)", "where the function's argument ends"),
        ("N(x, 0, 4)", "variance or a standard deviation"),
        ("Beta(2, 5)", "has no variable"),
        ("I(x)", "needs a comparison"),
        ("(0<" * 30 + "x" + "<1)" * 30, "simplify it"),
    ],
    ids=lambda each: each[:25],
)
def test_refusals(text, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.formula(text)


@pytest.mark.parametrize(
    ("text", "mean", "sd"),
    [
        ("0.5 dnorm(x, 1e5, 0.001) + 0.5 dnorm(x, -1e5, 0.001)", 0, 1e5),
        ("dunif(x, 70000, 70001)", 70000.5, 12**-0.5),
        ("dgamma(x, 1e6, 0.001)", 1e9, 1e6),
        ("dbinom(3000, 10000, p)", 3001 / 10002, stats.beta(3001, 7001).std()),
        ("max(exp(-(x - 50)^2 / 2 - 2000), 0)", 50, 1),
    ],
)
def test_hard_densities(text, mean, sd):
    exact = sc.formula(text).exact
    assert (exact.mean, exact.sd) == pytest.approx((mean, sd), abs=1e-5 * sd)
