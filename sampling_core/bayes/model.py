"""A likelihood for one observation, and a prior for its one or two parameters."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.constants.adding import Unknowns, unknowns_among
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import check_constants, check_continuous
from sampling_core.notation.densities import (
    AS_LOG,
    about_counts,
    as_density,
    check_has_variable,
    constant_laws,
)
from sampling_core.notation.latex import to_latex
from sampling_core.notation.laws import LAWS
from sampling_core.notation.logs import could_be_log, is_minus_a_log
from sampling_core.notation.main_statement import PRODUCT
from sampling_core.notation.parser import Parsed, parse
from sampling_core.notation.tree import Name, Node, Number, factors, free_names, node, renamed, walk
from sampling_core.notation.variables import check_not_counted, unknown_name, with_constants

_OBSERVED = ("y", "x", "k", "y_i", "x_i", "k_i", "Y", "X", "Y_i", "X_i")
_COVARIATE = re.compile(r"[xXtz](_?\d)?|\w+_[ij]|time|age|dose|year|exposure")
_NO_COVARIATES = "A model here has one column of observations, and no covariates."
_AT_ONCE = 200_000  # values; keeps the temporary arrays small


@dataclass(frozen=True)
class Factor:
    tree: Node
    is_log: bool

    @property
    def log(self) -> Node:
        return self.tree if self.is_log else node("log", self.tree)

    @property
    def advice(self) -> str:
        """The hint to add to a message that says the factor is zero or negative."""
        return f" {AS_LOG}" * (not self.is_log and could_be_log(self.tree))

    def latex(self, left: str, sign: str) -> str:
        right = to_latex(self.tree)
        return rf"\ln {left} = {right}" if self.is_log else f"{left} {sign} {right}"


@dataclass(frozen=True)
class Model:
    likelihood: Factor
    prior: Factor
    observed: str
    parameters: tuple[str, ...]
    notes: tuple[str, ...]
    """What was assumed in reading it."""

    @cached_property
    def written(self) -> str:
        """The parameters, in LaTeX."""
        return ", ".join(to_latex(Name(each)) for each in self.parameters)

    @property
    def likelihood_latex(self) -> str:
        return self.likelihood.latex(
            rf"p({to_latex(Name(self.observed))} \mid {self.written})", "="
        )

    @property
    def prior_latex(self) -> str:
        return self.prior.latex(f"p({self.written})", r"\propto")

    def given(self, value: float) -> Node:
        """Return the log likelihood of one observation."""
        return renamed(self.likelihood.log, {self.observed: Number(value)})

    def log_likelihoods(self, values: Array, points: Array) -> Array:
        """Return a row for each row of `points`, and a column for each observed value."""
        function = _compiled(self.likelihood.log, (self.observed, *self.parameters))
        result = np.empty((len(points), len(values)))
        count = max(1, _AT_ONCE // len(values))
        with np.errstate(all="ignore"):
            for first in range(0, len(points), count):
                rows = slice(first, first + count)
                result[rows] = function(values, *points[rows].T[..., None])
        return np.where(result < np.inf, result, -np.inf)


@cached
def _compiled(tree: Node, symbols: tuple[str, ...]) -> Callable[..., Array]:
    return compiler.on_arrays(log_space.plain(tree), symbols)


@cached
def read_model(likelihood: str, prior: str) -> Model:
    """Read a model. The observation is y, x or k, and the other names are its parameters."""
    first, data_factor, notes = _read("likelihood", likelihood, pi_varies=_declares_pi(prior))
    names = free_names(data_factor.tree)
    second, prior_factor, prior_notes = _read("prior", prior, names)
    in_prior = free_names(prior_factor.tree)
    observed = _observation(first, names, in_prior)
    parameters = tuple(each for each in names if each != observed)
    without_prior = [each for each in parameters if each not in in_prior]
    covariates = [each for each in without_prior if _is_covariate(each, data_factor.tree, in_prior)]
    if not 1 <= len(parameters) <= 2:
        found = f"{len(parameters)}: {', '.join(map(quote, parameters))}" if parameters else "none"
        raise SamplingError(
            f"The likelihood needs one or two parameters besides {observed}, and has {found}. "
            + (
                _NO_COVARIATES
                if covariates
                else "Give each a name, and put numbers in place of the rest."
            )
        )
    _check_prior(second, prior_factor.tree, parameters)
    check_not_counted(first, parameters)
    check_not_counted(second, parameters)
    for each in (data_factor, prior_factor):
        check_continuous(each.tree, parameters)
    notes += prior_notes
    if is_minus_a_log(prior_factor.tree) and not prior_factor.is_log:
        notes.append(f"The prior was read as a density, although it looks like a log. {AS_LOG}")
    notes += about_counts(node("*", data_factor.tree, prior_factor.tree), parameters)
    notes += [
        f"{quote(name)} was read as an unknown parameter with a flat prior, not as data. "
        f"{_NO_COVARIATES} If it is a parameter, name it in the prior."
        for name in covariates
    ]
    return Model(data_factor, prior_factor, observed, parameters, tuple(notes))


@cached
def unknowns_in_model(likelihood: str, prior: str) -> tuple[Unknowns | None, Unknowns | None]:
    """Return the names in the likelihood, and in the prior, that are too many to be parameters."""
    try:
        first, data_factor, _ = _read("likelihood", likelihood, pi_varies=_declares_pi(prior))
        names = free_names(data_factor.tree)
        second, prior_factor, _ = _read("prior", prior, names)
        in_prior = free_names(prior_factor.tree)
        observed = _observation(first, names, in_prior)
    except SamplingError:
        return None, None
    parameters = [each for each in names if each != observed]
    without_prior = [each for each in parameters if each not in in_prior]
    if len(without_prior) == len(parameters):
        without_prior = parameters[2:]
    spare = without_prior if len(parameters) > 2 else []
    return (
        unknowns_among(first, spare),
        unknowns_among(second, [each for each in in_prior if each not in names]),
    )


def _declares_pi(prior: str) -> bool:
    try:
        return "π" in parse(prior).declared
    except SamplingError:  # which is reported when the prior is read
        return False


def _observation(likelihood: Parsed, names: list[str], in_prior: list[str]) -> str:
    """Return the observation's name: a usual one, or the t of f(t | λ) or of t ~ exponential(λ)."""
    declared = likelihood.declared
    candidates = (*_OBSERVED, *declared) if len(declared) == 1 < len(names) else _OBSERVED
    observed = next((each for each in candidates if each in names and each not in in_prior), None)
    if observed is None:
        raise SamplingError(
            "The likelihood has no observation. Write it for a single one, called y, as in "
            "dnorm(y, mu, 1), and keep that name out of the prior."
        )
    if observed in likelihood.findings.reduced | likelihood.findings.multiplied:
        raise SamplingError(
            f"The likelihood treats {observed} as all the observations, with a sum, a product or a "
            f"mean. Write it for a single one, as in dnorm(y, mu, 1). {_NO_COVARIATES}"
        )
    others = [each for each in declared if each != observed]
    if likelihood.title == PRODUCT and others:
        raise SamplingError(
            f"The likelihood has a line for {quote(others[0])}, which would count once for each "
            "observation. Move that line to the prior."
        )
    return observed


def _check_prior(prior: Parsed, tree: Node, parameters: tuple[str, ...]) -> None:
    names = free_names(tree)
    for name in names:
        if name not in parameters:
            fix = f"The prior may only use the likelihood's {' and '.join(parameters)}."
            raise unknown_name(prior, name, parameters, fix)
    for name in (each for each in parameters if each not in names):
        if name in prior.findings.defined:
            raise SamplingError(
                f"The prior gives {quote(name)} a value, but in the likelihood it is a parameter. "
                f"To fix it, give it that value in the likelihood, as in {name} = 1; dnorm(y, …)."
            )
        if constant_laws(tree, (*LAWS, "gamma", "beta")):
            raise SamplingError(
                f"The prior names a law that has no variable, and leaves out {name}. Write a line "
                f"for each parameter, as in {name} ~ gamma(2, 1)."
            )


def _is_covariate(name: str, likelihood: Node, in_prior: list[str]) -> bool:
    """Say whether a name without a prior looks like a covariate.

    It does if it has a usual name for one, or if it is multiplied by a parameter.
    """
    products = ([each for _, each in factors(part)] for part in walk(likelihood))
    return bool(_COVARIATE.fullmatch(name)) or any(
        Name(name) in each and Name(other) in each for each in products for other in in_prior
    )


def _read(
    role: str, text: str, names: Collection[str] = (), *, pi_varies: bool = False
) -> tuple[Parsed, Factor, list[str]]:
    """Read the likelihood or the prior. For the prior, `names` are those in the likelihood."""
    try:
        parsed = parse(text, pi_varies=pi_varies or "π" in names)
        parsed = parsed._replace(tree=with_constants(parsed.tree, parsed.declared))
        # Nothing cancels in a likelihood: any name there may be a parameter.
        tree, is_log, notes = as_density(parsed, variables=names or free_names(parsed.tree))
        check_constants(tree)
        check_has_variable(parsed)
    except SamplingError as error:
        raise SamplingError(f"The {role} cannot be read. {error}") from error
    notes = (*parsed.notes, *notes)
    return parsed, Factor(tree, is_log), [f"In the {role}: {each}" for each in notes]
