"""Importance sampling: keep every draw from q, and weight it by p / q."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sampling_core.direct.batch import Batch, draw_batch, fixed_proposal
from sampling_core.direct.monte_carlo import running_mean_and_error
from sampling_core.direct.quantity import quantity
from sampling_core.direct.trust import Trust, effective_count, judge
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.randomness import seed_or_fresh
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.running import cautions
from sampling_core.targets.built_in import TargetLike, one_dimensional
from sampling_core.targets.target import LineTarget


class Estimates(NamedTuple):
    """Each after every draw, or after the last alone."""

    self_normalised: Array
    plain: Array
    """The mean of w·f / Z, with the exact Z; NaN if there is none."""
    normalizer: Array
    ess: Array
    largest_share: Array
    standard_error: Array
    """That of the plain estimate."""


@dataclass(frozen=True, eq=False)
class Importance:
    target: LineTarget
    proposal: FixedProposal = field(repr=False)
    batch: Batch = field(repr=False)
    values: Array = field(repr=False)
    """f at each draw."""
    shares: Array = field(repr=False)
    """The weights, as shares of the largest."""
    log_largest: float
    trust: Trust = field(repr=False)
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
    def plain_estimate(self) -> float:
        """The mean of w·f / Z, with the exact Z; NaN if there is none."""
        return self._largest_over_z * float(self.shares @ self.values) / len(self.shares)

    @property
    def standard_error(self) -> float:
        """That of `plain_estimate`, from the draws; NaN without an exact Z or a second draw."""
        return float(self._running_error[-1])

    @property
    def normalizer(self) -> float:
        """The mean weight, which estimates Z."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_largest) * self.shares.mean())

    @property
    def ess(self) -> float:
        """(Σ w)² / Σ w²: how many equally weighted draws these are worth."""
        return effective_count(self.shares)

    @property
    def exact_ess_share(self) -> float | None:
        """The limit of ESS / n: 0 if the weights' variance is infinite."""
        return self.trust.exact_ess_share if self.target.exact_or_none else None

    def running(self) -> Estimates:
        """Return every estimate as it stood after each draw."""
        count = np.arange(1, len(self.shares) + 1)
        total, weighted = np.cumsum(self.shares), np.cumsum(self.shares * self.values)
        with np.errstate(all="ignore"):
            return Estimates(
                weighted / total,
                self._largest_over_z * weighted / count,
                np.exp(self.log_largest) * total / count,
                total**2 / np.cumsum(self.shares**2),
                np.maximum.accumulate(self.shares) / total,
                self._running_error,
            )

    @property
    def _running_error(self) -> Array:
        terms = self.shares * self.values
        unit = float(np.abs(terms).max()) or 1.0  # so that no square underflows
        return self._largest_over_z * unit * running_mean_and_error(terms / unit)[1]

    @property
    def _largest_over_z(self) -> float:
        exact = self.target.exact_or_none
        return math.exp(self.log_largest - exact.log_normalizer) if exact else math.nan


def importance_sample(
    target: TargetLike,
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

    values = function.at(batch.x, shares)
    trust = judge(density, function, q, shares, values)
    warnings = (
        *cautions.about_the_target(density),
        *cautions.about_undefined(density, batch.undefined),
        *function.notes,
        *trust.warnings,
    )
    return Importance(density, q, batch, values, shares, log_largest, trust, warnings)
