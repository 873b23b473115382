"""The named densities of R, MATLAB, SciPy and Stan, each with its own arguments and defaults."""

from sampling_core.notation import cumulative
from sampling_core.notation.bivariate import DMVNORM, MULTIVARIATE_NORMAL, MVNPDF
from sampling_core.notation.cumulative import Build, less, over
from sampling_core.notation.signatures import Signature
from sampling_core.notation.tree import Name, Node, Number, node

_ZERO = Number(0)


def _law(name: str) -> Build:
    return lambda *arguments: node(name, *arguments)


def _placed(law: Build) -> Build:
    """Give a standard law a location and a scale, as its last two arguments."""
    return lambda x, *rest: over(law(over(less(x, rest[-2]), rest[-1]), *rest[:-2]), rest[-1])


def _shifted(name: str) -> Build:
    """Give a law that has a scale a location too, as the argument before the scale."""
    return lambda x, *rest: node(name, less(x, rest[-2]), *rest[:-2], rest[-1])


def _chi_squared(x: Node, df: Node) -> Node:
    return node("gamma_scale", x, node("/", df, 2), 2)


def _student(x: Node, df: Node) -> Node:
    return node("normal", x, 0, 1) if df == Name("inf") else node("student", x, df)


def _half(name: str) -> Build:
    return lambda x, loc, scale: node(
        "where", node(">=", x, loc), node("*", 2, node(name, x, loc, scale)), 0
    )


def _skew_normal(x: Node, slant: Node) -> Node:
    return node("*", node("*", 2, node("normal", x, 0, 1)), node("ndtr", node("*", slant, x)))


def _bernoulli(k: Node, chance: Node) -> Node:
    return node("binomial", k, 1, chance)


def _truncated_normal(x: Node, low: Node, high: Node) -> Node:
    is_inside = node("and", node("<=", low, x), node("<=", x, high))
    mass = node("-", node("ndtr", high), node("ndtr", low))
    return node("where", is_inside, node("/", node("normal", x, 0, 1), mass), 0)


_R_CDFS = {
    "pnorm": ("q mean=0 sd=1", cumulative.NORMAL),
    "plogis": ("q location=0 scale=1", cumulative.LOGISTIC),
    "pcauchy": ("q location=0 scale=1", cumulative.CAUCHY),
    "pt": ("q df", cumulative.STUDENT),
    "pexp": ("q rate=1", cumulative.at_rate(cumulative.EXPONENTIAL)),
    "pgamma": ("q shape rate=1", cumulative.at_rate(cumulative.GAMMA)),
    "pchisq": ("q df", cumulative.CHI_SQUARED),
    "pbeta": ("q shape1 shape2", cumulative.BETA),
}
_SCIPY_CDFS = {
    "norm": ("", cumulative.NORMAL),
    "logistic": ("", cumulative.LOGISTIC),
    "cauchy": ("", cumulative.CAUCHY),
    "t": ("df", cumulative.placed(cumulative.STUDENT)),
    "expon": ("", cumulative.placed(cumulative.EXPONENTIAL)),
    "gamma": ("a", cumulative.placed(cumulative.GAMMA)),
    "chi2": ("df", cumulative.placed(cumulative.CHI_SQUARED)),
    "beta": ("a b", cumulative.placed(cumulative.BETA)),
}
UPPER_TAILS = {name: sides.upper for name, (_, sides) in _R_CDFS.items()}

R = {
    "dnorm": Signature("x mean=0 sd=1", _law("normal")),
    "dt": Signature("x df", _student),
    "dcauchy": Signature("x location=0 scale=1", _law("cauchy")),
    "dexp": Signature("x rate=1", _law("exponential_rate")),
    "dgamma": Signature("x shape rate=1", _law("gamma_rate")),
    "dchisq": Signature("x df", _chi_squared),
    "dbeta": Signature("x shape1 shape2", _law("beta_law")),
    "dunif": Signature("x min=0 max=1", _law("uniform")),
    "dlnorm": Signature("x meanlog=0 sdlog=1", _law("lognormal")),
    "dlogis": Signature("x location=0 scale=1", _law("logistic")),
    "dweibull": Signature("x shape scale=1", _law("weibull")),
    "dbinom": Signature("x size prob", _law("binomial")),
    "dpois": Signature("x lambda", _law("poisson")),
    "dgeom": Signature("x prob", lambda k, p: node("negative_binomial", k, 1, p)),
    "dnbinom": Signature("x size prob", _law("negative_binomial")),
    "dmvnorm": DMVNORM,
    **{name: Signature(parameters, sides.lower) for name, (parameters, sides) in _R_CDFS.items()},
}

_MATLAB = {
    "normpdf": Signature("x mu=0 sigma=1", _law("normal")),
    "tpdf": Signature("x nu", _student),
    "exppdf": Signature("x mu=1", _law("exponential_mean")),
    "gampdf": Signature("x a b=1", _law("gamma_scale")),
    "chi2pdf": Signature("x nu", _chi_squared),
    "betapdf": Signature("x a b", _law("beta_law")),
    "unifpdf": Signature("x a=0 b=1", _law("uniform")),
    "lognpdf": Signature("x mu=0 sigma=1", _law("lognormal")),
    "wblpdf": Signature("x a=1 b=1", lambda x, scale, shape: node("weibull", x, shape, scale)),
    "binopdf": Signature("x n p", _law("binomial")),
    "poisspdf": Signature("x lambda", _law("poisson")),
    "mvnpdf": MVNPDF,
    "normcdf": Signature("x mu=0 sigma=1", cumulative.NORMAL.lower),
    "tcdf": Signature("x nu", cumulative.STUDENT.lower),
}

SCIPY = {
    "norm.pdf": Signature("x loc=0 scale=1", _law("normal")),
    "t.pdf": Signature("x df loc=0 scale=1", _placed(_student)),
    "cauchy.pdf": Signature("x loc=0 scale=1", _law("cauchy")),
    "expon.pdf": Signature("x loc=0 scale=1", _shifted("exponential_mean")),
    "gamma.pdf": Signature("x a loc=0 scale=1", _shifted("gamma_scale")),
    "chi2.pdf": Signature("x df loc=0 scale=1", _placed(_chi_squared)),
    "beta.pdf": Signature("x a b loc=0 scale=1", _placed(_law("beta_law"))),
    "uniform.pdf": Signature(
        "x loc=0 scale=1",
        lambda x, loc, scale: node(
            "uniform", x, loc, scale if loc == _ZERO else node("+", loc, scale)
        ),
    ),
    "lognorm.pdf": Signature(
        "x s loc=0 scale=1",
        lambda x, s, loc, scale: node("lognormal", less(x, loc), node("log", scale), s),
    ),
    "laplace.pdf": Signature("x loc=0 scale=1", _law("laplace")),
    "logistic.pdf": Signature("x loc=0 scale=1", _law("logistic")),
    "weibull_min.pdf": Signature("x c loc=0 scale=1", _shifted("weibull")),
    "invgamma.pdf": Signature("x a loc=0 scale=1", _shifted("inverse_gamma")),
    "halfnorm.pdf": Signature("x loc=0 scale=1", _half("normal")),
    "halfcauchy.pdf": Signature("x loc=0 scale=1", _half("cauchy")),
    "skewnorm.pdf": Signature("x a loc=0 scale=1", _placed(_skew_normal)),
    "truncnorm.pdf": Signature("x a b loc=0 scale=1", _placed(_truncated_normal)),
    "pareto.pdf": Signature(
        "x b loc=0 scale=1", lambda x, b, loc, scale: node("pareto", less(x, loc), scale, b)
    ),
    "rayleigh.pdf": Signature(
        "x loc=0 scale=1",
        lambda x, loc, scale: node("weibull", less(x, loc), 2, node("*", node("sqrt", 2), scale)),
    ),
    "gumbel_r.pdf": Signature("x loc=0 scale=1", _law("gumbel")),
    "multivariate_normal.pdf": MULTIVARIATE_NORMAL,
    "bernoulli.pmf": Signature("k p", _bernoulli),
    "nbinom.pmf": Signature("k n p", _law("negative_binomial")),
    "binom.pmf": Signature("k n p", _law("binomial")),
    "poisson.pmf": Signature("k mu", _law("poisson")),
    **{
        f"{law}.{method}": Signature(f"x {shapes} loc=0 scale=1", side)
        for law, (shapes, sides) in _SCIPY_CDFS.items()
        for method, side in zip(("cdf", "sf"), sides, strict=True)
    },
}

# The laws that may follow a tilde, under Stan's names and with Stan's parameters.
ON_THE_BOARD = {
    "normal": Signature("x mean=0 sd=1", _law("normal")),
    "std_normal": Signature("x", lambda x: node("normal", x, 0, 1)),
    "student_t": Signature("x df location=0 scale=1", _placed(_student)),
    "cauchy": R["dcauchy"],
    "exponential": R["dexp"],
    "gamma": R["dgamma"],
    "chi_square": R["dchisq"],
    "beta": Signature("x a b", _law("beta_law")),
    "uniform": R["dunif"],
    "lognormal": R["dlnorm"],
    "double_exponential": Signature("x location=0 scale=1", _law("laplace")),
    "logistic": R["dlogis"],
    "weibull": R["dweibull"],
    "inv_gamma": Signature("x shape scale", _law("inverse_gamma")),
    "pareto": Signature("x min shape", _law("pareto")),
    "gumbel": Signature("x location=0 scale=1", _law("gumbel")),
    "half_normal": Signature("x location scale", _half("normal")),
    "half_cauchy": Signature("x location scale", _half("cauchy")),
    "skew_normal": Signature(
        "x location scale slant", lambda x, at, scale, a: _placed(_skew_normal)(x, a, at, scale)
    ),
    "multi_normal": DMVNORM,
    "bernoulli": Signature("x prob", _bernoulli),
    "binomial": R["dbinom"],
    "poisson": R["dpois"],
}
# Other forms of those laws, which a keyword selects, as in gamma(2, scale = 3).
BY_KEYWORD = {
    ("gamma", "scale"): Signature("x shape scale", _law("gamma_scale")),
    ("exponential", "mean"): Signature("x mean", _law("exponential_mean")),
    ("normal", "variance"): Signature(
        "x mean variance", lambda x, mean, v: node("normal", x, mean, node("sqrt", v))
    ),
    ("normal", "precision"): Signature(
        "x mean precision",
        lambda x, mean, p: node("normal", x, mean, node("/", 1, node("sqrt", p))),
    ),
}
_STAN = {
    "normal_cdf": R["pnorm"],
    "normal_lcdf": R["pnorm"],
    "normal_lccdf": SCIPY["norm.sf"],
}

DENSITIES = R | _MATLAB | SCIPY | _STAN
