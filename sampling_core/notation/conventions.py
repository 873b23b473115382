"""The named densities of R, MATLAB, SciPy and Stan, each with its own arguments and defaults."""

import re
from collections.abc import Callable

from sampling_core.notation.bivariate import DMVNORM, MULTIVARIATE_NORMAL, MVNPDF
from sampling_core.notation.greek import canonical
from sampling_core.notation.signatures import Signature, truth
from sampling_core.notation.tree import Name, Node, Number, node
from sampling_core.notation.values import Arguments, Keyword, Value, for_each

Build = Callable[..., Node]

_ZERO, _ONE = Number(0), Number(1)


def _law(name: str) -> Build:
    return lambda *arguments: node(name, *arguments)


def _less(x: Node, loc: Node) -> Node:
    return x if loc == _ZERO else node("-", x, loc)


def _over(x: Node, scale: Node) -> Node:
    return x if scale == _ONE else node("/", x, scale)


def _placed(law: Build) -> Build:
    """For a law with no location or scale of its own. They are the last two arguments."""
    return lambda x, *rest: _over(law(_over(_less(x, rest[-2]), rest[-1]), *rest[:-2]), rest[-1])


def _shifted(name: str) -> Build:
    """For a law whose scale follows a location that it does not have."""
    return lambda x, *rest: node(name, _less(x, rest[-2]), *rest[:-2], rest[-1])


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


def _normal_cdf(x: Node, mean: Node, sd: Node) -> Node:
    return node("ndtr", _over(_less(x, mean), sd))


def _normal_tail(x: Node, mean: Node, sd: Node) -> Node:
    return node("ndtr", node("neg", _over(_less(x, mean), sd)))


def logistic(x: Node) -> Node:
    return node("/", 1, node("+", 1, node("exp", node("neg", x))))


def _logistic_cdf(x: Node, location: Node, scale: Node) -> Node:
    return logistic(_over(_less(x, location), scale))


def _exponential_tail(x: Node, rate: Node) -> Node:
    return node("exp", node("neg", node("*", rate, node("max", x, 0))))


_R = {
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
    "pnorm": Signature("q mean=0 sd=1", _normal_cdf),
    "plogis": Signature("q location=0 scale=1", _logistic_cdf),
    "pexp": Signature(
        "q rate=1",
        lambda x, rate: node("neg", node("expm1", node("log", _exponential_tail(x, rate)))),
    ),
}
_UPPER_TAILS: dict[str, Build] = {
    "pnorm": _normal_tail,
    "plogis": lambda x, location, scale: _logistic_cdf(location, x, scale),
    "pexp": _exponential_tail,
}
# In these, R takes something else before "log", so it can only be given by name.
_LOG_BY_NAME = {"dt", "dgamma", "dchisq", "dbeta", "dnbinom"}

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
    "normcdf": Signature("x mu=0 sigma=1", _normal_cdf),
}

_SCIPY = {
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
        lambda x, s, loc, scale: node("lognormal", _less(x, loc), node("log", scale), s),
    ),
    "laplace.pdf": Signature("x loc=0 scale=1", _law("laplace")),
    "logistic.pdf": Signature("x loc=0 scale=1", _law("logistic")),
    "weibull_min.pdf": Signature("x c loc=0 scale=1", _shifted("weibull")),
    "invgamma.pdf": Signature("x a loc=0 scale=1", _shifted("inverse_gamma")),
    "halfnorm.pdf": Signature("x loc=0 scale=1", _half("normal")),
    "halfcauchy.pdf": Signature("x loc=0 scale=1", _half("cauchy")),
    "skewnorm.pdf": Signature("x a loc=0 scale=1", _placed(_skew_normal)),
    "pareto.pdf": Signature(
        "x b loc=0 scale=1", lambda x, b, loc, scale: node("pareto", _less(x, loc), scale, b)
    ),
    "rayleigh.pdf": Signature(
        "x loc=0 scale=1",
        lambda x, loc, scale: node("weibull", _less(x, loc), 2, node("*", node("sqrt", 2), scale)),
    ),
    "gumbel_r.pdf": Signature("x loc=0 scale=1", _law("gumbel")),
    "multivariate_normal.pdf": MULTIVARIATE_NORMAL,
    "bernoulli.pmf": Signature("k p", _bernoulli),
    "nbinom.pmf": Signature("k n p", _law("negative_binomial")),
    "binom.pmf": Signature("k n p", _law("binomial")),
    "poisson.pmf": Signature("k mu", _law("poisson")),
    "norm.cdf": Signature("x loc=0 scale=1", _normal_cdf),
    "norm.sf": Signature("x loc=0 scale=1", _normal_tail),
}

# Under Stan's names, and with its parameters.
ON_THE_BOARD = {
    "normal": Signature("x mean=0 sd=1", _law("normal")),
    "std_normal": Signature("x", lambda x: node("normal", x, 0, 1)),
    "student_t": Signature("x df location=0 scale=1", _placed(_student)),
    "cauchy": _R["dcauchy"],
    "exponential": _R["dexp"],
    "gamma": _R["dgamma"],
    "chi_square": _R["dchisq"],
    "beta": Signature("x a b", _law("beta_law")),
    "uniform": _R["dunif"],
    "lognormal": _R["dlnorm"],
    "double_exponential": Signature("x location=0 scale=1", _law("laplace")),
    "logistic": _R["dlogis"],
    "weibull": _R["dweibull"],
    "inv_gamma": Signature("x shape scale", _law("inverse_gamma")),
    "pareto": Signature("x min shape", _law("pareto")),
    "gumbel": Signature("x location=0 scale=1", _law("gumbel")),
    "half_normal": Signature("x location scale", _half("normal")),
    "half_cauchy": Signature("x location scale", _half("cauchy")),
    "multi_normal": DMVNORM,
    "bernoulli": Signature("x prob", _bernoulli),
    "binomial": _R["dbinom"],
    "poisson": _R["dpois"],
}
_OTHER_NAMES = {
    "normal": "n norm dnorm gaussian",
    "student_t": "t dt",
    "cauchy": "dcauchy",
    "exponential": "exp expo dexp",
    "gamma": "ga dgamma γ",
    "chi_square": "chisq chi2 dchisq",
    "beta": "be dbeta β",
    "uniform": "u unif dunif",
    "lognormal": "dlnorm",
    "double_exponential": "laplace",
    "logistic": "dlogis",
    "weibull": "dweibull",
    "inv_gamma": "ig inverse_gamma",
    "multi_normal": "mvn dmvnorm",
    "bernoulli": "bern",
    "binomial": "bin binom dbinom",
    "poisson": "pois dpois",
}
_BOARD_NAMES = {
    each.replace("_", ""): name
    for name in ON_THE_BOARD
    for each in (name, *_OTHER_NAMES.get(name, "").split())
}
# The same laws, where a keyword names another parameter than the usual one.
_BY_KEYWORD = {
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
# The gamma's β is missing, as it is a rate in some books and a scale in others.
_SYMBOLS = {"μ": "mean location", "σ": "sd scale", "λ": "rate lambda", "α": "a shape", "β": "b"}
_SYMBOLS |= {"ν": "df", "n": "size", "p": "prob"}
_STAN = {
    "normal_cdf": _R["pnorm"],
    "normal_lcdf": _R["pnorm"],
    "normal_lccdf": _SCIPY["norm.sf"],
}
_STAN_LOG = re.compile(r"(?P<law>\w+)_lu?p[dm]f")

DENSITIES = _R | _MATLAB | _SCIPY | _STAN


def board_name(typed: str) -> str:
    """Return which of `ON_THE_BOARD` a name stands for after a tilde, or nothing."""
    return _BOARD_NAMES.get(typed.lower().replace("_", ""), "")


def _look_up(function: str) -> tuple[Signature | None, bool]:
    """Return a function's signature, and whether it gives a log."""
    if function.startswith("~"):
        return ON_THE_BOARD.get(function[1:]), False
    if stan := _STAN_LOG.fullmatch(function):
        return ON_THE_BOARD.get(stan["law"]), True
    signature = DENSITIES.get(function.replace(".log", "."))
    return signature, function not in DENSITIES or function.endswith(("_lcdf", "_lccdf"))


def is_density(function: str) -> bool:
    return _look_up(function)[0] is not None


def is_scipy_law(name: str) -> bool:
    return f"{name}.pdf" in _SCIPY or f"{name}.pmf" in _SCIPY


def density(function: str, arguments: Arguments) -> Value:
    signature, is_log = _look_up(function)
    assert signature
    if function in _R:
        flags, arguments = _r_flags(function, arguments)
        is_log = flags.get("log", False) or flags.get("log.p", False)
        if not flags.get("lower.tail", True):
            signature = signature._replace(build=_UPPER_TAILS[function])
    law = "gamma" if function == "dgamma" else function[1:] * function.startswith("~")
    if function.startswith("~"):
        arguments = tuple(_renamed(each, signature) for each in arguments)
    for each in arguments:
        if isinstance(each, Keyword):
            signature = _BY_KEYWORD.get((law, each.name), signature)
    value = signature.bind(function.removeprefix("~"), arguments)
    return for_each(lambda each: node("log", each), value) if is_log else value


def _renamed(argument: Value | Keyword, signature: Signature) -> Value | Keyword:
    """Give a keyword such as the λ of Exp(λ = 2) the name that this law has for it."""
    if not isinstance(argument, Keyword):
        return argument
    names = re.findall(r"[a-z]\w*", signature.parameters)
    meant = [name for name in _SYMBOLS.get(canonical(argument.name), "").split() if name in names]
    return argument._replace(name=meant[0]) if meant else argument


def _r_flags(function: str, arguments: Arguments) -> tuple[dict[str, bool], Arguments]:
    """Take out R's flags, which are given by name or after all the parameters."""
    names = ["lower.tail", "log.p"] if function in _UPPER_TAILS else ["log"]
    flags: dict[str, bool] = {}
    rest: list[Value | Keyword] = []
    for each in arguments:
        meant = [name for name in names if isinstance(each, Keyword) and _abbreviates(each, name)]
        if meant and isinstance(each, Keyword):
            flags[meant[0]] = truth(each.name, each.value)
            names.remove(meant[0])
        else:
            rest.append(each)
    count = len(_R[function].parameters.split())
    while len(rest) > count and names and function not in _LOG_BY_NAME:
        if isinstance(flag := rest[count], Keyword) or not _is_flag(flag):
            break
        name = names.pop(0)
        flags[name] = truth(name, flag)
        del rest[count]
    return flags, tuple(rest)


def _abbreviates(keyword: Keyword, name: str) -> bool:
    return keyword.name in {name, name.partition(".")[0]}


def _is_flag(value: Value) -> bool:
    """A plain 0 or 1 is not taken for one: it may be the second half of a decimal, as in 0,1."""
    return isinstance(value, Name) or (isinstance(value, Number) and isinstance(value.value, bool))
