"""Prior, likelihood and posterior on one grid, to be drawn together."""

from typing import NamedTuple

import numpy as np

from sampling_core.bayes.posterior import Posterior
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.targets.extent import window

_MOST_WIDENING = 4.0


class Factors(NamedTuple):
    """The logs of the three curves.

    The posterior and a proper prior are normalised. The others are shifted to peak at about the
    posterior's height, so that all three fit one picture.
    """

    prior: Array
    likelihood: Array
    posterior: Array
    prior_is_proper: bool


def factors_at(posterior: Posterior, points: Array) -> Factors:
    """Evaluate all three at each row."""
    exact = posterior.target.exact_or_none
    product = posterior.target.log_density_of_rows(points)
    product = product - (exact.log_normalizer if exact else product.max())
    prior = posterior.prior.log_density_of_rows(points)
    # On the plane only contours are drawn, for which no integral is needed.
    proper = posterior.prior.exact_or_none if points.shape[1] == 1 and exact else None
    prior = prior - (proper.log_normalizer if proper else prior.max() - product.max() + 0.7)
    likelihood = posterior.log_likelihood(points)
    return Factors(prior, likelihood - likelihood.max() + product.max(), product, bool(proper))


@cached
def factors_on_grid(posterior: Posterior) -> tuple[list[Array], Factors]:
    """Return a grid that covers the posterior, and the three curves on it.

    In one dimension the grid also covers as much of the prior as leaves the posterior visible.
    """
    target, axes = posterior.target, []
    for axis, bounds in enumerate(target.bounds):
        low, high = window(target, axis)
        reach = (high - low) * np.array([-1, 1])
        ends = np.array([low, high]) + 0.3 * reach * (target.dimensions == 1)
        if target.dimensions == 1 and posterior.prior.marginals:
            farthest = np.array([low, high]) + _MOST_WIDENING * reach
            wanted = np.clip(window(posterior.prior), *farthest)
            ends = np.array([min(ends[0], wanted[0]), max(ends[1], wanted[1])])
        first, last = np.clip(ends, *bounds)
        axes.append(np.linspace(first, last, 600 if target.dimensions == 1 else 60))
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))
    with np.errstate(invalid="ignore"):
        return axes, factors_at(posterior, points)
