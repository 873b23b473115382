"""The likelihoods that the posterior page offers, each with its priors."""

import math
from typing import NamedTuple

from sampling_core.interface.basics import Parameter, Slider
from sampling_core.interface.targets import Bounds


class Prior(NamedTuple):
    label: str
    formula: str
    """With its parameters by name, in braces."""
    parameters: tuple[Parameter, ...] = ()


class Likelihood(NamedTuple):
    label: str
    formula: str
    bounds: Bounds
    priors: dict[str, Prior]
    data: str
    """Made-up observations to begin with. Empty for a single one, set by a slider."""


def _positive(name: str, label: str, default: float, most: float) -> Parameter:
    return Parameter(name, label, 0.01, 1e6, "", default, slider=Slider(0.5, most, 0.5))


_LINE, _POSITIVE = (-math.inf, math.inf), (0.0, math.inf)
_FLAT = {"flat": Prior("Flat", "1")}
_AROUND = (
    Parameter("prior_mean", "Prior mean", -1e6, 1e6, "Of μ.", 0, slider=Slider(-10, 10, 0.5)),
    _positive("prior_sd", "Prior standard deviation", 5, 20),
)
_NORMAL = Prior("Normal", "dnorm(mu, {prior_mean}, {prior_sd})", _AROUND)

LIKELIHOODS = {
    "gamma-shape": Likelihood(
        "Gamma: its shape A",
        "dgamma(y, A, 1)",
        (_POSITIVE,),
        {"sine": Prior("sin²(πA)", "sin(pi A)^2"), **_FLAT},
        "",
    ),
    "coin": Likelihood(
        "Coin: its chance θ",
        "dbinom(y, 1, theta)",
        ((0.0, 1.0),),
        {
            "beta": Prior(
                "Beta",
                "dbeta(theta, {prior_a}, {prior_b})",
                (_positive("prior_a", "Prior a", 5, 30), _positive("prior_b", "Prior b", 5, 30)),
            ),
            **_FLAT,
        },
        "1 1 0 1 1 1 0 1 1 1",
    ),
    "poisson": Likelihood(
        "Poisson: its mean λ",
        "dpois(y, lambda)",
        (_POSITIVE,),
        {
            "gamma": Prior(
                "Gamma",
                "dgamma(lambda, {prior_shape}, {prior_rate})",
                (
                    _positive("prior_shape", "Prior shape", 2, 20),
                    _positive("prior_rate", "Prior rate", 1, 10),
                ),
            ),
            **_FLAT,
        },
        "0 0 1 0 9 2 0 12 1 0 7 0 3 0 11 2",
    ),
    "normal": Likelihood(
        "Normal: mean and sd",
        "dnorm(y, mu, sigma)",
        (_LINE, _POSITIVE),
        {
            "reference": Prior("1/σ", "1 / sigma"),
            "normal": Prior("Normal μ, and 1/σ", f"{_NORMAL.formula} / sigma", _AROUND),
        },
        "4.1 5.6 3.2 6.8 4.9 5.3 2.7 5.9 4.4 7.5 5.1 3.8",
    ),
    "cauchy": Likelihood(
        "Cauchy: its median μ",
        "dcauchy(y, mu, 1)",
        (_LINE,),
        {"normal": _NORMAL, **_FLAT},
        "-4.3 -3.6 3.4 4.2",
    ),
}
