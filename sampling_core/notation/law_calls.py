"""Find a named density under any of its names, and call it with its flags and keywords."""

import re

from sampling_core.notation.conventions import (
    BY_KEYWORD,
    DENSITIES,
    ON_THE_BOARD,
    SCIPY,
    UPPER_TAILS,
    R,
)
from sampling_core.notation.greek import canonical
from sampling_core.notation.signatures import Signature, truth
from sampling_core.notation.tree import Name, Number, node
from sampling_core.notation.values import Arguments, Keyword, Value, for_each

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
# The gamma's β is missing, as it is a rate in some books and a scale in others.
_SYMBOLS = {"μ": "mean location", "σ": "sd scale", "λ": "rate lambda", "α": "a shape", "β": "b"}
_SYMBOLS |= {"ν": "df", "n": "size", "p": "prob"}
STAN_LOG = re.compile(r"(?P<law>\w+)_lu?p[dm]f")
# In these, R takes something else before its flags, so they can only be given by name.
_FLAGS_BY_NAME = {"dt", "dgamma", "dchisq", "dbeta", "dnbinom", "pt", "pgamma", "pchisq", "pbeta"}


def board_name(typed: str) -> str:
    """Return which of `ON_THE_BOARD` a name stands for after a tilde, or nothing."""
    return _BOARD_NAMES.get(typed.lower().replace("_", ""), "")


def _look_up(function: str) -> tuple[Signature | None, bool]:
    """Return a function's signature, and whether it gives a log."""
    if function.startswith("~"):
        return ON_THE_BOARD.get(function[1:]), False
    if stan := STAN_LOG.fullmatch(function):
        return ON_THE_BOARD.get(stan["law"]), True
    signature = DENSITIES.get(function.replace(".log", "."))
    return signature, function not in DENSITIES or function.endswith(("_lcdf", "_lccdf"))


def is_density(function: str) -> bool:
    return _look_up(function)[0] is not None


def is_scipy_law(name: str) -> bool:
    return f"{name}.pdf" in SCIPY or f"{name}.pmf" in SCIPY


def density(function: str, arguments: Arguments) -> Value:
    signature, is_log = _look_up(function)
    assert signature
    if function in R:
        flags, arguments = _r_flags(function, arguments)
        is_log = flags.get("log", False) or flags.get("log.p", False)
        if not flags.get("lower.tail", True):
            signature = signature._replace(build=UPPER_TAILS[function])
    law = "gamma" if function == "dgamma" else function[1:] * function.startswith("~")
    if function.startswith("~"):
        arguments = tuple(_renamed(each, signature) for each in arguments)
    if law.startswith("half_") and len(arguments) == 2:  # only its scale is given
        arguments = arguments[0], Number(0), arguments[1]
    for each in arguments:
        if isinstance(each, Keyword):
            signature = BY_KEYWORD.get((law, each.name), signature)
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
    names = ["lower.tail", "log.p"] if function in UPPER_TAILS else ["log"]
    flags: dict[str, bool] = {}
    rest: list[Value | Keyword] = []
    for each in arguments:
        meant = [name for name in names if isinstance(each, Keyword) and _abbreviates(each, name)]
        if meant and isinstance(each, Keyword):
            flags[meant[0]] = truth(each.name, each.value)
            names.remove(meant[0])
        else:
            rest.append(each)
    count = len(R[function].parameters.split())
    while len(rest) > count and names and function not in _FLAGS_BY_NAME:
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
