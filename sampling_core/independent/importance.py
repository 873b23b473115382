"""Importance sampling: keep every draw from q, and weight it by p / q."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sampling_core import cautions
from sampling_core.arrays import Array
from sampling_core.errors import SamplingError
from sampling_core.exact.integrals import log_integral
from sampling_core.independent.batch import Batch, draw_batch, fixed_proposal
from sampling_core.independent.quantity import expectation, quantity
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.randomness import seed_or_fresh
from sampling_core.targets.built_in import one_dimensional
from sampling_core.targets.density import Target

_NEGLIGIBLE_MASS = 1e-13  # small, because the event of interest may be rare


class Estimates(NamedTuple):
    """Each after every draw, or after the last alone."""

    self_normalised: Array
    plain: Array
    """The mean of w·f / Z, with the exact Z; NaN if there is none."""
    normalizer: Array
    ess: Array
    largest_share: Array


@dataclass(frozen=True, eq=False)
class Importance:
    target: Target
    proposal: FixedProposal = field(repr=False)
    batch: Batch = field(repr=False)
    values: Array = field(repr=False)
    """f at each draw."""
    shares: Array = field(repr=False)
    """The weights, as shares of the largest."""
    log_largest: float
    exact_ess_share: float | None
    """The limit of ESS / n: 0 if the weights' variance is infinite."""
    warnings: tuple[str, ...]

    @property
    def draws(self) -> Array:
        return self.batch.x

    @property
    def weights(self) -> Array:
        """Normalised to sum to 1."""
        return self.shares / float(self.shares.sum())

    @property
    def estimate(self) -> float:
        """Σ w·f / Σ w, which does not need Z."""
        return float(self.shares @ self.values / self.shares.sum())

    @property
    def normalizer(self) -> float:
        """The mean weight, which estimates Z."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_largest) * self.shares.mean())

    @property
    def ess(self) -> float:
        """(Σ w)² / Σ w²: how many equally weighted draws these are worth."""
        return float(self.shares.sum() ** 2 / (self.shares @ self.shares))

    def running(self) -> Estimates:
        """Return every estimate as it stood after each draw."""
        count = np.arange(1, len(self.shares) + 1)
        total, weighted = np.cumsum(self.shares), np.cumsum(self.shares * self.values)
        exact = self.target.exact_or_none
        log_z = exact.log_normalizer if exact else math.nan
        with np.errstate(all="ignore"):
            return Estimates(
                weighted / total,
                np.exp(self.log_largest - log_z) * weighted / count,
                np.exp(self.log_largest) * total / count,
                total**2 / np.cumsum(self.shares**2),
                np.maximum.accumulate(self.shares) / total,
            )


def importance_sample(
    target: Target | str,
    f: str = "x",
    *,
    proposal: str = "cauchy",
    loc: float | None = None,
    scale: float | None = None,
    n: int = 1000,
    seed: int | None = None,
) -> Importance:
    """Estimate E f(X) and Z from `n` weighted draws of the proposal.

    Raises:
        SamplingError: If a setting is refused, or no draw has any weight.
    """
    density, function = one_dimensional(target), quantity(f)
    q = fixed_proposal(density, proposal, loc, scale)
    batch = draw_batch(density, q, n, np.random.default_rng(seed_or_fresh(seed)))
    log_weights = batch.log_p - batch.log_q
    log_largest = float(log_weights.max())
    if log_largest == -math.inf:
        raise SamplingError(
            "No draw landed where the target has density, so every weight is zero. "
            "Move the proposal's location toward the target, or increase its scale."
        )
    shares = np.exp(log_weights - log_largest)

    ess_share = _exact_ess_share(density, q)
    warnings = [
        *cautions.about_the_target(density),
        *cautions.about_coverage(density, q, _NEGLIGIBLE_MASS),
        *cautions.about_undefined(density, batch.undefined),
    ]
    if ess_share == 0:
        warnings.append(
            "The weights have infinite variance: somewhere the proposal is far too thin. "
            "Rare huge weights rule the estimates, and the ESS flatters them. Use a proposal with "
            "heavier tails."
        )
    mean = expectation(density, function)
    if mean is not None and not math.isfinite(mean):
        warnings.append("f has no finite mean, so there is nothing for the estimate to reach.")
    values = function.at(batch.x, shares)
    return Importance(density, q, batch, values, shares, log_largest, ess_share, tuple(warnings))


def _exact_ess_share(target: Target, q: FixedProposal) -> float | None:
    """Return (E w)² / E w², over the part of the target that q reaches."""
    exact = target.exact_or_none
    if exact is None:
        return None
    shared = max(target.support[0], q.support[0]), min(target.support[1], q.support[1])

    def log_p_squared_over_q(x: Array) -> Array:
        with np.errstate(invalid="ignore"):
            values = 2 * target.log_p.over(x) - q.log_pdf(x)
        return np.where(values < math.inf, values, np.nan)

    log_second = log_integral(log_p_squared_over_q, shared, [*exact.anchors, q.loc])
    if log_second is None or log_second == -math.inf:
        return None
    if log_second == math.inf:
        return 0.0
    reached = float(np.diff(exact.cdf(shared))[0])
    # Kept above zero, which stands for an infinite variance.
    return max(reached**2 * math.exp(min(700, 2 * exact.log_normalizer - log_second)), 1e-300)
