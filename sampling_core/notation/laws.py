"""The named distributions, each in one form. conventions.py maps other forms onto these."""

import math
from collections.abc import Callable
from typing import NamedTuple

from sampling_core.notation.terms import Term, apply


class NamedLaw(NamedTuple):
    label: str
    parameters: tuple[str, ...]
    log_density: Callable[..., Term]
    """The log density as a function of the value and the parameters.

    It is valid only where `supports` and `allows` hold.
    """
    allows: Callable[..., Term]
    """Whether the parameters are possible."""
    supports: Callable[..., Term | float] = lambda *_: 1
    counts: bool = False
    """Whether its values are whole numbers."""

    def log_at(self, x: Term, *parameters: Term) -> Term:
        """Return the log density: -inf outside the support, NaN for impossible parameters."""
        value = apply(
            "where", self.supports(x, *parameters), self.log_density(x, *parameters), -math.inf
        )
        return value + apply("where", self.allows(*parameters), 0, math.nan)


def _log(x: Term) -> Term:
    return apply("log", x)


def _lgamma(x: Term) -> Term:
    return apply("lgamma", x)


def _times_log(power: Term, x: Term) -> Term:
    return apply("times_log", power, _log(x))


def _positive(a: Term, b: Term | float = 1) -> Term:
    return apply("and", apply(">", a, 0), apply(">", b, 0))


def _between(low: Term | float, x: Term, high: Term | float) -> Term:
    return apply("and", apply("<=", low, x), apply("<=", x, high))


def _from_zero(x: Term, *_: Term) -> Term:
    return apply(">=", x, 0)


def _square(x: Term) -> Term:
    return x * x


def _normal(x: Term, mean: Term, sd: Term) -> Term:
    return _square((x - mean) / sd) * -0.5 - (_log(sd) + math.log(2 * math.pi) / 2)


def _student(x: Term, df: Term) -> Term:
    constant = apply("log_beta", df / 2, 0.5) + _log(df) / 2
    return apply("log1p", _square(x) / df) * ((df + 1) / -2) - constant


def _gamma(x: Term, shape: Term, rate: Term) -> Term:
    return _times_log(shape - 1, x) - rate * x + (shape * _log(rate) - _lgamma(shape))


def _logistic(z: Term) -> Term:
    return z - apply("log1p", apply("exp", z)) * 2


def _bivariate_normal(x: Term, y: Term, mean_x: Term, mean_y: Term, *covariance: Term) -> Term:
    """The density of x, times that of y given x."""
    variance_x, variance_y, both = covariance
    slope = both / variance_x
    given_x = mean_y + slope * (x - mean_x), apply("sqrt", variance_y - slope * both)
    return _normal(x, mean_x, apply("sqrt", variance_x)) + _normal(y, *given_x)


def _gumbel(z: Term) -> Term:
    return -z - apply("exp", -z)


def log_choose(n: Term, k: Term) -> Term:
    return _lgamma(n + 1) - _lgamma(k + 1) - _lgamma(n - k + 1)


LAWS = {
    "normal": NamedLaw("Normal", ("mean", "sd"), _normal, lambda _, sd: _positive(sd)),
    "student": NamedLaw("t", ("df",), _student, _positive),
    "cauchy": NamedLaw(
        "Cauchy",
        ("median", "scale"),
        lambda x, at, scale: -apply("log1p", _square((x - at) / scale)) - _log(scale * math.pi),
        lambda _, scale: _positive(scale),
    ),
    "exponential_rate": NamedLaw(
        "Exponential", ("rate",), lambda x, rate: _log(rate) - rate * x, _positive, _from_zero
    ),
    "exponential_mean": NamedLaw(
        "Exponential", ("mean",), lambda x, mean: -_log(mean) - x / mean, _positive, _from_zero
    ),
    "gamma_rate": NamedLaw("Gamma", ("shape", "rate"), _gamma, _positive, _from_zero),
    "gamma_scale": NamedLaw(
        "Gamma", ("shape", "scale"), lambda x, a, b: _gamma(x, a, 1 / b), _positive, _from_zero
    ),
    "beta_law": NamedLaw(
        "Beta",
        ("a", "b"),
        lambda x, a, b: _times_log(a - 1, x) + _times_log(b - 1, 1 - x) - apply("log_beta", a, b),
        _positive,
        lambda x, *_: _between(0, x, 1),
    ),
    "uniform": NamedLaw(
        "Uniform",
        ("from", "to"),
        lambda _, low, high: -_log(high - low),
        lambda low, high: _positive(high - low),
        lambda x, low, high: _between(low, x, high),
    ),
    "lognormal": NamedLaw(
        "LogNormal",
        ("mean of log", "sd of log"),
        lambda x, mean, sd: _normal(_log(x), mean, sd) - _log(x),
        lambda _, sd: _positive(sd),
        lambda x, *_: _positive(x),
    ),
    "laplace": NamedLaw(
        "Laplace",
        ("median", "scale"),
        lambda x, at, scale: -apply("abs", x - at) / scale - _log(scale * 2),
        lambda _, scale: _positive(scale),
    ),
    "logistic": NamedLaw(
        "Logistic",
        ("median", "scale"),
        lambda x, at, scale: _logistic(-apply("abs", x - at) / scale) - _log(scale),
        lambda _, scale: _positive(scale),
    ),
    "weibull": NamedLaw(
        "Weibull",
        ("shape", "scale"),
        lambda x, k, scale: (
            _times_log(k - 1, x / scale) - apply("^", x / scale, k) + _log(k / scale)
        ),
        _positive,
        _from_zero,
    ),
    "inverse_gamma": NamedLaw(
        "InvGamma",
        ("shape", "scale"),
        lambda x, shape, scale: _gamma(1 / x, shape, scale) - _log(x) * 2,
        _positive,
        lambda x, *_: _positive(x),
    ),
    "pareto": NamedLaw(
        "Pareto",
        ("from", "shape"),
        lambda x, low, shape: _log(shape / low) - _log(x / low) * (shape + 1),
        _positive,
        lambda x, low, _: apply(">=", x, low),
    ),
    "gumbel": NamedLaw(
        "Gumbel",
        ("mode", "scale"),
        lambda x, at, scale: _gumbel((x - at) / scale) - _log(scale),
        lambda _, scale: _positive(scale),
    ),
    # Its first two arguments are both variables.
    "bivariate_normal": NamedLaw(
        "Normal",
        ("y", "mean", "mean", "variance", "variance", "covariance"),
        _bivariate_normal,
        lambda *given: _positive(given[3], given[3] * given[4] - _square(given[5])),
    ),
    "binomial": NamedLaw(
        "Binomial",
        ("trials", "chance"),
        lambda k, n, p: log_choose(n, k) + _times_log(k, p) + _times_log(n - k, 1 - p),
        lambda n, p: apply("and", _from_zero(n), _between(0, p, 1)),
        lambda k, n, _: _between(0, k, n),
        counts=True,
    ),
    "negative_binomial": NamedLaw(
        "NegBinomial",
        ("successes", "chance"),
        lambda k, n, p: log_choose(n + k - 1, k) + _times_log(n, p) + _times_log(k, 1 - p),
        lambda n, p: apply("and", _positive(n), _between(0, p, 1)),
        _from_zero,
        counts=True,
    ),
    "poisson": NamedLaw(
        "Poisson",
        ("mean",),
        lambda k, mean: _times_log(k, mean) - mean - _lgamma(k + 1),
        _from_zero,
        _from_zero,
        counts=True,
    ),
}
