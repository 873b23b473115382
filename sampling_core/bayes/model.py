"""A likelihood for one observation, and a prior for its one or two parameters."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling_core.arrays import Array
from sampling_core.caching import cached
from sampling_core.errors import SamplingError, quote
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import check_constants, check_continuous
from sampling_core.notation.latex import to_latex
from sampling_core.notation.parser import Parsed, parse
from sampling_core.notation.tree import Name, Node, Number, free_names, node, renamed
from sampling_core.notation.variables import unknown_name, with_constants

_OBSERVED = ("y", "x", "k", "y_i", "x_i", "k_i", "Y", "X")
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
    first, second = _read("likelihood", likelihood), _read("prior", prior)
    names, in_prior = free_names(first.tree), free_names(second.tree)
    observed = next((each for each in _OBSERVED if each in names and each not in in_prior), None)
    if observed is None:
        raise SamplingError(
            "The likelihood has no observation. Write it for a single one, called y, as in "
            "dnorm(y, mu, 1), and keep that name out of the prior."
        )
    parameters = tuple(each for each in names if each != observed)
    if not 1 <= len(parameters) <= 2:
        found = f"{len(parameters)}: {', '.join(map(quote, parameters))}" if parameters else "none"
        raise SamplingError(
            f"The likelihood needs one or two parameters besides {observed}, and has {found}. "
            "Give each a name, and put numbers in place of the rest."
        )
    for name in in_prior:
        if name not in parameters:
            fix = f"The prior may only use the likelihood's {' and '.join(parameters)}."
            raise unknown_name(second, name, parameters, fix)
    for each in (first, second):
        check_continuous(each.tree, parameters)
    factors = Factor(first.tree, first.is_log), Factor(second.tree, second.is_log)
    return Model(*factors, observed, parameters)


def _read(role: str, text: str) -> Parsed:
    try:
        parsed = parse(text)
        parsed = parsed._replace(tree=with_constants(parsed.tree))
        check_constants(parsed.tree)
    except SamplingError as error:
        raise SamplingError(f"The {role} cannot be read. {error}") from error
    return parsed
