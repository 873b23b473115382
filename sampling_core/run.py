"""The result of sampling: the draws, and every decision behind them."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from sampling_core.arrays import Array
from sampling_core.exact.acceptance import stationary_acceptance
from sampling_core.proposals.protocol import Proposal
from sampling_core.samplers.records import Decision
from sampling_core.targets.density import Target


@dataclass(frozen=True, eq=False)
class Record:
    """Every step, burn-in included. Points are (chains, steps, 1); the rest are (chains, steps)."""

    current: Array
    proposed: Array
    log_p_current: Array
    log_p_proposed: Array
    """-inf where the density is zero; NaN where it is negative or undefined."""
    log_hastings: Array
    alpha: Array
    u: Array
    accepted: NDArray[np.bool_]

    @classmethod
    def from_decisions(cls, decisions: Array) -> Self:
        """View an array of shape (chains, steps, fields of a `Decision`) by name."""
        columns = dict(zip(Decision._fields, np.moveaxis(decisions, -1, 0), strict=True))
        return cls(
            current=columns.pop("current")[..., None],
            proposed=columns.pop("proposed")[..., None],
            accepted=columns.pop("accepted").astype(bool),
            **columns,
        )

    @cached_property
    def states(self) -> Array:
        """Where each step left its chain."""
        return np.where(self.accepted[..., None], self.proposed, self.current)


@dataclass(frozen=True, eq=False)
class Run:
    """What `sample` returns."""

    target: Target
    proposal: Proposal = field(repr=False)
    record: Record = field(repr=False)
    draws: Array = field(repr=False)
    """The states after burn-in, with shape (chains, steps - burn_in, 1)."""
    burn_in: int
    seed: int
    warnings: tuple[str, ...]

    @property
    def acceptance_rate(self) -> float:
        """The share of proposals accepted after burn-in, over all chains."""
        return float(self.record.accepted[:, self.burn_in :].mean())

    @cached_property
    def exact_acceptance_rate(self) -> float | None:
        """A correct sampler's rate at stationarity, by quadrature; None if that is not trusted."""
        exact = self.target.exact_or_none
        return stationary_acceptance(exact, self.proposal) if exact else None
