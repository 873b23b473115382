"""Functions of several lines, and homework densities, against SciPy and closed forms."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc

POINTS = np.array([-2.3, -0.6, 0.2, 0.7, 1.4, 3.1])
ON_PLANE = np.array([[0.2, 0.7], [0.6, 0.1], [-0.4, 0.3], [1.4, 0.5], [0.3, -2], [0.5, 1.2]])

# A law, and texts that must have its density up to a constant.
ON_A_LINE = {
    stats.beta(2, 3): [
        "g <- function(x, a=2, b=3) x^(a-1)*(1-x)^(b-1) * (x > 0 & x < 1)",
        "a = 2; b = 3; x^(a-1) (1-x)^(b-1), 0 < x < 1",
        "a<-2\nb<-3\ndbeta(x,a,b)",
        "a = 2, b = 3, dbeta(x, a, b)",
        "a, b = 2, 3\nstats.beta.pdf(x, a, b)",
        "a = 2; b = a + 1; f(x) = x^(a-1)(1-x)^(b-1) for 0<x<1",
        "f(x; α, β) = x^(α-1)(1-x)^(β-1), 0 < x < 1, where α = 2 and β = 3",
        "alpha = 2; beta = 3; x^(alpha-1) (1-x)^(beta-1) / beta(alpha, beta) on (0, 1)",
        "f(x) = cx(1-x)^2, 0<x<1",
        "f(x) = k x (1-x)^2 on [0,1], zero elsewhere",
        "function(pi) dbeta(pi, 2, 3)",
        "p(π) ∝ π(1-π)², 0 < π < 1",
        "dbeta(x, 2, 3, log = TRUE)",
        "log(dbeta(x, 2, 3))",
        "p ~ beta(2, 3)",
        "π ~ Be(2, 3)",
        "x(1-x)^2 for x between 0 and 1",
        r"\theta \sim \mathrm{Beta}(2, 3)",
        "Beta(p | 2, 3)",
        "beta_lpdf(p | 2, 3)",
        "ll <- function(p) ifelse(p > 0 & p < 1, log(p) + 2*log(1-p), -Inf)",
        "lp <- function(p) {\n  if (p <= 0 || p >= 1) return(-Inf)\n  log(p) + 2*log(1 - p)\n}",
        "rv = stats.beta(2, 3)\nrv.pdf(x)",
        "lik <- function(p) dbinom(1, 3, p)\nprior <- function(p) dunif(p)\n"
        "post <- function(p) lik(p) * prior(p)",
        "y <- c(1, 0, 0)\nlog_post <- function(p) sum(dbinom(y, 1, p, log = TRUE))",
        "y <- c(1, 0, 0); n <- length(y)\nf <- function(p) p^sum(y) * (1-p)^(n-sum(y)) * (0<p&p<1)",
        "def f(p):\n    assert 0 < p < 1, 'not a chance'\n    return p * (1 - p)**2",
    ],
    stats.norm(1, 2): [
        "def g(x):\n    z = (x - 1) / 2\n    return np.exp(-z**2/2)",
        "def g(x):\nz = (x - 1) / 2\nreturn np.exp(-z**2/2)",
        "def g(x):     z = (x - 1) / 2     return np.exp(-z**2/2)",
        "def g(x):\r\n\tz = (x - 1) / 2  # standardise\r\n\r\n\treturn np.exp(-z**2/2)\r\n",
        "import numpy as np\nfrom scipy import stats\n\n"
        'def g(x, mu=1, sigma=2):\n    """A bell.\n\n'
        '    It is 100% normal.\n    """\n    return stats.norm.pdf(x, mu, sigma)',
        "def g(x: np.ndarray, mu: float = 1.0, *args) -> np.ndarray:\n"
        "    x = np.asarray(x, dtype=float)\n"
        "    x -= mu\n    x /= 2\n    return np.exp(\n        -0.5 * x**2\n    )",
        "def log_g(x):\n    return -(x - mu)**2 / \\\n        8\n\nmu = 1\nn_steps = 1000",
        "def g(x, mu, sigma):\n    if sigma <= 0:\n        raise ValueError('sigma (sd) > 0')\n"
        "    return np.exp(-(x - mu)**2 / (2 * sigma**2))\n\ng(x, 1, sigma=2)",
        ">>> def g(x):\n...     z = x - 1\n...     return math.exp(-z*z/8)",
        "```python\n@np.vectorize\ndef g(x):\n    return norm.pdf(x, 1, 2)\n```",
        "g = lambda x, mu=1, s=2: np.exp(-(x-mu)**2/(2*s**2))",
        "def target(x):\n    log_prior = -(x - 2)**2/16\n    log_lik = -x**2/16\n"
        "    return log_prior + log_lik",
        "def nll(x):\n    return (x - 1)**2 / 8",
        "ll <- function(x) -(x-1)^2/8",
        "logf <- function(x) -(x-1)^2/8",
        "log.target = function(x){ -(x-1)^2/8 }",
        "ℓ(θ) = -(θ-1)²/8",
        "f <- function(x, mu = 1, log = FALSE) {\n  l <- -(x - mu)^2 / 8\n"
        "  if (log) return(l) else return(exp(l))\n}",
        "f <- function(x, log = TRUE) dnorm(x, 1, 2, log = log)",
        'f <- function(x, sd = 2)\n{\n  stopifnot(sd > 0)\n  if (sd < 0) stop("50% # wrong")\n'
        "  z <- x - 1; z <- z / sd\n  exp(-z^2 /\n    2)\n}",
        "> f <- function(x) {\n+   z <- x - 1\n+   exp(-z^2 / 8)\n+ }",
        "log_f <- function(x) {\n  z <- (x - 1) / 2\n  -z^2 / 2\n}",
        "f <- function(x, pi = 1, e = 8) exp(-(x - pi)^2 / e)",
        "def f(x, pi=0.5):\n    return np.exp(-(x - 2*pi)**2 / 8 + np.pi - pi)**(np.pi / math.pi)",
        "function p = f(x)\n% F  A bell.\nmu = 1; % its mean\nz = (x - mu) ./ ...\n  2;\n"
        "p = exp(-z.^2/2);\nend",
        "function p = f(x)\n  p = exp(-half(x).^2/2);\nend\nfunction z = half(x)\n"
        "  z = (x-1)/2;\nend",
        "mu = 1; sigma = 2;\nf = @(x) normpdf(x, mu, sigma);",
        "function f(x) { const z = x - 1; // centred\n return Math.exp(-z*z/8); }",
        "exp(-(x-1)^2/8) % a bell",
        "exp(-(x-1)^2/8) % bell",
        "exp(-(x-1)^2/8) % N(1,4)",
        "g(x) = c*exp(-(x-1)^2/8)",
        "p(x) = (1/Z) exp(-(x-1)^2/8)",
        "log p(x) = -(x-1)^2/8 + const",
        r"p^*(x) = \exp(-z^2/2), \text{ where } z = (x - \mu)/\sigma, \mu = 1, \sigma = 2",
        r"\tilde p(x) = e^{-(x-1)^2/8}, \quad -\infty < x < \infty",
        "y = f(x) = exp(-(x-1)^2/8) for all x",
        "normal_lpdf(x | 1, 2)",
        "LL <- function(x) -(x-1)^2/8",
        "function(x, log=TRUE) if (log) -(x-1)^2/8 else exp(-(x-1)^2/8)",
        "log_lik <- function(x) x/4\npost <- function(x) log_lik(x) - x^2/8",
        "function [lp, grad] = logpdf(x)\n lp = -(x-1).^2/8;\n grad = (1-x)/4;\nend",
        "In [1]: def g(x):\n   ...:     return np.exp(-(x-1)**2/8)",
        "e^(-(x-1)^2/8), x ∈ R",
        "x ~ N(μ = 1, σ = 2)",
        "target += normal_lpdf(x | 2, sqrt(8));\ntarget += -x^2 / 16;",
        "x ~ normal(1, 2);",
        "X ~ N(1, 2^2)",
        r"\mathcal{N}(x \mid 1, 2^2)",
        "x ~ normal(1, precision = 0.25)",
        "stats.norm(1, 2).logpdf(x)",
        "dt((x - 1) / 2, Inf)",
        "stats.t(df=np.inf, loc=1, scale=2).pdf(x)",
    ],
    stats.expon(scale=1 / 3): [
        "3e^(-3x) for x > 0, 0 otherwise",
        "exp(-3x) x>0",
        "exp(-3x)x ≥ 0",
        "3e−3x, x ≥ 0",
        "f(x) = λe−λx, x > 0, λ = 3",
        "f(x) = λ e^(-λx) with λ = 3, for x > 0",
        "a = 3; e^{-ax} where x > 0",
        "f(x) = 3e^(-3x) if x > 0, and 0 otherwise.",
        "f(x) = 3e^(-3x) for x > 0 and is 0 otherwise",
        "f(x) = 3e^(-3x) for x > 0; f(x) = 0 elsewhere",
        "f(x) = 3e^(-3x), x > 0\n     = 0, x <= 0",
        "f(x) = { 3e^(-3x)  x > 0\n         0  otherwise }",
        "f(x) = {3e^(-3x), x > 0; 0, o.w.",
        "y = 3e^(-3x)\nx > 0",
        "3e^(-3x) for x > 0, else 0",
        "0 for x < 0, exp(-3x) otherwise",
        r"f_X(x) = \left\{\begin{array}{ll} 3e^{-3x} & \text{for all } x > 0 "
        r"\\ 0 & \text{otherwise}"
        r"\end{array}\right.",
        "def g(x):\n    if x < 0:\n        return 0\n    return np.exp(-3*x)",
        "def g(x):\nif x < 0:\nreturn 0\nreturn np.exp(-3*x)",
        "def g(x): if x < 0: return 0 return np.exp(-3*x)",
        "def g(x):\n    if x >= 0:\n        return np.exp(-3*x)",
        "def g(x):\n    if x < 0: p = 0\n    else: p = np.exp(-3*x)\n    return p",
        "def g(x):\n    if x <= 0:\n        return float('-inf')\n    return -3*x",
        "def g(x):\n    p = np.zeros_like(x)\n    ok = x > 0\n"
        "    p[ok] = np.exp(-3*x[ok])\n    return p",
        "g <- function(x) {\n  if (x < 0)\n    return(0)\n  exp(-3*x)\n}",
        "g <- function(x){\n  if(x<0){\n    return(0)}\n  else {\n    return( exp(-3*x))\n  }\n}",
        "g <- function(x) {\n  y <- exp(-3*x)\n  y[x<0] <- 0\n  y\n}",
        "g <- function(x) {\n  if (x > 0) y <- exp(-3*x) else y <- 0\n  return(y)\n}",
        "g <- function(x) {\n  y <- if (x > 0) exp(-3*x) else 0\n  y\n}",
        "function y = g(x)\n  if x < 0\n    y = 0;\n  else\n    y = exp(-3*x);\n  end\nend",
        "function y = g(x)\n  if (x < 0), y = 0; return; end\n  y = exp(-3*x);",
        "function y = g(x)\n  y = zeros(size(x));\n  y(x > 0) = exp(-3*x(x > 0));\nend",
        "x ~ exponential(3)",
        "X ~ Exp(λ = 3)",
        "f (x) = 3e −3x , x > 0",
        "3e\n−3x: x > 0",
        "f(x) = a e− 3x, x > 0, 0 for all other x",
        "exp(-3x) 2x>0",
        "f(x; r = 3) = exp(-r x), x > 0",
        "function(x) {\n if (any(x < 0)) return (0)\n exp(-3*x)\n}",
        "def f(x):\n  r = np.zeros(2)\n  r[1] = 3\n  return np.exp(r[0] - r[1]*x) * (x > 0)",
        "exp(-3x) | x > 0",
        "exp(-3x) and x > 0",
        "e^(-3x), x > 0 (0 otherwise)",
        r"e^{-3x}, x \in \mathbb{R}^+ \tag{3}",
        "e^{-3x} 1{x>0}",
        "f(x) = Cexp(-3x) for x > 0, where C is a constant",
        r"\begin{cases} {1 \over e^{3x}} & x > 0 \\[2pt] 0 & \text{else} \end{cases}",
        "function(x) {\n if (x < 0) return(NA)\n exp(-3*x)\n}",
        "def log_prior(x):\n  return 0.0 if x > 0 else -np.inf\ndef log_prob(x):\n"
        "  lp = log_prior(x)\n  if not np.isfinite(lp):\n    return -np.inf\n  return lp - 3*x",
        "x ~ Exp(mean = 1/3)",
        "pexp(x, 3, lower.tail = FALSE) * (x > 0)",
    ],
    stats.triang(0.5, 0, 2): [
        "f(x) = x for 0<x<1, 2-x for 1<=x<2, 0 otherwise",
        "f(x) = x, 0<x<1; 2-x, 1≤x<2",
        "f(x) = x if 0 < x < 1\nf(x) = 2 - x if 1 ≤ x < 2",
        "x for 0<x<1 and 2-x for 1<=x<2",
        "f(x) = { x 0<x<1 2-x 1≤x<2 0 otherwise",
        "1 - |x - 1| 0<x<2",
        "def f(x):\n    if x < 0:\n        return 0\n    elif x < 1:\n        return x\n"
        "    elif x < 2:\n        return 2 - x\n    else:\n        return 0",
        "def f(x):\n    p = 0\n    if x > 0:\n        if x < 1:\n            p = x\n"
        "    if 1 <= x < 2:\n"
        "        p = 2\n        p -= x\n    return p",
        "def f(x):\n    if x > 0:\n        if x > 2:\n            return 0\n"
        "    else:\n        return 0\n"
        "    return min(x, 2 - x)",
        "function(x) {\n if (x < 0) {\n 0\n } else if (x < 1) {\n x\n"
        " } else if (x < 2) 2 - x else 0\n}",
        "function p = f(x)\nif x < 0 || x > 2\n p = 0;\nelseif x < 1\n p = x;\nelse\n"
        " p = 2 - x;\nend\nend",
    ],
    stats.beta(2, 2, -1, 2): [
        "1-x^2 -1<x<1",
        "1 - x^2 |x| < 1",
        "c(1 - x^2), -1 < x < 1",
        "np.max([0, 1 - x**2])",
    ],
    stats.pareto(1): ["1/x^2 x>1", "1/x² x ≥ 1", "x ~ pareto(1, 1)", "pareto.pdf(x, 1)"],
    stats.uniform(0, 2): [
        "X ~ U[0, 2]",
        "1/2 0<x<2",
        "f(x) = c for 0 < x < 2",
        "a = 0; b = 2; 1/(b-a), a<x<b",
    ],
    stats.cosine(): ["1+cosx, -pi<x<pi", "cos(x/2)^2 on (-π, π)"],
    stats.loguniform(0.1, 2): ["log_uniform <- function(x) (0.1 < x & x < 2) / (x*log(20))"],
    stats.laplace(): ["exp(-x.^2.^0.5)", "@(x) exp(-x^2^0.5)"],
    stats.skewnorm(-2): [
        "dnorm(x)*pnorm(2*x, lower.tail=FALSE)",
        "dnorm(x, log = TRUE) + pnorm(2*x, 0, 1, FALSE, TRUE)",
        "norm.pdf(x) * norm.sf(2*x)",
        "std_normal_lpdf(x) + normal_lccdf(2*x | 0, 1)",
    ],
    stats.Mixture([stats.Normal(mu=-2), stats.Normal(mu=2, sigma=0.5)], weights=[0.3, 0.7]): [
        "function(x, pi=0.3) pi*dnorm(x,-2) + (1-pi)*dnorm(x,2,0.5)",
        "log_mix(0.3, normal_lpdf(x | -2, 1), normal_lpdf(x | 2, 0.5))",
        "log_sum_exp(log(0.3) + normal_lpdf(x | -2, 1), log(0.7) + normal_lpdf(x | 2, 0.5))",
        "logsumexp([np.log(0.3) + norm.logpdf(x, -2), np.log(0.7) + norm.logpdf(x, 2, 0.5)])",
        "x ~ 0.3 * normal(-2, 1) + 0.7 * normal(2, 0.5)",
        "w <- c(0.3, 0.7); mu <- c(-2, 2); s <- c(1, 0.5)\n"
        "f <- function(x) w[1]*dnorm(x, mu[1], s[1]) + w[2]*dnorm(x, mu[2], s[2])",
        "mu = [-2, 2]\n0.3*norm.pdf(x, mu[0]) + 0.7*norm.pdf(x, mu[1], 0.5)",
        "mu = [-2 2];\nf = @(x) 0.3*normpdf(x, mu(1)) + 0.7*normpdf(x, mu(2), 0.5);",
        "sum(c(0.3, 0.7) * dnorm(x, c(-2, 2), c(1, 0.5)))",
        "function p = f(x)\np = 0.3*normpdf(x,-2)\n+0.7*normpdf(x,2,0.5);\nend",
        "def f(x):\n  return 0.3*dnorm(x,-2)\n+ 0.7*dnorm(x,2,0.5)",
        "0.3*dnorm(x,-2)\n + 0.7*dnorm(x,2,0.5)",
    ],
}


def differs_by_a_constant(values, expected):
    positive = np.isfinite(expected)
    assert list(np.isfinite(values)) == list(positive)
    assert positive.sum() > 1
    assert np.ptp(values[positive] - expected[positive]) < 1e-9


@pytest.mark.parametrize(
    ("text", "law"),
    [(text, law) for law, texts in ON_A_LINE.items() for text in texts],
    ids=lambda each: each[:50] if isinstance(each, str) else "",
)
def test_on_a_line(text, law):
    target = sc.formula(text)
    with np.errstate(divide="ignore"):
        differs_by_a_constant(target.log_density(POINTS), np.log(law.pdf(POINTS)))
    assert [each for each in target.notes if "cancels" not in each and "minus" not in each] == []


CORRELATED = stats.multivariate_normal([1, -1], [[1, 0.5], [0.5, 2]]).pdf
ON_THE_PLANE = {
    CORRELATED: {
        "mvnpdf(x,[1 -1],[1 0.5;0.5 2])": "x[1] x[2]",
        "S = [1, 0.5\n 0.5, 2];\nf = @(a, b) mvnpdf([a b], [1; -1], S);": "a b",
        "dmvnorm(x, c(1,-1), matrix(c(1,.5,.5,2), 2))": "x[1] x[2]",
        "library(mvtnorm)\nS <- rbind(c(1, .5), c(.5, 2))\n"
        "function(x, y) mvtnorm::dmvnorm(c(x, y), sigma = S, mean = c(1, -1), log = TRUE)": "x y",
        "multivariate_normal.pdf([x, y], mean=[1, -1], cov=[[1, 0.5], [0.5, 2]])": "x y",
        "stats.multivariate_normal((1, -1), np.array([[1, .5],\n [.5, 2],\n"
        "])).logpdf(q)": "q[0] q[1]",
        "(u, v) ~ multi_normal([1, -1], [[1, 0.5], [0.5, 2]])": "u v",
        "g(alpha, beta) = dnorm(alpha, 1) dnorm(beta, alpha/2 - 1.5, sqrt(1.75))": "α β",
        "g(b, a) = dnorm(a, b/2 - 1.5, sqrt(1.75)) dnorm(b, 1)": "b a",
        "dnorm(x0, 1) dnorm(x1, x0/2 - 1.5, sqrt(1.75))": "x0 x1",
        "f <- function(th) dnorm(th[2], th[1]/2 - 1.5, 1.75^.5) * dnorm(th[1], 1)": "th[1] th[2]",
        "def f(z):\n  m, s = z\n  return norm.pdf(s, m/2 - 1.5, 1.75**.5) * norm.pdf(m, 1)": "m s",
        "f <- function(p) {\n b <- p[2]\n a <- p[1]\n"
        " dnorm(a, 1) * dnorm(b, a/2 - 1.5, 1.75^.5)\n}": "a b",
        "@(t) normpdf(t(:,1), 1) .* normpdf(t(:,2), t(:,1)/2 - 1.5, sqrt(1.75))": "t[1] t[2]",
        "function(x) {\n x[2] <- x[2] - x[1]/2\n"
        " dnorm(x[1], 1) * dnorm(x[2], -1.5, 1.75^.5)\n}": "x[1] x[2]",
        "def f(x):\n x[1] -= x[0]/2\n"
        " return norm.pdf(x[0], 1) * norm.pdf(x[1], -1.5, 1.75**.5)": "x[0] x[1]",
        "function p = f(x)\n y = x; y(2) = (x(2) - x(1)/2 + 1.5)/1.75^.5; y(1) = y(1) - 1;\n"
        " p = exp(-sum(y.^2)/2);\nend": "x[1] x[2]",
        "function(t) {\n d = rep(0, 2)\n d[1] = dnorm(t[1], 1, log=T)\n"
        " d[2] = dnorm(t[2], t[1]/2 - 1.5, 1.75^.5, log=T)\n sum(d)\n}": "t[1] t[2]",
        "p(x) = dnorm(x, 1)\np(y | x) = dnorm(y, x/2 - 1.5, sqrt(1.75))": "x y",
        "X ~ N(1, 1)\nY | X ~ N(X/2 - 1.5, variance = 1.75)": "X Y",
        "model {\n a ~ normal(1, 1);\n b ~ normal(a/2 - 1.5, sqrt(1.75));\n}": "a b",
        "x ~ normal(1, 1)\ny ~ normal(x/2 - 1.5, sqrt(1.75))": "x y",
    },
    lambda p: p.sum(axis=1) * ((p > 0) & (p < 1)).all(axis=1): {
        "x+y, 0<x<1, 0<y<1": "x y",
        "x+y 0<x<1 0<y<1": "x y",
        "f_{X,Y}(x,y) = c(x+y) for 0 ≤ x ≤ 1 and 0 ≤ y ≤ 1, 0 otherwise": "x y",
        r"\begin{cases} x+y & 0<x<1,\ 0<y<1 \\ 0 & \text{else} \end{cases}": "x y",
        "x + y, x, y ∈ (0, 1)": "x y",
        "x+y (0<x<1, 0<y<1)": "x y",
        "x+y on [0,1]×[0,1]": "x y",
        "x+y, (x,y) in [0,1]²": "x y",
    },
    lambda p: p.prod(axis=1) * (p > 0).all(axis=1) * (p.sum(axis=1) < 1): {
        "24xy x+y<1, x>0, y>0": "x y",
    },
    lambda p: np.exp(-p.sum(axis=1)) * (p > 0).all(axis=1): {
        "exp(-x-y) x>0 y>0": "x y",
        "e^{-(x+y)}, x, y > 0": "x y",
        "e−(x+y) for x > 0, y > 0": "x y",
    },
}


@pytest.mark.parametrize(
    ("text", "variables", "density"),
    [(*each, density) for density, texts in ON_THE_PLANE.items() for each in texts.items()],
    ids=lambda each: each[:50] if isinstance(each, str) else "",
)
def test_on_the_plane(text, variables, density):
    target = sc.formula(text)
    assert " ".join(target.variables) == variables
    with np.errstate(divide="ignore"):
        differs_by_a_constant(target.log_density(ON_PLANE), np.log(density(ON_PLANE) + 0.0))
    assert [each for each in target.notes if "cancels" not in each] == []


@pytest.mark.parametrize(
    ("text", "support", "mean"),
    [
        ("exp(-x) x>0", None, 1),
        ("3e−3x", (0, 2), 0.328363),
        ("dbeta(x,2,5,log=TRUE)", (0, 1), 2 / 7),
        ("ll <- function(x) log(x) + 4*log(1-x)", (0, 1), 2 / 7),
        ("def log_g(x): return np.log(x) + 4*np.log(1-x)", (0, 1), 2 / 7),
        ("g <- function(x, a=2, b=3) x^(a-1)*(1-x)^(b-1)", (0, 1), 0.4),
        ("a = 3; x^(a-1) exp(-x)", (0, math.inf), 3),
        ("x+y, 0<x<1, 0<y<1", None, (7 / 12, 7 / 12)),
        ("dnorm(x)*pnorm(2*x, lower.tail=FALSE)", None, -0.713650),
        (
            "dmvnorm(x, c(5e4, 1), diag(2) / 1e4) + dmvnorm(x, c(-5e4, 1), diag(2)) * 3",
            None,
            (-25e3, 1),
        ),
    ],
)
def test_exact_means(text, support, mean):
    target = sc.formula(text, support)
    assert target.exact.mean == pytest.approx(mean, rel=2e-6)
    assert target.notes == ()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.3*dnorm(-2,1)+0.7*dnorm(2,1)", "has no variable.*takes its variable first"),
        ("0.3*dnorm(-2,1)+0.7*dnorm(x,2)", "has no variable"),
        ("exp(-a x), a =", "nothing follows"),
        ("f(x) = exp(-x)\nf(x) = 0 for x < 0", "the same density is given again"),
        ("dnorm(x) and dexp(y)", "joins something that is no test"),
        ("d = [1, 0]*2\ndef f(p): return p**sum(d)", "joins or repeats"),
        ("d = [1]*7 + [0]*3\ndef f(p): return p**sum(d)", "joins or repeats"),
        ("m <- c(0, 1, 2); sum(dnorm(x, m[-1]))", "this index cannot be read"),
        ("parameters { real x; }\nmodel { x ~ normal(0, 1); }", "whole Stan program"),
        ("x ~ normal(0, 1) T[0,];", "as a condition"),
        ("sigma^2 ~ InvGamma(3, 2)", "Only a plain name"),
        ("x(1 − x)3", r"\^ if it is a power"),
        ("von_mises_lpdf(x | 0, 1)", "no function called “von_mises_lpdf”"),
        ("pweibull(x, 2)", "Not every distribution function"),
        ("function(x) {\n m[1] <- 2\n dnorm(x, m[1])\n}", "“m” has no value yet"),
        ("dinvgamma(x, 3, 2)", "x ~ inv_gamma"),
        ("dnorm", "name of a law"),
        ("2 * cauchy", "name of a law"),
        ("exp(-x); a = 3)", "never opened"),
        ("exp(2)", "has no variable"),
        ("Exp(2) * x", "name of a law"),
        ("stats.gamma(3)", r"is a distribution.*\.pdf\(x\)"),
        ("pi^7 (1 - pi)^3", "has no variable.*pi is the number"),
        ("x = 2; x^2", "Every name in it has been given a value"),
        ("f(x) = x^2, x = 2", "“x” is the variable"),
        ("def f(x): return x*x\nf(0.5)", "has no variable"),
        ("function(x, a, b) dbeta(x, a, b)", "3 variables: x, a, b.*Give the others values"),
        (
            "f <- function(x) {\n  z <- x - m\n  exp(-z^2)\n}",
            "character 12 of line 2.*“m” is unknown",
        ),
        ("def f(x):\n  for i in range(3):\n    x += i\n  return x", "line 2.*a loop"),
        ("function(x) { for (i in 1:3) x <- x + i; x }", "a loop"),
        ("def f(x): return x * f(x - 1)", "calls itself"),
        ("f <- function(x) dnorm(x)\ncurve(f, -3, 3)", "Delete the lines"),
        (
            "f <- function(x) dnorm(x)\ng <- function(x) dexp(x)",
            "second formula begins, which does not use “f”",
        ),
        ("def f(x):\n  return exp(-x)\nx > 0", "does not use “f”"),
        ("def f(x):\n  return x\n  x = 2", "comes after `return`"),
        ("function(x) rnorm(1, x)", "draws random numbers"),
        ("exp(-0.5 * x @ A @ x)", "Matrix products"),
        ("exp(-0.5 * x' * S * x)", "Transposes"),
        ("dnorm(c(1, 2), x)", "2 values where one is needed"),
        ("dmvnorm(x, c(0, 0, 0), diag(3))", "mean has 3 entries"),
        ("mvnpdf(x, [0 0], [1 2; 2 1])", "not positive definite"),
        ("mvnpdf(x, [0 0], [1 0.5; 0 1])", "not symmetric"),
        ("mu <- c(1, 2); dnorm(x, mu[3])", "outside a vector of 2"),
        ("def f(x):\n  if x > 0:\n    y = x\n  return y", "in only one branch"),
        ("def f(x):\nif x > 0:\ny = x\ny = 2\nreturn y", "not indented"),
        ("function(x) {\n a <- dnorm(x)\n + dnorm(x, 2)\n log(a)\n}", "end that line with the \\+"),
        ("function(x, s = -1) { stopifnot(s > 0); dnorm(x) }", "this check fails"),
        ("function(x) {\n exp(-x)", "“{” never closes"),
        ("x^2 % 2", "For a comment, use #.*remainder"),
        ("a = 0,5; x^a", "decimals with a point"),
        ("exp(-x), x > 0,5", "decimals with a point"),
        ("x, 0,5 < x < 1", "decimals with a point"),
        ("exp(-x), exp(x)", "a second formula"),
        ("x for 0<x<1, 2 - x", "no condition of its own"),
        ("exp(-x) for x", "needs a comparison"),
        ("3^x/x!, x = 0, 1, 2, ...", "Only continuous variables"),
        ("Let X have the density exp(-x)", "words that are no part of a formula"),
        (r"\sum_{k=1}^3 e^{-kx}", "write the terms out"),
        ("p(x) = x(1-x) = x - x^2", "Keep one formula"),
        ("x ~ 2 * normal(0, 1)", "not a law"),
        ("x ~ nromal(0, 1)", "no law called “nromal”. Did you mean “normal”"),
        ("c * exp(-c x^2)", "“c” is unknown"),
        ("c + exp(-x^2)", "“c” is unknown"),
    ],
    ids=lambda each: each[:30],
)
def test_refusals_name_the_real_cause(text, words):
    with pytest.raises(sc.SamplingError, match=words) as refusal:
        sc.formula(text)
    assert "doubled sign" not in str(refusal.value)
    assert "decimals" in words or "Write decimals" not in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        "a = x*x\n" + "a = a*a\n" * 40 + "a",
        "f0(x) = x + x\n" + "".join(f"f{n + 1}(x) = f{n}(f{n}(x))\n" for n in range(40)),
        "f0(x) = x\n" + "".join(f"f{n + 1}(x) = f{n}(f{n}(x))\n" for n in range(25)),
        "v = rep(x, 1000)\n" + "v = v + 1\n" * 50 + "sum(v)",
        "def f(x):\n" + "  if x > 0:\n    if x > 1: return 1\n" * 30 + "  return x",
        "function(x) " * 300 + "x",
        "if (x > 0) " * 300 + "x",
        "a = " * 900 + "x",
    ],
    ids=lambda each: each[:30],
)
def test_what_substitution_can_build_is_bounded(text):
    with pytest.raises(sc.SamplingError, match="simplify it"):
        sc.formula(text)


def test_a_long_sum_is_read():
    target = sc.formula(" + ".join(f"dnorm(x, {mean})" for mean in range(200)) + " - dnorm(x, 199)")
    expected = stats.norm.pdf(POINTS[:, None] + 197, np.arange(199)).sum(axis=1)
    assert target.log_density(POINTS + 197) == pytest.approx(np.log(expected))
