"""Rejection sampling: throw darts under M·q, and keep those that land under p."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sampling_core.direct.batch import Batch, draw_batch, fixed_proposal
from sampling_core.direct.envelope import least_log_envelope
from sampling_core.exact.line.integrals import log_integral
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import Parameter
from sampling_core.foundations.randomness import seed_or_fresh
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.running import cautions
from sampling_core.targets.built_in import TargetLike, one_dimensional
from sampling_core.targets.target import LineTarget

ENVELOPE = Parameter("envelope", "Envelope M", 1e-300, 1e300, "M·q should lie above p everywhere.")
_ROUNDING = 1e-5  # an M copied to six digits is not too small
_NO_ENVELOPE = (
    "No finite M puts M·q above the target: the proposal's tails are too light, it misses part of "
    "the support, or the target has a pole."
)


@dataclass(frozen=True, eq=False)
class Rejection:
    target: LineTarget
    proposal: FixedProposal = field(repr=False)
    batch: Batch = field(repr=False)
    u: Array = field(repr=False)
    accepted: NDArray[np.bool_] = field(repr=False)
    log_envelope: float
    covers: bool
    """Whether M·q is above p everywhere."""
    warnings: tuple[str, ...]

    @property
    def draws(self) -> Array:
        """The accepted proposals."""
        return self.batch.x[self.accepted]

    @property
    def acceptance_rate(self) -> float:
        return float(self.accepted.mean())

    @property
    def envelope(self) -> float:
        return math.exp(self.log_envelope) if self.log_envelope < 709 else math.inf

    def log_sampled(self, x: Array) -> Array:
        """Return the log of min(p, M·q), which is what the draws follow, up to a constant."""
        return np.minimum(self.target.log_p.over(x), self.log_envelope + self.proposal.log_pdf(x))

    @cached_property
    def log_sampled_normalizer(self) -> float | None:
        if self.covers and (exact := self.target.exact_or_none):
            return exact.log_normalizer
        if self.target.pilot:  # quadrature of a density that cannot be looked into is not exact
            return None
        hints = [self.proposal.loc, *self.target.survey.anchors]
        return log_integral(self.log_sampled, self.target.support, hints)

    @property
    def exact_acceptance_rate(self) -> float | None:
        """Z / M, or less if M is too small; None if quadrature is not trusted."""
        log_area = self.log_sampled_normalizer
        return None if log_area is None else math.exp(min(0, log_area - self.log_envelope))


def rejection_sample(
    target: TargetLike,
    *,
    proposal: str = "cauchy",
    loc: float | None = None,
    scale: float | None = None,
    envelope: float | None = None,
    n: int = 1000,
    seed: int | None = None,
) -> Rejection:
    """Make `n` proposals, and accept each with probability p / (M·q).

    `envelope` is M, for the density as typed; by default, the least that works.

    Raises:
        SamplingError: If a setting is refused, or M is left to be found and none exists.
    """
    density = one_dimensional(target)
    q = fixed_proposal(density, proposal, loc, scale)
    least = least_log_envelope(density, q)
    if envelope is None and least == math.inf:
        raise SamplingError(f"{_NO_ENVELOPE} Try a wider or heavier-tailed one, or set M by hand.")
    given = None if envelope is None else math.log(ENVELOPE.check(envelope))

    for_x, for_u = np.random.default_rng(seed_or_fresh(seed)).spawn(2)
    batch = draw_batch(density, q, n, for_x)
    if density.pilot:  # the search can miss a narrow spike that a proposal then lands on
        least = max(least, float((batch.log_p - batch.log_q).max()))
    log_m = least if given is None else given
    u = for_u.random(len(batch.x))
    accepted = u < np.exp(np.minimum(batch.log_p - batch.log_q - log_m, 0))

    warnings = [
        *cautions.about_the_target(density),
        *cautions.about_undefined(density, batch.undefined),
    ]
    covers = log_m >= least - _ROUNDING
    if not covers:
        cause = _NO_ENVELOPE
        if least < 700:
            cause = f"M is too small: it must be at least {math.exp(least):.6g}."
        elif least < math.inf:
            cause = "M is far too small."
        warnings.insert(0, f"{cause} The draws follow the lower of the two curves, not the target.")
    return Rejection(density, q, batch, u, accepted, log_m, covers, tuple(warnings))
