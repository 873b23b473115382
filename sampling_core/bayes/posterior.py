"""The posterior as a target, like any other."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from sampling_core.bayes.condensing import Condensed, Weighted, condense, distinct, thinned
from sampling_core.bayes.model import Model, read_model
from sampling_core.bayes.observations import Observations, read_observations
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError, quote
from sampling_core.notation.analysis import counts_in, landmarks
from sampling_core.notation.latex import to_latex
from sampling_core.notation.tree import Name, Node, node
from sampling_core.targets.extent import typical_points, window
from sampling_core.targets.formula import Formula, FormulaSummary
from sampling_core.targets.space import Bounds, Space
from sampling_core.targets.target import JointTarget, LineTarget, target_of
from sampling_core.targets.typed import bounds_of

_FEW = 12  # distinct observations, which are used as they are
_MOST_UNCONDENSED = {1: 600, 2: 200}  # by the number of parameters
_UNNOTICEABLE, _NOTICEABLE, _INTOLERABLE = 1e-4, 1e-3, 0.05  # errors in the log density
_DISTANCES = 2.0 ** np.arange(-40, 41)
_SPREAD = np.array([0, *(s * m for m in (0.7, 1.5, 3, 5, 10, 30, 300) for s in (-1, 1))])


@dataclass(frozen=True)
class Posterior:
    model: Model
    observations: Observations
    target: LineTarget | JointTarget

    @property
    def prior(self) -> LineTarget | JointTarget:
        return _as_target(self.model, self.model.prior.log, self.target.bounds)

    def log_likelihood(self, points: Array) -> Array:
        """Return the log likelihood of all the observations, at each row."""
        data = distinct(self.observations.values)
        rows = np.array_split(points, 1 + len(points) * len(data.values) // 1_000_000)
        parts = (self.model.log_likelihoods(data.values, each) @ data.weights for each in rows)
        return np.concatenate(list(parts))


def posterior(
    likelihood: str,
    prior: str,
    observations: str | ArrayLike,
    support: Sequence[float] | Sequence[Sequence[float]] | None = None,
) -> LineTarget | JointTarget:
    """Make a target from a model and independent observations.

    Args:
        likelihood: The density of one observation y, such as "dnorm(y, mu, sigma)".
        prior: A density in the likelihood's one or two parameters. It may be improper.
        observations: Numbers, or text as it would be pasted. Missing values are left out.
        support: (lower, upper), or such a pair for each parameter in the likelihood's order.

    Raises:
        SamplingError: If something cannot be read, or the model cannot produce an observation.
    """
    if not (isinstance(likelihood, str) and isinstance(prior, str)):
        raise SamplingError('The likelihood and the prior are text, such as "dnorm(y, mu, 1)".')
    model = read_model(likelihood, prior)
    return update(
        model, read_observations(observations), bounds_of(support, model.parameters)
    ).target


@cached
def update(model: Model, observations: Observations, bounds: Bounds) -> Posterior:
    _check_possible(model, observations, bounds)
    data, notes = distinct(observations.values), (*model.notes, *observations.notes)
    places = node("+", model.prior.log, _total(model, thinned(data, 1)))
    y = to_latex(Name(model.observed))
    summary = FormulaSummary(
        rf"p({model.written} \mid {y}) \propto p({model.written}) \prod_i p({y}_i \mid "
        rf"{model.written})",
        tuple(tuple(landmarks(places, name)) for name in model.parameters),
    )
    prior = _as_target(model, model.prior.log, bounds)

    def target_for(used: Weighted, offset: float = 0) -> LineTarget | JointTarget:
        tree = node("+", node("+", model.prior.log, offset), _total(model, used))
        target = target_of(Formula(tree, prior.space, True, summary), notes, prior)
        try:
            _ = target.summit
        except SamplingError:
            raise SamplingError(
                "The posterior is zero everywhere it was tried: no parameter value that the prior "
                "allows can produce all the observations. Widen the prior or its support."
                + (model.prior.advice or model.likelihood.advice)
            ) from None
        return target

    if len(data.values) <= _FEW:
        return Posterior(model, observations, target_for(data))
    result = Posterior(model, observations, target_for(thinned(data)))
    for _ in range(3):
        peak = np.array(result.target.summit)
        condensed, widths = _condensed_around(result, data)
        result = replace(result, target=target_for(condensed.data, condensed.offset))
        if (np.abs(result.target.summit - peak) <= 2 * widths).all():
            break
    error = max(condensed.error, _error_where_it_matters(result))
    if error > _UNNOTICEABLE and len(data.values) <= _MOST_UNCONDENSED[len(bounds)]:
        return replace(result, target=target_for(data))
    if error > _NOTICEABLE:
        noted = replace(result.target, notes=(*notes, _caution(error, len(bounds))))
        return replace(result, target=noted)
    return result


def _error_where_it_matters(result: Posterior) -> float:
    """Compare with all the data, at fresh points that follow the condensed posterior."""
    points = typical_points(result.target)[:256]
    truth = result.prior.log_density_of_rows(points) + result.log_likelihood(points)
    return float(np.ptp(np.maximum(truth, -1e300) - result.target.log_density_of_rows(points))) / 2


def _as_target(model: Model, log_density: Node, bounds: Bounds) -> LineTarget | JointTarget:
    return target_of(Formula(log_density, Space(model.parameters, bounds), is_log=True))


def _total(model: Model, data: Weighted) -> Node:
    """Add up the log likelihoods in pairs, so that the tree stays shallow."""
    parts = [
        node("*", float(weight), model.given(float(y))) for y, weight in zip(*data, strict=True)
    ]
    while len(parts) > 1:
        parts = [*parts[2:], node("+", *parts[:2])]
    return parts[0]


def _condensed_around(guess: Posterior, data: Weighted) -> tuple[Condensed, Array]:
    """Condense the data for the region of a guess at the posterior, and return its half-widths."""
    target, peak = guess.target, np.array(guess.target.summit)
    floor = target.log_density_of_rows(peak) - 0.5
    steps = np.multiply.outer(np.eye(len(peak)), [-_DISTANCES, _DISTANCES]).transpose(0, 2, 3, 1)
    within = np.cumprod(target.log_density_of_rows(peak + steps) >= floor, axis=-1).sum(axis=-1)
    widths = _DISTANCES[np.maximum(within.max(axis=1) - 1, 0)]
    # A diagonal ridge is far longer than it is wide along either axis, hence the outer multiples.
    probes = peak + widths * np.array(list(product(_SPREAD, repeat=len(peak))))
    probes = np.vstack([probes, target.peaks[:8], _distant_probes(guess, data, peak)])
    heights = guess.prior.log_density_of_rows(probes) + guess.log_likelihood(probes)
    probes, heights = probes[np.isfinite(heights)], heights[np.isfinite(heights)]
    if not len(probes):
        raise SamplingError(
            "The likelihood of all the observations together is zero wherever it was tried. "
            "Look for an outlier, or use a likelihood with heavier tails."
        )
    log_likelihoods = guess.model.log_likelihoods
    return condense(data, lambda y: log_likelihoods(y, probes), heights.max() - heights), widths


def _distant_probes(guess: Posterior, data: Weighted, peak: Array) -> Array:
    """Return probes on lines through the peak that span the data and the prior.

    They guard against a first guess at the posterior that is far off.
    """
    lines = []
    shares = (np.arange(300 // len(peak) ** 2) + 0.382) / (300 // len(peak) ** 2)
    for axis, (lower, upper) in enumerate(guess.target.bounds):
        ends = (lower, upper) if math.isfinite(upper - lower) else (-10.0, 10.0)
        if len(peak) == 1 and guess.prior.marginals:
            ends = window(guess.prior)
        places = np.append(np.quantile(data.values, shares), ends[0] + shares * np.ptp(ends))
        lines.append(np.where(np.arange(len(peak)) == axis, places[:, None], peak))
    return np.vstack(lines)


def _caution(error: float, dimensions: int) -> str:
    if not error < _INTOLERABLE:
        raise SamplingError(
            "This likelihood varies too roughly with the observation to be summed over so many "
            f"distinct values. Use at most {_MOST_UNCONDENSED[dimensions]}, or round them."
        )
    return (
        "The observations were condensed, and this likelihood is not smooth: the density may be "
        f"off by {math.expm1(error):.1%}."
    )


def _check_possible(model: Model, observations: Observations, bounds: Bounds) -> None:
    """Name the first observation that no value of the parameters could produce."""
    values = np.array(list(dict.fromkeys(observations.values)))
    why = f"Correct it, or use another likelihood.{model.likelihood.advice}"
    if Name(model.observed) in counts_in(model.likelihood.tree) and (values % 1).any():
        suspects, why = values[values % 1 != 0], f"It counts in whole numbers. {why}"
    else:
        suspects = values
        points = np.array(list(product(*map(_trial_values, bounds))))
        for some in np.array_split(points, 16):
            suspects = suspects[np.isneginf(model.log_likelihoods(suspects, some)).all(axis=0)]
            if not len(suspects):
                return
        suspects = np.array([y for y in suspects[:3] if not _has_density(model, y, bounds)])
    for value in suspects[:1].tolist():
        raise SamplingError(
            f"The likelihood cannot produce {quote(f'{value:.12g}')}, which is observation "
            f"{observations.values.index(value) + 1:,}. {why}"
        )


def _trial_values(bounds: tuple[float, float]) -> Array:
    (lower, upper), sizes = bounds, math.pi ** np.arange(-9.5, 24, 3)
    ends = [end for end in bounds if math.isfinite(end)]
    values = np.add.outer([0.0, *ends], np.append(-sizes, sizes)).ravel()
    return np.append(values[(lower < values) & (values < upper)], np.mean(ends or [0.5]))


def _has_density(model: Model, value: float, bounds: Bounds) -> bool:
    """Say whether any parameters can produce `value`, by searching for the likelihood's peak.

    The likelihood must be positive beside the peak too, because one point is not enough: a gamma
    can produce 0 when its shape is exactly 1, and at no shape nearby.
    """
    target = _as_target(model, model.given(value), bounds)
    try:
        summit = np.array(target.summit)
    except SamplingError:
        return False
    nearby = summit + 1e-9 * (1 + np.abs(summit)) * np.array(
        list(product((-1, 1), repeat=len(bounds)))
    )
    return bool(np.isfinite(target.log_density_of_rows(nearby)).any())
