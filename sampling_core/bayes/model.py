"""A likelihood for one observation, and a prior for its one or two parameters."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.arrays import Array
from sampling_core.caching import cached
from sampling_core.errors import SamplingError, quote
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import check_constants, check_continuous
from sampling_core.notation.densities import (
    about_counts,
    as_density,
    check_has_variable,
    constant_laws,
)
from sampling_core.notation.latex import to_latex
from sampling_core.notation.laws import LAWS
from sampling_core.notation.parser import Parsed, parse
from sampling_core.notation.tree import Name, Node, Number, factors, free_names, node, renamed, walk
from sampling_core.notation.variables import unknown_name, with_constants

_OBSERVED = ("y", "x", "k", "y_i", "x_i", "k_i", "Y", "X")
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
        symbols = (self.observed, *self.parameters)
        function = compiler.on_arrays(log_space.plain(self.likelihood.log), symbols)
        result = np.empty((len(points), len(values)))
        count = max(1, _AT_ONCE // len(values))
        with np.errstate(all="ignore"):
            for first in range(0, len(points), count):
                rows = slice(first, first + count)
                result[rows] = function(values, *points[rows].T[..., None])
        return np.where(result < np.inf, result, -np.inf)


@cached
def read_model(likelihood: str, prior: str) -> Model:
    """The observation is y, x or k. The likelihood's other names are the parameters."""
    first, data_factor, notes = _read("likelihood", likelihood)
    names = free_names(data_factor.tree)
    second, prior_factor, prior_notes = _read("prior", prior, names)
    in_prior = free_names(prior_factor.tree)
    observed = next((each for each in _OBSERVED if each in names and each not in in_prior), None)
    if observed is None:
        raise SamplingError(
            "The likelihood has no observation. Write it for a single one, called y, as in "
            "dnorm(y, mu, 1), and keep that name out of the prior."
        )
    if observed in first.findings.reduced:
        raise SamplingError(
            f"The likelihood treats {observed} as all the observations, with a sum or a mean. "
            "Write it for a single one, as in dnorm(y, mu, 1): the product is taken for you."
        )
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
    for name in in_prior:
        if name not in parameters:
            fix = f"The prior may only use the likelihood's {' and '.join(parameters)}."
            raise unknown_name(second, name, parameters, fix)
    if without_prior and constant_laws(prior_factor.tree, (*LAWS, "gamma", "beta")):
        raise SamplingError(
            f"The prior names a law that has no variable, and leaves out {without_prior[0]}. Write "
            f"a line for each parameter, as in {without_prior[0]} ~ gamma(2, 1)."
        )
    for each in (data_factor, prior_factor):
        check_continuous(each.tree, parameters)
    notes += prior_notes
    notes += about_counts(node("*", data_factor.tree, prior_factor.tree), parameters)
    notes += [
        f"{quote(name)} was read as an unknown parameter with a flat prior, not as data. "
        f"{_NO_COVARIATES} If it is a parameter, name it in the prior."
        for name in covariates
    ]
    return Model(data_factor, prior_factor, observed, parameters, tuple(notes))


def _is_covariate(name: str, likelihood: Node, in_prior: list[str]) -> bool:
    """Say whether a name without a prior looks like data: by its name, or as a slope's partner."""
    products = ([each for _, each in factors(part)] for part in walk(likelihood))
    return bool(_COVARIATE.fullmatch(name)) or any(
        Name(name) in each and Name(other) in each for each in products for other in in_prior
    )


def _read(role: str, text: str, names: Collection[str] = ()) -> tuple[Parsed, Factor, list[str]]:
    """`names` are those that the likelihood uses."""
    try:
        parsed = parse(text)
        parsed = parsed._replace(tree=with_constants(parsed.tree, parsed.declared))
        # Nothing cancels in a likelihood: any name there may be a parameter.
        tree, is_log, notes = as_density(parsed, variables=names or free_names(parsed.tree))
        check_constants(tree)
        check_has_variable(parsed)
    except SamplingError as error:
        raise SamplingError(f"The {role} cannot be read. {error}") from error
    notes = (*parsed.notes, *notes)
    return parsed, Factor(tree, is_log), [f"In the {role}: {each}" for each in notes]
