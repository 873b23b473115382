"""The named densities of R, MATLAB and SciPy, each with its own arguments and defaults."""

from collections.abc import Callable
from typing import NamedTuple

from sampling_core.errors import quote
from sampling_core.notation.tree import Name, Node, Number, node


class CallError(Exception):
    """A cause and a fix. The parser adds the place."""


class Keyword(NamedTuple):
    name: str
    value: Node


Arguments = tuple[Node | Keyword, ...]
Build = Callable[..., Node]


class Signature(NamedTuple):
    parameters: str
    """As the language's manual lists them, such as "x mean=0 sd=1"."""
    build: Build

    def bind(self, function: str, arguments: Arguments) -> Node:
        """Match the keywords first and then the rest in order, as R does."""
        defaults = dict(each.partition("=")[::2] for each in self.parameters.split())
        usage = f"Write it as {function}({', '.join(self.parameters.split())})."
        values: dict[str, Node] = {}
        for each in arguments:
            if isinstance(each, Keyword):
                if each.name not in defaults or each.name in values:
                    raise CallError(f"{function} cannot take this {quote(each.name)}", usage)
                values[each.name] = each.value
        free = [name for name in defaults if name not in values]
        plain = [each for each in arguments if not isinstance(each, Keyword)]
        if len(plain) > len(free):
            fix = f"{usage} Write decimals with a point, as in 0.5."
            raise CallError(f"{function} is given too many arguments", fix)
        values |= zip(free, plain, strict=False)
        for name in free[len(plain) :]:
            if not defaults[name]:
                raise CallError(f"{function} is missing its {quote(name)}", usage)
            values[name] = Number(float(defaults[name]))
        return self.build(*(values[name] for name in defaults))


_ZERO, _ONE = Number(0), Number(1)
_TRUTHS = {Name("TRUE"): True, Name("T"): True, Name("FALSE"): False, Name("F"): False}


def _law(name: str) -> Build:
    return lambda *arguments: node(name, *arguments)


def _less(x: Node, loc: Node) -> Node:
    return x if loc == _ZERO else node("-", x, loc)


def _over(x: Node, scale: Node) -> Node:
    return x if scale == _ONE else node("/", x, scale)


def _placed(name: str) -> Build:
    """For a law with no location or scale of its own. They are the last two arguments."""
    return lambda x, *rest: _over(
        node(name, _over(_less(x, rest[-2]), rest[-1]), *rest[:-2]), rest[-1]
    )


def _shifted(name: str) -> Build:
    """For a law whose scale follows a location that it does not have."""
    return lambda x, *rest: node(name, _less(x, rest[-2]), *rest[:-2], rest[-1])


def _chi_squared(x: Node, df: Node) -> Node:
    return node("gamma_scale", x, node("/", df, 2), 2)


def _normal_cdf(x: Node, mean: Node, sd: Node) -> Node:
    return node("ndtr", _over(_less(x, mean), sd))


_R = {
    "dnorm": Signature("x mean=0 sd=1", _law("normal")),
    "dt": Signature("x df", _law("student")),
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
    "pnorm": Signature("q mean=0 sd=1", _normal_cdf),
}
_R_GAMMA_BY_SCALE = Signature("x shape scale", _law("gamma_scale"))
# In these, R takes something else before "log", so it can only be given by name.
_LOG_BY_NAME = {"dt", "dgamma", "dchisq", "dbeta", "pnorm"}

_MATLAB = {
    "normpdf": Signature("x mu=0 sigma=1", _law("normal")),
    "tpdf": Signature("x nu", _law("student")),
    "exppdf": Signature("x mu=1", _law("exponential_mean")),
    "gampdf": Signature("x a b=1", _law("gamma_scale")),
    "chi2pdf": Signature("x nu", _chi_squared),
    "betapdf": Signature("x a b", _law("beta_law")),
    "unifpdf": Signature("x a=0 b=1", _law("uniform")),
    "lognpdf": Signature("x mu=0 sigma=1", _law("lognormal")),
    "wblpdf": Signature("x a=1 b=1", lambda x, scale, shape: node("weibull", x, shape, scale)),
    "binopdf": Signature("x n p", _law("binomial")),
    "poisspdf": Signature("x lambda", _law("poisson")),
    "normcdf": Signature("x mu=0 sigma=1", _normal_cdf),
}

_SCIPY = {
    "norm.pdf": Signature("x loc=0 scale=1", _law("normal")),
    "t.pdf": Signature("x df loc=0 scale=1", _placed("student")),
    "cauchy.pdf": Signature("x loc=0 scale=1", _law("cauchy")),
    "expon.pdf": Signature("x loc=0 scale=1", _shifted("exponential_mean")),
    "gamma.pdf": Signature("x a loc=0 scale=1", _shifted("gamma_scale")),
    "chi2.pdf": Signature("x df", _chi_squared),
    "beta.pdf": Signature("x a b loc=0 scale=1", _placed("beta_law")),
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
    "binom.pmf": Signature("k n p", _law("binomial")),
    "poisson.pmf": Signature("k mu", _law("poisson")),
    "norm.cdf": Signature("x loc=0 scale=1", _normal_cdf),
}

DENSITIES = _R | _MATLAB | _SCIPY


def _without_log(function: str) -> str:
    return function.replace(".log", ".")


def is_density(function: str) -> bool:
    return _without_log(function) in DENSITIES


def density(function: str, arguments: Arguments) -> Node:
    signature, is_log = DENSITIES[_without_log(function)], function not in DENSITIES
    if function in _R:
        keywords = {each.name: each for each in arguments if isinstance(each, Keyword)}
        if function == "dgamma" and "scale" in keywords:
            signature = _R_GAMMA_BY_SCALE
        flag = keywords.get("log.p" if function == "pnorm" else "log")
        full = len(arguments) > len(signature.parameters.split()) and function not in _LOG_BY_NAME
        if flag:
            arguments = tuple(each for each in arguments if each is not flag)
            is_log = _truth(flag.value)
        elif full and isinstance(last := arguments[-1], Name):
            arguments, is_log = arguments[:-1], _truth(last)
    value = signature.bind(function, arguments)
    return node("log", value) if is_log else value


def _truth(value: Node) -> bool:
    if not (isinstance(value, Name) and value in _TRUTHS):
        raise CallError("“log” is neither TRUE nor FALSE", "Give one of those, or leave it out.")
    return _TRUTHS[value]
